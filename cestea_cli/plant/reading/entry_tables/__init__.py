"""Equipment and streams from the tables that a plant file names under `from`."""

"""The Python interface, which `cestea` exports and the commands call: one module for each kind of result."""

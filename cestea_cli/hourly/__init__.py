"""A plant's year, hour by hour: arrays in, arrays out. Units are MW, MWh, t and t/h; docs/hourly.md has the model."""

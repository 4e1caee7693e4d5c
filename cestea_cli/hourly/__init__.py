"""A plant's year, hour by hour: arrays in, arrays out. docs/networks.md states the model.

Each carrier is counted in one unit, such as MWh or t, and its flows in that unit per hour.
"""

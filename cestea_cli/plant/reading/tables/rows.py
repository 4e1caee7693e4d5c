"""The former name of the tables' entry point."""

from cestea_cli.plant.reading.tables.linking import with_tables

with_table = with_tables

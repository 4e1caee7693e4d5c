"""The profiles of the library."""

from functools import cache

import numpy as np

from cestea_cli.plant import data_files
from cestea_cli.plant.library.entries import Entry
from cestea_cli.plant.profiles.series import Series, calendar_years
from cestea_cli.resources import REFERENCE_DATA


@cache
def catalogue_entries() -> list[Entry]:
    """Return the library's profiles, whose `fields` describe their columns."""
    return [
        Entry(name, "profile", about["subject"], about["columns"], about["citation"], about["checked"])
        for name, about in data_files.entries("profiles/index").items()
    ]


@cache
def shipped_column(name: str, column: str) -> tuple[list[Series], str]:
    """Return a column's years and its unit. These files are regular, so only their first stamp is read."""
    header, *rows = (REFERENCE_DATA / "profiles" / f"{name}.csv").read_text("utf-8").splitlines()
    headings = [heading.partition(" ") for heading in header.split(",")]
    index = [heading[0] for heading in headings].index(column)
    values = np.loadtxt(rows, delimiter=",", usecols=index)
    return calendar_years(values, np.datetime64(rows[0].partition(":")[0]), is_utc=True), headings[index][2].strip("[]")

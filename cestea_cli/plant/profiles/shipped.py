"""The profiles of the library."""

from functools import cache

import numpy as np

from cestea_cli.plant import data_files
from cestea_cli.plant.library.entries import Entry
from cestea_cli.plant.profiles.series import Series
from cestea_cli.resources import REFERENCE_DATA


@cache
def catalogue_entries() -> list[Entry]:
    """Return the library's profiles, whose `fields` describe their columns."""
    return [
        Entry(name, "profile", about["subject"], about["columns"], about["citation"], about["checked"])
        for name, about in data_files.entries("profiles/index").items()
    ]


@cache
def shipped_column(name: str, column: str) -> tuple[Series, str]:
    """Return a column and its unit. These files are regular and in UTC, so only their first stamp is read."""
    header, *rows = (REFERENCE_DATA / "profiles" / f"{name}.csv").read_text("utf-8").splitlines()
    headings = [heading.partition(" ") for heading in header.split(",")]
    index = [heading[0] for heading in headings].index(column)
    values = np.loadtxt(rows, delimiter=",", usecols=index)
    return Series(values, np.datetime64(rows[0].partition(":")[0]), is_utc=True), headings[index][2].strip("[]")

"""Reading the files of reference_data/."""

import csv
from functools import cache
from typing import Any

import yaml

from cestea_cli.resources import REFERENCE_DATA

Row = dict[str, str]


@cache
def rows(name: str) -> list[Row]:
    with (REFERENCE_DATA / f"{name}.csv").open(encoding="utf-8", newline="") as stream:
        return list(csv.DictReader(stream))


@cache
def entries(name: str) -> dict[str, Any]:
    """Read a YAML file of reference data, keeping every scalar as text."""
    text = (REFERENCE_DATA / f"{name}.yaml").read_text("utf-8")
    loaded: dict[str, Any] = yaml.load(text, Loader=getattr(yaml, "CBaseLoader", yaml.BaseLoader))
    return loaded


@cache
def grouped_rows(name: str, *columns: str) -> dict[tuple[str, ...], list[Row]]:
    """Group the rows of a CSV file by their values in the columns."""
    groups: dict[tuple[str, ...], list[Row]] = {}
    for row in rows(name):
        groups.setdefault(tuple(row[column] for column in columns), []).append(row)
    return groups


def row_citation(row: Row) -> str:
    return f"{row['source']} [{row['checked']}]"

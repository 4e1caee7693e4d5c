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
    """A YAML file of reference data, with every scalar as text."""
    text = (REFERENCE_DATA / f"{name}.yaml").read_text("utf-8")
    loaded: dict[str, Any] = yaml.load(text, Loader=getattr(yaml, "CBaseLoader", yaml.BaseLoader))
    return loaded


def row_citation(row: Row) -> str:
    return f"{row['source']} [{row['checked']}]"

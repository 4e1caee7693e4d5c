"""A profile as a plant file names it."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from cestea_cli.diagnostics import suggest
from cestea_cli.files import named_file
from cestea_cli.ledger.expression import Expr, constant
from cestea_cli.plant.profiles.series import COMMON_YEAR, LEAP_YEAR, Floats, Series
from cestea_cli.plant.profiles.shipped import catalogue_entries, shipped_column
from cestea_cli.plant.values.section import Section
from cestea_cli.units.quantity import parse_unit


@dataclass(frozen=True, eq=False)
class Profile:
    """`values` times `scale` is a capacity factor, or a price in the plant's money per MWh."""

    section: Section
    series: Series
    scale: Expr
    source: str
    citation: str

    @property
    def values(self) -> Floats:
        return self.series.values


def is_profile(section: Section) -> bool:
    """Whether a price is one for each hour, and not a flat one from the library."""
    return section.node.get("library") in [None, *(entry.id for entry in catalogue_entries())] or "column" in section


def _read(section: Section) -> tuple[Series, str, str, str]:
    if section.one_of("library", "file") == "library":
        name, entries = section.text("library"), {entry.id: entry for entry in catalogue_entries()}
        if name not in entries:
            raise section.error("library", "library", f"the library has no profile '{name}'", suggest(name, entries))
        column = section.text("column", "price")
        if column not in entries[name].fields:
            raise section.error("column", "profile", f"no column '{column}'", suggest(column, entries[name].fields))
        return *shipped_column(name, column), f"{name}: {column}", entries[name].cited
    path = named_file(section.text("file"), Path(section.place_of("file").file).parent)
    header, *rows = path.read_text().splitlines()
    values = np.loadtxt(rows, delimiter=",", usecols=header.split(",").index(section.text("column")))
    if len(values) not in (COMMON_YEAR, LEAP_YEAR):
        raise section.error("file", "profile", f"this has {len(values)} rows", "give one year of hours")
    return Series(values), section.text("unit", ""), path.name, ""


def read_capacity_factors(section: Section) -> Profile:
    series, _, source, citation = _read(section)
    return Profile(section, series, constant(1), source, citation)


def read_prices(section: Section) -> Profile:
    series, unit, source, citation = _read(section)
    basis = section.inputs.basis
    scale = basis.adopt(constant(1, basis.settle(parse_unit(unit)))).to("money/MWh")
    return Profile(section, series, scale, source, citation)

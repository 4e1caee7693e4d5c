"""Reading a profile: from the library, from a file, or from values in the plant file."""

import re
import zlib
from dataclasses import dataclass
from functools import cache

import numpy as np

from cestea_cli.diagnostics import BadValueError, located, suggest
from cestea_cli.ledger.expression import Expr, constant
from cestea_cli.plant import data_files
from cestea_cli.plant.library.entries import Entry
from cestea_cli.plant.profiles.series import (
    COMMON_YEAR,
    LEAP_YEAR,
    ROUNDING,
    Floats,
    ProfileKind,
    ProfileSource,
    Series,
    likely_column,
    read_unit,
    unit_per_energy,
)
from cestea_cli.plant.values.input_block import InputBlock
from cestea_cli.resources import REFERENCE_DATA
from cestea_cli.units.numbers import figure
from cestea_cli.units.quantity import parse_unit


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


_LAYOUT_KEYS = ("column", "sheet", "where", "decimal_mark", "encoding")
_KEYS = {
    "library": ("column",),
    "values": ("unit", "start", "longitude"),
    "file": (*_LAYOUT_KEYS, "unit", "per", "year", "time_zone", "stamps", "fill_gaps"),
}


@dataclass(frozen=True, eq=False)
class Profile:
    """`values` times `scale` is a capacity factor, a price in the plant's money per MWh, or t of CO2e per MWh."""

    section: InputBlock
    series: Series
    scale: Expr
    origin: ProfileSource

    @property
    def values(self) -> Floats:
        return self.series.values

    @property
    def source(self) -> str:
        return self.section.text("name", self.origin.source)

    @property
    def citation(self) -> str:
        return self.section.text("citation", self.origin.citation)

    def standalone(self) -> dict[str, str]:
        """Return the keys that give this profile without its file."""
        labels = {"name": self.source, "citation": self.citation, "unit": self.origin.unit}
        if self.origin.longitude is not None and not self.series.is_utc:
            labels["longitude"] = f"{self.origin.longitude:.2f}"
        return {key: text for key, text in labels.items() if text} | _written_out(self.series)

    def equals(self, other: "Profile") -> bool:
        """Compare by content, whatever file the values came from."""
        return (self.origin.unit, _written_out(self.series)) == (other.origin.unit, _written_out(other.series))

    def described(self) -> str:
        """Return a description that tells two versions of one file apart."""
        digest = zlib.crc32(" ".join(_written_out(self.series).values()).encode())
        return f"{self.source} (mean {f'{figure(self.values.mean(), 5)} {self.origin.unit}'.strip()}, #{digest:08x})"


def is_profile(block: InputBlock) -> bool:
    """Return whether a price has a value for each hour, and is not a flat one from the library or by year."""
    is_shipped = block.node.get("library") in [None, *(entry.id for entry in catalogue_entries())]
    return "by_year" not in block and (is_shipped or "column" in block)


def read_capacity_factors(block: InputBlock) -> Profile:
    series, origin = _read(block, ProfileKind.SHARE)
    return Profile(block, series, constant(1), origin)


def read_prices(block: InputBlock) -> Profile:
    series, origin = _read(block, ProfileKind.PRICE)
    basis = block.inputs.basis
    with located(block.place_of("unit"), block.path):
        scale = basis.to_basis(constant(1, basis.resolve_year(parse_unit(origin.unit)))).to("money/MWh")
    return Profile(block, series, scale, origin)


def read_emission_factors(block: InputBlock) -> Profile:
    series, origin = _read(block, ProfileKind.EMISSIONS)
    return Profile(block, series, constant(1, parse_unit(origin.unit)).to("t/MWh"), origin)


def _read(block: InputBlock, kind: ProfileKind) -> tuple[Series, ProfileSource]:
    source_key = block.one_of(*_KEYS)
    for key in [key for key in block.node if key not in (source_key, *_KEYS[source_key], "name", "citation")]:
        raise block.error(key, "conflict", f"'{key}' does not go with '{source_key}'", "remove it, or set it to null")
    with located(block.place_of(source_key), block.path):
        if source_key == "library":
            return _from_library(block, kind)
        if source_key == "values":
            series, unit = _listed_series(block, kind)
            return series, ProfileSource("listed values", unit, longitude=_longitude(block))
        from cestea_cli.plant.profiles.from_file import file_series

        return file_series(block, kind)


def _from_library(block: InputBlock, kind: ProfileKind) -> tuple[Series, ProfileSource]:
    name, entries = block.text("library"), {entry.id: entry for entry in catalogue_entries()}
    if name not in entries:
        fix = suggest(name, entries, "`cestea library profile` lists them")
        raise block.error("library", "library", f"the library has no profile '{name}'", fix)
    columns = [
        column
        for column in entries[name].fields
        if kind is (ProfileKind.PRICE if column == "price" else ProfileKind.SHARE)
    ]
    if not columns:
        message = f"'{name}' has no {kind.value}"
        raise block.error("library", "library", message, "`cestea library profile` lists what each has")
    column = block.text("column", likely_column(block, kind)).casefold()
    if column not in columns:
        message = f"'{column}' is not one of {', '.join(columns)}" if "column" in block else "'column' is missing"
        raise block.error("column", "profile-column", message, f"write column: {' or column: '.join(columns)}")
    series, unit = shipped_column(name, column)
    return series, ProfileSource(f"{name}: {column}", unit, entries[name].cited)


def _written_out(series: Series) -> dict[str, str]:
    start = {} if series.start is None else {"start": f"{series.start}:00{'Z' if series.is_utc else ''}"}
    return start | {"values": " ".join(repr(value).removesuffix(".0") for value in series.values.tolist())}


def _listed_series(block: InputBlock, kind: ProfileKind) -> tuple[Series, str]:
    """Return the series under `values`, and its unit."""
    block.inputs.used.add(block.path_of("values"))
    values, written = _numbers(block.node["values"]), block.text("unit", "")
    with located(block.place_of("unit"), block.path):
        number, unit = read_unit(written) if kind is ProfileKind.SHARE else unit_per_energy(written, kind)
        if unit.dimensions and kind is ProfileKind.SHARE:
            raise BadValueError("unit", f"capacity factors are not in {unit}", "list them as shares, or in %")
    if kind is not ProfileKind.SHARE:
        return Series(values * number, *_start(block)), str(unit)
    values = values * (number * unit.factor)
    for at in np.flatnonzero((values < 0) | (values > 1 + ROUNDING))[:1]:
        message = f"a capacity factor lies between 0 and 1, but value {at + 1} is {values[at]:g}"
        raise BadValueError("profile-range", message, "if they are percentages, add unit: '%'")
    return Series(np.minimum(values, 1), *_start(block)), ""


def _numbers(written: object) -> Floats:
    texts = written if isinstance(written, list) else str(written).split()
    if len(texts) not in (COMMON_YEAR, LEAP_YEAR):
        message = f"there are {len(texts):,} values, but a year has {COMMON_YEAR} or {LEAP_YEAR} hours"
        raise BadValueError("profile-year", message, "give one for each hour")
    values = np.array([_number(text) for text in texts])
    for at in np.flatnonzero(~np.isfinite(values))[:1]:
        raise BadValueError("number", f"value {at + 1} is not a number", "write it like 0.35")
    return values


def _number(text: object) -> float:
    try:
        return float(str(text))
    except ValueError:
        return np.nan


def _longitude(block: InputBlock) -> float | None:
    if "longitude" in block and not abs(_number(block.text("longitude"))) <= 360:
        raise block.error("longitude", "number", "this is not a longitude", "write it in degrees east, like -118.2")
    return _number(block.text("longitude")) if "longitude" in block else None


def _start(block: InputBlock) -> tuple[np.datetime64 | None, bool]:
    if "start" not in block:
        return None, False
    match = re.fullmatch(r"(\d{4}-\d\d-\d\d)[T ](\d\d):00(?::00)?(Z?)", text := block.text("start"))
    try:
        return np.datetime64(f"{match[1]}T{match[2]}" if match else "none"), text.endswith("Z")
    except ValueError:
        fix = "write it like 2023-12-31T23:00Z, or without the Z for local time"
        raise block.error("start", "profile-time", f"'{text}' is not the start of an hour", fix) from None

"""Reading a profile: from the library, from a file, or from values in the plant file."""

import re
import zlib
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property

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
    calendar_years,
    how_to_choose_year,
    likely_column,
    name_years,
    read_unit,
    unit_per_amount,
)
from cestea_cli.plant.values.basis import nearest_index
from cestea_cli.plant.values.input_block import InputBlock
from cestea_cli.resources import REFERENCE_DATA
from cestea_cli.units.numbers import figure
from cestea_cli.units.quantity import parse_unit
from cestea_cli.units.symbols import with_money
from cestea_cli.units.unit import Money, Unit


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


_LAYOUT_KEYS = ("column", "sheet", "where", "decimal_mark", "encoding")
_COMMON_KEYS = ("name", "citation", "year", "factor", "cost_year")
_KEYS = {
    "library": ("column",),
    "values": ("unit", "start", "longitude"),
    "file": (*_LAYOUT_KEYS, "unit", "per", "time_zone", "stamps", "fill_gaps"),
}


@dataclass(frozen=True, eq=False)
class Profile:
    """`values` times `scale` is a capacity factor, a price in the plant's money, or an emission factor in t of CO2e."""

    block: InputBlock
    each_year: tuple[Series, ...]
    scale: Expr
    origin: ProfileSource

    @property
    def series(self) -> Series:
        """The first year, which is the only one in a profile that `in_year` returns."""
        return self.each_year[0]

    @property
    def years(self) -> tuple[int, ...]:
        """The calendar years of a profile that holds several. It is empty for a profile of one year."""
        return tuple(series.year or 0 for series in self.each_year) if self.each_year[1:] else ()

    def in_year(self, year: int) -> "Profile":
        """Return the profile of one weather year. A profile that holds only one year serves for every year."""
        if not self.years:
            return self
        if year not in self.years:
            message = f"{self.source} has no year {year}; it holds {name_years(self.years)}"
            raise self.block.error(None, "profile-year", message, "choose among these under operation.weather_years")
        return replace(self, each_year=(self.each_year[self.years.index(year)],))

    @cached_property
    def values(self) -> Floats:
        """The hourly values of all its years."""
        return np.concatenate([series.values for series in self.each_year])

    @property
    def source(self) -> str:
        return self.block.text("name", self.origin.source)

    @property
    def citation(self) -> str:
        return self.block.text("citation", self.origin.citation)

    @property
    def _factor(self) -> str:
        return str(self.block.node.get("factor", ""))

    def standalone(self) -> dict[str, str]:
        """Return the keys that give this profile without its file."""
        labels = {"name": self.source, "citation": self.citation, "unit": self.origin.unit, "factor": self._factor}
        if self.origin.longitude is not None and not self.series.is_utc:
            labels["longitude"] = f"{self.origin.longitude:.2f}"
        return {key: text for key, text in labels.items() if text} | _written_out(self.each_year)

    def equals(self, other: "Profile") -> bool:
        """Compare by content, whatever file the values came from."""
        ours, theirs = ((each.origin.unit, each._factor, _written_out(each.each_year)) for each in (self, other))
        return ours == theirs

    def described(self) -> str:
        """Return a description that tells two versions of one file apart."""
        digest = zlib.crc32(" ".join(_written_out(self.each_year).values()).encode())
        mean, factor = (
            f"{figure(self.values.mean(), 5)} {self.origin.unit}".strip(),
            self._factor and f" × {self._factor}",
        )
        return f"{self.source} (mean {mean}, #{digest:08x}){factor}"


def is_profile(block: InputBlock) -> bool:
    """Return whether a price has a value for each hour, and is not a flat one from the library or by year."""
    is_shipped = block.node.get("library") in [None, *(entry.id for entry in catalogue_entries())]
    return "by_year" not in block and (is_shipped or "column" in block)


def read_capacity_factors(block: InputBlock, several_years: bool = False) -> Profile:
    years, origin = _read(block, ProfileKind.SHARE, "", several_years)
    profile = Profile(block, years, _with_factor(block, constant(1)), origin)
    if "factor" in block:
        message, fix = "with this factor, the output exceeds the capacity in some hours", "lower the factor"
        holds = profile.scale * float(profile.values.max()) <= 1 + ROUNDING
        block.check(holds, "factor", "profile-range", message, f"{fix}, or raise the capacity instead", "warning")
    return profile


def read_prices(block: InputBlock, per: str = "MWh", several_years: bool = False) -> Profile:
    years, origin = _read(block, ProfileKind.PRICE, per, several_years)
    basis, unit = block.inputs.basis, parse_unit(origin.unit)
    if "cost_year" in block and unit.money:
        if unit.money.year not in (None, year := block.year("cost_year")):
            raise block.error("cost_year", "conflict", f"these prices are in {unit}", "remove cost_year")
        unit = with_money(unit, Money(unit.money.currency, year))
    with located(block.place_of("unit"), block.path):
        scale = basis.to_basis(constant(1, basis.resolve_year(unit))).to(f"money/{per}")
    profile = Profile(block, years, _with_factor(block, scale), origin._replace(unit=str(unit)))
    _note_cost_year(profile, unit, scale)
    return profile


def _note_cost_year(profile: Profile, unit: Unit, scale: Expr) -> None:
    """Note how prices of another year came to the plant's cost year: by the CEPCI, or unchanged."""
    block, mean, year = profile.block, float(profile.values.mean()), profile.block.inputs.basis.year
    own, used = f"{figure(mean)} {unit}", f"{block.ledger.show(scale * mean)} of {year}"
    dates = profile.years or (profile.series.year or year,)
    if unit.money and unit.money.year not in (None, year):
        block.warn(None, "price-year", f"the mean price of {own} is escalated to {used} by the CEPCI", severity="note")
    elif unit.money and unit.money.year is None and dates != (year,):
        message = f"these prices of {name_years(dates)} are not escalated: their mean of {own} counts as {used}"
        (first, first_index), (last, index) = nearest_index(dates[0]), nearest_index(year)
        if dates == (first,) and last == year:
            message += f", where the CEPCI would give {figure(scale.mean * mean * index / first_index)}"
        block.warn(None, "price-year", message, f"to escalate them, add cost_year: {dates[-1]}", "note")


def read_emission_factors(block: InputBlock, per: str = "MWh", several_years: bool = False) -> Profile:
    years, origin = _read(block, ProfileKind.EMISSIONS, per, several_years)
    return Profile(block, years, _with_factor(block, constant(1, parse_unit(origin.unit)).to(f"t/{per}")), origin)


def _with_factor(block: InputBlock, scale: Expr) -> Expr:
    if block.is_mapping("factor"):
        raise block.error("factor", "value", "the factor of a profile is one number", "write it like factor: 0.9")
    return (scale * block.number("factor")).to(scale.unit) if "factor" in block else scale


def _read(
    block: InputBlock, kind: ProfileKind, per: str, several_years: bool
) -> tuple[tuple[Series, ...], ProfileSource]:
    source_key = block.one_of(*_KEYS)
    for key in [key for key in block.node if key not in (source_key, *_KEYS[source_key], *_COMMON_KEYS)]:
        raise block.error(key, "conflict", f"'{key}' does not go with '{source_key}'", "remove it, or set it to null")
    if "cost_year" in block and kind is not ProfileKind.PRICE:
        raise block.error("cost_year", "conflict", f"{kind.value} have no cost year", "remove it")
    with located(block.place_of(source_key), block.path):
        if source_key == "file":
            from cestea_cli.plant.profiles.from_file import file_series

            years, origin = file_series(block, kind, per, several_years)
            return tuple(years), origin
        years, origin = _from_library(block, kind) if source_key == "library" else _from_values(block, kind, per)
    held = [series.year for series in years if series.year]
    if "year" in block:
        if (year := block.year("year")) not in held:
            message = f"{origin.source} has no year {year}; it holds {name_years(held) or 'an undated one'}"
            raise block.error("year", "profile-year", message, how_to_choose_year(held) if held else "remove year")
        return (years[held.index(year)],), origin
    if years[1:] and not several_years:
        message = f"{origin.source} holds the years {name_years(held)}"
        raise block.error(source_key, "profile-year", message, how_to_choose_year(held))
    return tuple(years), origin


def _from_library(block: InputBlock, kind: ProfileKind) -> tuple[list[Series], ProfileSource]:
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
    years, unit = shipped_column(name, column)
    return years, ProfileSource(f"{name}: {column}", unit, entries[name].cited)


def _written_out(years: Sequence[Series]) -> dict[str, str]:
    """Return the keys `start` and `values`, in which a semicolon separates the years."""
    starts = [f"{each.start}:00{'Z' if each.is_utc else ''}" for each in years if each.start is not None]
    values = (" ".join(repr(value).removesuffix(".0") for value in each.values.tolist()) for each in years)
    return ({"start": "; ".join(starts)} if starts else {}) | {"values": "; ".join(values)}


def _from_values(block: InputBlock, kind: ProfileKind, per: str) -> tuple[list[Series], ProfileSource]:
    block.inputs.used.add(block.path_of("values"))
    written, unit_text = block.node["values"], block.text("unit", "")
    parts: list[Sequence[object]] = (
        [written] if isinstance(written, list) else [*map(str.split, str(written).split(";"))]
    )
    with located(block.place_of("unit"), block.path):
        number, unit = read_unit(unit_text) if kind is ProfileKind.SHARE else unit_per_amount(unit_text, kind, per)
        if unit.dimensions and kind is ProfileKind.SHARE:
            raise BadValueError("unit", f"capacity factors are not in {unit}", "list them as shares, or in %")
    years = []
    for texts, (start, is_utc) in zip(parts, _starts(block, len(parts)), strict=True):
        values = _numbers(texts) * number
        values = _as_shares(values * unit.factor) if kind is ProfileKind.SHARE else values
        if start is not None and len(values) > LEAP_YEAR:
            years += calendar_years(values, start, is_utc)
        else:
            years.append(Series(values, start, is_utc))
        if len(years[-1].values) not in (COMMON_YEAR, LEAP_YEAR):
            message = f"there are {len(texts):,} values, but a year has {COMMON_YEAR} or {LEAP_YEAR} hours"
            raise BadValueError("profile-year", message, "give one for each hour; several years also need their start")
    held = [series.year or 0 for series in years]
    if years[1:] and (held != sorted(set(held)) or not all(held)):
        raise block.error("start", "profile-time", "these are not the starts of different years", "list them in order")
    unit_text = "" if kind is ProfileKind.SHARE else str(unit)
    return years, ProfileSource("listed values", unit_text, longitude=_longitude(block))


def _as_shares(values: Floats) -> Floats:
    for at in np.flatnonzero((values < 0) | (values > 1 + ROUNDING))[:1]:
        message = f"a capacity factor lies between 0 and 1, but value {at + 1} is {values[at]:g}"
        raise BadValueError("profile-range", message, "if they are percentages, add unit: '%'")
    return np.minimum(values, 1)


def _numbers(texts: Sequence[object]) -> Floats:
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


def _starts(block: InputBlock, count: int) -> Iterator[tuple[np.datetime64 | None, bool]]:
    """Yield the first hour of each listed year, and whether it is in UTC."""
    texts = [text.strip() for text in block.text("start", "").split(";")]
    if len(texts) != count:
        message = f"there are {count} years of values, and {len(list(filter(None, texts)))} starts"
        raise block.error("values", "profile-time", message, "give each year its start, with semicolons between them")
    for text in texts:
        match = re.fullmatch(r"(\d{4}-\d\d-\d\d)[T ](\d\d):00(?::00)?(Z?)", text)
        try:
            yield np.datetime64(f"{match[1]}T{match[2]}" if match else "none") if text else None, text.endswith("Z")
        except ValueError:
            fix = "write it like 2023-12-31T23:00Z, or without the Z for local time"
            raise block.error("start", "profile-time", f"'{text}' is not the start of an hour", fix) from None

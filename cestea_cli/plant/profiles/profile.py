"""A profile as a plant file names it: from the library, from a file, or written out."""

import zlib
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from cestea_cli.diagnostics import located, suggest
from cestea_cli.ledger.expression import Expr, constant
from cestea_cli.plant.profiles.listed import listed_series, written_out
from cestea_cli.plant.profiles.scaling import ProfileKind, likely_column
from cestea_cli.plant.profiles.series import Floats, Series
from cestea_cli.plant.profiles.shipped import catalogue_entries, shipped_column
from cestea_cli.plant.values.input_block import InputBlock
from cestea_cli.units.numbers import figure
from cestea_cli.units.quantity import parse_unit

_LAYOUT_KEYS = ("column", "sheet", "where", "decimal_mark", "encoding")
_KEYS = {
    "library": ("column",),
    "values": ("unit", "start"),
    "file": (*_LAYOUT_KEYS, "unit", "per", "year", "time_zone", "stamps", "fill_gaps"),
}


class ProfileSource(NamedTuple):
    """`unit` is that of the numbers: empty for a capacity factor."""

    source: str
    unit: str = ""
    citation: str = ""
    file: Path | None = None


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
        """The keys that give this profile with no file."""
        labels = {"name": self.source, "citation": self.citation, "unit": self.origin.unit}
        return {key: text for key, text in labels.items() if text} | written_out(self.series)

    def equals(self, other: "Profile") -> bool:
        """By content, whatever file it came from."""
        return (self.origin.unit, written_out(self.series)) == (other.origin.unit, written_out(other.series))

    def described(self) -> str:
        """Enough to tell two versions of one file apart."""
        digest = zlib.crc32(" ".join(written_out(self.series).values()).encode())
        return f"{self.source} (mean {f'{figure(self.values.mean(), 5)} {self.origin.unit}'.strip()}, #{digest:08x})"


def is_profile(section: InputBlock) -> bool:
    """Whether a price is one for each hour, and not a flat one from the library or by year."""
    is_shipped = section.node.get("library") in [None, *(entry.id for entry in catalogue_entries())]
    return "by_year" not in section and (is_shipped or "column" in section)


def read_capacity_factors(section: InputBlock) -> Profile:
    series, origin = _read(section, ProfileKind.SHARE)
    return Profile(section, series, constant(1), origin)


def read_prices(section: InputBlock) -> Profile:
    series, origin = _read(section, ProfileKind.PRICE)
    basis = section.inputs.basis
    with located(section.place_of("unit"), section.path):
        scale = basis.to_basis(constant(1, basis.resolve_year(parse_unit(origin.unit)))).to("money/MWh")
    return Profile(section, series, scale, origin)


def read_emission_factors(section: InputBlock) -> Profile:
    series, origin = _read(section, ProfileKind.EMISSIONS)
    return Profile(section, series, constant(1, parse_unit(origin.unit)).to("t/MWh"), origin)


def _read(section: InputBlock, kind: ProfileKind) -> tuple[Series, ProfileSource]:
    home = section.one_of(*_KEYS)
    for key in [key for key in section.node if key not in (home, *_KEYS[home], "name", "citation")]:
        raise section.error(key, "conflict", f"'{key}' does not go with '{home}'", "remove it, or set it to null")
    with located(section.place_of(home), section.path):
        if home == "library":
            return _from_library(section, kind)
        if home == "values":
            series, unit = listed_series(section, kind)
            return series, ProfileSource("listed values", unit)
        from cestea_cli.plant.profiles.from_file import file_series

        series, unit, path, heading = file_series(section, kind)
        return series, ProfileSource(f"{path.name}: {heading}", unit, file=path)


def _from_library(section: InputBlock, kind: ProfileKind) -> tuple[Series, ProfileSource]:
    name, entries = section.text("library"), {entry.id: entry for entry in catalogue_entries()}
    if name not in entries:
        fix = suggest(name, entries, "`cestea library profile` lists them")
        raise section.error("library", "library", f"the library has no profile '{name}'", fix)
    columns = [
        column
        for column in entries[name].fields
        if kind is (ProfileKind.PRICE if column == "price" else ProfileKind.SHARE)
    ]
    if not columns:
        message = f"'{name}' has no {kind.value}"
        raise section.error("library", "library", message, "`cestea library profile` lists what each has")
    column = section.text("column", likely_column(section, kind)).casefold()
    if column not in columns:
        message = f"'{column}' is not one of {', '.join(columns)}" if "column" in section else "'column' is missing"
        raise section.error("column", "profile-column", message, f"write column: {' or column: '.join(columns)}")
    series, unit = shipped_column(name, column)
    return series, ProfileSource(f"{name}: {column}", unit, entries[name].cited)

"""Converting a download to capacity factors, prices or emission factors, by the unit that is stated for it."""

from pathlib import Path

import numpy as np

from cestea_cli.diagnostics import BadValueError, input_error, located
from cestea_cli.files import named_file
from cestea_cli.plant.profiles.download import Download, Request, read_download
from cestea_cli.plant.profiles.resampling import by_hour, without_gaps
from cestea_cli.plant.profiles.series import (
    ROUNDING,
    Floats,
    ProfileKind,
    ProfileSource,
    Series,
    likely_column,
    read_unit,
    unit_per_energy,
)
from cestea_cli.plant.profiles.timestamps import read_zone
from cestea_cli.plant.reading.nodes import Items, Text
from cestea_cli.plant.values.input_block import InputBlock
from cestea_cli.tables.cells import name_rows
from cestea_cli.units.numbers import figure
from cestea_cli.units.quantity import parse_quantity, parse_unit

_OWN_USE = -0.03
"""An idle turbine or inverter draws up to this share of its rating."""
_LEAST_PEAK = 0.05
_LEAST_PRICE_PER_MWH = 5
_CURRENCY_SIGNS = ("€", "$", "£")


def file_series(block: InputBlock, kind: ProfileKind) -> tuple[Series, ProfileSource]:
    """Read the series that a profile's block names, and say where it is from."""
    request = _request(block, kind)
    with located(block.place_of("column" if "column" in block else "file"), block.path):
        download = read_download(request, block.place_of("file"))
    notes = list(download.notes)
    with located(block.place_of("unit" if "unit" in block else "file"), block.path):
        values, unit = (
            (_shares(block, download), "") if kind is ProfileKind.SHARE else _per_energy(block, download, kind)
        )
        values = without_gaps(download.slots, download.cells, values, request.longest_gap, notes)
    for note in notes:
        _note(block, note)
    origin = ProfileSource(f"{request.path.name}: {download.heading}", unit, "", request.path, download.longitude)
    return by_hour(download.slots, values), origin


def _request(block: InputBlock, kind: ProfileKind) -> Request:
    place, where = block.place_of("file"), block.section("where")
    folder = Path(place.file).parent if place.origin == "file" else Path()
    with located(block.place_of("time_zone"), block.path):
        zone = read_zone(block.text("time_zone")) if "time_zone" in block else None
    return Request(
        named_file(block.text("file"), folder),
        kind,
        likely_column(block, kind),
        block.text("column", ""),
        _sheets(block),
        tuple((heading, where.text(heading)) for heading in where.node),
        block.year("year") if "year" in block else None,
        zone,
        block.text("stamps", ""),
        block.text("decimal_mark", "") or None,
        block.text("encoding", "") or None,
        _measure(block, "fill_gaps", "min"),
    )


def _sheets(block: InputBlock) -> tuple[str, ...]:
    if isinstance(names := block.node.get("sheet"), Items) and all(isinstance(name, Text) for name in names):
        block.inputs.used.add(block.path_of("sheet"))
        return tuple(map(str, names))
    return (block.text("sheet"),) if "sheet" in block else ()


def _note(block: InputBlock, message: str) -> None:
    block.warn("file", "profile", message, severity="note")


def _measure(block: InputBlock, key: str, unit: str) -> float:
    """Return a key's value in a unit, or 0 without the key. It decides how the file is read, so it is no ledger
    line.
    """
    if key not in block:
        return 0
    with located(block.place_of(key), block.path_of(key)):
        number, own = parse_quantity(block.text(key))
        if not own.fits(parse_unit(unit)) or number <= 0:
            example = "3 h" if unit == "min" else "2500 kW"
            raise BadValueError("unit", f"this needs a positive amount such as {example}", f"write it like {example}")
        return own.convert(number, parse_unit(unit))


def _unit(block: InputBlock, download: Download) -> str:
    """Return the numbers' unit. The plant file's applies, with a warning if the download states another."""
    # A title may add what a currency is per. Numbers up to 1 without a unit are capacity factors, whatever it says.
    title = download.title_unit
    is_completed = title.startswith(f"{download.unit}/") or (title and not download.unit)
    if "unit" not in block and is_completed and ("/" in title or np.nanmax(download.values) > 1):
        _note(block, f"'{download.heading}' is read in {title}, as the text around the table states")
        return title
    written = block.text("unit", download.unit)
    if download.unit and written != download.unit and _contradicts(written, download):
        message = f"the file states {download.unit} for '{download.heading}', but it is read as {written}"
        block.warn("unit", "profile-unit", message, "remove unit, unless the file is wrong")
    return written


def _contradicts(written: str, download: Download) -> bool:
    number, unit = read_unit(written)
    try:
        stated = parse_unit(download.unit)
    except BadValueError:
        return False
    if unit.money and stated.money:
        is_other_energy = len(stated.dimensions) > 1 and not np.isclose(number * unit.factor / stated.factor, 1)
        return unit.money.currency != stated.money.currency or bool(is_other_energy)
    hour = parse_unit("h")
    alike = [stated, stated / hour, stated * hour] if download.slots.step == 60 else [stated]
    return not any(unit.fits(each) and np.isclose(number * unit.factor / each.factor, 1) for each in alike)


def _per_energy(block: InputBlock, download: Download, kind: ProfileKind) -> tuple[Floats, str]:
    if "per" in block:
        raise block.error("per", "conflict", f"{kind.value} have no rating", "remove per")
    unit = _unit(block, download)
    is_currency = unit in _CURRENCY_SIGNS or (len(unit) == 3 and unit.isupper())
    if (
        kind is ProfileKind.PRICE
        and is_currency
        and "unit" not in block
        and np.nanmean(np.abs(download.values)) > _LEAST_PRICE_PER_MWH
    ):
        unit += "/MWh"
        _note(block, f"'{download.heading}' names only its currency, and is read as {unit}")
    number, own = unit_per_energy(unit, kind)
    if kind is ProfileKind.PRICE and own.money is None:
        raise BadValueError("unit", f"'{unit}' names no currency", "write it like unit: 0.01 EUR/kWh")
    return download.values * number, str(own)


def _shares(block: InputBlock, download: Download) -> Floats:
    """Return capacity factors: power / rating, where a row's power is its energy divided by its length."""
    written = _unit(block, download) or _unit_of_rating(block, download)
    values, (number, unit) = download.values, read_unit(written)
    if unit.fits(parse_unit("MWh")) or unit.fits(parse_unit("h")):
        values, unit = values * 60 / download.slots.lengths, unit / parse_unit("h")
    if unit.fits(parse_unit("MW")):
        shares = values * unit.convert(number, parse_unit("kW")) / _rating(block, download, written)
    elif unit.dimensions:
        fix = "choose a column of power or capacity factors; PVGIS and Renewables.ninja compute them from the weather"
        raise BadValueError("unit", f"'{download.heading}' is in {written}, and so is no output of a generator", fix)
    elif "per" in block:
        raise block.error("per", "conflict", f"'{download.heading}' is a share of the rating already", "remove per")
    else:
        shares = values * (number * unit.factor)
    _check_range(block, download, shares, written)
    return np.clip(shares, 0, 1)


def _unit_of_rating(block: InputBlock, download: Download) -> str:
    """Return the unit of `per` for numbers without a unit. A wrong prefix is caught, as it puts them out of range."""
    if not _measure(block, "per", "kW"):
        return ""
    if download.slots.step < 60:
        message = f"'{download.heading}' has no unit, and may be a power or the energy of {download.slots.step} minutes"
        raise BadValueError("unit", message, "add it, as in unit: MW or unit: MWh")
    unit = parse_quantity(block.text("per"))
    if np.nanmax(download.values) < _LEAST_PEAK * unit.number or np.nanmax(download.values) <= 1 < 0.8 * unit.number:
        message = f"'{download.heading}' has no unit, and is too small to be in the {unit.unit} of per"
        raise BadValueError("unit", message, "add its unit, as in unit: MW; if it is a capacity factor, remove per")
    _note(block, f"'{download.heading}' has no unit, and is read as {unit.unit}, like per")
    return str(unit.unit)


def _rating(block: InputBlock, download: Download, unit: str) -> float:
    """Return the rating in kW."""
    given, stated = _measure(block, "per", "kW"), download.rating and parse_quantity(download.rating).number
    if given and stated and not np.isclose(given, stated):
        message = f"the file states a rating of {figure(stated, 6)} kW"
        block.warn("per", "profile-unit", message, "remove per, unless the capacity is counted in another way")
    if not given and stated:
        _note(block, f"'{download.heading}' is divided by the rating that the file states, {figure(stated, 6)} kW")
    if not (rating := given or stated):
        fix = "add the rating of what it was measured on, as in per: 2500 kW"
        raise BadValueError("missing", f"'{download.heading}' is in {unit}, not a capacity factor", fix)
    return rating


def _check_range(block: InputBlock, download: Download, shares: Floats, unit: str) -> None:
    if cells := download.cells_where(shares > 1 + ROUNDING):
        fix = "check the unit, and the rating in per"
        if not unit:
            fix = "for a power, add its unit and rating, as in unit: MW, per: 50 MW; for percentages, unit: '%'"
        message = f"the capacity factor is above 1, up to {figure(np.nanmax(shares))}, in {name_rows(cells)}"
        raise input_error("profile-range", message, fix, cells[0].place, block.path)
    if cells := download.cells_where(shares < _OWN_USE):
        message = f"the capacity factor is below 0, down to {figure(np.nanmin(shares))}, in {name_rows(cells)}"
        fix = "check the column, or correct the rows"
        raise input_error("profile-range", message, fix, cells[0].place, block.path)
    if cells := download.cells_where(shares < 0):
        _note(block, f"output just below 0 is taken as 0 in {name_rows(cells)}")
    if np.nanmax(shares) < _LEAST_PEAK:
        message = f"the capacity factor is never above {figure(np.nanmax(shares), 2)}"
        block.warn("file", "profile-range", message, "check the column, its unit and per")

"""A download as capacity factors or prices, by what the plant file and the download say of its unit."""

from pathlib import Path

import numpy as np

from cestea_cli.diagnostics import BadValueError, input_error, located
from cestea_cli.files import named_file
from cestea_cli.plant.profiles.downloads.download import Download, Request, read_download
from cestea_cli.plant.profiles.downloads.gaps import without_gaps
from cestea_cli.plant.profiles.downloads.one_year import by_hour
from cestea_cli.plant.profiles.downloads.zones import read_zone
from cestea_cli.plant.profiles.scaling import ROUNDING, ProfileKind, likely_column, read_unit, unit_per_energy
from cestea_cli.plant.profiles.series import Floats, Series
from cestea_cli.plant.values.input_block import InputBlock
from cestea_cli.units.numbers import figure
from cestea_cli.units.quantity import parse_quantity, parse_unit

_OWN_USE = -0.03
"""An idle turbine or inverter draws up to this share of its rating."""
_LEAST_PEAK = 0.05
_LEAST_PRICE_PER_MWH = 5
_CURRENCY_SIGNS = ("€", "$", "£")


def file_series(section: InputBlock, kind: ProfileKind) -> tuple[Series, str, Path, str]:
    """The series, its unit, its file and its column's heading."""
    request = _request(section, kind)
    with located(section.place_of("column" if "column" in section else "file"), section.path):
        download = read_download(request, section.place_of("file"))
    notes = list(download.notes)
    with located(section.place_of("unit" if "unit" in section else "file"), section.path):
        values, unit = (
            (_shares(section, download), "") if kind is ProfileKind.SHARE else _per_energy(section, download, kind)
        )
        values = without_gaps(download, values, _measure(section, "fill_gaps", "min"), notes)
    for note in notes:
        _note(section, note)
    return by_hour(download.slots, values), unit, request.path, download.heading


def _request(section: InputBlock, kind: ProfileKind) -> Request:
    place, where = section.place_of("file"), section.section("where")
    folder = Path(place.file).parent if place.origin == "file" else Path()
    with located(section.place_of("time_zone"), section.path):
        zone = read_zone(section.text("time_zone")) if "time_zone" in section else None
    return Request(
        named_file(section.text("file"), folder),
        kind,
        likely_column(section, kind),
        section.text("column", ""),
        section.text("sheet", "") or None,
        tuple((heading, where.text(heading)) for heading in where.node),
        section.year("year") if "year" in section else None,
        zone,
        section.text("stamps", ""),
        section.text("decimal_mark", "") or None,
        section.text("encoding", "") or None,
    )


def _note(section: InputBlock, message: str) -> None:
    section.warn("file", "profile", message, severity="note")


def _measure(section: InputBlock, key: str, unit: str) -> float:
    """A key's value in a unit, or 0 without the key. It settles how the file is read, so it is no ledger line."""
    if key not in section:
        return 0
    with located(section.place_of(key), section.path_of(key)):
        number, own = parse_quantity(section.text(key))
        if not own.fits(parse_unit(unit)) or number <= 0:
            example = "3 h" if unit == "min" else "2500 kW"
            raise BadValueError("unit", f"this needs a positive amount such as {example}", f"write it like {example}")
        return own.convert(number, parse_unit(unit))


def _unit(section: InputBlock, download: Download) -> str:
    """The plant file's word counts, but not silently against the download's."""
    written = section.text("unit", download.unit)
    if download.unit and written != download.unit and _contradicts(written, download):
        message = f"the file states {download.unit} for '{download.heading}', but it is read as {written}"
        section.warn("unit", "profile-unit", message, "remove unit, unless the file is wrong")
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


def _per_energy(section: InputBlock, download: Download, kind: ProfileKind) -> tuple[Floats, str]:
    if "per" in section:
        raise section.error("per", "conflict", f"{kind.value} have no rating", "remove per")
    unit = _unit(section, download)
    is_currency = unit in _CURRENCY_SIGNS or (len(unit) == 3 and unit.isupper())
    if (
        kind is ProfileKind.PRICE
        and is_currency
        and "unit" not in section
        and np.nanmean(np.abs(download.values)) > _LEAST_PRICE_PER_MWH
    ):
        unit += "/MWh"
        _note(section, f"'{download.heading}' names only its currency, and is read as {unit}")
    number, own = unit_per_energy(unit, kind)
    if kind is ProfileKind.PRICE and own.money is None:
        raise BadValueError("unit", f"'{unit}' names no currency", "write it like unit: 0.01 EUR/kWh")
    return download.values * number, str(own)


def _shares(section: InputBlock, download: Download) -> Floats:
    """capacity factor = power / rating, where a row's power is its energy over its length."""
    written = _unit(section, download) or _unit_of_rating(section, download)
    values, (number, unit) = download.values, read_unit(written)
    if unit.fits(parse_unit("MWh")) or unit.fits(parse_unit("h")):
        values, unit = values * 60 / download.slots.lengths, unit / parse_unit("h")
    if unit.fits(parse_unit("MW")):
        shares = values * unit.convert(number, parse_unit("kW")) / _rating(section, download, written)
    elif unit.dimensions:
        fix = "choose a column of power or capacity factors; PVGIS and Renewables.ninja compute them from the weather"
        raise BadValueError("unit", f"'{download.heading}' is in {written}, and so no output of a generator", fix)
    elif "per" in section:
        raise section.error("per", "conflict", f"'{download.heading}' is a share of the rating already", "remove per")
    else:
        shares = values * (number * unit.factor)
    _check_range(section, download, shares, written)
    return np.clip(shares, 0, 1)


def _unit_of_rating(section: InputBlock, download: Download) -> str:
    """Numbers without a unit have that of `per`. A wrong prefix shows, as it puts them 1000 times out of range."""
    if not _measure(section, "per", "kW"):
        return ""
    if download.slots.step < 60:
        message = f"'{download.heading}' has no unit, and may be a power or the energy of {download.slots.step} minutes"
        raise BadValueError("unit", message, "add it, as in unit: MW or unit: MWh")
    unit = parse_quantity(section.text("per"))
    if np.nanmax(download.values) < _LEAST_PEAK * unit.number or np.nanmax(download.values) <= 1 < 0.8 * unit.number:
        message = f"'{download.heading}' has no unit, and is too small to be in the {unit.unit} of per"
        raise BadValueError("unit", message, "add its unit, as in unit: MW; if it is a capacity factor, remove per")
    _note(section, f"'{download.heading}' has no unit, and is read as {unit.unit}, like per")
    return str(unit.unit)


def _rating(section: InputBlock, download: Download, unit: str) -> float:
    """In kW."""
    given, stated = _measure(section, "per", "kW"), download.rating and parse_quantity(download.rating).number
    if given and stated and not np.isclose(given, stated):
        message = f"the file states a rating of {figure(stated, 6)} kW"
        section.warn("per", "profile-unit", message, "remove per, unless the capacity is counted in another way")
    if not given and stated:
        _note(section, f"'{download.heading}' is divided by the rating that the file states, {figure(stated, 6)} kW")
    if not (rating := given or stated):
        fix = "add the rating of what it was measured on, as in per: 2500 kW"
        raise BadValueError("missing", f"'{download.heading}' is in {unit}, not a capacity factor", fix)
    return rating


def _check_range(section: InputBlock, download: Download, shares: Floats, unit: str) -> None:
    where = download.whereabouts
    if len(rows := download.rows_where(shares > 1 + ROUNDING)):
        fix = "check the unit, and the rating in per"
        if not unit:
            fix = "for a power, add its unit and rating, as in unit: MW, per: 50 MW; for percentages, unit: '%'"
        message = f"the capacity factor is above 1, up to {figure(np.nanmax(shares))}, in {where.named(rows)}"
        raise input_error("profile-range", message, fix, where.place(rows[0]), section.path)
    if len(rows := download.rows_where(shares < _OWN_USE)):
        message = f"the capacity factor is below 0, down to {figure(np.nanmin(shares))}, in {where.named(rows)}"
        fix = "check the column, or correct the rows"
        raise input_error("profile-range", message, fix, where.place(rows[0]), section.path)
    if len(rows := download.rows_where(shares < 0)):
        _note(section, f"output just below 0 is taken as 0 in {where.named(rows)}")
    if np.nanmax(shares) < _LEAST_PEAK:
        message = f"the capacity factor is never above {figure(np.nanmax(shares), 2)}"
        section.warn("file", "profile-range", message, "check the column, its unit and per")

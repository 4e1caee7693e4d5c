"""A profile whose numbers stand in the plant file, as they do in a saved result."""

import re

import numpy as np

from cestea_cli.diagnostics import BadValueError, located
from cestea_cli.plant.profiles.scaling import ROUNDING, ProfileKind, read_unit, unit_per_energy
from cestea_cli.plant.profiles.series import COMMON_YEAR, LEAP_YEAR, Floats, Series
from cestea_cli.plant.values.input_block import InputBlock


def written_out(series: Series) -> dict[str, str]:
    start = {} if series.start is None else {"start": f"{series.start}:00{'Z' * series.is_utc}"}
    return start | {"values": " ".join(repr(value).removesuffix(".0") for value in series.values.tolist())}


def listed_series(section: InputBlock, kind: ProfileKind) -> tuple[Series, str]:
    """The series, and its unit."""
    section.inputs.used.add(section.path_of("values"))
    values, written = _numbers(section.node["values"]), section.text("unit", "")
    with located(section.place_of("unit"), section.path):
        number, unit = read_unit(written) if kind is ProfileKind.SHARE else unit_per_energy(written, kind)
        if unit.dimensions and kind is ProfileKind.SHARE:
            raise BadValueError("unit", f"capacity factors are not in {unit}", "list them as shares, or in %")
    if kind is not ProfileKind.SHARE:
        return Series(values * number, *_start(section)), str(unit)
    values = values * (number * unit.factor)
    for at in np.flatnonzero((values < 0) | (values > 1 + ROUNDING))[:1]:
        message = f"a capacity factor lies between 0 and 1, but value {at + 1} is {values[at]:g}"
        raise BadValueError("profile-range", message, "if they are percentages, add unit: '%'")
    return Series(np.minimum(values, 1), *_start(section)), ""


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


def _start(section: InputBlock) -> tuple[np.datetime64 | None, bool]:
    if "start" not in section:
        return None, False
    match = re.fullmatch(r"(\d{4}-\d\d-\d\d)[T ](\d\d):00(?::00)?(Z?)", text := section.text("start"))
    try:
        return np.datetime64(f"{match[1]}T{match[2]}" if match else "none"), text.endswith("Z")
    except ValueError:
        fix = "write it like 2023-12-31T23:00Z, or without the Z for local time"
        raise section.error("start", "profile-time", f"'{text}' is not the start of an hour", fix) from None

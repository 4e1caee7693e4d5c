"""Writing a year of known numbers in the layouts of downloads, and reading a profile outside a plant."""

from datetime import UTC, datetime, timedelta
from functools import cache
from pathlib import Path
from zoneinfo import ZoneInfo

import numpy as np
import pytest
from helpers import write

from cestea_cli.diagnostics import Findings, InputError, Place
from cestea_cli.plant.profiles.profile import read_capacity_factors, read_prices
from cestea_cli.plant.reading.nodes import Block, from_plain
from cestea_cli.plant.reading.schema import load_schema
from cestea_cli.plant.values.input_block import InputBlock
from cestea_cli.plant.values.inputs import Inputs

HOUR = timedelta(hours=1)

# A 10 MW farm is at 80 % in even hours and 20 % in odd ones, and feeds a 5 MW electrolyzer that takes 50 MWh/t.
# So it makes 0.1 and 0.04 t/h by turns, 613.2 t in the year, and curtails 3 MW in half of the hours.
ALTERNATING = """\
method: annuity
basis: {currency: EUR, year: 2023}
economics: {interest_rate: 0, lifetime: 10 a}
product: {name: hydrogen}
operation:
  generators:
    wind: {capacity: 10 MW, profile: {file: wind.csv}}
  electrolyzer: {capacity: 5 MW, demand: 50 kWh/kg}
equipment:
  all: {plant_type: turnkey, cost: 6.132 MEUR}
"""


@cache
def instants(year, zone="UTC", minutes=60, years=1):
    """The start of each step of a local calendar year, on the local clock."""
    first, end = (datetime(each, 1, 1, tzinfo=ZoneInfo(zone)).astimezone(UTC) for each in (year, year + years))
    step = timedelta(minutes=minutes)
    return tuple((first + at * step).astimezone(ZoneInfo(zone)) for at in range((end - first) // step))


def later(time, minutes=60):
    return (time.astimezone(UTC) + timedelta(minutes=minutes)).astimezone(time.tzinfo)


def shares(count):
    """No two neighbours are alike, so that a shift by one row shows."""
    return np.arange(count) * 37 % 997 / 1000


def comma(number, digits=2):
    return f"{number:,.{digits}f}".translate(str.maketrans(",.", ".,"))


def save(header, rows, footer="", name="download.csv"):
    Path(name).write_text("\n".join([*filter(None, [header]), *rows, footer]), encoding="utf-8")
    return name


def alternating(folder=".", low=0.2):
    plant = write(ALTERNATING, f"{folder}/plant.yaml")
    rows = [f"{time:%Y-%m-%dT%H:%MZ},{low if time.hour % 2 else 0.8}" for time in instants(2023)]
    save("time,wind", rows, name=f"{folder}/wind.csv")
    return plant


def section_of(keys, name="wind"):
    place = Place("plant.yaml")
    inputs = Inputs(Block(place), Findings())
    schema = load_schema("plant")["$defs"]["profile"]
    return InputBlock(from_plain(keys, place), f"operation.generators.{name}.profile", schema, place, inputs, None)


def factors(several_years=False, **keys):
    return read_capacity_factors(section_of(keys), several_years)


def prices(several_years=False, **keys):
    return read_prices(section_of(keys), several_years=several_years)


def said(profile, severity="note"):
    return " ".join(found.message for found in profile.block.inputs.findings.of(severity))


def refused(read, **keys):
    with pytest.raises(InputError) as caught:
        read(**keys)
    return str(caught.value)


def assert_series(profile, values, start):
    """`start` ends in Z if the zone should be known."""
    np.testing.assert_allclose(profile.values, values, atol=1e-9)
    assert profile.standalone().get("start") == start

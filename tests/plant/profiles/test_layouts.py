"""Units in headings and titles, years that are nearly whole, and years that are spread over sheets."""

from datetime import time, timedelta

import numpy as np
import pytest
from downloads import assert_series, factors, instants, prices, refused, said, save, shares
from sheets import Shown, workbook

from cestea_cli.plant.profiles.alignment import align

SHARES = shares(8760)


def stamped(times, values=None):
    values = shares(len(times)) if values is None else values
    return [f"{time:%Y-%m-%d %H:%M},{value}" for time, value in zip(times, values, strict=True)]


@pytest.mark.parametrize(
    ("header", "per_mwh"),
    [
        ("time,Price [EUR/GJ]", 3.6),
        ("time,price_eur_per_gj", 3.6),
        ("time,Price [EUR/MMBtu] (RT)", 3.412142),
        ("time,Price [EUR_2007/MWh]", 797.9 / 525.4),  # CEPCI of 2023 and 2007
        ("Spot prices in EUR/kWh,\ntime,Z2", 1000),
        ("Unit: EUR/GJ,\ntime,Price (EUR)", 3.6),
    ],
)
def test_a_price_in_any_unit(header, per_mwh):
    profile = prices(file=save(header, stamped(instants(2023))))
    assert profile.values * profile.scale.mean == pytest.approx(SHARES * per_mwh, rel=1e-6)


def test_a_price_per_something_unknown_is_not_read_per_mwh():
    assert "unknown unit" in refused(prices, file=save("time,Price [EUR/lot]", stamped(instants(2023), SHARES + 30)))


def test_a_title_gives_a_power_its_unit_but_leaves_capacity_factors_alone():
    header = "Output in kW,\ntime,wind"
    assert factors(file=save(header, stamped(instants(2023), SHARES * 2000)), per="2 MW").values == pytest.approx(
        SHARES
    )
    assert factors(file=save(header, stamped(instants(2023)))).values == pytest.approx(SHARES)


def test_a_year_that_ends_early_is_bridged_on_request():
    file = save("time,wind", stamped(instants(2023)[:-3], [0.1] + [0.5] * 8756))
    assert "fill_gaps: 3 h" in refused(factors, file=file)
    assert factors(file=file, fill_gaps="3 h").values[-4:] == pytest.approx([0.5, 0.4, 0.3, 0.2])


def test_a_leap_year_without_its_last_day_keeps_its_dates():
    profile = factors(file=save("time,wind", stamped(instants(2012)[:8760])))
    days = SHARES.reshape(-1, 24)
    assert_series(profile, np.concatenate([days[:59], days[60:], days[59:60]]).ravel(), "2012-01-01T00:00")
    assert "29 February takes its place" in said(profile)


def test_hour_24_in_a_workbook():
    clock = [*(Shown(time(hour), "hh:mm") for hour in range(1, 24)), Shown(1, "hh:mm")]
    rows = [[f"{t:%Y-%m-%d}", clock[t.hour], share] for t, share in zip(instants(2023), SHARES, strict=True)]
    rows[23][1] = Shown(timedelta(days=1), "[h]:mm")
    assert_series(factors(file=workbook([["Date", "Hour ending", "wind"], *rows])), SHARES, "2023-01-01T00:00")


def test_sheets_that_continue_one_another():
    rows = [[f"{t:%Y-%m-%d %H:%M}", share] for t, share in zip(instants(2023), SHARES, strict=True)]
    halves = {"H2": [["time", "wind"], *rows[4344:]], "H1": [["time", "wind"], *rows[:4344]]}
    profile = factors(file=workbook(halves | {"Notes": [["Hub height", 120]]}))
    assert_series(profile, SHARES, "2023-01-01T00:00")
    assert "the sheets H2, H1 are read as one series" in said(profile)
    file = workbook(halves | {"Site B": [["time", "wind"], *([stamp, 1] for stamp, _ in rows[:48])]})
    assert "choose between the sheets H1 and Site B" in refused(factors, file=file)
    assert_series(factors(file=file, sheet=["H1", "H2"]), SHARES, "2023-01-01T00:00")


def test_sheets_without_stamps_are_not_joined_unasked():
    sheet = [["wind"], *([share] for share in SHARES[:4380])]
    assert "as in sheet: A" in refused(factors, file=workbook({"A": sheet, "B": sheet}))


@pytest.mark.parametrize(("noon", "in_utc"), [(12, 20), (20, 20)])
def test_a_longitude_gives_solar_stamps_their_zone_if_they_are_local(noon, in_utc):
    rows = stamped(instants(2023), [float(time.hour == noon) for time in instants(2023)])
    sun = factors(file=save("Longitude (DD),-118.2\ntime,solar", rows, name="sun.csv"))
    grid = prices(file=save("time (UTC),price [EUR/MWh]", stamped(instants(2023))))
    for profile in (sun, factors(**sun.standalone())):
        assert align([profile, grid]).values[0][:24].argmax() == in_utc
    assert "name no zone" in said(sun, "warning")

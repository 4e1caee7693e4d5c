"""Each portal's layout, around numbers that the test knows hour by hour."""

import gzip
from datetime import UTC, datetime, timedelta
from pathlib import Path

import numpy as np
import openpyxl
import pytest
from downloads import HOUR, assert_series, comma, factors, instants, later, prices, said, save, shares

BERLIN, CHICAGO = "Europe/Berlin", "America/Chicago"
SHARES, LEAP_SHARES = shares(8760), shares(8784)
PRICES, LEAP_PRICES = SHARES * 2000 - 100, LEAP_SHARES * 2000 - 100


def priced(year, zone=BERLIN):
    times = instants(year, zone)
    return list(zip(times, shares(len(times)) * 2000 - 100, strict=True))


def test_smard_prices_in_local_time_with_decimal_commas():
    header = "\ufeffDatum von;Datum bis;DE/AT/LU [€/MWh] Original;Deutschland/Luxemburg [€/MWh] Original"
    file = save(header, [f"{t:%d.%m.%Y %H:%M};{later(t):%d.%m.%Y %H:%M};-;{comma(p)}" for t, p in priced(2024)])
    assert_series(prices(file=file, column="Deutschland/Luxemburg"), LEAP_PRICES, "2023-12-31T23:00Z")


def test_smard_energy_of_quarter_hours_is_summed():
    times, energy = instants(2023, BERLIN, 15), shares(4 * 8760) * 10_000
    rows = [f"{t:%d.%m.%Y};{t:%H:%M};{later(t, 15):%H:%M};{comma(e)}" for t, e in zip(times, energy, strict=True)]
    Path("a.csv.gz").write_bytes(gzip.compress(Path(save("Datum;Anfang;Ende;Wind [MWh]", rows)).read_bytes(), 1))
    assert_series(factors(file="a.csv.gz", per="40 GW"), energy.reshape(-1, 4).sum(1) / 40_000, "2022-12-31T23:00Z")


def test_smard_in_english():
    def stamp(time):
        return f"{time:%b} {time.day}, {time.year} {time.hour % 12 or 12}:{time:%M %p}"

    file = save(
        "Start date;End date;Germany [€/MWh]", [f"{stamp(t)};{stamp(later(t))};{p:,.2f}" for t, p in priced(2023)]
    )
    assert_series(prices(file=file), PRICES, "2022-12-31T23:00Z")


def test_energinet_newest_first_with_several_areas():
    rows = [
        f"{t.astimezone(UTC):%Y-%m-%d %H:%M};{t:%Y-%m-%d %H:%M};{area};{p * 7:.6f};{p + extra:.6f}".replace(".", ",")
        for t, p in reversed(priced(2023))
        for area, extra in (("DK1", 0), ("DK2", 5))
    ]
    file = save("HourUTC;HourDK;PriceArea;SpotPriceDKK;SpotPriceEUR", rows)
    profile = prices(file=file, column="SpotPriceEUR", where={"PriceArea": "DK1"})
    assert_series(profile, PRICES, "2022-12-31T23:00Z")
    assert "read as EUR/MWh" in said(profile)


def test_entsoe_with_an_empty_row_for_the_hour_that_never_was():
    rows = [f'"{t:%d.%m.%Y %H:%M} - {t + HOUR:%d.%m.%Y %H:%M}","{p:.2f}","EUR"' for t, p in priced(2022)]
    rows.insert(85 * 24 + 2, '"27.03.2022 02:00 - 27.03.2022 03:00","",""')
    file = save('"MTU (CET/CEST)","Day-ahead Price [EUR/MWh]","Currency","BZN|FR"', rows)
    assert_series(prices(file=file), PRICES, "2021-12-31T23:00Z")


@pytest.mark.parametrize(("unit", "combine"), [("MW", np.mean), ("MWh", np.sum)])
def test_entsoe_switching_to_quarter_hours_in_october(unit, combine):
    times = [t for t in instants(2025, BERLIN, 15) if t.month >= 10 or t.minute == 0]
    values, hourly = shares(len(times)) / 4, sum(t.month < 10 for t in times)
    rows = [
        f'"{t:%d/%m/%Y %H:%M:%S}{f" ({t:%Z})" * (t.hour == 2)} - {later(t, 15):%d/%m/%Y %H:%M:%S}","BZN|NL","{v}",""'
        for t, v in zip(times, values, strict=True)
    ]
    file = save(f'"MTU (CET/CEST)","Area","Generation ({unit})","Intraday Period (CET/CEST)"', rows)
    expected = np.concatenate([values[:hourly], combine(values[hourly:].reshape(-1, 4), axis=1)])
    assert_series(factors(file=file, per="1 MW"), expected, "2024-12-31T23:00Z")


def test_energy_charts_with_hourly_prices_among_quarter_hours():
    header = (
        '"Published under CC BY 4.0, unchanged"\nDatum (MEZ),Solar,Day Ahead (SI)\nDatum,Leistung (MW),Preis (EUR/MWh)'
    )
    values = iter(PRICES)
    rows = [f"{t.isoformat()},5.5,{'' if t.minute else f'{next(values):.2f}'}" for t in instants(2023, BERLIN, 15)]
    assert_series(prices(file=save(header, rows)), PRICES, "2022-12-31T23:00Z")


def test_netztransparenz_names_its_zone_in_a_column():
    times = [(t.astimezone(UTC), p) for t, p in priced(2023)]
    rows = [f"{t:%d.%m.%Y};{t:%H:%M};UTC;{t + HOUR:%H:%M};UTC;{comma(p / 10, 3)}" for t, p in times]
    file = save("Datum;von;Zeitzone von;bis;Zeitzone bis;Spotmarktpreis in ct/kWh", rows)
    assert_series(prices(file=file), PRICES / 10, "2022-12-31T23:00Z")


def test_pvgis_states_its_unit_below_and_its_rating_above():
    header = (
        "Slope: 28 deg.\nNominal power of the PV system (c-Si) (kWp):\t4.0\nSystem losses (%):\t14.0\ntime,P,G(i),Int"
    )
    rows = [f"{t:%Y%m%d:%H}11,{s * 4000:.1f},5.5,0.0" for t, s in zip(instants(2020), LEAP_SHARES, strict=True)]
    file = save(header, rows, "\nP: PV system power (W)\nG(i): Global irradiance (plane of the array) (W/m2)\n")
    assert_series(factors(file=file), LEAP_SHARES, "2020-01-01T00:00Z")
    assert "rating of 4 kW" in said(factors(file=file, column="P", per="5 kWp"), "warning")


def test_a_typical_year_takes_its_months_from_many():
    rows = [f"{2005 + t.month * 5 % 11}{t:%m%d:%H%M},{s}" for t, s in zip(instants(2023), SHARES, strict=True)]
    profile = factors(file=save("month,year\n1,2010\n2,2015\n3,2009\ntime(UTC),cf", rows))
    assert_series(profile, SHARES, "1900-01-01T00:00Z")
    assert profile.series.year is None


def test_renewables_ninja():
    header = (
        "# Renewables.ninja Wind (Point API) - 54.000, 9.000\n"
        "# Units: time in UTC, local_time in Europe/Berlin, electricity in kW, wind_speed in m/s\n"
        '# {"units": {"time": "UTC", "electricity": "kW"}, "params": {"lat": "54.0", "capacity": "2500"}}\n'
        "time,local_time,electricity,wind_speed"
    )
    zone = instants(2019, BERLIN)[0].tzinfo
    pairs = zip(instants(2019), SHARES, strict=True)
    rows = [f"{t:%Y-%m-%d %H:%M},{t.astimezone(zone):%Y-%m-%d %H:%M},{s * 2500:.3f},7.5" for t, s in pairs]
    assert_series(factors(file=save(header, rows)), SHARES, "2019-01-01T00:00Z")


@pytest.mark.parametrize(
    ("header", "row"),
    [
        (
            "Delivery Start (CET);Delivery End (CET);SE3 Price (EUR)",
            lambda t, p: f"{t:%d.%m.%Y %H:%M:%S};{later(t):%d.%m.%Y %H:%M:%S};{p:.2f}",
        ),
        (
            "Elspot Prices in EUR/MWh;;\n;Hours;SE3 [EUR/MWh]",
            lambda t, p: f"{t:%d-%m-%Y};{t:%H}\xa0-\xa0{t + HOUR:%H};{comma(p)}",
        ),
        (
            'Date (GMT+1),Day Ahead Auction (DE-LU)\n,"Price (EUR/MWh, EUR/tCO2)"',
            lambda t, p: f"{t.isoformat(timespec='minutes')},{p:.2f}",
        ),
        (
            "Country,Datetime (Local),Datetime (UTC),Price (EUR/MWhe)",
            lambda t, p: f"Spain,{t:%Y-%m-%d %H:%M:%S},{t.astimezone(UTC):%Y-%m-%d %H:%M:%S},{p:.2f}",
        ),
        ("timestamp,price_eur_per_mwh", lambda t, p: f"{t.timestamp() * 1000:.0f},{p:.2f}"),
        ("date,time,price [EUR/MWh]", lambda t, p: f"{t:%d-%b-%y},{t:%H:%M}-{t + HOUR:%H:%M},{p:.2f}"),
        (
            "Data;Ora;PUN [€/MWh]",
            lambda t, p: (
                f"{t:%Y%m%d};{round(t.timestamp() - t.replace(hour=0, fold=0).timestamp()) // 3600 + 1};{comma(p)}"
            ),
        ),
        ("End (CET),Price [EUR/MWh]", lambda t, p: f"{later(t):%Y-%m-%d %H:%M},{p:.2f}"),
    ],
    ids=["Nord Pool", "Elspot", "Energy-Charts", "Ember", "Unix time", "ranges", "25 hours", "ends by the clock"],
)
def test_european_prices(header, row):
    assert_series(prices(file=save(header, [row(t, p) for t, p in priced(2023)])), PRICES, "2022-12-31T23:00Z")


@pytest.mark.parametrize(("zone", "start"), [({}, "2023-01-01T00:00"), ({"time_zone": CHICAGO}, "2023-01-01T06:00Z")])
def test_ercot_stamps_the_end_of_the_hour(zone, start):
    rows = [f"{t:%m/%d/%Y},{t.hour + 1:02}:00,{'NY'[t.fold]},HB_WEST,{p:.2f}" for t, p in priced(2023, CHICAGO)]
    file = save("Delivery Date,Hour Ending,Repeated Hour Flag,Settlement Point,Settlement Point Price", rows)
    assert_series(prices(file=file, unit="USD/MWh", **zone), PRICES, start)


def test_ercot_in_quarter_hours():
    times = instants(2023, CHICAGO, 15)
    values = shares(len(times))
    rows = [f"{t:%m/%d/%Y},{t.hour + 1},{t.minute // 15 + 1},{v}" for t, v in zip(times, values, strict=True)]
    file = save("Delivery Date,Delivery Hour,Delivery Interval,Price ($/MWh)", rows)
    assert_series(prices(file=file), values.reshape(-1, 4).mean(1), "2023-01-01T00:00")


@pytest.mark.parametrize(("zone", "start"), [("Europe/London", "2023-01-01T00:00Z"), (BERLIN, "2022-12-31T23:00Z")])
def test_numbered_half_and_quarter_hours(zone, start):
    minutes = 15 if zone == BERLIN else 30
    times = instants(2023, zone, minutes)
    periods = [
        round(t.timestamp() - t.replace(hour=0, minute=0, fold=0).timestamp()) // (60 * minutes) + 1 for t in times
    ]
    rows = [f"{t:%d/%m/%Y},{period},{v}" for t, period, v in zip(times, periods, shares(len(times)), strict=True)]
    file = save("Settlement Date,Settlement Period,Price (£/MWh)", rows)
    assert_series(prices(file=file), shares(len(times)).reshape(8760, -1).mean(1), start)


@pytest.mark.parametrize("headings", [range(1, 25), [f"{hour:02}:00" for hour in range(24)]])
def test_a_row_for_each_day(headings):
    days = zip(instants(2023)[::24], SHARES.reshape(-1, 24), strict=True)
    file = save(",".join(["Date", *map(str, headings)]), [",".join([f"{t:%Y-%m-%d}", *map(str, v)]) for t, v in days])
    assert_series(factors(file=file), SHARES, "2023-01-01T00:00")


def test_counted_rows_are_taken_in_the_order_of_their_count():
    rows = [f"{at},{share},0.5" for at, share in enumerate(SHARES, 1)]
    assert_series(factors(file=save("hour,wind,solar", rows[::-1])), SHARES, None)


def test_a_total_without_a_name_is_left_out():
    assert_series(factors(file=save("wind", map(str, SHARES), f"{SHARES.sum():.1f}")), SHARES, None)


def test_nrel_leaves_out_the_leap_day_and_stamps_the_middle():
    times = [t for t in instants(2020) if (t.month, t.day) != (2, 29)]
    rows = [f"{t.year},{t.month},{t.day},{t.hour},30,{s}" for t, s in zip(times, SHARES, strict=True)]
    file = save("Source,Location ID,Time Zone,Local Time Zone\nNSRDB,1234,-6,-6\nYear,Month,Day,Hour,Minute,cf", rows)
    assert_series(factors(file=file), SHARES, "2020-01-01T06:00Z")


def test_pvwatts_has_no_year_and_a_totals_row():
    header = '"DC System Size (kW)","4"\n"Month","Day","Hour","DC Array Output (W)","AC System Output (W)"'
    rows = [
        f'"{t.month}","{t.day}","{t.hour}","1","{s * 4000:.3f}"' for t, s in zip(instants(2023), SHARES, strict=True)
    ]
    file = save(header, rows, '"Totals","","","8760","17000000"')
    assert_series(factors(file=file, column="AC System Output"), SHARES, "1900-01-01T00:00")


def test_sam_draws_a_little_power_at_night():
    output = np.where(SHARES < 0.1, -0.001, SHARES)
    rows = [f'"{t:%b} {t.day}, {t:%I:%M %p}",{s * 100:.2f}' for t, s in zip(instants(2023), output, strict=True)]
    profile = factors(file=save("Time stamp,System power generated | (kW)", rows), per="100 kW")
    assert_series(profile, np.maximum(output, 0), "1900-01-01T00:00")
    assert "taken as 0" in said(profile)


def test_a_workbook_with_a_title_percent_cells_and_a_mean():
    book = openpyxl.Workbook()
    sheet = book.active
    sheet.append(["Site A, 2023"])
    sheet.append([])
    sheet.append(["Time", "Wind [%]"])
    for at, share in enumerate(SHARES.tolist()):
        # Adding 1/24 again and again leaves a spreadsheet's times just short of the hour.
        sheet.append([datetime(2023, 1, 1) + at * HOUR - timedelta(milliseconds=at % 5), share])
        sheet.cell(at + 4, 2).number_format = "0.0%"
    sheet.append(["Mean", 0.5])
    book.save("site.xlsx")
    assert_series(factors(file="site.xlsx"), SHARES, "2023-01-01T00:00")


@pytest.mark.parametrize(
    ("header", "row", "keys"),
    [
        ("", "{share}", {}),
        ("wind", "{share}", {}),
        ("wind", "{comma}", {}),
        (",wind", "{at},{share}", {}),
        ("hour;wind\n;%", "{at};{percent}", {}),
        ("hour,wind", "{at},{percent} %", {}),
        ("hour,wind", "{at},{percent}", {"unit": "%"}),
        ("hour,power_kw", "{at},{percent}", {"per": "0.1 MW"}),
        ("hour,output", "{at},{percent}", {"per": "100 MW"}),
        ("hour,yield [Wh/kWp]", "{at},{permille}", {}),
        ("", "7,{share}", {"column": 2}),
    ],
)
def test_a_column_without_stamps(header, row, keys):
    rows = [
        row.format(
            at=at, share=share, comma=comma(share, 3), percent=f"{share * 100:.1f}", permille=round(share * 1000)
        )
        for at, share in enumerate(SHARES)
    ]
    assert_series(factors(file=save(header, rows), **keys), SHARES, None)


@pytest.mark.parametrize(
    ("zone", "start"),
    [
        ("Europe/Lisbon", "2023-01-01T00:00Z"),
        ("Europe/Athens", "2022-12-31T22:00Z"),
        ("America/New_York", "2023-01-01T00:00"),
    ],
)
def test_daylight_saving_is_found_without_being_named(zone, start):
    file = save("time,price [EUR/MWh]", [f"{t:%m/%d/%y %H:%M},{p:.2f}" for t, p in priced(2023, zone)])
    assert_series(prices(file=file), PRICES, start)


@pytest.mark.parametrize(
    ("zone", "start"), [("Australia/Sydney", "2022-12-31T13:00Z"), ("Asia/Kolkata", "2022-12-31T18:00Z")]
)
def test_a_named_zone(zone, start):
    file = save("time,price [EUR/MWh]", [f"{t:%d/%m/%Y %H:%M},{p:.2f}" for t, p in priced(2023, zone)])
    assert_series(prices(file=file, time_zone=zone), PRICES, start)


def test_stamps_from_one_oclock_to_midnight_are_ends():
    file = save("time,cf", [f"{t + HOUR:%Y-%m-%d %H:%M},{s}" for t, s in zip(instants(2023), SHARES, strict=True)])
    assert_series(factors(file=file), SHARES, "2023-01-01T00:00")
    assert_series(factors(file=file, stamps="start"), SHARES, "2023-01-01T01:00")

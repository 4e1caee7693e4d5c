"""What is refused in a download, by its rows, and the keys that settle it."""

import os
from datetime import UTC

import numpy as np
import pytest
from downloads import assert_series, factors, instants, prices, refused, said, save, section_of, shares

from cestea_cli.plant.profiles.profile import read_emission_factors

SHARES = shares(8760)
START = "2023-01-01T00:00Z"


def stamped(times):
    return [f"{time:%Y-%m-%dT%H:%MZ},{share}" for time, share in zip(times, shares(len(times)), strict=True)]


ROWS = stamped(instants(2023))


def changed(**values):
    """The year, with other values in some of the file's rows, which count the header as 1."""
    rows = list(ROWS)
    for row, value in values.items():
        rows[int(row[3:]) - 2] = f"{rows[int(row[3:]) - 2].split(',')[0]},{value}"
    return save("time,wind", rows)


def test_missing_rows_are_named_by_their_neighbours():
    message = refused(factors, file=save("time,wind", ROWS[:100] + ROWS[103:]))
    assert "a gap at 2023-01-05 04:00: 3 hours missing between rows 101 and 102" in message
    assert "fill_gaps: 3 h" in message


@pytest.mark.parametrize("blank", ["", "-", "N/A", "n/e", "NaN", "-999"])
def test_rows_without_a_value_are_named(blank):
    message = refused(factors, file=changed(row10=blank, row11=blank, row500=blank))
    assert "download.csv:10:2" in message
    assert "no value in rows 10 to 11; no value in row 500" in message


def test_short_gaps_are_bridged_only_on_request():
    file = changed(row9=0.2, row10="", row11="", row12=0.5)
    profile = factors(file=file, fill_gaps="2 h")
    assert profile.values[7:11] == pytest.approx([0.2, 0.3, 0.4, 0.5])
    assert "bridge 2 hours" in said(profile)
    assert "rows 10 to 11" in refused(factors, file=file, fill_gaps="1 h")


def test_a_missing_quarter_hour_is_a_gap():
    rows = stamped(instants(2023, minutes=15))
    assert "45 minutes missing between rows 402 and 403" in refused(factors, file=save("t,cf", rows[:401] + rows[404:]))


def test_a_local_clock_that_has_the_repeated_hour_once_has_a_gap_there():
    rows = [f"{t:%d.%m.%Y %H:%M},0.5" for t in instants(2023, "Europe/Berlin") if not t.fold]
    assert "a gap at 2023-10-29 02:00" in refused(factors, file=save("time,wind", rows))


@pytest.mark.parametrize(("rows", "words"), [(ROWS[:4344], "rows 2 to 4345"), (ROWS[1:], "8,759 hours")])
def test_a_part_year_is_refused(rows, words):
    assert words in refused(factors, file=save("time,wind", rows))


def test_a_wrong_count_without_stamps_is_refused():
    assert "rows 2 to 8760 hold 8,759 values" in refused(factors, file=save("wind", map(str, SHARES[1:])))


def test_a_count_that_skips_names_its_rows():
    rows = [f"{at},0.5" for at in range(1, 8762) if at != 78]
    assert "from 77 to 79 in rows 78 to 79" in refused(factors, file=save("hour,wind", rows))


def test_one_of_several_years_must_be_chosen():
    times = instants(2023, "Europe/Berlin", years=2)
    file = save("time,wind", stamped([time.astimezone(UTC) for time in times]))
    assert "year: 2024" in refused(factors, file=file)
    assert_series(factors(file=file, year=2024), shares(len(times))[8760:], "2023-12-31T23:00Z")
    assert "2023 to 2024" in refused(factors, file=file, year=2020)


def test_a_last_row_in_the_next_year_is_left_out():
    profile = factors(file=save("time,wind", [*ROWS, "2024-01-01T00:00Z,0.5"]))
    assert_series(profile, SHARES, START)
    assert "is taken" in said(profile)


def test_joined_downloads_may_overlap_but_not_disagree():
    assert_series(factors(file=save("time,wind", [*ROWS[:5000], "time,wind", *ROWS[4990:]])), SHARES, START)
    assert "rows 3 and 8762 are both for" in refused(factors, file=save("time,wind", [*ROWS, "2023-01-01T01:00Z,0.9"]))


def test_several_series_in_one_column_ask_for_where():
    file = save("time,wind,area", [f"{row}{digit},{area}" for row in ROWS for digit, area in ("0A", "1B")])
    assert "where: {area: 'A'}" in refused(factors, file=file)
    assert "choose from A, B" in refused(factors, file=file, where={"area": "C"})


def test_a_capacity_factor_out_of_range_names_its_rows():
    assert "above 1, up to 1.3, in rows 20 to 21, 90" in refused(
        factors, file=changed(row20=1.2, row21=1.3, row90=1.01)
    )
    assert "below 0, down to -0.5, in row 7" in refused(factors, file=changed(row7=-0.5))


@pytest.mark.parametrize("row", [2, 3, 4000, 8761])
def test_a_damaged_stamp_names_its_row(row):
    rows = [*ROWS[: row - 2], "2023-13-45T00:00Z,0.5", *ROWS[row - 1 :]]
    assert f"download.csv:{row}:1" in refused(factors, file=save("time,wind", rows))


def test_stamps_in_an_unknown_form_are_not_passed_over():
    rows = [f"{time:%Y年%m月%d日 %H:%M},0.5" for time in instants(2023)]
    assert "such as '2023年01月01日 00:00' cannot be read" in refused(factors, file=save("time,wind", rows))


def test_a_word_among_the_numbers_names_its_cell():
    assert "(cell B30): 'calm' is not a number" in refused(factors, file=changed(row30="calm"))


@pytest.mark.parametrize(
    ("read", "header", "keys", "words"),
    [
        (factors, "time,wind [MW]", {}, "per: 2500 kW"),
        (factors, "time,wind [m/s]", {}, "no output of a generator"),
        (factors, "time,wind [%]", {"per": "3 MW"}, "remove per"),
        (factors, "time,wind", {"per": "250 MW"}, "if it is a capacity factor, remove per"),
        (factors, "time,wind", {"per": "3 t"}, "such as 2500 kW"),
        (factors, "time,wind", {"column": "wnd"}, "did you mean 'wind'"),
        (factors, "time,wind", {"column": "time"}, "tells the time"),
        (factors, "time,wind", {"time_zone": "Europe/Berln"}, "Europe/Berlin"),
        (factors, "time,wind", {"library": "texas-2013"}, "both 'library' and 'file'"),
        (prices, "time,price", {}, "unit: EUR/MWh"),
        (prices, "time,price (EUR)", {}, "unit: EUR/MWh"),
        (prices, "time,price [øre/kWh]", {}, "unit: 0.01 EUR/kWh"),
    ],
)
def test_what_is_in_doubt_is_refused_with_its_fix(read, header, keys, words):
    assert words in refused(read, file=save(header, ROWS), **keys)


def test_a_unit_against_the_files_own_is_warned_of():
    file = save("time,price [DKK/MWh]", ROWS)
    assert "states DKK/MWh" in said(prices(file=file, unit="EUR/MWh"), "warning")
    assert not said(prices(file=file, unit="DKK_2023/MWh"), "warning")


def test_a_time_zone_does_not_move_stamps_that_have_their_own():
    file = save("time (UTC),wind", [row.replace("Z", "") for row in ROWS])
    assert_series(factors(file=file, time_zone="UTC+1"), SHARES, START)


def test_the_decimal_mark_may_show_in_another_column_only():
    rows = [f"{at};7.445;{'0,25' if shown else '1'}" for shown in (True, False) for at in range(8760)]
    assert factors(file=save("hour;wind [MW];solar", rows[:8760]), per="14890 MW").values == pytest.approx(0.5)
    assert "decimal_mark" in refused(factors, file=save("hour;wind [MW];solar", rows[8760:]), per="14890 MW")


def test_cents_are_a_multiple_of_a_unit():
    profile = prices(file=save("time,price [ct/kWh]", ROWS), unit="0.01 EUR/kWh")
    assert profile.values * profile.scale.mean == pytest.approx(SHARES * 10)


def test_emission_factors_take_their_unit_from_the_heading():
    profile = read_emission_factors(section_of({"file": save("time,Intensity gCO₂eq/kWh (direct)", ROWS)}))
    assert profile.values * profile.scale.mean == pytest.approx(SHARES / 1000)


def test_daily_rows_are_refused():
    assert "24 hours apart" in refused(factors, file=save("time,wind", ROWS[::24]))


@pytest.mark.parametrize(
    "text",
    [
        "",
        "time,wind",
        '{"outputs": {"hourly": []}}',
        "2023-01-01 00:00,1",
        "<html>",
        "wind\n0",
        "a,b\n1\n2\nx\n,2023-01-01",
    ],
)
def test_a_file_without_a_year_is_refused(text):
    assert refused(factors, file=save(text, []))


def test_a_file_is_read_again_once_it_has_changed():
    first = factors(file=changed(row2=0.1)).values[0]
    os.replace(changed(row2=0.25), "download.csv")
    assert (first, factors(file="download.csv").values[0]) == (0.1, 0.25)


def test_listed_values_round_trip():
    profile = prices(file=save("time,price [USD/MWh]", ROWS))
    assert_series(prices(**profile.standalone()), SHARES, START)
    assert prices(**profile.standalone()).scale.mean == profile.scale.mean
    assert factors(values=[50] * 8760, unit="%").values == pytest.approx(np.full(8760, 0.5))
    assert "value 3 is 1.5" in refused(factors, values=[0, 0, 1.5] + [0] * 8757)
    assert "there are 2 values" in refused(factors, values="0.1 0.2")

"""Profiles of different zones and years on one year, and the library's own."""

import numpy as np
import pytest
from downloads import factors, prices, refused, said, shares

from cestea_cli.plant.profiles.alignment import align
from cestea_cli.plant.profiles.profile import catalogue_entries
from cestea_cli.resources import REFERENCE_DATA

MEANS = {
    ("texas-2013", "wind"): 0.37522,
    ("texas-2013", "solar"): 0.24530,
    ("minnesota-2013", "wind"): 0.36051,
    ("minnesota-2013", "solar"): 0.16538,
    ("gulf-coast-2013", "wind"): 0.42343,
    ("gulf-coast-2013", "solar"): 0.20682,
    ("germany-2024", "wind"): 0.21414,
    ("germany-2024", "solar"): 0.09380,
    ("germany-2024", "price"): 79.575,
    ("denmark-dk1-2023", "price"): 86.827,
}


def marked(start, at, hours=8760):
    """A profile that is 1 in the hour `at`, and otherwise 0."""
    values = np.zeros(hours)
    values[(np.datetime64(at) - np.datetime64(start.rstrip("Z"))) // np.timedelta64(1, "h")] = 1
    return factors(values=" ".join(map(str, values)), start=start)


def marks(*profiles):
    year = align(profiles)
    return [str(year.times[values.argmax()]) for values in year.values]


def test_one_instant_falls_in_one_hour():
    starts = ("2023-01-01T00:00Z", "2022-12-31T23:00Z", "2023-01-01T06:00Z")
    assert marks(*(marked(start, "2023-06-21T11") for start in starts)) == ["2023-06-21T11"] * 3


def test_stamps_without_a_zone_keep_their_hour_in_a_year_that_begins_off_midnight():
    both = marked("2013-01-01T06:00", "2013-06-21T11"), marked("2013-01-01T00:00", "2013-06-21T11")
    assert marks(*both) == ["2013-06-21T11"] * 2


def test_the_hour_that_one_has_too_late_goes_to_the_start():
    in_utc, local = marked("2023-01-01T00:00Z", "2023-12-31T23"), marked("2022-12-31T23:00Z", "2022-12-31T23")
    assert marks(in_utc, local) == ["2022-12-31T23"] * 2


def test_other_years_meet_by_date_and_a_leap_day_is_left_out():
    leap, common = marked("2023-12-31T23:00Z", "2024-06-21T11", 8784), marked("2019-01-01T00:00Z", "2019-06-21T11")
    assert marks(leap, common) == ["2024-06-21T11"] * 2
    assert "29 February is left out" in said(leap)
    assert "of 2019" in said(common)


def test_two_leap_years_keep_the_day():
    both = marked("2020-01-01T00:00Z", "2020-02-29T11", 8784), marked("2023-12-31T23:00Z", "2024-02-29T11", 8784)
    assert marks(*both) == ["2024-02-29T11"] * 2


def test_a_year_from_july_meets_a_calendar_year():
    both = marked("2022-12-31T23:00Z", "2023-03-05T07"), marked("2022-07-01T00:00Z", "2023-03-05T07")
    assert marks(*both) == ["2023-03-05T07"] * 2


def test_stamps_without_a_zone_are_the_sites_own_with_a_warning():
    naive = marked("2013-01-01T00:00", "2013-06-21T12")
    assert marks(naive, marked("2013-01-01T06:00Z", "2013-06-21T18")) == ["2013-06-21T18"] * 2
    assert "read as UTC-6" in said(naive, "warning")


def test_values_without_stamps_begin_with_the_local_year():
    bare = factors(values=" ".join(map(str, shares(8784))))
    year = align([bare, prices(library="denmark-dk1-2023")])
    assert year.values[0] == pytest.approx(np.delete(shares(8784), range(59 * 24, 60 * 24)))


def test_the_library_has_the_means_that_its_sources_give():
    assert {(entry.id, column) for entry in catalogue_entries() for column in entry.fields} == set(MEANS)
    for (name, column), mean in MEANS.items():
        read = prices if column == "price" else factors
        profile = read(library=name, column=column)
        assert profile.values.mean() == pytest.approx(mean, rel=6e-5)
        assert "Derived from" in profile.citation
        as_a_file = read(file=REFERENCE_DATA / "profiles" / f"{name}.csv", column=column)
        assert as_a_file.standalone()["start"] == profile.standalone()["start"]


def test_the_library_keeps_prices_and_capacity_factors_apart():
    assert "has no prices" in refused(prices, library="texas-2013")
    assert "not one of wind, solar" in refused(factors, library="germany-2024", column="price")
    assert "did you mean 'texas-2013'" in refused(factors, library="texsa-2013")

"""Profiles of several years, their factor, and the cost year of their prices."""

from datetime import UTC

import numpy as np
import pytest
from downloads import assert_series, factors, instants, prices, refused, said, save, section_of, shares

from cestea_cli.diagnostics import InputError
from cestea_cli.plant.profiles.alignment import align
from cestea_cli.plant.profiles.profile import read_emission_factors, read_prices

TIMES = instants(2019, "Europe/Berlin", years=3)
VALUES = shares(len(TIMES))


def download(keep=lambda time: True, form="{local:%d.%m.%Y %H:%M}"):
    pairs = [(time, value) for time, value in zip(TIMES, VALUES, strict=True) if keep(time)]
    return save("time,wind", [f"{form.format(local=t, utc=t.astimezone(UTC))},{value}" for t, value in pairs])


@pytest.mark.parametrize("form", ["{local:%d.%m.%Y %H:%M}", "{utc:%Y-%m-%dT%H:%MZ}"])
def test_a_download_of_several_years_is_read_as_it_is(form):
    profile = factors(True, file=download(form=form))
    assert (profile.years, said(profile)) == ((2019, 2020, 2021), "")
    assert_series(profile.in_year(2020), VALUES[8760 : 8760 + 8784], "2019-12-31T23:00Z")
    assert_series(profile.in_year(2021), VALUES[-8760:], "2020-12-31T23:00Z")
    assert "operation.weather_years" in refused(factors, file="download.csv")


def test_years_that_are_missing_or_incomplete_are_not_offered():
    without_2020 = factors(True, file=download(lambda time: time.year != 2020, "{utc:%Y-%m-%dT%H:%MZ}"))
    with pytest.raises(InputError, match="has no year 2020; it holds 2019, 2021"):
        without_2020.in_year(2020)
    until_june = factors(True, file=download(lambda time: (time.year, time.month) < (2021, 7)))
    assert (until_june.years, "whole years 2019 to 2020 are taken" in said(until_june)) == ((2019, 2020), True)


def test_several_years_are_saved_and_compared_whole():
    profile = factors(True, file=download(lambda time: (time.month, time.day) != (2, 29)))
    saved = factors(True, **profile.standalone())
    assert ([len(saved.in_year(year).values) for year in saved.years], saved.equals(profile)) == ([8760] * 3, True)
    assert not profile.equals(profile.in_year(2019))


def test_listed_values_of_several_years():
    profile = factors(True, values=VALUES, start="2019-01-01T00:00")
    assert [len(profile.in_year(year).values) for year in profile.years] == [8760, 8784, 8760]
    assert "several years also need their start" in refused(factors, several_years=True, values=VALUES)
    assert "26,000 values" in refused(factors, several_years=True, values=VALUES[:26_000], start="2019-01-01T00:00")


def test_the_seven_years_of_spain():
    """The means are those of the source's series, to four digits."""
    wind, solar = (factors(True, library="spain-2011-2017", column=column) for column in ("wind", "solar"))
    means = [[profile.in_year(year).values.mean() for year in range(2011, 2018)] for profile in (wind, solar)]
    assert means[0] == pytest.approx([0.2124, 0.2339, 0.2607, 0.2464, 0.2256, 0.2279, 0.2215], abs=5e-5)
    assert means[1] == pytest.approx([0.1726, 0.1746, 0.1666, 0.1643, 0.1725, 0.1660, 0.1774], abs=5e-5)
    assert [align([wind.in_year(year), solar.in_year(year)]).hours for year in (2015, 2016)] == [8760, 8784]
    assert factors(library="spain-2011-2017", year=2012).equals(wind.in_year(2012))
    assert "it holds 2011 to 2017" in refused(factors, library="spain-2011-2017", year=2010)
    assert "year: 2017, or several under operation.weather_years" in refused(factors, library="spain-2011-2017")


def test_a_profile_of_one_year_serves_for_every_year():
    profile = factors(True, library="texas-2013")
    assert (profile.years, profile.in_year(1999)) == ((), profile)


def test_a_factor_scales_a_profile_and_is_saved_with_it():
    profile = prices(values=[40] * 8760, unit="EUR/MWh", factor="70 %")
    assert (profile.values[0], profile.scale.mean) == (40, pytest.approx(0.7))
    assert prices(**profile.standalone()).scale.mean == pytest.approx(0.7)
    assert factors(values=[0.5] * 8760, factor=0.9).scale.mean == 0.9
    assert "one number" in refused(factors, values=[0.5] * 8760, factor={"by_year": {1: 1}})


def test_prices_and_emission_factors_per_tonne():
    listed = {"values": np.full(8760, 2)}
    assert read_prices(section_of(listed | {"unit": "EUR/kg"}), per="t").scale.mean == pytest.approx(1000)
    assert read_emission_factors(section_of(listed | {"unit": "kg/t"}), per="t").scale.mean == pytest.approx(0.001)
    assert "as in unit: EUR/t" in refused(lambda: read_prices(section_of(listed | {"unit": "EUR/MWh"}), per="t"))


def test_prices_of_another_year_get_a_note_with_both_figures():
    """The CEPCI is 525.4 in 2007 and 797.9 in 2023, so 50 becomes 75.93."""
    listed = {"values": [50] * 8760, "unit": "EUR/MWh", "start": "2007-01-01T00:00Z"}
    assert "50 EUR/MWh counts as 50 EUR/MWh of 2023, where the CEPCI would give 75.93" in said(prices(**listed))
    for dated in (prices(**listed, cost_year=2007), prices(**listed | {"unit": "EUR_2007/MWh"})):
        assert "50 EUR_2007/MWh is escalated to 75.93 EUR/MWh of 2023" in said(dated)
        assert prices(**dated.standalone()).scale.mean == pytest.approx(797.9 / 525.4)
    assert said(prices(**listed | {"start": "2023-01-01T00:00Z"})) == ""

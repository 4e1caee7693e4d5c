"""The library against published costs, and the entries that were corrected after that comparison."""

import re

import pytest
from helpers import ROOT, cestea, data, dollars, means, plant, result
from pytest import approx

from cestea_cli.plant import data_files
from cestea_cli.plant.library.technologies import technologies
from cestea_cli.studies.catalogue.comparison import Setting
from cestea_cli.studies.catalogue.published_costs import compare_published

ROWS = data_files.rows("published_costs")
BY_CONSUMER_PRICES = ("wind", "pv", "battery")
EUR_2020 = {"currency": "EUR", "year": 2020}


def one(technology, scale, basis=EUR_2020, **keys):
    return plant(basis=basis, equipment={"x": {"technology": technology, "scale": scale} | keys})


def test_the_manual_gives_the_counts_with_and_without_the_sources():
    costs = compare_published(ROWS, Setting())
    independent = [cost for cost in costs if not cost.row["became_source"]]
    page = (ROOT / "docs" / "validation.md").read_text("utf-8")
    for label, group in (("All published costs", costs), ("Not sources of the library", independent)):
        counts = (len(group), sum(cost.deviation == 0 for cost in group), sum(cost.is_met for cost in group))
        assert re.findall(rf"^\| {label} \| (\d+) \| (\d+) \| (\d+) \|$", page, re.MULTILINE) == [
            tuple(map(str, counts))
        ]
    assert sum(cost.is_met for cost in costs) >= 88
    missed = {cost.row["technology"] for cost in costs if not cost.is_met}
    assert set(re.findall(r"`(\w+)`", page.partition("The misses")[2].partition("\n## ")[0])) >= missed


def test_the_costs_in_euros_of_2023_follow_from_the_published_ones():
    rows = [row for row in ROWS if not row["technology"].startswith(BY_CONSUMER_PRICES)]
    lines = means(
        plant(equipment={f"n{at}": {"plant_type": "turnkey", "cost": r["cost"]} for at, r in enumerate(rows)})
    )
    expected = [float(row["meur_2023"]) * 1e6 for row in rows]
    assert [lines[f"fci.n{at}"] for at in range(len(rows))] == approx(expected, rel=2e-3)


def test_a_cost_that_became_a_source_names_it():
    marked = [row for row in ROWS if row["became_source"]]
    assert len(marked) == 14
    assert all(row["became_source"] in technologies()[row["technology"]].sources for row in marked)


def test_show_prints_the_published_costs():
    shown = cestea("library", "show", "h2_liquefaction").prose
    assert "Published costs" in shown
    assert "Incheon" in shown
    assert "no independent check" in shown
    found = data("library", "show", "h2_liquefaction", "--currency", "USD", "--cost-year", "2023")
    assert found["comparison"]["published_costs"][0]["published"] == approx(50e6 * 797.9 / 607.5, rel=1e-3)


@pytest.mark.parametrize(
    ("technology", "scale", "source", "basis", "millions"),
    [
        ("h2_liquefaction", "27 t/d", "doe", dollars(2019), 160),
        ("h2_liquefaction", "20 t/d", "irena", {"currency": "EUR", "year": 2022}, 277.75 * 0.1**0.8),
        ("h2_storage_cavern", "500 t", "papadias", dollars(2019), 16.951),
        ("h2_compression", "2 t/h", "hdsam", dollars(2016), 4.18),
        ("h2_storage_tank", "100 MWh", "dea", EUR_2020, 1.9141 + 0.95706),
        ("h2_storage_tank_with_compressor", "100 MWh", "dea", EUR_2020, 6.0614),
        ("ft_from_hydrogen", "259.6 MW", "dea", EUR_2020, 259.6 * 0.95706),
        ("ft_from_power", "64.5 MW", "dea", EUR_2020, 64.5 * 2.0205),
        ("methanation_biological", "8 MW", "dea", EUR_2020, 8 * 2.1),
        ("ethanol_cellulosic", "21.7 t/h", "humbird", dollars(2007), 400.6),
        ("steam_turbine", "42.2 MW", "humbird", dollars(2010), 9.5 * 1.8 * 5.04 / 3.6),
        ("ammonia_cracker", "49.99 MW", "ishimoto", {"currency": "EUR", "year": 2015}, 51),
        ("lohc_hydrogenation", "300 t/d", "reuss", {"currency": "EUR", "year": 2015}, 40),
        ("lohc_dehydrogenation", "600 t/d", "reuss", {"currency": "EUR", "year": 2015}, 30 * 2**0.6),
        ("liquid_hydrogen_storage", "1000 t", "reuss", {"currency": "EUR", "year": 2015}, 25),
        ("liquid_fuel_storage", "7920 t_MeOH", "stelter", {"currency": "EUR", "year": 2012}, 1.6),
        ("co2_terminal", "14000 t", "dea", EUR_2020, 21),
    ],
)
def test_a_source_gives_its_published_cost(technology, scale, source, basis, millions):
    file = one(technology, scale, basis, only=source, technology_year=2020)
    assert means(file)["fci"] == approx(millions * 1e6, rel=1e-3)


def test_an_optional_source_counts_only_when_it_is_named():
    usd = dollars(2016)
    assert "source.x.keith" not in means(one("dac_solvent", "980 kt/a", usd))
    assert means(one("dac_solvent", "980 kt/a", usd, only="keith"))["fci"] == approx(1126.8e6)


def test_anghilantes_range_is_an_installed_cost():
    span = result(one("soec_electrolyzer", "10 MW", {"currency": "EUR", "year": 2018}, only="anghilante"))["lines"]
    assert [span["installed"][end] for end in ("min", "max")] == approx([3.8e6, 7.27e6])


def test_every_optional_source_gives_a_cost():
    items = {
        f"{name}_{source}": {"technology": name, "scale": found.example_scale(2025), "only": source}
        for name, found in technologies().items()
        for source in found.optional_sources
    }
    lines = means(plant(equipment=items))
    assert len(items) > 12
    assert all(lines[f"fci.{name}"] > 0 for name in items)

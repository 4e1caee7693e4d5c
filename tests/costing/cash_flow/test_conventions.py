"""Conventions as data, the flows of real projects, and what holds under any of them."""

import json
import re

import numpy as np
import pytest
from helpers import ROOT, SIMPLE, cestea, data, means, refusal, sets, warning_codes, write
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from cestea_cli.plant.over_time.conventions import built_in_names, default_choices
from cestea_cli.plant.reading.schema import load_schema
from cestea_cli.views.pages.cashflow import MEANINGS

CASES = ROOT / "tests" / "data" / "cash-flows"
EVERYTHING, TURTON = CASES / "everything.yaml", CASES / "turton.yaml"
FINANCE = load_schema("plant")["properties"]["finance"]["properties"]
OPTIONS = {key: FINANCE[key]["enum"] for key in default_choices()}


def table(file, *overrides):
    years = data("cashflow", file, *sets(*overrides))["years"]
    return {column: np.array([year[column] for year in years]) for column in years[0]}


def simple(*overrides):
    """1 MEUR, and 1000 t/a at a margin of 250 EUR/t, for ten years without interest."""
    return table(write(SIMPLE), "product.price=300 EUR/t", "finance.tax_rate=20 %", *overrides)


@pytest.mark.slow
@settings(max_examples=15)
@given(
    st.fixed_dictionaries({key: st.sampled_from(options) for key, options in OPTIONS.items()}),
    st.sampled_from([3, 7.5, 12]),
    st.sampled_from(["[0.2, 0.32, 0.48]", "straight_line", "macrs_7"]),
    st.sampled_from(["25 %", "{by_year: {1: 0, 3: 30 %}}"]),
)
def test_identities_under_any_conventions(choices, life, depreciation, tax):
    changes = [f"finance={json.dumps(choices)}", f"economics.lifetime={life}"]
    changes += [f"finance.depreciation={depreciation}", f"finance.tax_rate={tax}"]
    lines = means(EVERYTHING, *changes)
    at_msp = table(EVERYTHING, *changes, f"product.price={lines['msp']!r} EUR/t")
    assert (at_msp["flow"] * at_msp["discount_factor"]).sum() == approx(0, abs=0.01)
    assert at_msp["loan"].sum() == approx(0, abs=0.01)
    per_price = at_msp["revenue"] @ at_msp["discount_factor"] / lines["msp"]
    assert lines["msp_part.tax"] == approx(-at_msp["tax"] @ at_msp["discount_factor"] / per_price, abs=1e-6)
    without_loan = means(EVERYTHING, *changes, "finance.equity=null", "finance.loan=null")
    for name in ("irr", "payback", "discounted_payback"):
        assert lines[name] == (without_loan[name] and approx(without_loan[name]))


@pytest.mark.parametrize("name", built_in_names())
def test_a_built_in_set_prices_the_plant_in_parts_that_add_up(name):
    lines = means(EVERYTHING, f"finance.conventions={name}", "finance.tax_rate=null")
    parts = {name.partition(".")[2]: value for name, value in lines.items() if name.startswith("msp_part.")}
    assert sum(parts.values()) == approx(lines["msp"], rel=1e-12)
    assert {"capital", "power", "labor", "royalties", "service", "replacements", "credits"} <= set(parts)


def test_every_option_is_put_in_words_and_documented():
    assert {key: set(options) for key, options in MEANINGS.items()} == {k: set(o) for k, o in OPTIONS.items()}
    page = (ROOT / "docs" / "conventions.md").read_text("utf-8")
    for key, options in OPTIONS.items():
        assert set(options) <= set(re.findall(r"`(\w+)`", "".join(re.findall(rf"^\| `{key}` .*", page, re.MULTILINE))))


def test_a_cost_may_share_its_id_with_a_part_of_the_price():
    lines = means(
        write(SIMPLE), "fixed_costs={capital: {annual_cost: 1 kEUR}, power: {annual_cost: 2 kEUR}}", "finance={}"
    )
    parts = [lines[f"msp_part.{name}"] for name in ("capital", "power", "fixed_capital", "fixed_power")]
    assert parts == approx([100, 50, 1, 2])


def test_credits_by_hand():
    credits = (
        "finance.credits={a: {per_product: 10 EUR/t, years: 2.5, escalation: 10 %}, "
        "b: {share_of_fci: 30 %, basis_reduction: 50 %}, c: {amount: 100 kEUR, taxable: true}}"
    )
    found = simple(credits)
    assert found["credits"][:5] == approx([0, 11_000 + 300_000, 12_100, 13_310 / 2, 0])
    assert found["depreciation"][1:] == approx([85_000] * 10)
    assert found["flow"][:2] == approx([-1e6 + 80_000, 250_000 - 0.2 * 165_000 + 311_000])


def test_the_end_of_life_by_hand():
    ending = "finance={salvage: 10 %, decommissioning: 30 kEUR}"
    assert simple(ending)["flow"][-1] == approx(320_000 - 0.2 * (320_000 - 100_000))
    net = simple(ending, "finance.depreciation_base=less_salvage")
    assert net["flow"][-1] == approx(320_000 - 0.2 * (220_000 - 90_000))


@pytest.mark.parametrize(
    ("timing", "due", "costs"),
    [
        ("every: 5 a", "end_of_life", {5: 1}),
        ("every: 2.5 a", "end_of_life", {3: 1, 5: 1, 8: 1}),
        ("every: 2.5 a", "year_after", {4: 1.2, 7: 1.2, 10: 1.2}),
        ("every: 4 a, first: 2031", "end_of_life", {2: 1, 6: 1, 10: 1}),
        ("years: [7, 2030]", "year_after", {1: 1, 7: 1}),
    ],
)
def test_replacements_fall_in_their_years(timing, due, costs):
    found = simple(
        f"finance={{start_year: 2030, replacements_due: {due}, replacements: {{x: {{cost: 1 EUR, {timing}}}}}}}"
    )
    assert {year: -cost for year, cost in enumerate(found["replacement"]) if cost} == approx(costs)


@pytest.mark.parametrize(("left", "last"), [("written_off", 80_000), ("lost", 30_000)])
def test_a_replacement_that_is_capital_is_depreciated_from_its_year(left, last):
    rules = f"depreciation: [20 %, 30 %, 50 %], replacements_are: depreciated, undepreciated: {left}"
    found = simple(f"finance={{{rules}, replacements: {{x: {{cost: 100 kEUR, years: [9]}}}}}}")
    assert found["depreciation"][1:] == approx([2e5, 3e5, 5e5, 0, 0, 0, 0, 0, 20_000, last])
    assert found["flow"][9] == approx(250_000 - 100_000 - 0.2 * 230_000)


def test_discounted_payback_by_hand():
    lines = means(write(SIMPLE), "product.price=650 EUR/t", "finance.discount_rate=20 %")
    assert lines["discounted_payback"] == approx(2 + (1e6 - 6e5 / 1.2 - 6e5 / 1.44) / (6e5 / 1.728))


def test_a_choice_of_the_plant_overrides_its_set():
    assert means(TURTON, "finance.tax_losses=carried_forward")["npv"] == approx(17.04e6, abs=5e3)
    page = cestea("cashflow", TURTON, "--set", "finance.tax_losses=carried_forward").prose
    assert "Conventions: turton" in page
    assert "tax_losses: carried_forward, set here" in page


def test_a_file_of_conventions_of_ones_own(tmp_path):
    write("extends: turton\ncitation: Our manual\nTax losses: carried forward\n", "house/ours.yaml")
    file = write(f"extends: {TURTON}\nfinance: {{conventions: ours.yaml}}\n", "house/plant.yaml")
    assert means(file)["npv"] == approx(17.04e6, abs=5e3)
    assert "Our manual" in cestea("cashflow", file).prose
    cestea("run", file, "--output", "saved.json")
    write("tax_loses: refunded\n", "house/ours.yaml")
    assert re.search(r"ours.yaml:1.*did you mean 'tax_losses'", refusal("run", file), re.DOTALL)
    assert [part["input"] for part in data("diff", "saved.json", TURTON)["contributions"]] == ["finance.tax_losses"]


def test_a_diff_splits_the_gap_among_the_choices():
    found = data("diff", TURTON, TURTON, "--line", "npv", *sets("finance.conventions=cestea", "finance.salvage=null"))
    parts = {part["input"].removeprefix("finance."): part["value"] / 1e6 for part in found["contributions"]}
    assert (found["headline"]["after"] / 1e6, sum(parts.values())) == approx((19.59, 19.59 - 17.12), abs=0.01)
    assert {name: np.sign(round(value, 6)) for name, value in parts.items()} == {
        "discount_to": 1,
        "land_paid": 1,
        "salvage": -1,
        "tax_losses": -1,
        "returns_on": 0,
    }


def test_choices_without_effect_leave_room_for_every_order(monkeypatch):
    """Of the four that differ, two do not move a price, and the others average their effects in both orders."""
    monkeypatch.setattr("cestea_cli.studies.diff.attribution._MOST_PLANTS", 4)
    file = write(SIMPLE + "finance: {discount_rate: 5 %, inflation: 3 %, construction: [0.5, 0.5]}")
    real, flat = "finance.discount_rate_is=real", "finance.inflates=costs"
    idle = ("finance.discount_to=first_year", "finance.levelized_price=present_value")
    found = data("diff", file, file, *sets(real, flat, *idle))
    neither, first, second, both = (means(file, *changes)["msp"] for changes in ([], [real], [flat], [real, flat]))
    parts = {part["input"]: part["value"] for part in found["contributions"]}
    assert found["sampled_orders"] == parts["finance.discount_to"] == 0
    assert parts["finance.discount_rate_is"] == approx((first - neither + both - second) / 2)


def test_many_choices_are_sampled_and_never_merged(monkeypatch):
    monkeypatch.setattr("cestea_cli.studies.diff.attribution._MOST_PLANTS", 16)
    found = data("diff", EVERYTHING, EVERYTHING, "--set", "finance.conventions=h2a")
    assert (found["headline"]["line"], len(found["contributions"])) == ("msp", 12)
    assert found["sampled_orders"]
    assert sum(part["value"] for part in found["contributions"]) == approx(found["headline"]["change"])


@pytest.mark.parametrize(
    ("path", "values"),
    [
        ("economics.lifetime", ["6.5 a", "27 a"]),
        ("finance.replacements.lining.years.1", ["1", "20", "21"]),
        ("finance.credits.production.years", ["1.5 a", "9 a"]),
        ("finance.depreciation.3", ["40 %", "50 %"]),
        ("finance.conventions", ["sam", "turton"]),
    ],
)
def test_a_point_of_a_sweep_equals_a_run(path, values):
    file = write(f"extends: {EVERYTHING}\nfinance: {{conventions: h2a}}\n")
    points = data("sweep", file, "--vary", f"{path}={';'.join(values)}", "--line", "msp", "--line", "npv")["points"]
    for value, point in zip(values, points, strict=True):
        [single] = cestea("run", file, "--set", f"{path}={value}", "--format", "json").json["results"]
        assert bool(point["problem"]) == bool(single["errors"])
        if not single["errors"]:
            assert point["lines"] == approx({name: single["lines"][name]["mean"] for name in ("msp", "npv")})


@pytest.mark.parametrize(
    ("conventions", "first", "years", "notes"),
    [
        ("h2a", "", range(2, 11), ["none falls due in the first year"]),
        ("cestea", "", range(1, 10), ["none falls due in the last year"]),
        ("h2a", ", first: 1", range(1, 11), []),
    ],
)
def test_a_yearly_replacement_says_which_year_it_skips(conventions, first, years, notes):
    finance = f"finance={{conventions: {conventions}, replacements: {{x: {{cost: 1 EUR, every: 1 a{first}}}}}}}"
    rows = data("cashflow", write(SIMPLE), "--set", finance)["years"]
    assert [row["year"] for row in rows if row["replacement"]] == list(years)
    assert (
        re.findall(r"none falls due in the \w+ year", cestea("cashflow", write(SIMPLE), "--set", finance).prose)
        == notes
    )


def test_a_replacement_may_go_by_hours_and_have_an_escalation():
    finance = "finance={inflation: 2 %, replacements: {x: {cost: 1000 EUR, every: 4000 h, escalation: -5 %}}}"
    years = data("cashflow", write(SIMPLE), "--set", finance)["years"]
    paid = {row["year"]: -row["replacement"] for row in years if row["replacement"]}
    assert paid == approx({4: 1000 * 0.95**4, 8: 1000 * 0.95**8})


@pytest.mark.parametrize(
    ("finance", "cause"),
    [
        ("conventions: h2b", "cestea, h2a, openpytea, sam"),
        ("conventions: none.yaml", "does not exist"),
        ("tax_losses: forgotten", "not one of"),
        ("depreciation: macrs_6", "not one of straight_line, macrs_3"),
        ("depreciation: [60 %, 50 %]", "more than 100 %: 110 %"),
        ("depreciation: [1], depreciation_period: 5 a", "both"),
        ("salvage: 10", "more than 100 %"),
        ("salvage: 1 t", "needs a unit"),
        ("replacements: {x: {cost: 1 EUR, years: [11]}}", "years 1 to 10"),
        ("replacements: {x: {cost: 1 EUR, years: [2031]}}", "needs finance.start_year"),
        ("start_year: 2030, replacements: {x: {cost: 1 EUR, years: [2029]}}", "2030 to 2039"),
        ("replacements: {x: {cost: 1 EUR, years: [3, 3]}}", "twice"),
        ("replacements: {x: {cost: 1 EUR, years: [3], every: 2}}", "both 'every' and 'years'"),
        ("replacements: {x: {cost: 1 EUR}}", "none of every, years"),
        ("credits: {x: {share_of_fci: 130 %}}", "at most 1"),
        ("credits: {x: {share_of_fci: 60 %}, y: {amount: 0.5 MEUR}}", "more than FCI"),
        ("credits: {x: {amount: 1 EUR, escalation: 3 %}}", "goes with per_product"),
        ("credits: {x: {per_product: 1 EUR/t, basis_reduction: 1}}", "goes with share_of_fci or amount"),
    ],
)
def test_refusals(finance, cause):
    assert cause in refusal("cashflow", write(SIMPLE), "--set", f"finance={{{finance}}}")


@pytest.mark.parametrize(
    ("finance", "code"),
    [
        ("depreciation: [60 %, 30 %]", "range"),
        ("replacements: {x: {cost: 1 EUR, every: 10 a}}", "never-due"),
        ("credits: {x: {per_product: 1 EUR/t, years: 11}}", "year"),
        ("salvage: 2 MEUR", "implausible"),
        ("working_capital_share: 10 %", "unused"),
    ],
)
def test_warnings(finance, code):
    assert warning_codes(write(SIMPLE), f"finance={{{finance}}}") == [code]

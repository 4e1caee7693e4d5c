"""`compare`. Each expected value follows by hand from LCOP = cost / lifetime / 1000 t/a + price × 1 MWh/t."""

import json
import pickle
from pathlib import Path

import openpyxl
import pytest
from helpers import SIMPLE, cestea, data, means, refusal, sets, write
from matplotlib.figure import Figure
from pytest import approx

import cestea_cli

PRICE = "streams.power.price"
# At a price p, lean costs 200 + p / 2, plain 100 + p, and cheap 40 + 2 p.
ROUTES = """\
variants:
  route:
    lean: {equipment.unit.cost: 2 MEUR, streams.power.rate: 0.5 MW}
    plain: {}
    cheap: {equipment.unit.cost: 0.4 MEUR, streams.power.rate: 2 MW}
"""


@pytest.fixture
def study():
    return write(SIMPLE + ROUTES, "study.yaml")


def by_name(found, key="value"):
    return {variant["name"]: variant[key] for variant in found["variants"]}


def pair(first, second):
    return write(first, "a.yaml"), write(second, "b.yaml")


def test_the_ranking_with_its_reasons_and_build_up(study):
    found = data("compare", study)
    assert (found["line"], found["unit"], found["warnings"]) == ("lcop", "EUR/t", [])
    assert list(by_name(found).items()) == [("lean", approx(225)), ("plain", approx(150)), ("cheap", approx(140))]
    assert by_name(found, "rank") == {"lean": 3, "plain": 2, "cheap": 1}
    assert by_name(found, "build_up")["cheap"] == approx({"Capital": 40, "Power": 100})
    assert {each["name"]: each["value"] for each in found["reasons"]} == approx(
        {"equipment.unit.cost": -60, "streams.power.rate": 50}
    )
    said = cestea("compare", study).prose
    assert (
        "cheap is best, at 140.0 EUR/t. It beats plain by 10.0 EUR/t (6.7 %), mainly because of equipment.unit.cost"
        in said
    )
    assert "despite streams.power.rate (1 → 2 MW: +50.0 EUR/t)" in said
    assert [float(row["gap [EUR/t]"]) for row in cestea("compare", study, "-f", "csv").rows] == approx([85, 10, 0])


def test_another_line_and_a_line_that_is_better_when_high(study):
    found = data("compare", study, "--line", "vcop", "--line", "tcop", "--unit", "kEUR/a")
    assert by_name(found) == approx({"lean": 25, "plain": 50, "cheap": 100})
    assert found["variants"][0]["lines"]["tcop"]["mean"] == approx(225_000)
    found = data("compare", study, "--line", "npv", *sets("finance={}", "product.price=300 EUR/t"))
    assert by_name(found, "rank") == {"lean": 3, "plain": 2, "cheap": 1}
    assert "did you mean 'lcop'" in refusal("compare", study, "--line", "lcpo")


def test_money_and_units_are_those_of_the_first_plant():
    basis = "basis: {currency: EUR, year: 2023, cost_index: {2023: 800, 2020: 400}, exchange_rates: {USD: 1.25}}"
    first = SIMPLE.replace("basis: {currency: EUR, year: 2023}", basis)
    second = SIMPLE.replace("EUR", "USD").replace("2023", "2020").replace("1 t/h", "1000 kg/h, report_in: USD/kg")
    found = data("compare", *pair(first, second))
    assert by_name(found) == approx({"a": 150, "b": 150 * 2 / 1.25})
    assert by_name(found, "build_up")["b"] == approx({"Capital": 160, "Power": 80})
    assert by_name(data("compare", "a.yaml", "b.yaml", "--unit", "USD/kg")) == approx({"a": 0.1875, "b": 0.3})


def test_products_share_a_unit_through_their_heating_value_or_are_refused():
    fuel, heat = (
        SIMPLE.replace("1 t/h", "1 t/h, lhv: 18 MJ/kg"),
        SIMPLE.replace("fuel, rate: 1 t/h", "heat, rate: 2 MW"),
    )
    found = data("compare", *pair(fuel, heat))
    assert (found["unit"], by_name(found), found["warnings"]) == ("EUR/MWh", approx({"a": 30, "b": 75}), [])
    assert "add lhv to its product" in refusal("compare", *pair(SIMPLE, heat))
    assert "same kind" in refusal("compare", *pair(fuel, fuel), "--unit", "kg")


def test_the_higher_heating_value_is_converted_and_told():
    lower = SIMPLE.replace("1 t/h", "5 MW, lhv: 18 MJ/kg")
    higher = SIMPLE.replace("1 t/h", "6 MW_HHV, lhv: 18 MJ/kg, hhv: 21.6 MJ/kg")
    found = data("compare", *pair(lower, higher))
    assert by_name(found) == approx({"a": 30, "b": 30}) and by_name(found, "rank") == {"a": 1, "b": 1}
    assert "heating-value basis: LHV (a), HHV (b)" in found["warnings"][0]["message"]


@pytest.mark.parametrize(
    ("second", "said"),
    [
        (SIMPLE.replace("annuity", "towler"), "method: annuity (a), towler (b)"),
        (SIMPLE.replace("interest_rate: 0", "interest_rate: 5 %"), "interest rate: 0 % (a), 5 % (b)"),
        (SIMPLE + "delivery: {cost: 5 EUR/t}", "boundary: at the gate (a), delivered (b)"),
        (SIMPLE.replace("name: fuel", "name: ammonia"), "product: fuel (a), ammonia (b)"),
    ],
)
def test_an_unfair_comparison_is_told(second, said):
    outcome = cestea("compare", *pair(SIMPLE, second), "--strict")
    assert outcome.status == 1 and said in outcome.err


def test_the_delivered_cost_is_ranked_if_any_plant_has_one():
    files = pair(SIMPLE, SIMPLE.replace("50 EUR", "40 EUR") + "delivery: {cost: 25 EUR/t}")
    found = data("compare", *files)
    assert (found["line"], by_name(found)) == ("delivered_cost", approx({"a": 150, "b": 165}))
    assert by_name(found, "build_up")["b"]["Delivery"] == approx(25)
    assert by_name(data("compare", *files, "--line", "lcop")) == approx({"a": 150, "b": 140})


def test_a_line_that_only_a_later_plant_has():
    found = data("compare", *pair(SIMPLE, SIMPLE.replace("price:", "emission_factor: 200 g/kWh, price:")))
    first, second = (variant["lines"].get("carbon_intensity") for variant in found["variants"])
    assert first is None and second["mean"] == approx(means("b.yaml")["carbon_intensity"])


def test_a_variant_that_fails_is_listed_and_the_others_are_ranked(study):
    write(study.read_text().replace("2 MEUR", "2 kg"), study)
    outcome = cestea("compare", study, "-f", "json")
    assert outcome.status == 2 and outcome.err.count("error:") == 1 and "(in lean)" in outcome.err
    assert by_name(outcome.json, "rank") == {"lean": None, "plain": 2, "cheap": 1}
    assert "Not costed" in cestea("compare", study).out
    assert refusal("compare", study, *sets("economics.lifetime=-1")).count("lifetime: this must") == 1


@pytest.mark.parametrize("points", [2, 4, 31])
def test_each_crossover_is_found_however_coarse_the_grid(study, points):
    found = data("compare", study, "--vary", f"{PRICE}=0..300 EUR/MWh:{points}")
    assert [(each["from"], each["to"]) for each in found["crossovers"]] == [("cheap", "plain"), ("plain", "lean")]
    assert [(each["at"], each["value"]) for each in found["crossovers"]] == [approx((60, 160)), approx((200, 300))]


def test_a_crossover_on_a_curve_and_one_where_a_plant_stops_being_valid(study):
    # 400 / n + 100 = 1000 / n + 50 at 12 years, and 1000 / n + 50 = 2000 / n + 25 at 40.
    found = data("compare", study, "--vary", "economics.lifetime=50..5 a:4")
    assert [each["at"] for each in found["crossovers"]] == approx([12, 40])
    plain = SIMPLE + "parameters: {x: 1}\n"
    limited = plain.replace("cost: 1 MEUR", "cost: = (x - 0.5) * 1 MEUR")
    (change,) = data("compare", *pair(plain, limited), "--vary", "parameters.x=0..1:4")["crossovers"]
    assert (change["at"], change["from"], change["to"]) == (approx(0.5), "a", "b")


def test_a_map_equals_run_at_each_point(study):
    rows = cestea(
        "compare", study, "--vary", f"{PRICE}=30;90;250 EUR/MWh", "--vary", "economics.lifetime=10;40", "-f", "csv"
    ).rows
    assert list(rows[0]) == [f"{PRICE} [EUR/MWh]", "economics.lifetime", "lean", "plain", "cheap", "best"]
    assert [row["best"] for row in rows] == ["cheap", "plain", "plain", "lean", "lean", "lean"]
    assert float(rows[3]["cheap"]) == approx(
        means(f"{study}:cheap", f"{PRICE}=90 EUR/MWh", "economics.lifetime=40")["lcop"]
    )


def test_an_input_that_only_some_plants_have():
    files = pair(SIMPLE, SIMPLE.replace("power:", "gas:"))
    (change,) = data("compare", *files, "--vary", "streams.gas.price=0..80 EUR/MWh:3")["crossovers"]
    assert (change["at"], change["to"]) == (approx(50), "a")
    assert "no path" in refusal("compare", *files, "--vary", "streams.oil.price=0..80 EUR/MWh:3")


def test_chances_come_from_paired_samples(study):
    write(study.read_text() + f"uncertainty: {{{PRICE}: {{uniform: [0 EUR/MWh, 250 EUR/MWh]}}}}", study)
    chances = by_name(data("compare", study, "--samples", "2e4", "--seed", 3), "chance_best")
    assert chances == approx({"cheap": 60 / 250, "plain": 140 / 250, "lean": 50 / 250}, abs=0.012)
    assert sum(chances.values()) == approx(1)


def test_a_distribution_must_keep_the_differences_between_sites():
    sites = SIMPLE + f"variants: {{site: {{a: {{}}, b: {{{PRICE}: 51 EUR/MWh}}, c: {{}}}}}}\nuncertainty: {{{PRICE}: "
    said = refusal("compare", write(sites + "{uniform: [20 EUR/MWh, 80 EUR/MWh]}}"), "--samples", 100)
    assert "50 EUR/MWh in a and 51 EUR/MWh in b" in said and "relative: true" in said
    found = data("compare", write(sites + "{uniform: [-50 %, 50 %], relative: true}}"), "--samples", 100)
    assert by_name(found, "chance_best") == {"a": 0.5, "b": 0, "c": 0.5}


def test_the_build_up_of_a_chain_follows_the_product():
    write(SIMPLE.replace("name: fuel", "name: feed"), "feed.yaml")
    chain = SIMPLE + "  feed: {kind: feedstock, rate: 1 t/h, supplier: s}\nsuppliers: {s: {extends: feed.yaml}}\n"
    chain += "delivery: {legs: {ship: {cost: 5 EUR/t}}}\nvariants: {x: {a: {}, b: {delivery.legs.ship.cost: 9 EUR/t}}}"
    parts = by_name(data("compare", write(chain)), "build_up")["b"]
    assert list(parts.items()) == [("S", approx(150)), ("Main plant", approx(150)), ("Ship", approx(9))]


def test_a_supplier_is_reached_by_the_reasons_the_curves_and_diff():
    write(SIMPLE.replace("name: fuel, rate: 1 t/h", "name: feed, rate: 1 t/h"), "parts/feed.yaml")
    buyer = SIMPLE + "  feed: {kind: feedstock, rate: 1 t/h, supplier: s}\nsuppliers: {s: {extends: parts/feed.yaml}}\n"
    file = write(buyer + f"variants: {{x: {{a: {{suppliers.s.{PRICE}: 20 EUR/MWh}}, b: {{{PRICE}: 30 EUR/MWh}}}}}}")
    found = data("compare", file)
    assert by_name(found) == approx({"a": 270, "b": 280})
    assert by_name(found, "build_up")["a"] == approx({"S": 120, "Main plant": 150})
    assert {each["name"]: each["value"] for each in found["reasons"]} == approx(
        {f"suppliers.s.{PRICE}": -30, PRICE: 20}
    )
    varied = cestea("compare", file, "--vary", "suppliers.s.economics.lifetime=10;20", "-f", "csv").rows
    assert [float(row["a"]) for row in varied] == approx([270, 220])


HOURLY = """\
method: annuity
basis: {currency: EUR, year: 2023}
economics: {interest_rate: 0, lifetime: 10 a}
product: {name: hydrogen, rate: 876 t/a}
operation:
  generators: {wind: {capacity: 1 MW, profile: {file: wind.csv}}}
  electrolyzer: {capacity: 1 MW, demand: 50 kWh/kg}
equipment:
  wind: {plant_type: turnkey, specific_cost: 1000 EUR_2023/kW, scale: = operation.generators.wind.capacity}
  stack: {plant_type: turnkey, specific_cost: 500 EUR_2023/kW, scale: = operation.electrolyzer.capacity}
"""


@pytest.mark.slow
@pytest.mark.parametrize("jobs", [1, 2])
def test_each_variant_is_sized_and_saved(jobs):
    for site, share in (("calm", 0.25), ("windy", 0.5)):
        write("wind\n" + f"{share}\n" * 8760, f"{site}/wind.csv")
        write(HOURLY, f"{site}/site.yaml")
    write(SIMPLE.replace("name: fuel", "name: hydrogen"), "fixed.yaml")
    options = "calm: {extends: calm/site.yaml}, windy: {extends: windy/site.yaml}, fixed: {extends: fixed.yaml}"
    found = data("compare", write(f"variants: {{site: {{{options}}}}}"), "--optimize", "--save", "sized", "-j", jobs)
    # The electrolyzer needs 5 MW in every hour, and the wind farm that over its capacity factor.
    expected = {"calm": (20e6 + 2.5e6) / 8760, "windy": (10e6 + 2.5e6) / 8760, "fixed": 150}
    assert by_name(found) == approx(expected, rel=1e-4)
    assert {file.stem: means(file)["lcop"] for file in Path("sized").iterdir()} == approx(by_name(found), rel=1e-12)
    outcome = cestea("compare", "plant.yaml", "--optimize", "--subject-to", "tci<=15 MEUR", "-f", "json", "-j", jobs)
    assert (outcome.status, by_name(outcome.json, "rank")) == (2, {"calm": None, "windy": 2, "fixed": 1})


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        (["study.yaml:lean"], "at least two"),
        (["study.yaml", "--save", "out"], "add --optimize"),
        (["study.yaml", "--samples", "0.5"], "whole number"),
        (["study.yaml", "--samples", "100"], "is uncertain"),
        (["study.yaml", "--samples", "100", "--vary", "economics.lifetime=5;6"], "either"),
        (["study.yaml", "--vary", "basis.year=2020;2021"], "cannot vary"),
        (["study.yaml", "--plot", "a.svg", "--figure", "vary"], "needs a comparison with vary"),
        (["study.yaml", "missing.yaml"], "does not exist"),
    ],
)
def test_bad_usage(study, arguments, said):
    assert said in refusal("compare", *arguments)


def test_the_python_interface_and_its_figures(study):
    write(study.read_text().replace("price: 50", "emission_factor: 100 g/kWh, price: 50"), study)
    found = cestea_cli.compare(study)
    assert (found.best.name, list(found["lcop"]), found.units["lcop"]) == ("cheap", approx([225, 150, 140]), "EUR/t")
    assert list(found.to_frame()["rank"]) == [3, 2, 1] and "cheap is best" in found._repr_html_()
    axes = Figure().add_subplot()
    assert found.plot(ax=axes) is axes.figure and len(axes.patches) == 6
    curves = cestea_cli.compare(study, vary={PRICE: ([0, 300], "EUR/MWh")})
    assert [each.at for each in curves.crossovers] == approx([60, 200])
    colors = [
        {
            line.get_label(): line.get_color()
            for line in figure.axes[0].lines
            if line.get_label() in ("lean", "plain", "cheap")
        }
        for figure in (curves.plot(), found.plot(figure="carbon"))
    ]
    assert colors[0] == colors[1] and len(set(colors[0].values())) == 3
    plants = [cestea_cli.load(study, "plain"), cestea_cli.loads(SIMPLE + "name: Mine"), f"{study}:lean"]
    assert [each.name for each in cestea_cli.compare(plants).variants] == ["study:plain", "Mine", "study:lean"]


def test_saved_results_are_compared(study):
    write(json.dumps(data("run", study)), "saved.json")
    assert by_name(data("compare", "saved.json")) == approx({"lean": 225, "plain": 150, "cheap": 140})


def test_the_workbook_of_a_comparison(study):
    write(study.read_text().replace("    plain:", "    '=bad': {equipment.unit.cost: 2 kg}\n    plain:"), study)
    assert cestea("report", study, "-o", "book.xlsx").status == 2
    book = openpyxl.load_workbook("book.xlsx", data_only=True)
    rows = [row[:6] for row in book["Comparison"].iter_rows(min_row=6, values_only=True)]
    assert rows[:3] == [
        ("cheap", 1, *map(approx, (140, 140, 140, 0))),
        ("plain", 2, *map(approx, (150, 150, 150, 10))),
        ("lean", 3, *map(approx, (225, 225, 225, 85))),
    ]
    assert rows[3][0] == "=bad" and "(in =bad)" in book["Findings"]["C2"].value
    assert [cell.value for cell in book["Build-up"][2]] == ["cheap", *map(approx, (40, 100, 140))]
    assert [cell.value for cell in book["Inputs that differ"][3]] == ["streams.power.rate", "2 MW", "1 MW", "0.5 MW"]


def test_the_page_of_a_comparison(study):
    page = Path(cestea_cli.report([f"{study}:lean", f"{study}:cheap"], "page.html", static=True)).read_text("utf-8")
    assert "cheap is best" in page and "image/svg" in page and "<script" not in page


def test_an_uncertain_input_that_only_some_variants_have():
    options = "a: {}, b: {streams.power: null, streams.gas: {kind: utility, rate: 1 MW, price: 30 EUR/MWh}}"
    text = (
        SIMPLE
        + f"variants: {{x: {{{options}}}}}\nuncertainty: {{streams.gas.price: {{uniform: [20 EUR/MWh, 60 EUR/MWh]}}}}"
    )
    assert by_name(data("compare", write(text), "--samples", 4000), "chance_best") == approx(
        {"a": 0.25, "b": 0.75}, abs=0.03
    )
    assert cestea("validate", "plant.yaml").status == 0
    assert "no path 'streams.oil.price'" in refusal(
        "compare", write(text.replace("gas.price", "oil.price")), "--samples", 10
    )


def test_workers_that_do_not_fork_get_their_work(study, monkeypatch):
    def through_pickle(work, tasks, *_):
        return (pickle.loads(pickle.dumps(pickle.loads(pickle.dumps(work))(task))) for task in tasks)

    for module in ("families", "batch_diff.moves", "comparison.optimizing", "batch"):
        monkeypatch.setattr(f"cestea_cli.studies.{module}.in_parallel", through_pickle)
    found = data("compare", study, "--optimize", "--unit", "EUR/kg")
    assert by_name(found) == approx({"lean": 0.225, "plain": 0.15, "cheap": 0.14})
    assert (
        len(data("run", study)["results"])
        == len(data("diff", study, study, *sets(f"{PRICE}=1 EUR/MWh"))["plants"])
        == 3
    )

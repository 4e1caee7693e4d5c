"""Differences between plants, and why LCOP moved."""

import json
import math
from pathlib import Path

import pytest
from helpers import METHANOL, PLANTS, SIMPLE, WORKED, cestea, data, refusal, sets, write
from pytest import approx
from square_days import on_prices


def diff(*overrides, text=SIMPLE):
    file = write(text)
    return data("diff", file, file, *sets(*overrides))


def parts(found):
    assert math.fsum(part["value"] for part in found["contributions"]) == approx(found["headline"]["change"], abs=1e-9)
    return {part["input"]: part["value"] for part in found["contributions"]}


def test_inputs_are_compared_by_meaning():
    same = (
        "streams.power.price=0,05 EUR/kWh",
        "economics.design_hours=8000 h",
        "equipment.unit.plant_type=Fluid",
        "equipment.unit.cost=1000 kEUR_2023",
        "equipment.unit.count=1",
    )
    found = diff(*same)
    assert (found["inputs"], found["lines"], found["contributions"]) == ([], {}, [])


def test_shapley_values_by_hand():
    # The cost of power goes from 1 × 50 to 3 × 70: each change is weighed with the mean of the other.
    found = diff("streams.power.price=70 EUR/MWh", "streams.power.rate=3000 kW", "economics.lifetime=20")
    assert parts(found) == approx({"streams.power.price": 40, "streams.power.rate": 120, "economics.lifetime": -50})
    assert found["lines"]["variable.power"] == approx(
        {"before": 5e4, "after": 21e4, "change": 16e4, "relative": 3.2, "unit": "EUR/a"}
    )


def test_a_structural_change_is_one_input():
    found = diff("equipment.second={plant_type: fluid, cost: 2 MEUR}", "streams.power=null", "economics.lifetime=20")
    assert parts(found) == approx({"equipment.second": 150, "streams.power": -50, "economics.lifetime": -100})
    assert {change["path"]: change["kind"] for change in found["inputs"]} == {
        "equipment.second": "added",
        "streams.power": "removed",
        "economics.lifetime": "number",
    }


def test_many_changes_are_sampled_and_still_add_up():
    text = SIMPLE + "".join(f"  s{at}: {{kind: utility, rate: 1 MW, price: 1 EUR/MWh}}\n" for at in range(20))
    changes = [f"streams.s{at}.{key}" for at in range(20) for key in (f"price={at + 2} EUR/MWh", "rate=3 MW")]
    found = diff(*changes, text=text)
    assert found["sampled_orders"] > 0
    assert parts(found)["streams.s9.price"] == approx(2 * 10)
    assert found == diff(*changes[::-1], text=text)


def test_the_reverse_diff_is_the_negative():
    forward, backward = (
        parts(data("diff", METHANOL, f"{METHANOL}:outlook_2050")),
        parts(data("diff", f"{METHANOL}:outlook_2050", METHANOL)),
    )
    assert len(forward) == 5
    assert forward == approx({name: -value for name, value in backward.items()})


def test_changes_that_only_work_together_count_as_one():
    found = data(
        "diff",
        WORKED,
        WORKED,
        *sets(
            "equipment.reactor.scale=5000 t/h",
            "equipment.reactor.sources.built.reference_scale=4000 t/h",
            "streams.electricity.price=70 EUR/MWh",
        ),
    )
    assert parts(found)["streams.electricity.price"] == approx(10 * 11 / 0.88)
    assert "count as one" in found["notes"][0]


def test_a_library_price_is_a_number_like_any_other():
    assert parts(diff("streams.power.price={library: electricity_albrecht}")) == approx({"streams.power.price": 50})


def test_a_change_of_method():
    assert set(parts(diff("method=cestea", "factors.maintenance=5 %", "streams.power.price=60 EUR/MWh"))) >= {
        "streams.power.price"
    }
    assert parts(diff("method=turton")).keys() == {"method"}


def test_another_currency_and_year():
    before = write(SIMPLE.replace("EUR", "USD").replace("2023", "2020"), "before.yaml")
    found = data("diff", before, write(SIMPLE))
    assert found["headline"]["before"] == approx(150 * 797.9 / 596.2 / 1.0813)
    assert "from USD of 2020 to EUR of 2023" in found["notes"][0]
    assert sum(parts(found).values()) == approx(150 - 150 * 797.9 / 596.2 / 1.0813)


def test_products_are_brought_to_one_unit_or_refused():
    file = write(SIMPLE)
    assert diff("product.report_in=EUR/kg")["headline"] == approx(
        {"line": "lcop", "before": 0.15, "after": 0.15, "change": 0, "relative": 0, "unit": "EUR/kg"}
    )
    for change in ("product.rate=5 MW", "product.name=ammonia", "product=null"):
        assert "product" in refusal("diff", file, file, "--set", change)
    found = data("diff", PLANTS / "biomass-to-ft.yaml", METHANOL)
    assert (found["headline"]["unit"], bool(parts(found))) == ("EUR/MWh", True)


def test_a_saved_result_stands_without_its_files():
    file = write(SIMPLE + "scenarios: {cheap: {streams.power.price: 10 EUR/MWh}}")
    cestea("run", file, "--all-scenarios", "--output", "saved.json")
    file.unlink()
    assert parts(data("diff", "saved.json", "saved.json:cheap")) == approx({"streams.power.price": -40})
    assert "did you mean 'cheap'" in refusal("diff", "saved.json:chep", "saved.json")


def test_a_saved_result_keeps_its_own_method_and_its_own_numbers():
    cestea("run", PLANTS / "corn-stover-ethanol.yaml", "--output", "saved.json")
    saved = json.loads(Path("saved.json").read_text())
    assert data("diff", "saved.json", PLANTS / "corn-stover-ethanol.yaml")["inputs"] == []
    saved["results"][0]["lines"]["lcop"]["mean"] -= 0.25
    write(json.dumps(saved), "saved.json")
    assert parts(data("diff", "saved.json", PLANTS / "corn-stover-ethanol.yaml")) == approx(
        {"reference data or release": 0.25}
    )


@pytest.mark.parametrize(
    ("price", "limit", "status"),
    [(56, "4%", 0), (56, "3.9%", 1), (44, "3.9%", 1), (44, "+3.9%", 0), (56, "5 EUR/t", 1), (56, "2", 2)],
)
def test_fail_above(price, limit, status):
    file = write(SIMPLE)
    assert (
        cestea("diff", file, file, *sets(f"streams.power.price={price} EUR/MWh"), "--fail-above", limit).status
        == status
    )


def test_markdown_for_a_pull_request():
    file = write(SIMPLE)
    text = cestea("diff", file, file, *sets("streams.power.price=80 EUR/MWh"), "--format", "markdown").out
    assert "**LCOP: 150.0 → 180.0 EUR/t (+30.0 EUR/t, +20.0 %)**" in text
    assert "| streams.power.price | 50 → 80 EUR/MWh | +30.0 | `████████████████` |" in text


def test_many_changes_to_a_dispatched_operation_count_as_one():
    file = on_prices(rate="584 t/a")
    technical = ("electrolyzer.capacity=20 MW", "electrolyzer.demand=60 kWh/kg", "grid.capacity=30 MW")
    changes = [f"operation.{change}" for change in (*technical, "grid.surcharge=10 EUR/MWh")]
    found = data("diff", file, file, *sets(*changes))
    assert parts(found) == approx({"operation": 1e6 / 584 + 60 * 30 - 50 * 20})
    assert "count as one" in found["notes"][0]

"""Suppliers against hand calculations. No plant pays interest, and each lasts ten years."""

import random

import pytest
from helpers import cestea, data, means, plant, refusal, result, sets, warning_codes, write
from pytest import approx
from square_days import PRICES

# Wind sells at 400 / 10 = 40 EUR/MWh. Hydrogen costs 10,000 / 10 + 50 × 40 = 3,000 EUR/t.
# The fuel costs 1 MEUR / 10 / 1,000 t + 0.2 × 3,000 = 700 EUR/t.
CHAIN = """\
method: annuity
basis: {currency: EUR, year: 2023}
economics: {interest_rate: 0, lifetime: 10 a, full_load_hours: 1000 h}
product: {name: fuel, rate: 1 t/h}
equipment:
  unit: {plant_type: turnkey, cost: 1 MEUR}
streams:
  h2: {kind: feedstock, per_product: 0.2 t/t, supplier: hydrogen}
suppliers:
  hydrogen:
    product: {name: hydrogen, lhv: 33.3 kWh/kg}
    economics: {interest_rate: 0, lifetime: 10 a}
    equipment:
      unit: {plant_type: turnkey, specific_cost: 10000 EUR_2023/(t/a), scale: = product.rate}
    streams:
      power: {kind: utility, per_product: 50 MWh/t, supplier: wind}
  wind:
    product: {name: electricity}
    economics: {interest_rate: 0, lifetime: 10 a}
    equipment:
      unit: {plant_type: turnkey, specific_cost: 400 EUR_2023/(MWh/a), scale: = product.rate}
"""
SHIP = "suppliers.hydrogen.delivery.legs.ship={cost: 100 EUR/t, loss: 20 %}"
WIND_EMITS = (
    "suppliers.wind.streams.upkeep={kind: consumable, per_product: 1 kg/MWh, price: 0 EUR/t, emission_factor: 10 t/t}"
)


@pytest.fixture
def chain():
    return write(CHAIN)


def links(lines, group="chain"):
    return {name.partition(".")[2]: value for name, value in lines.items() if name.startswith(f"{group}.")}


def notes(file, *overrides):
    return [note["code"] for note in result(file, *overrides)["notes"]]


def test_costs_pass_down_the_chain(chain):
    lines = means(chain)
    assert (lines["suppliers.wind.lcop"], lines["suppliers.hydrogen.lcop"], lines["lcop"]) == approx((40, 3000, 700))
    assert links(lines) == approx({"wind": 400, "hydrogen": 200, "plant": 100})
    assert links(lines, "chain_energy") == approx({"wind": 1, "hydrogen": 33.3 / 50})
    assert warning_codes(chain) == []


def test_a_loss_enlarges_the_suppliers_and_is_charged_to_its_leg(chain):
    lines = means(chain, SHIP)
    assert (lines["suppliers.hydrogen.production"], lines["suppliers.wind.production"]) == approx((250, 12_500))
    assert lines["lcop"] == approx(100 + 0.2 * (3000 / 0.8 + 100))
    assert links(lines) == approx({"wind": 400, "hydrogen": 200, "ship": 0.2 * 850, "plant": 100})
    assert lines["chain_energy.ship"] == approx(0.8 * 33.3 / 50)


def test_a_shared_supplier_has_the_economy_of_scale_of_all_its_buyers(chain):
    scaled = {"plant_type": "turnkey", "reference_cost": "4 MEUR_2023", "reference_scale": "10 GWh/a"}
    scaled |= {"scaling_factor": 0.5, "scale": "= product.rate"}
    own_power = "streams.power={kind: utility, rate: 30 MW, supplier: wind}"
    lines = means(chain, "suppliers.wind.equipment.unit=null", f"suppliers.wind.equipment.farm={scaled}", own_power)
    assert (lines["suppliers.wind.production"], lines["suppliers.wind.lcop"]) == approx((40_000, 20))
    assert lines["chain.wind"] == approx(40 * 20)


def test_a_supplier_with_a_rate_keeps_it(chain):
    assert means(chain, "suppliers.hydrogen.product.rate=1000 t/a")["suppliers.wind.production"] == approx(50_000)
    assert warning_codes(chain, "suppliers.hydrogen.product.rate=200 t/a") == []
    assert warning_codes(chain, "suppliers.hydrogen.product.rate=200 t/a", SHIP) == ["supplier-rate"]


def test_costs_that_do_not_follow_the_demand_get_a_note(chain):
    fixed = ("suppliers.wind.equipment.unit=null", "suppliers.wind.equipment.farm={plant_type: turnkey, cost: 1 MEUR}")
    assert "supplier-size" in notes(chain, *fixed)
    assert "supplier-size" not in notes(chain)
    assert warning_codes(chain, "suppliers.wind.streams.oil={kind: consumable, rate: 1 t/a}") == ["supplier-size"]


def test_a_coproduct_of_a_supplier_lowers_its_price_but_not_the_energy_used(chain):
    oxygen = (
        "suppliers.hydrogen.product.allocation=mass",
        "suppliers.hydrogen.streams.o2={kind: coproduct, per_product: 8 t/t}",
    )
    lines = means(chain, *oxygen)
    assert links(lines) == approx({"wind": 400 / 9, "hydrogen": 200 / 9, "plant": 100})
    assert lines["chain_energy.hydrogen"] == approx(33.3 / 50)


@pytest.mark.parametrize(
    ("amount", "tonnes"), [("6.66 MWh/t", 200), ("200 kg/t", 200), ("7.88 MWh_HHV/t", 200), ("0.2 t_H2/t", 200)]
)
@pytest.mark.parametrize("rate", ["null", "1000 t/a", "33.3 GWh/a", "39.4 GWh_HHV/a"])
def test_the_buyers_unit_is_converted(chain, amount, tonnes, rate):
    fixed = ["suppliers.hydrogen.equipment.unit.scale=1000 t/a"] if "GWh" in rate else []
    changes = ("suppliers.hydrogen.product.hhv=39.4 kWh/kg", f"suppliers.hydrogen.product.rate={rate}", *fixed)
    assert means(chain, *changes, f"streams.h2.per_product={amount}")["variable.h2"] == approx(tonnes * 3000)


def test_a_supplier_in_other_money(chain):
    dollars = ("suppliers.wind.basis={currency: USD, year: 2023}", "basis.exchange_rates.USD=2")
    lines = means(chain, *dollars, "suppliers.wind.equipment.unit.specific_cost=400 USD_2023/(MWh/a)")
    assert lines["chain.wind"] == approx(200)


def test_a_supplier_names_a_parameter_of_the_main_plant(chain):
    changes = ("parameters={use: 60 MWh/t}", "suppliers.hydrogen.streams.power.per_product== use")
    assert means(chain, *changes)["chain.wind"] == approx(480)
    assert warning_codes(chain, *changes) == []
    assert means(chain, *changes, "suppliers.hydrogen.parameters={use: 55 MWh/t}")["chain.wind"] == approx(440)


def test_source_ranges_pass_along(chain):
    costs = {name: {"specific_cost": f"{cost} EUR_2023/(MWh/a)"} for name, cost in (("low", 300), ("high", 500))}
    sources = f"suppliers.wind.equipment.unit.sources={costs}"
    lcop = result(chain, "suppliers.wind.equipment.unit.specific_cost=null", sources)["lines"]["lcop"]
    assert (lcop["min"], lcop["mean"], lcop["max"]) == approx((600, 700, 800))


def test_emissions_pass_along(chain):
    """Wind emits 10 kg/MWh, so a tonne of hydrogen 0.5 t. The ship adds 0.1 t for each that arrives."""
    ship = SHIP.replace("}", ", distance: 5000 km, emission_factor: 20 g/(t*km)}")
    lines = means(chain, WIND_EMITS, ship)
    assert lines["carbon_intensity"] == approx(0.2 * (0.5 / 0.8 + 0.1))
    assert links(lines, "chain_emissions") == approx({"wind": 0.1, "hydrogen": 0, "ship": 0.045, "plant": 0}, abs=1e-12)


@pytest.mark.parametrize("who", ["", "suppliers.hydrogen."])
def test_a_delivery_without_legs_is_a_link_without_emissions(chain, who):
    lines = means(chain, WIND_EMITS, f"{who}delivery.cost=10 EUR/t")
    name = "hydrogen_delivery" if who else "delivery"
    assert (lines[f"chain.{name}"], lines[f"chain_emissions.{name}"]) == approx((2 if who else 10, 0))


def test_a_stream_has_a_factor_only_if_its_supplier_counts_no_emissions(chain):
    assert means(chain, "streams.h2.emission_factor=2 t/t")["carbon_intensity"] == approx(0.4)
    said = [note["message"] for note in result(chain, "product.emission_factor=0")["notes"]]
    assert "the supplier 'hydrogen' has no emission factors, so its emissions are left out" in said
    assert "counts these emissions already" in refusal(
        "run", chain, *sets(WIND_EMITS, "streams.h2.emission_factor=2 t/t")
    )


def maker(name, formula, **streams):
    return {
        "product": {"name": name, "formula": formula},
        "equipment": {
            "unit": {"plant_type": "turnkey", "specific_cost": "1 EUR_2023/(t/a)", "scale": "= product.rate"}
        },
        "streams": streams,
    }


@pytest.mark.parametrize(("origin", "burnt", "stored"), [("air", 0, -1), ("fossil", 1, 0)])
@pytest.mark.parametrize("stated_by", ["supplier", "buyer"])
def test_carbon_is_counted_once_along_a_chain(origin, burnt, stored, stated_by):
    """CO2 becomes methanol, and that methane. Capture emits 0.1 t for each tonne of CO2."""
    per_methanol, per_methane = 44.009 / 32.042, 44.009 / 16.043
    label = {"carbon": origin}
    source = {"kind": "feedstock", "per_product": "1 t/t", "price": "0 EUR/t", "emission_factor": "0.1 t/t"}
    bought = {"kind": "feedstock", "per_product": f"{per_methanol} t/t", "supplier": "capture"}
    if stated_by == "supplier":
        source |= {"formula": "CO2", **label}
    else:
        bought |= label
    suppliers = {"capture": maker("CO2", "CO2", source=source), "methanol": maker("methanol", "CH3OH", feed=bought)}
    feed = {"kind": "feedstock", "per_product": f"{32.042 / 16.043} t/t", "supplier": "methanol"}
    main = maker("methane", "CH4", feed=feed)
    main["product"]["rate"] = "1000 t/a"
    file = plant(method="annuity", suppliers=suppliers, **main)
    lines = means(file)
    assert lines["carbon_intensity"] == approx((0.1 + burnt) * per_methane, abs=1e-3)
    assert lines["carbon_intensity_at_gate"] == approx((0.1 + stored) * per_methane, abs=1e-3)
    assert sum(links(lines, "chain_emissions").values()) == approx(lines["carbon_intensity"])
    assert means(file, "product.carbon=stored")["carbon_intensity"] == approx((0.1 + stored) * per_methane, abs=1e-3)


def test_a_supplier_with_hourly_operation(chain):
    """It needs 1,000 of the 2,920 hours at 20 EUR/MWh."""
    operation = {
        "electrolyzer": {"capacity": "10 MW", "demand": "50 kWh/kg"},
        "grid": {"price": PRICES, "emission_factor": "100 g/kWh"},
    }
    changes = ("suppliers.wind=null", "suppliers.hydrogen.streams=null", f"suppliers.hydrogen.operation={operation}")
    lines = means(chain, *changes)
    assert (lines["lcop"], lines["carbon_intensity"]) == approx((100 + 0.2 * (1000 + 50 * 20), 0.2 * 5), rel=1e-6)
    assert lines["chain_energy.hydrogen"] == approx(33.3 / 50, rel=1e-6)


def test_values_by_year_on_both_sides(chain):
    """The supplier levelizes over its own years, and the buyer pays that price for each year's amount."""
    falling = (
        "suppliers.wind.fixed_costs.lease={per_product: {by_year: {1: 10 EUR/MWh, 6: 0 EUR/MWh}, interpolate: steps}}"
    )
    growing = "product.rate={by_year: {1: 0.5 t/h, 6: 1 t/h}, interpolate: steps}"
    lines = means(chain, falling, growing, "finance={}", "product.price=1000 EUR/t")
    assert lines["suppliers.hydrogen.production"] == approx(200)
    assert lines["variable.h2"] == approx(150 * 3250)
    assert sum(links(lines).values()) == approx(lines["lcop"])
    assert "peak-demand" in notes(chain, growing)


def test_studies_reach_a_suppliers_inputs(chain):
    path = "suppliers.hydrogen.delivery.legs.ship.loss"
    points = data("sweep", chain, *sets(SHIP), "--vary", f"{path}=0;50 %", "--line", "lcop")["points"]
    assert [point["lines"]["lcop"] for point in points] == approx([720, 1320])
    solved = cestea("solve", chain, *sets(SHIP), "--for", path, "--target", "lcop=1320 EUR/t")
    assert "= 50 %" in solved.out or "= 0.5" in solved.out
    assert "suppliers.hydrogen.lcop" in cestea("explain", chain, "variable.h2").out


def test_the_product_replaced_is_another_plant():
    """A gas plant emits 0.4 t/MWh at 50 EUR/MWh. With capture it emits 0.05 t/MWh at 85 EUR/MWh."""

    def power_plant(investment, factor, rate):
        return {
            "economics": {"interest_rate": 0, "lifetime": "10 a"},
            "product": {"name": "electricity", "rate": rate},
            "equipment": {"unit": {"plant_type": "turnkey", "cost": investment}},
            "streams": {
                "gas": {
                    "kind": "feedstock",
                    "per_product": "2 MWh/MWh",
                    "price": "20 EUR/MWh",
                    "emission_factor": factor,
                }
            },
        }

    main = power_plant("450 MEUR", "25 g/kWh", "1 TWh/a")
    main["product"]["replaces"] = {"supplier": "today"}
    file = plant(method="annuity", suppliers={"today": power_plant("50 MEUR", "200 g/kWh", "0.5 TWh/a")}, **main)
    lines = means(file)
    assert (lines["avoided_emissions"], lines["abatement_cost"]) == approx((350_000, 100))
    assert not links(lines)
    assert warning_codes(file) == []
    assert "both 'supplier' and 'price'" in refusal("run", file, *sets("product.replaces.price=50 EUR/MWh"))
    assert "counts no emissions" in refusal("run", file, *sets("suppliers.today.streams.gas.emission_factor=null"))


@pytest.mark.parametrize(
    ("old", "new", "line", "said"),
    [
        ("supplier: wind", "supplier: wnid", 16, "did you mean 'wind'"),
        (
            "{name: electricity}",
            "{name: electricity}\n    streams: {h2: {kind: utility, per_product: 1 kg/MWh, supplier: hydrogen}}",
            None,
            "loop",
        ),
        ("supplier: wind", "supplier: hydrogen", 16, "hydrogen -> hydrogen"),
        ("0.2 t/t,", "0.2 m3/t,", 8, "makes its product in t/a"),
        ("0.2 t/t,", "0.2 t/t, formula: NH3,", 8, "this stream is NH3, but the supplier 'hydrogen' makes H2"),
        ("0.2 t/t,", "0.2 t_CO2/t,", 8, "this stream is CO2"),
        ("{name: electricity}", "{name: heat}", 16, "this stream is electricity"),
        ("0.2 t/t,", "0.2 t/t, price: 1 EUR/t,", 8, "both 'price' and 'supplier'"),
        ("kind: feedstock", "kind: byproduct", 8, "only a stream that enters"),
        ("per_product: 0.2 t/t, supplier", "supplier", 8, "none of rate, per_product"),
        ("  wind:\n", "  wind:\n    delivery: {legs: {cable: {loss: 100 %}}}\n", 18, "below 1"),
        ("  wind:\n", "  wind:\n    delivery: {legs: {hydrogen: {loss: 1 %}}}\n", 18, "the id 'hydrogen' is used"),
        ("  wind:\n", "  wind:\n    delivery: {legs: {plant: {loss: 1 %}}}\n", 18, "the main plant"),
        ("power: {kind: utility, per_product: 50 MWh/t", "x: {kind: utility, per_product: 5 t/t", 16, "in MWh/a"),
        ("0.2 t/t,", "0 t/t,", 11, "nothing is bought"),
        ("wind", "plant", 17, "the main plant"),
        ("400 EUR_2023/(MWh/a)", "400 kg", 21, "unit"),
    ],
)
def test_bad_input_gets_one_error_at_its_line(old, new, line, said):
    errors = refusal("run", write(CHAIN.replace(old, new)))
    assert said in " ".join(errors.split())
    assert errors.count("error:") == 1
    assert line is None or f"plant.yaml:{line}:" in errors


def test_dry_mass_is_not_sold_as_wet(chain):
    changes = (
        "suppliers.hydrogen.product={name: wood, rate: 1000 t_dry/a}",
        "streams.h2={name: wood, per_product: 0.2 t_wet/t}",
    )
    assert "this stream is wet mass" in refusal("run", chain, *sets(*changes))


def test_an_unused_supplier_gets_a_warning():
    file = write(CHAIN.replace("supplier: wind", "price: 40 EUR/MWh"))
    assert warning_codes(file) == ["unused"]
    assert means(file)["lcop"] == approx(700)
    assert set(warning_codes(write(CHAIN), "product=null")) == {"unused"}


def random_plant(pick, name, bought):
    size = {
        "reference_cost": f"{pick(1, 50)} MEUR_2020",
        "reference_scale": "= 0.7 * product.rate",
        "scale": "= product.rate",
    }
    streams = {
        "fuel": {
            "kind": "utility",
            "per_product": f"{pick(0, 3)} MWh/t",
            "price": "40 EUR/MWh",
            "emission_factor": f"{pick(10, 300)} g/kWh",
        }
    }
    streams |= {
        other: {"kind": "feedstock", "per_product": f"{pick(0.1, 2)} t/t", "supplier": other} for other in bought
    }
    blocks = {
        "method": "cestea" if pick(0, 1) < 0.3 else "annuity",
        "economics": {"interest_rate": f"{pick(2, 12)} %", "lifetime": f"{round(pick(10, 30))} a"},
        "product": {"name": name},
        "equipment": {"unit": {"plant_type": "fluid", "scaling_factor": 0.7, **size}},
        "streams": streams,
    }
    if pick(0, 1) < 0.5:
        blocks["product"]["allocation"] = "mass"
        streams["side"] = {"kind": "coproduct", "per_product": f"{pick(0.1, 1)} t/t"}
    if pick(0, 1) < 0.6:
        leg = {
            "distance": f"{pick(1, 9000)} km",
            "rate": "0.01 EUR/(t*km)",
            "loss": f"{pick(0, 30)} %",
            "emission_factor": "9 g/(t*km)",
        }
        blocks["delivery"] = {"legs": {f"from_{name}": leg}}
    return blocks


@pytest.mark.parametrize("seed", range(6))
def test_a_chain_equals_its_plants_run_one_by_one(seed):
    generator, names = random.Random(seed), ["a", "b", "c", "main"]

    def pick(low, high):
        return round(generator.uniform(low, high), 2)

    plants = {
        name: random_plant(pick, name, [other for other in names[:at] if other == names[at - 1] or pick(0, 1) < 0.5])
        for at, name in enumerate(names)
    }
    plants["main"]["product"]["rate"] = "50 kt/a"
    whole = means(plant(suppliers={name: plants[name] for name in names[:-1]}, **plants["main"]))
    offers = {}
    for name, blocks in plants.items():
        if name != "main":
            blocks["product"]["rate"] = f"{whole[f'suppliers.{name}.production']!r} t/a"
        for bought in blocks["streams"].values():
            bought |= offers.get(bought.pop("supplier", None), {})
        alone = means(plant("alone.yaml", **blocks))
        cost, emitted = (
            alone.get(*pair)
            for pair in (("delivered_cost", alone["lcop"]), ("delivered_carbon_intensity", alone["carbon_intensity"]))
        )
        offers[name] = {"price": f"{cost!r} EUR/t", "emission_factor": f"{emitted!r} t/t"}
    assert whole.get("delivered_cost", whole["lcop"]) == approx(cost)
    assert sum(links(whole).values()) == approx(cost)
    assert sum(links(whole, "chain_emissions").values()) == approx(emitted)
    for name in names[:-1]:
        bought = sum(value for line, value in whole.items() if line.endswith(f"flow.{name}"))
        assert whole.get(f"suppliers.{name}.delivered_amount", whole[f"suppliers.{name}.production"]) == approx(bought)

"""Legs and co-products against hand calculations. The plant makes 1,000 t/a at 150 EUR/t."""

import random

import pytest
from helpers import SIMPLE, cestea, data, means, refusal, result, sets, warning_codes, write
from pytest import approx

SHIP = "delivery.legs.ship={distance: 1000 km, rate: 0.01 EUR/(t*km), cost: 2.5 EUR/t, loss: 20 %}"
TRUCK = "delivery.legs.truck={cost: 10 EUR/t, loss: 50 %}"
WAX = "streams.wax={kind: coproduct, per_product: 0.5 t/t, lhv: 20 MJ/kg, price: 100 EUR/t}"
FINANCED = ("finance={tax_rate: 0}", "product.price=500 EUR/t")


@pytest.fixture
def simple():
    return write(SIMPLE)


def notes(file, *overrides):
    return [note["code"] for note in result(file, *overrides)["notes"]]


def test_legs_apply_in_order(simple):
    lines = means(simple, SHIP, TRUCK)
    assert (lines["leg.ship.cost_after"], lines["delivered_cost"], lines["shipping"]) == approx((200, 410, 260))
    assert (lines["chain.plant"], lines["chain.ship"], lines["chain.truck"]) == approx((150, 50, 210))
    assert lines["delivered_amount"] == approx(400)
    assert means(simple, TRUCK, SHIP)["delivered_cost"] == approx(310 / 0.8 + 12.5)


def test_a_cost_beside_the_legs_comes_last(simple):
    lines = means(simple, SHIP, "delivery.cost=7 EUR/t")
    assert (lines["delivered_cost"], lines["chain.delivery"]) == approx((207, 7))


def test_a_delivery_without_legs_is_no_chain(simple):
    lines = means(simple, "delivery.cost=7 EUR/t")
    assert lines["delivered_cost"] == approx(157)
    assert not [name for name in lines if name.startswith(("chain", "leg"))]


@pytest.mark.parametrize(
    ("factor", "added"), [("30 g/(t*km)", 0.03), ("20 kg/t", 0.02), ("3.6 g/(MWh*km)", 0.02), (0, 0)]
)
def test_a_leg_adds_its_emissions_and_its_loss(simple, factor, added):
    changes = ("product.lhv=20 MJ/kg", "streams.power.emission_factor=400 g/kWh", SHIP)
    lines = means(simple, *changes, f"delivery.legs.ship.emission_factor={factor}")
    assert (lines["carbon_intensity"], lines["delivered_carbon_intensity"]) == approx((0.4, 0.5 + added))


def test_a_charge_by_year_is_weighted_by_what_is_shipped(simple):
    """A third of the output pays 30 EUR/t, and the rest nothing."""
    rate = "product.rate={by_year: {1: 1 t/h, 6: 2 t/h}, interpolate: steps}"
    leg = "delivery.legs.ship.cost={by_year: {1: 30 EUR/t, 6: 0 EUR/t}, interpolate: steps}"
    lines = means(
        simple, rate, "delivery.legs.ship={loss: 0}", leg, "finance={tax_rate: 0}", "product.price_at=delivery"
    )
    assert lines["shipping"] == approx(10)
    assert lines["msp"] == approx(lines["delivered_cost"])


def test_the_factor_of_a_mode_counts_only_beside_others(simple):
    truck = "delivery.legs.road={transport: liquid_fuel_truck, distance: 100 km}"
    assert "carbon_intensity" not in means(simple, truck)
    assert means(simple, truck, "streams.power.emission_factor=0")["delivered_carbon_intensity"] > 0


def test_lost_co2_is_released(simple):
    feed = "streams.feed={kind: feedstock, per_product: 1 t/t, formula: CO2, carbon: air, price: 0 EUR/t}"
    lines = means(simple, "product.formula=CO2", "product.carbon=stored", feed, SHIP)
    assert (lines["emissions"], lines["delivered_emissions"]) == approx((-1000, -800))


def test_the_price_applies_at_the_gate_or_on_delivery(simple):
    """Ten years without interest or tax, less the investment."""
    assert means(simple, SHIP, *FINANCED)["npv"] == approx(10 * (500_000 - 50_000) - 1e6)
    assert "ex-works" in notes(simple, SHIP, *FINANCED)
    assert "ex-works" not in notes(simple, SHIP, *FINANCED, "product.price_at=gate")
    lines = means(simple, SHIP, TRUCK, *FINANCED, "product.price_at=delivery")
    assert lines["npv"] == approx(10 * (400 * 500 - 50_000 - 800 * 12.5 - 400 * 10) - 1e6)
    assert lines["msp"] == approx(410)


def test_abatement_is_compared_where_the_price_applies(simple):
    replaces = (
        "product.replaces={emission_factor: 1 t/t, price: 100 EUR/t}",
        "streams.power.emission_factor=400 g/kWh",
    )
    assert means(simple, SHIP, *replaces)["abatement_cost"] == approx(50 / 0.6)
    assert "ex-works" in notes(simple, SHIP, *replaces)
    assert means(simple, SHIP, *replaces, "product.price_at=delivery")["abatement_cost"] == approx(100 / 0.5)


def test_a_mode_from_the_library_fits_a_product_in_any_unit(simple):
    ship = "delivery.legs.ship={transport: methanol_ship, distance: 10000 km}"
    by_mass = means(simple, ship, "product.lhv=19.93 MJ/kg")["leg.ship.charge"]
    by_energy = means(simple, ship, "product.rate=1 MW")["leg.ship.charge"]
    assert by_energy == approx(by_mass * 3.6 / 19.93, rel=2e-3)
    assert warning_codes(simple, ship, "product.formula=NH3") == ["cargo"]


@pytest.mark.parametrize(
    ("change", "said"),
    [
        ("delivery.legs.ship={distance: 10 km}", "no cost and no loss"),
        ("delivery.legs.ship={rate: 1 EUR/(t*km)}", "'distance' is missing"),
        ("delivery.legs.ship={loss: 5}", "did you mean 5 %"),
        ("delivery.legs.ship={loss: -1 %}", "at least 0"),
        ("delivery.legs.ship={cost: 1 EUR/MWh}", "the product is measured in t/a"),
        ("delivery.legs.ship={distance: 1 km, rate: 1 EUR/t}", "delivery.legs.ship.rate"),
        ("delivery.legs.ship={distance: 1 km, emission_factor: 1 EUR/t}", "mass of CO2e"),
        ("delivery.legs.ship={emission_factor: 30}", "no unit"),
        ("product.price_at=delivery", "the plant has none"),
        (WAX, "needs a rule"),
    ],
)
def test_bad_input(simple, change, said):
    assert said in " ".join(refusal("run", simple, *sets(change)).split())


@pytest.mark.parametrize(("rule", "share"), [("mass", 2 / 3), ("energy", 0.8), ("value", 500 / 550)])
def test_a_coproduct_takes_its_share_and_earns_its_price(simple, rule, share):
    lines = means(simple, WAX, "product.lhv=40 MJ/kg", f"product.allocation={rule}", *FINANCED)
    assert (lines["tcop"], lines["lcop"]) == approx((150_000, 150 * share))
    assert lines["coproduct.wax.lcop"] == approx(300 * (1 - share))
    assert sum(value for name, value in lines.items() if name.startswith("section.")) == approx(lines["lcop"])
    assert (lines["npv"], lines["msp"]) == approx((10 * 500_000 - 1e6, 100))


@pytest.mark.parametrize(
    ("rule", "change", "said"),
    [
        ("energy", "streams.wax.lhv=null", "needs the lower heating value of Wax"),
        ("energy", "product.lhv=null", "needs the lower heating value of fuel"),
        ("value", "streams.wax.price=null", "needs the price of Wax"),
        ("value", "streams.wax.price=-5 EUR/t", "negative price"),
        ("mass", "streams.export={kind: coproduct, rate: 1 MW}", "needs the mass of Export"),
    ],
)
def test_a_rule_names_the_product_that_lacks_its_data(simple, rule, change, said):
    changes = (WAX, "product.lhv=40 MJ/kg", "product.price=500 EUR/t", f"product.allocation={rule}", change)
    assert said in " ".join(refusal("run", simple, *sets(*changes)).split())


@pytest.mark.parametrize(("origin", "burnt"), [("fossil", 1), ("air", 0)])
def test_each_product_keeps_the_emissions_of_its_own_use(simple, origin, burnt):
    """Methane and as much oxygen share 400 t of the power's emissions."""
    per_methane = 44.009 / 16.043
    feed = f"streams.co2={{kind: feedstock, per_product: {per_methane} t/t, carbon: {origin}, price: 0 EUR/t}}"
    oxygen = "streams.oxygen={kind: coproduct, per_product: 1 t/t}"
    lines = means(
        simple,
        "product.formula=CH4",
        "product.allocation=mass",
        "streams.power.emission_factor=400 g/kWh",
        feed,
        oxygen,
    )
    assert lines["coproduct.oxygen.carbon_intensity"] == approx(0.2, abs=1e-3)
    assert lines["carbon_intensity"] == approx(0.2 + burnt * per_methane, abs=1e-3)


@pytest.mark.parametrize("seed", range(6))
def test_allocation_conserves_cost_and_emissions(simple, seed):
    pick, rule = random.Random(seed).uniform, ("energy", "mass", "value")[seed % 3]
    changes = [
        "product.formula=CH3OH",
        "product.price=400 EUR/t",
        f"product.allocation={rule}",
        "economics.interest_rate=6 %",
    ]
    changes.append(
        f"streams.gas={{kind: feedstock, rate: {pick(0.2, 3)} t/h, formula: CH4, carbon: fossil, price: 9 EUR/t}}"
    )
    changes.append(f"streams.ash={{kind: byproduct, rate: 1 t/h, price: {pick(0, 9)} EUR/t, emission_factor: 0.1 t/t}}")
    amounts = {
        "a": f"rate: {pick(0.1, 2)} t/h, formula: C2H6",
        "b": f"per_product: {{by_year: {{1: 0.1 t/t, 9: {pick(0, 2)} t/t}}}}",
    }
    for name, amount in amounts.items():
        changes.append(
            f"streams.{name}={{kind: coproduct, {amount}, lhv: {pick(20, 45)} MJ/kg, price: {pick(50, 900)} EUR/t}}"
        )
    lines = means(simple, *changes)
    for total, figure in (("tcop", "lcop"), ("emissions", "carbon_intensity")):
        others = sum(lines[f"coproduct.{name}.{figure}"] * lines[f"flow.{name}"] for name in amounts)
        assert lines[figure] * lines["production"] + others == approx(lines[total])


def test_a_sweep_follows_the_shares(simple):
    vary = ("--vary", "streams.wax.per_product=0;1 t/t", "--line", "lcop")
    points = data("sweep", simple, *sets(WAX, "product.allocation=mass"), *vary)["points"]
    assert [point["lines"]["lcop"] for point in points] == approx([150, 75])


def test_the_tables(simple):
    changes = sets(WAX, "product.allocation=mass", "product.lhv=40 MJ/kg", SHIP)
    shown = cestea("run", simple, *changes, "--details").prose
    for row in ("Main plant 100.0 72.7 %", "Ship 37.5 27.3 %", "Wax 33.3 % 100 EUR/t", "LCOP 120.0 100.0 EUR/t"):
        assert row in shown


def test_a_stream_may_be_known_only_as_money(simple):
    solvent = "streams.solvent={kind: consumable, annual_cost: 20000 EUR/a}"
    lines = means(simple, solvent, "streams.slag={kind: byproduct, annual_cost: 5000 EUR}")
    assert (lines["vcop"], lines["credits"]) == approx((65_000, -5000))
    assert "flow.solvent" not in lines
    assert "need the stream's amount" in refusal("run", simple, *sets(solvent, "streams.solvent.emission_factor=1 t/t"))
    assert "both 'price' and 'annual_cost'" in refusal("run", simple, *sets("streams.power.annual_cost=1 EUR"))

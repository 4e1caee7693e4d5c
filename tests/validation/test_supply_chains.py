"""Import routes against PTX-BOA, and co-product allocation against BioSTEAM.

The routes' inputs and results are those of the PtX Business Opportunity Analyser 3.0.5, scenario 2030 (medium):
Oeko-Institut, Agora Industry and Agora Energiewende (2024), github.com/agoenergy/ptx-boa, CC BY-SA 4.0.
The allocations are those of BioSTEAM 2.51.19 for two plants of our own.
"""

import csv
import re

import pytest
from helpers import PLANTS, ROOT, cestea, means, plant, result
from pytest import approx


def process(row):
    by_hours = " / economics.full_load_hours" if row["full_load_hours"] else ""
    blocks = {
        "product": {"name": "output"},
        "economics": {key: row[key] for key in ("interest_rate", "lifetime", "full_load_hours") if row[key]},
        "equipment": {
            "unit": {
                "plant_type": "turnkey",
                "scale": f"= product.rate{by_hours}",
                "specific_cost": row["specific_cost"],
            }
        },
        "factors": {"operation_and_maintenance": row["maintenance"] or 0},
        "streams": {},
    }
    for number, (amount, way, source) in enumerate(re.findall(r"([^;]+) (from|at) ([^;]+)", row["inputs"])):
        paid = {"supplier" if way == "from" else "price": source}
        blocks["streams"][f"input_{number}"] = {"kind": "utility", "per_product": amount.strip(), **paid}
    if leg := {key: row[key] for key in ("distance", "rate", "cost", "loss") if row[key]}:
        blocks["delivery"] = {"legs": {"transport": leg}}
    return blocks


def route(number):
    with open(ROOT / "tests" / "data" / "ptx-boa-routes.csv", encoding="utf-8") as table:
        processes = {row["process"]: process(row) for row in csv.DictReader(table) if row["route"] == number}
    main = processes.pop("plant")
    main["product"]["rate"] = "1 TWh/a"
    return plant(method="annuity", basis={"currency": "USD", "year": 2025}, suppliers=processes, **main)


@pytest.mark.parametrize(
    ("number", "expected"), [("01", 127.6811), ("04", 139.3705), ("08", 225.4495), ("09", 310.0557), ("10", 196.6413)]
)
def test_a_route_of_ptx_boa(number, expected):
    lines = means(route(number))
    assert lines.get("delivered_cost", lines["lcop"]) == approx(expected, rel=1e-6)
    assert sum(value for name, value in lines.items() if name.startswith("chain.")) == approx(expected, rel=1e-6)


def test_the_steps_of_the_ammonia_route():
    """PTX-BOA books the cargo that the ship burns upstream, so each of its steps is larger by that share."""
    lines, arriving = means(route("08")), 1.33938706016 / 1.43535379708
    steps = {"wind_and_sun": 87.3002877623, "electrolysis": 64.1057902247, "synthesis": 26.0061658922}
    for name, cost in steps.items():
        assert lines[f"chain.{name}"] == approx(cost * arriving, rel=1e-6)
    assert lines["suppliers.wind_and_sun.production"] == approx(3.04815761817e6, rel=1e-6)
    assert lines["chain_energy.electrolysis"] == approx(1 / (1.4492754 * 1.1111111 + 0.3 * 0.003))


def stream(kind, amount, price, **keys):
    return {"kind": kind, "per_product" if amount.endswith("t/t") else "rate": amount, "price": price, **keys}


FUELS = {
    "economics": {"interest_rate": "8 %", "lifetime": "25 a", "full_load_hours": "8000 h"},
    "factors": {"operation_and_maintenance": "3 %"},
    "product": {"name": "jet fuel", "rate": "12.5 t/h", "lhv": "44.1 MJ/kg", "price": "1900 EUR/t"},
    "equipment": {"plant": {"plant_type": "turnkey", "cost": "420 MEUR"}},
    "streams": {
        "syngas": stream("feedstock", "52 t/h", "310 EUR/t", emission_factor="0.21 t/t"),
        "power": stream("utility", "18 MW", "65 EUR/MWh", emission_factor="120 g/kWh"),
        "naphtha": stream("coproduct", "0.28 t/t", "700 EUR/t", lhv="44.6 MJ/kg"),
        "diesel": stream("coproduct", "5 t/h", "1250 EUR/t", lhv="43.9 MJ/kg"),
    },
}
ESTER = {
    "economics": {"interest_rate": "7 %", "lifetime": "20 a", "full_load_hours": "7800 h"},
    "factors": {"operation_and_maintenance": "4 %"},
    "product": {"name": "biodiesel", "rate": "15 t/h", "lhv": "37.4 MJ/kg", "price": "1150 EUR/t"},
    "equipment": {"plant": {"plant_type": "turnkey", "cost": "48 MEUR"}},
    "streams": {
        "oil": stream("feedstock", "15.3 t/h", "880 EUR/t", emission_factor="1.05 t/t"),
        "alcohol": stream("feedstock", "1.62 t/h", "400 EUR/t", emission_factor="1.9 t/t"),
        "heat": stream("utility", "4.2 MW", "42 EUR/MWh", emission_factor="240 g/kWh"),
        "glycerol": stream("coproduct", "0.104 t/t", "380 EUR/t", lhv="16.1 MJ/kg"),
        "fertilizer": stream("byproduct", "0.24 t/h", "210 EUR/t", emission_factor="0.55 t/t"),
    },
}


@pytest.mark.parametrize(
    ("blocks", "rule", "other", "share", "costs", "intensities"),
    [
        (FUELS, "energy", "naphtha", 0.59476, (1131.61, 1144.44), (0.62235, 0.62941)),
        (FUELS, "mass", "diesel", 0.59524, (1132.53, 1132.53), (0.62286, 0.62286)),
        (FUELS, "value", "diesel", 0.73190, (1392.54, 916.15), (0.76586, 0.50385)),
        (ESTER, "energy", "glycerol", 0.95715, (961.30, 413.82), (1.27741, 0.54990)),
        (ESTER, "mass", "glycerol", 0.90580, (909.72, 909.72), (1.20888, 1.20888)),
        (ESTER, "value", "glycerol", 0.96678, (970.97, 320.84), (1.29026, 0.42635)),
    ],
)
def test_an_allocation_of_biosteam(blocks, rule, other, share, costs, intensities):
    file = plant(method="annuity", **blocks)
    lines = means(file, f"product.allocation={rule}")
    assert lines["allocation.product"] == approx(share, abs=5e-6)
    assert (lines["lcop"], lines[f"coproduct.{other}.lcop"]) == approx(costs, abs=5e-3)
    assert (lines["carbon_intensity"], lines[f"coproduct.{other}.carbon_intensity"]) == approx(intensities, abs=5e-6)
    assert result(file, f"product.allocation={rule}")["warnings"] == []
    beside = means(file, "product.allocation=mass")
    assert beside[f"lcop_by.{rule}"] == approx(costs[0], abs=5e-3)
    assert beside[f"carbon_intensity_by.{rule}"] == approx(intensities[0], abs=5e-6)


def test_shipping_the_hydrogen_costs_what_schorn_found():
    """Schorn et al. 2021, Fig. 13: making methanol from imported hydrogen adds 250 to 316 EUR/t."""
    file = PLANTS / "chains" / "methanol-or-hydrogen.yaml"
    as_methanol, as_hydrogen = means(f"{file}:methanol"), means(f"{file}:hydrogen")
    assert as_methanol["suppliers.hydrogen.lcop"] == approx(1.805, abs=1e-3)  # Eq. A1
    assert 250 < as_hydrogen["lcop"] - as_methanol["delivered_cost"] < 316


@pytest.mark.parametrize("name", ["hydrogen-to-germany", "methanol-or-hydrogen"])
def test_an_example_has_no_warning(name):
    outcome = cestea("validate", PLANTS / "chains" / f"{name}.yaml", "--strict")
    assert outcome.status == 0, outcome.err

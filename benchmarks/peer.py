"""The benchmark's plant for OpenPyTEA, and its timings. Run by compare.py, in a process of its own."""

import json
import sys
import time
from pathlib import Path

import yaml

PLANT = yaml.safe_load(Path(__file__).with_name("plant.yaml").read_text("utf-8"))
CORRELATIONS = {
    "compressor.centrifugal": "centrifugal_compressor",
    "compressor.reciprocating": "reciprocating_compressor",
    "heat_exchanger.u_tube_shell_and_tube": "u_shell_tube_hx",
    "heat_exchanger.floating_head_shell_and_tube": "floating_head_shell_tube_hx",
    "heat_exchanger.u_tube_kettle_reboiler": "u_tube_kettle_reboiler",
    "pressure_vessel.vertical_carbon_steel": "vertical_cs_press_vessel",
    "pressure_vessel.horizontal_carbon_steel": "horizontal_cs_press_vessel",
    "pump.single_stage_centrifugal": "single_stage_centrifugal_pump",
    "tank.floating_roof": "floating_roof_tank",
    "utility.cooling_tower_and_pumps": "cooling_tower_n_pumps",
}
TRIANGULAR, CONSTANT = 5, 1


def number(text: object) -> float:
    value, _, unit = str(text).partition(" ")
    return float(value) / (100 if unit == "%" else 1)


def triangle(path: str, factor: float = 1) -> dict[str, float]:
    low, mode, high = (number(point) * factor for point in PLANT["uncertainty"][path]["triangular"])
    return {"dist_id": TRIANGULAR, "min": low, "loc": mode, "max": high}


def write_inputs(folder: Path) -> None:
    equipment = [
        {
            "name": name,
            "process_type": "Fluids",
            "category": item["correlation"].split(".")[1],
            "param": number(item["scale"]),
            "cost_func": CORRELATIONS[item["correlation"].removeprefix("towler.")] + "_towler_2010",
        }
        for name, item in PLANT["equipment"].items()
    ]
    streams = {
        name: {
            "consumption": number(stream["rate"]) / 365,
            "price": number(stream["price"]),
            "price_uncertainty": triangle(f"streams.{name}.price"),
        }
        for name, stream in PLANT["streams"].items()
    }
    streams["hydrogen"]["consumption_uncertainty"] = triangle("streams.hydrogen.rate", 1 / 365)
    product = {"production": number(PLANT["product"]["rate"]) / 365, "price": number(PLANT["product"]["price"])}
    plant = {
        "plant_name": PLANT["name"],
        "process_type": "Fluids",
        "interest_rate": number(PLANT["economics"]["interest_rate"]),
        "project_lifetime": 25,
        "tax_rate": 0.25,
        "operator_hourly_rate": {"rate": number(PLANT["labor"]["wage"]), "rate_uncertainty": triangle("labor.wage")},
        "variable_opex_inputs": streams,
        "plant_products": {"methanol": product | {"price_uncertainty": triangle("product.price")}},
        "project_uncertainties": {
            "fixed_capital_factor": triangle("economics.capital_factor"),
            "interest_rate": triangle("economics.interest_rate"),
            "fixed_opex_factor": {"dist_id": CONSTANT, "loc": 1},
            "project_lifetime": {"dist_id": CONSTANT, "loc": 25},
        },
    }
    (folder / "equipment.json").write_text(json.dumps({"equipment": equipment}))
    (folder / "plant.json").write_text(json.dumps({"plant": plant}))


def rates(folder: Path) -> dict[str, float]:
    from openpytea import analysis, io

    plant = io.load_plant_config(folder / "plant.json", io.load_equipment_config(folder / "equipment.json"))
    plant.calculate_all()

    def best_rate(count, work):
        return max(count / _seconds(work) for _ in range(3))

    return {
        "samples": best_rate(50_000, lambda: analysis.monte_carlo(plant, num_samples=50_000, random_seed=1)),
        "points": best_rate(
            201, lambda: analysis.sensitivity_data(plant, "variable_opex_inputs.electricity", 0.5, 201)
        ),
    }


def _seconds(work) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


if __name__ == "__main__":
    Path(sys.argv[1], "rates.json").write_text(json.dumps(rates(Path(sys.argv[1]))))

"""What BioSTEAM computes for some of Seider's correlations, in USD at CEPCI 567. It uses nothing of cestea.

python3 -m venv peer && peer/bin/pip install biosteam==2.51.19 thermosteam==0.51.17
peer/bin/python derivations/biosteam_equipment.py > tests/data/seider.biosteam.jsonl

Each line holds the keys of an item, and its cost. Towers are left out: BioSTEAM has them from the 3rd edition.
"""

import json

import biosteam as bst
from biosteam.units import design_tools, heat_exchange

bst.CE = 567
EXCHANGERS = {
    "floating_head": heat_exchange.compute_floating_head_purchase_cost,
    "fixed_head": heat_exchange.compute_fixed_head_purchase_cost,
    "u_tube": heat_exchange.compute_u_tube_purchase_cost,
    "kettle": heat_exchange.compute_kettle_vaporizer_purchase_cost,
}
COMPRESSORS = {"Centrifugal": 2000, "Reciprocating": 5000, "Screw": 300}


def report(correlation: str, scale: str, dollars: float, **keys: object) -> None:
    item = {"correlation": f"seider.{correlation}", "scale": scale, **keys}
    print(json.dumps({"item": item, "dollars": round(dollars, 2)}))


for name, cost in EXCHANGERS.items():
    for area in (1000, 9000):
        report(f"heat_exchanger.{name}", f"{area} ft2", cost(area, bst.CE))
for name, power in COMPRESSORS.items():
    algorithm = bst.units.IsentropicCompressor.baseline_cost_algorithms[name]
    report(f"compressor.{name.lower()}", f"{power} hp", algorithm.cost(power))
for weight in (20_000, 300_000):
    report("vessel.vertical", f"{weight} lb", design_tools.compute_vertical_vessel_purchase_cost(weight))
    report("vessel.horizontal", f"{weight} lb", design_tools.compute_horizontal_vessel_purchase_cost(weight))
for power in (50, 400):
    report("motor.electric", f"{power} hp", design_tools.electric_motor_cost(power))
for count, diameter in ((10, 6), (40, 12)):
    report("tray.sieve", f"{diameter} ft", design_tools.compute_purchase_cost_of_trays(count, diameter), count=count)

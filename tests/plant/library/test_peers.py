"""Each cost beside its peers'. One that lies far from them needs a note that calls it an outlier."""

import re
from collections import defaultdict
from statistics import geometric_mean, median

from helpers import means, plant

from cestea_cli.plant.library.correlations import all_correlations
from cestea_cli.plant.library.entries import library, literature_rows
from cestea_cli.units.quantity import parse_quantity, parse_unit

FAR = 4
TYPICAL_EXPONENT = 0.7
MODULAR = ("electrolyser", "dac")
# Sizes that mean one thing, with a rough figure that converts them to the first one's unit.
SAME_BASIS = {
    "electrolyser": {"power": "1", "electric input": "1", "energy input": "1", "hydrogen output": "52.4 kWh/kg"},
    "agr_amine": {"CO2": "1", "flue gas feed": "4.75 kg/kmol"},  # 12 mol% of CO2, 90 % captured
    "asu": {"oxygen output": "1", "ammonia output": "0.26", "dry biomass": "0.33"},  # oxygen in the air that is split
    "biomass_pretreatment": {"dry biomass": "1", "thermal input": "0.0595 kg/MJ"},
    "gasifier_entrained_flow": {"thermal capacity": "1", "dry biomass": "16.8 MJ/kg", "coal feed": "26 MJ/kg"},
    "haber_bosch": {"ammonia output": "18.9 MJ/kg"},
    "methanol_synthesis": {"methanol output": "1", "methanol capacity": "19.9 MJ/kg"},
    "methanation": {"methane output": "1", "SNG output": "0.4"},
    "plant_smr_hydrogen": {"hydrogen output": "242 kJ/mol"},
    "plant_methanol_from_gas": {"methanol output": "1"},
    "ft_upgrading": {"fuel output": "1", "syngas mass flow": "8 MJ/kg"},
    "hydrotreater": {"fuel output": "1", "oil feed": "35 MJ/kg", "feed": "35 GJ/m3", "capacity": "35 GJ/m3"},
    "compressor": {"power": "1", "rating": "1"},
    "steam_turbine": {"": "1"},
    "biomass_handling": {"": "1"},
    "biomass_conveyor": {"": "1"},
    "olefin_oligomerisation": {"": "1"},
}
PER_YEAR = parse_unit("h/a")


def peer_group(row):
    """The row's peers, and its size in their base units."""
    operation, unit = row["unit_operation"], parse_unit(row["size_unit"])
    size = float(row["size"])
    if unit.power_of("year"):
        size, unit = size / 8000, unit / PER_YEAR
    family = next((name for name in SAME_BASIS if operation.startswith(name)), None)
    for basis, conversion in SAME_BASIS.get(family, {}).items():
        if basis in row["size_basis"]:
            factor, per = parse_quantity(conversion)
            if not (unit.fits(parse_unit("W")) and (unit * per).power_of("energy") == 2):
                size, unit = size * factor, unit * per
            return (family, unit.dimensions), size * unit.factor
    return (operation, row["size_basis"], unit.dimensions), size * unit.factor


def over_peers(levels):
    """Each level over the median of its group."""
    middle = geometric_mean([median(levels.values()), 1 / median(1 / level for level in levels.values())])
    return {name: level / middle for name, level in levels.items()}


def literature_ratios():
    rows = literature_rows()
    supplied = {"scope": "installed", "scaling_factor": TYPICAL_EXPONENT}
    items = {
        name: {"plant_type": "electrolyzer" if "electrolyser" in row["unit_operation"] else "fluid", "library": name}
        | {"scale": f"{row['size']} {row['size_unit']}"}
        | {key: supplied[key] for key in library("equipment")[name].needs}
        for name, row in rows.items()
    }
    lines, groups = means(plant(equipment=items)), defaultdict(dict)
    for name, row in rows.items():
        group, size = peer_group(row)
        is_linear = row["unit_operation"].startswith(MODULAR)
        # The size of a specific cost is nominal, so it stands for a plant of a hundred times that.
        nominal = 100 if "specific_cost" in library("equipment")[name].fields else 1
        groups[group][name] = (
            lines[f"fci.{name}"] * nominal / (size * nominal) ** (1 if is_linear else TYPICAL_EXPONENT)
        )
    return {name: ratio for levels in groups.values() if len(levels) > 1 for name, ratio in over_peers(levels).items()}


def test_a_literature_cost_far_from_its_peers_has_a_note():
    ratios = literature_ratios()
    far = {name for name, ratio in ratios.items() if not 1 / FAR < ratio < FAR}
    noted = {name for name, row in literature_rows().items() if "outlier" in row["note"].lower()}
    assert {name: round(ratios.get(name, 1), 2) for name in far ^ noted} == {}
    assert "devkota_amine" in far
    assert len(ratios) > 140


def words(correlation):
    return set(re.split(r"[._]", correlation.replace("heat_exchanger", "exchanger"))[1:]) - {"and", "tube"}


def test_seiders_correlations_lie_near_towlers_and_turtons():
    """At the middle of its range, each is set beside those of the same equipment and type that hold there."""
    known = {
        name: (parse_unit(found["unit"]), float(found["min"]), float(found["max"]))
        for name, found in all_correlations().items()
        if "min" in found and "max" in found and not {"diameter", "height", "length"} & set(found.get("conditions", ()))
    }
    items, groups = {}, defaultdict(dict)
    for name, (unit, low, high) in [(name, about) for name, about in known.items() if name.startswith("seider.")]:
        size = (low * high) ** 0.5
        for other, (other_unit, *ends) in known.items():
            is_peer = other == name or (len(words(name) & words(other)) > 1 and not other.startswith("seider."))
            if is_peer and other_unit.fits(unit) and ends[0] <= unit.convert(size, other_unit) <= ends[1]:
                groups[name][other] = item = f"item_{len(items)}"
                items[item] = {"plant_type": "fluid", "correlation": other, "scale": f"{size} {unit}"}
    lines = means(plant(method="annuity", equipment=items))
    ratios = {
        name: over_peers({other: lines[f"fci.{item}"] for other, item in peers.items()})[name]
        for name, peers in groups.items()
        if len(peers) > 1
    }
    assert {name: round(ratio, 2) for name, ratio in ratios.items() if not 1 / FAR < ratio < FAR} == {}
    assert len(ratios) > 25

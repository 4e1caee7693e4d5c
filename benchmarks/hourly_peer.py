"""One hourly case in PyPSA with HiGHS, at their defaults. Run by hourly.py, in a process of its own."""

import sys
from pathlib import Path

import hourly_cases as given
import pandas as pd
import pypsa

PROFILES = Path(__file__).parents[1] / "reference_data" / "profiles"


def network_of(case: given.Case) -> pypsa.Network:
    """Power is in MW; hydrogen and methanol are in t/h."""
    profile = pd.read_csv(PROFILES / f"{case.profile}.csv")
    network = pypsa.Network(snapshots=profile.index)
    network.add("Bus", ["power", "hydrogen"])
    for name in case.costs.keys() & given.RENEWABLES.keys():
        network.add("Generator", name, bus="power", p_max_pu=profile[name], **sized(case.costs[name]))
    link = {"bus0": "power", "bus1": "hydrogen", "efficiency": 1 / given.HYDROGEN_DEMAND}
    network.add("Link", "electrolyzer", **link, **sized(case.costs["electrolyzer"]))
    add_grid(network, case, profile)
    add_storage(network, case)
    add_product(network, case)
    return network


def sized(cost: float) -> dict[str, object]:
    return {"p_nom_extendable": True, "capital_cost": cost}


def add_grid(network: pypsa.Network, case: given.Case, profile: pd.DataFrame) -> None:
    if case.grid:
        price = case.flat_price or profile["price [EUR/MWh]"] + given.SURCHARGE
        network.add("Generator", "purchase", bus="power", p_nom=min(case.grid, 1e4), marginal_cost=price)
    if case.sells:
        sale = {"p_min_pu": -1, "p_max_pu": 0, "marginal_cost": profile["price [EUR/MWh]"]}
        network.add("Generator", "sale", bus="power", p_nom=case.grid, **sale)


def add_storage(network: pypsa.Network, case: given.Case) -> None:
    if cost := case.costs.get("hydrogen_storage"):
        network.add("Store", "storage", bus="hydrogen", e_nom_extendable=True, e_cyclic=True, capital_cost=cost)
    if cost := case.costs.get("battery"):
        network.add(
            "StorageUnit",
            "battery",
            bus="power",
            max_hours=given.BATTERY_HOURS,
            efficiency_store=given.ROUND_TRIP**0.5,
            efficiency_dispatch=given.ROUND_TRIP**0.5,
            cyclic_state_of_charge=True,
            **sized(cost * given.BATTERY_HOURS),
        )


def add_product(network: pypsa.Network, case: given.Case) -> None:
    bus = "hydrogen"
    if cost := case.costs.get("synthesis"):
        bus = "methanol"
        network.add("Bus", bus)
        network.add(
            "Link",
            "synthesis",
            bus0="hydrogen",
            bus1=bus,
            bus2="power",
            efficiency=1 / given.SYNTHESIS_HYDROGEN,
            efficiency2=-given.SYNTHESIS_POWER / given.SYNTHESIS_HYDROGEN,
            p_min_pu=given.MIN_LOAD,
            **sized(cost / given.SYNTHESIS_HYDROGEN),
        )
    if case.constant:
        network.add("Load", "delivery", bus=bus, p_set=case.amount / len(network.snapshots))
    else:
        network.add("Generator", "delivery", bus=bus, sign=-1, p_nom=1e3, e_sum_min=case.amount, e_sum_max=case.amount)


if __name__ == "__main__":
    name, answer = sys.argv[1:]
    solved = network_of(given.CASES[name])
    if solved.optimize(solver_name="highs", solver_options={"threads": 1}) != ("ok", "optimal"):
        raise SystemExit("PyPSA found no optimum")
    Path(answer).write_text(str(solved.objective))

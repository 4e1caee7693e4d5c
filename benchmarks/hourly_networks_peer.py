"""The least-cost sizing of any network in PyPSA with HiGHS, at their defaults. hourly.py runs it as a process.

It reads the components as plain data, and writes the yearly cost. Each weather year is a copy of the plant, and the
copies' capacities are tied. It takes what the reference cases have: no per-year emission limit, and no hourly factor.
"""

import json
import sys
from pathlib import Path

import numpy as np
import pypsa
import xarray as xr

SOURCE = "source"
"""A converter is a link from this free bus, so that it is rated by what it makes."""


def add_year(network: pypsa.Network, year: dict, prefix: str, costs: dict[str, float], share: float) -> None:
    def sized(part: dict, per: float = 1.0) -> dict[str, object]:
        return {"p_nom_extendable": True, "capital_cost": costs[part["id"]] * share * per}

    network.add("Bus", [prefix + name for name in (SOURCE, *year["carriers"])])
    network.add("Generator", prefix + SOURCE, bus=prefix + SOURCE, p_nom=1e5)
    for carrier in year["vent"]:
        network.add("Generator", f"{prefix}vent {carrier}", bus=prefix + carrier, sign=-1, p_nom=1e5)
    for part in year["generators"]:
        bus, factors = prefix + part["carrier"], np.array(part["capacity_factors"])
        network.add("Generator", prefix + part["id"], bus=bus, p_max_pu=factors, **sized(part))
    for part in year["converters"]:
        for at, (width, flows) in enumerate(part["pieces"]):
            ends = {"bus0": prefix + SOURCE}
            for port, (carrier, ratio) in enumerate(flows.items(), 1):
                ends |= {f"bus{port}": prefix + carrier, "efficiency" if port == 1 else f"efficiency{port}": ratio}
            size = sized(part, 0.0 if at else 1.0)
            network.add("Link", f"{prefix}{part['id']} {at}", **ends, p_min_pu=part["min_load"], p_max_pu=width, **size)
    for part in year["stores"]:
        name, bus, root = prefix + part["id"], prefix + part["carrier"], part["efficiency"] ** 0.5
        if part["duration"]:
            losses = {"efficiency_store": root, "efficiency_dispatch": root, "standing_loss": part["loss"]}
            size = sized(part, part["duration"])
            network.add(
                "StorageUnit", name, bus=bus, max_hours=part["duration"], cyclic_state_of_charge=True, **losses, **size
            )
        else:
            cost = costs[part["id"]] * share
            network.add("Store", name, bus=bus, e_nom_extendable=True, e_cyclic=True, capital_cost=cost)
    for part in year["markets"]:
        name, bus = prefix + part["id"], prefix + part["carrier"]
        price, sale_price = (np.array(part[key]) * share for key in ("price", "sale_price"))
        network.add("Generator", name, bus=bus, p_nom=min(part["purchase_limit"], 1e4), marginal_cost=price)
        if part["sale_limit"]:
            sale = {"p_min_pu": -1, "p_max_pu": 0, "marginal_cost": sale_price}
            network.add("Generator", f"{name} sale", bus=bus, p_nom=part["sale_limit"], **sale)
    bus, amount = f"{prefix}product", year["amount"]
    if year["is_constant"]:
        network.add("Load", f"{prefix}delivery", bus=bus, p_set=amount / len(network.snapshots))
    else:
        network.add("Generator", f"{prefix}delivery", bus=bus, sign=-1, p_nom=1e3, e_sum_min=amount, e_sum_max=amount)


def add_constraints(model: object, years: list[dict]) -> None:
    def of(variable: str, name: str) -> object:
        return model[variable].sel(name=name, drop=True)

    for number, year in enumerate(years):
        prefix = f"{number} "
        for part in year["converters"]:
            first = f"{prefix}{part['id']} 0"
            for at in range(len(part["pieces"])):
                if number or at:
                    model.add_constraints(
                        of("Link-p_nom", f"{prefix}{part['id']} {at}") == of("Link-p_nom", f"0 {part['id']} 0")
                    )
            for sign in (1, -1) if part["ramp"] < 1 else ():
                change = of("Link-p", first) - of("Link-p", first).roll(snapshot=1)
                model.add_constraints(sign * change - part["ramp"] * of("Link-p_nom", first) <= 0)
        for part in [*year["generators"], *year["stores"]] if number else ():
            kind = (
                "Generator-p_nom"
                if "capacity_factors" in part
                else "StorageUnit-p_nom"
                if part["duration"]
                else "Store-e_nom"
            )
            model.add_constraints(of(kind, prefix + part["id"]) == of(kind, f"0 {part['id']}"))
        for part in year["markets"]:
            bought = of("Generator-p", prefix + part["id"])
            if part["periods"] is not None:
                periods = xr.DataArray(part["periods"], coords=bought.coords, name="period")
                model.add_constraints(
                    (bought + of("Generator-p", f"{prefix}{part['id']} sale")).groupby(periods).sum() <= 0
                )
            if limit := part["emission_limit_per_product"]:
                model.add_constraints(bought.sum() * part["emission_factors"][0] <= limit * year["amount"])


if __name__ == "__main__":
    case, answer = json.loads(Path(sys.argv[1]).read_text()), Path(sys.argv[2])
    network = pypsa.Network(snapshots=range(case["years"][0]["hours"]))
    for number, year in enumerate(case["years"]):
        add_year(network, year, f"{number} ", case["costs"], 1 / len(case["years"]))
    add_constraints(network.optimize.create_model(), case["years"])
    if network.optimize.solve_model(solver_name="highs", solver_options={"threads": 1}) != ("ok", "optimal"):
        raise SystemExit("PyPSA found no optimum")
    answer.write_text(str(network.objective))

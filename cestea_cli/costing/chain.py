"""The build-up of a supply chain: what each supplier, leg and the plant add to the cost and to the emissions.

A link's figure is what it adds to a unit of its own product, times the amount of that product in a unit of the final
one. That amount leaves out the losses on legs, because lost product is charged to the leg that loses it.
"""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise

from cestea_cli.costing.checks.balances import energy_supplied
from cestea_cli.costing.costed_plant import CostedPlant
from cestea_cli.costing.opex.streams import INCOMING, Supply
from cestea_cli.costing.product import Product
from cestea_cli.ledger.expression import Expr, constant, maximum, total
from cestea_cli.plant.values.labels import label_of
from cestea_cli.units.quantity import parse_unit
from cestea_cli.units.unit import ONE

MAIN = "plant"
_LOSSES = "product that is lost on a leg is charged to that leg"


@dataclass
class _Member:
    """A plant of the chain. `demand` is the amount of its product in one unit of the final product."""

    id: str
    plant: CostedPlant
    product: Product
    demand: Expr

    @property
    def supplies(self) -> list[Supply]:
        return [stream.supply for stream in self.plant.streams if stream.supply is not None]

    @property
    def links(self) -> list[tuple[str, str]]:
        """The id and the label of the plant itself, and then of each of its legs."""
        label = "Main plant" if self.id == MAIN else label_of(self.id)
        legs = [(self._leg_id(leg.id), leg.name) for leg in self.product.legs]
        return [(self.id, label), *legs]

    def _leg_id(self, name: str) -> str:
        """A delivery's own cost and rate have no id, so that of a supplier is named after it."""
        return name or ("delivery" if self.id == MAIN else f"{self.id}_delivery")


def write_chain(plant: CostedPlant) -> None:
    """Write the lines `chain.<id>`, `chain_emissions.<id>` and `chain_energy.<id>`, upstream first.

    A supplier that only makes the product replaced is no link.
    """
    assert plant.product is not None
    ledger, product, members = plant.ledger, plant.product, _members(plant)
    _check_ids(members)
    costs = _build_up(members, lambda made: made.costs)
    emissions = _build_up(members, lambda made: [] if made.footprint is None else made.footprint.steps)
    if product.footprint is not None:
        emissions[MAIN] = emissions[MAIN] + product.footprint.in_use
    if "delivered_carbon_intensity" in ledger:
        ledger.key_figures.append(ledger["delivered_carbon_intensity"])
    energy = _energy_left(members)
    for member in members:
        for name, label in member.links:
            ledger.add(f"chain.{name}", product.in_first_unit(costs[name]), None, label, _LOSSES).mark(owner=name)
            if name in emissions:
                unit = ledger["carbon_intensity"].unit
                ledger.add(f"chain_emissions.{name}", emissions[name], unit, f"{label}, emissions", _LOSSES)
            if name in energy:
                left = ledger.add(f"chain_energy.{name}", energy[name], ONE, f"{label}, energy left")
                left.mark(owner=name, higher_is_better=True).may_be_undefined = True


def _members(plant: CostedPlant) -> list[_Member]:
    """Return the plants that the product depends on, upstream first, with the demand on each."""
    members, demands = [], defaultdict[str, list[Expr]](list, {MAIN: [constant(1)]})
    for name, each in [(MAIN, plant), *reversed(plant.suppliers.items())]:
        if name not in demands or each.product is None:
            continue
        demand: Expr = total(demands[name])
        if name != MAIN:
            label = f"Amount of {each.product.name} per unit of product, without losses"
            demand = plant.ledger.add(f"chain_demand.{name}", demand, None, label).mark(owner=name)
        members.append(member := _Member(name, each, each.product, demand))
        for supply in member.supplies:
            demands[supply.id].append(demand * member.product.unit_cost(supply.amount))
    return members[::-1]


def _check_ids(members: list[_Member]) -> None:
    taken = {member.id for member in members}
    for member in members:
        for (name, _), leg in zip(member.links[1:], member.product.legs, strict=True):
            if name in taken:
                other = "the main plant" if name == MAIN else "a supplier or another leg"
                raise leg.block.error(None, "duplicate", f"the id '{name}' is used by {other}", "choose another id")
            taken.add(name)


def _build_up(members: list[_Member], steps_of: Callable[[Product], Sequence[Expr]]) -> dict[str, Expr]:
    """Return what each link adds to a figure. `steps_of` gives that figure per unit at the gate and after each leg."""
    added = {}
    for member in members:
        if not (steps := steps_of(member.product)):
            continue
        bought = [
            member.product.unit_cost(supply.amount) * upstream[-1]
            for supply in member.supplies
            if (upstream := steps_of(supply.product))
        ]
        # The emissions may have no step for a delivery's own cost, which emits nothing.
        ends = [total(bought, steps[0].unit), *steps, steps[-1]][: len(member.links) + 1]
        for (name, _), (before, after) in zip(member.links, pairwise(ends), strict=True):
            added[name] = member.demand * (after - before)
    return added


def _energy_left(members: list[_Member]) -> dict[str, Expr]:
    """Return for each link the energy of its product over all the energy that has entered the chain to make it.

    A product cannot contain more energy than was used for it. Any excess is the plant's own generation.
    """
    left, used = dict[str, Expr](), dict[str, Expr]()
    for member in members:
        product, content = member.product, member.product.energy_content
        energy = total(_energy_inputs(member.plant, used), parse_unit("MWh/a"))
        if content is None:
            steps = [product.unit_cost(energy)]
        else:
            # Whatever the rule for costs, the products share the energy by what they contain.
            others = (
                each.substance.identified().energy(each.amount)
                for each in member.plant.streams
                if each.kind == "coproduct"
            )
            made = total([content * product.production, *(other for other in others if other is not None)], energy.unit)
            steps = [content * maximum(1, energy / made)]
        for leg in product.legs:
            arriving = steps[-1] / (1 - leg.loss)
            steps.append(arriving if leg.energy is None else arriving + leg.energy)
        used[member.id] = steps[-1]
        if content is not None:
            left |= {name: content / step for (name, _), step in zip(member.links, steps, strict=True)}
    return left


def _energy_inputs(plant: CostedPlant, used: Mapping[str, Expr]) -> list[Expr]:
    """Return the yearly energy that a plant takes in, with all that its suppliers used."""
    inputs = [
        stream.substance.identified().energy(stream.amount)
        if stream.supply is None
        else stream.supply.amount * used[stream.supply.id]
        for stream in plant.streams
        if stream.kind in INCOMING
    ]
    for exchange in [] if plant.operation is None else plant.operation.exchanges():
        inputs.append(energy_supplied(exchange))
    return [energy for energy in inputs if energy is not None]

"""The hourly operation's totals, as `run` shows them."""

from typing import TYPE_CHECKING

from cestea_cli.costing.costed_plant import CostedPlant
from cestea_cli.ledger.lines import Line
from cestea_cli.views.blocks import Cell, Figure, Page, Table
from cestea_cli.views.numbers import Scale, percent, scale_for

if TYPE_CHECKING:
    from cestea_cli.costing.hourly_operation.lines import HourlyOperation

_WHOLE = Scale(1, "", 0)
_PART_NAMES = {
    "battery": "Battery",
    "electrolyzer": "Electrolyzer",
    "hydrogen_storage": "Hydrogen storage",
    "synthesis": "Synthesis",
}


def energy_scale(largest: float) -> Scale:
    """Return the scale in which to show amounts of energy that are given in MWh."""
    divisor, unit = (1000, "GWh") if largest >= 10_000 else (1, "MWh")
    return scale_for([largest / divisor], f"{unit}/a")._replace(divisor=divisor, unit=unit)


def operation_blocks(plant: CostedPlant) -> Page:
    return [] if plant.operation is None else [_totals(plant, plant.operation)]


def _totals(plant: CostedPlant, operation: "HourlyOperation") -> Table:
    """The two columns of energy have one sum: a battery counts by what it loses."""
    lines = {line.name.removeprefix("operation."): line for line in operation.lines()}
    sized = operation.parts.sized
    supplies = [f"{name}.available" for name in operation.parts.generators] + ["grid.purchased"]
    scale = energy_scale(sum(lines[name].mean for name in supplies if name in lines))
    headers = ["", "capacity", f"supplies, {scale.unit}/a", f"uses, {scale.unit}/a", "full-load hours"]
    table = Table("Operation", headers, "<>>>>", caption=_caption(plant, lines))

    def add(label: str, capacity: str, energy: str, hours: str = "") -> None:
        amount = _figure(lines.get(energy), scale)
        size = plant.ledger.lines.get(f"operation.{capacity}")
        table.add(
            label,
            "" if size is None else Figure(plant.ledger.show(size), size.name),
            *((amount, "") if energy in supplies else ("", amount)),
            _figure(lines.get(hours), _WHOLE),
        )

    def add_part(label: str, name: str, energy: str) -> None:
        add(label, f"{name}.capacity", f"{name}.{energy}", f"{name}.full_load_hours")

    for name in operation.parts.generators:
        add_part(sized[name].name, name, "available")
    if "grid.purchased" in lines:
        add("Bought", "grid.capacity", "grid.purchased")
    for name in [name for name in _PART_NAMES if name in sized]:
        add_part(_PART_NAMES[name], name, "loss" if name == "battery" else "consumption")
    if "grid.sold" in lines:
        add("Sold", f"grid.{'sale_' * ('sale_capacity' in operation.parts.grid)}capacity", "grid.sold")
    if "curtailment" in lines:
        add(f"Curtailed ({percent(lines['curtailment_share'].mean)})", "", "curtailment")
    return table


def _figure(line: Line | None, scale: Scale) -> Cell:
    return "" if line is None else Figure(scale(line.mean), line.name)


def _caption(plant: CostedPlant, lines: dict[str, Line]) -> str:
    def mean_price(money: str, energy: str) -> str:
        unit, price = f"{plant.ledger.currency}/MWh", lines[money].mean / lines[energy].mean
        return scale_for([price], unit, digits=3).with_unit(price)

    sentences = []
    if "grid.purchased" in lines and lines["grid.purchased"].mean:
        sentences.append(f"Power is bought at {mean_price('grid.purchase_cost', 'grid.purchased')} on average.")
    if "grid.sold" in lines and lines["grid.sold"].mean:
        sentences.append(f"It is sold at {mean_price('grid.sale_revenue', 'grid.sold')}.")
    if "battery.loss" in lines:
        sentences.append("The battery's energy is what it loses.")
    return " ".join(sentences)

"""Sizing: from process data to an item's scale and number of units. reference_data/sizing.yaml has the equations."""

from collections.abc import Callable
from dataclasses import dataclass

from cestea_cli.costing.reference_formulas import write_model
from cestea_cli.diagnostics import BadValueError, InputError, suggest
from cestea_cli.ledger.expression import Expr
from cestea_cli.ledger.lines import Line
from cestea_cli.plant import data_files
from cestea_cli.plant.values.input_block import InputBlock
from cestea_cli.units.unit import Unit


@dataclass
class Sizing:
    block: InputBlock
    lines: dict[str, Line]
    scales: list[str]
    curves: Callable[[], dict[str, list[tuple[float, float]]]] | None = None

    def scale_for(self, unit: Unit, measure: str) -> Expr:
        """Return the size that fits a source's unit. The source's measure decides between height and diameter."""
        fitting = [name for name in self.scales if self.value(name).fits(unit)] or self.scales
        return self.value(next((name for name in fitting if name in measure.lower()), fitting[0]))

    def offers(self, name: str) -> bool:
        return name in self.lines or name in self.block

    def value(self, name: str) -> Expr:
        return self.lines[name] if name in self.lines else self.block.number(name)


class Sizings:
    """Sizes an item when it is first asked for, since any formula may name a line such as `sizing.pump.power`."""

    def __init__(self, root: InputBlock) -> None:
        self.root = root
        self._done: dict[str, Sizing | None] = {}
        self._in_progress: set[str] = set()

    def of(self, item: InputBlock) -> Sizing:
        if item.id in self._in_progress:
            raise BadValueError(
                "formula", f"the sizing of '{item.id}' depends on itself", "remove the circular reference"
            )
        if item.id not in self._done:
            self._done[item.id] = None
            self._in_progress.add(item.id)
            with item.inputs.findings.collecting():
                self._done[item.id] = self._write(item)
            self._in_progress.remove(item.id)
        if (sizing := self._done[item.id]) is None:
            raise InputError
        return sizing

    def _write(self, item: InputBlock) -> Sizing:
        kind = next(iter(item.section("sizing").node), "")
        block, prefix = item.section("sizing").section(kind), f"sizing.{item.id}"
        if kind == "heat_network":
            from cestea_cli.costing.sizing.heat_network import SCALES, write_heat_network

            targets, curves = write_heat_network(block, prefix)
            return Sizing(block, targets, SCALES, curves)
        models, lines = data_files.entries("sizing"), dict[str, Line]()
        for name in filter(None, (kind, models[kind].get("then"))):
            write_model(models[name], block, prefix, lines)
        return Sizing(block, lines, models[kind]["scales"])

    def line(self, name: str) -> Expr:
        item, _, key = name.removeprefix("sizing.").partition(".")
        equipment = self.root.section("equipment")
        if "sizing" not in equipment.node.block(item):
            raise BadValueError("formula", f"there is no sized item '{item}'", suggest(item, equipment.node))
        lines = self.of(equipment.section(item)).lines
        if key not in lines:
            raise BadValueError("formula", f"unknown name '{name}'", suggest(key, lines))
        return lines[key]

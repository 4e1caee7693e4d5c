"""Resolving the names in a plant's formulas."""

from collections.abc import Callable

from cestea_cli.ledger.expression import Expr
from cestea_cli.plant.over_time.timeline import Timeline
from cestea_cli.plant.reading.nodes import Block
from cestea_cli.plant.reading.overrides import report_similar_ids
from cestea_cli.plant.reading.schema import load_schema
from cestea_cli.plant.values.chemistry import heating_value, known_fuel
from cestea_cli.plant.values.fields import Field
from cestea_cli.plant.values.input_block import InputBlock
from cestea_cli.plant.values.inputs import Inputs
from cestea_cli.units.qualifiers import by_heating_value


class Names:
    """`on_demand` holds, by the first part of a name, the writers of lines that any formula may ask for."""

    def __init__(self, root: Block, inputs: Inputs) -> None:
        self.inputs = inputs
        self.root = InputBlock(root, "", load_schema("plant"), root.place, inputs, self.resolve)
        report_similar_ids(root, self.root.schema, inputs.findings)
        inputs.basis.replacement = self._exchange_rate
        inputs.timeline = self.timeline = Timeline(self.root)
        inputs.read_by_year = _read_by_year
        self.on_demand: dict[str, Callable[[str], Expr]] = {}

    def _exchange_rate(self, name: str) -> Expr | None:
        block, pair, year = name.split(".")
        return self.root.section(block).section(pair).optional(year)

    def resolve(self, name: str) -> Expr:
        """Return a parameter, a line that is written on demand, or the input at a path."""
        if name in self.inputs.parameters:
            return self.root.section("parameters").number(name)
        keys = name.split(".")
        if keys[0] in self.on_demand:
            return self.on_demand[keys[0]](name)
        if keys[-1] not in ("lhv", "hhv") or len(keys) == 1:
            return self.root.follow(keys)
        owner = self.root.holder_of(keys)
        formula = owner.text("formula", "")
        value = heating_value(owner, keys[-1], formula) if known_fuel(formula) else self.root.follow(keys)
        return value.relabel(by_heating_value(value.unit, [keys[-1].upper()]))


def _read_by_year(block: InputBlock, key: str, field: Field | None) -> Expr:
    from cestea_cli.plant.over_time.points import read_by_year

    return read_by_year(block, key, field)

"""Comparing lines with values that a user writes: expectations and targets."""

import math
from typing import NamedTuple

from cestea_cli.costing.product import Product
from cestea_cli.diagnostics import BadValueError, Place, located
from cestea_cli.ledger.expression import constant
from cestea_cli.ledger.formula import compile_formula
from cestea_cli.ledger.lines import Line
from cestea_cli.plant.values.input_block import InputBlock
from cestea_cli.units.quantity import parse_quantity, parse_unit
from cestea_cli.units.symbols import with_money


class Expectation(NamedTuple):
    line: str
    min: float | None
    max: float | None
    value: float
    unit: str
    met: bool
    place: Place


def value_like(root: InputBlock, product: Product | None, line: Line, text: str) -> float:
    """Convert a value that the user wrote to a number in a line's unit."""
    if text.startswith("="):
        value = compile_formula(text, root.inputs.formula_context(root.resolve_line))
    else:
        value = root.inputs.literal_to_basis(constant(*parse_quantity(text)))
    own = with_money(line.unit, None)
    if value.unit.power_of("money") and (value.unit / parse_unit("a")).fits(own):
        value = value.relabel(value.unit / parse_unit("a"))
    elif not value.unit.symbols and own.fits(parse_unit("a")):
        value = value.relabel(parse_unit("a"))
    elif (
        product
        and line.local_name.partition(".")[0] in (*product.reported, "chain", "lcop_by")
        and value.unit.power_of("money")
    ):
        bridged = product.substance.convert(value, own)
        value = value if bridged is None else bridged
    if not value.fits(own) and not (value.is_constant and value.value == 0):
        message = f"{line.local_name} is {line.unit.described()}, but this is {value.unit.described()}"
        raise BadValueError("unit", message, f"give it {line.unit.described()}")
    return root.inputs.basis.express(value.to(own), line.unit).mean


def read_expectation(product: Product | None, entry: InputBlock, name: str) -> Expectation:
    entry.inputs.write_line(name)
    line, ends = entry.ledger[name], []
    for key in ("min", "max"):
        with located(entry.place_of(key), entry.path_of(key)):
            ends.append(value_like(entry, product, line, entry.text(key)) if key in entry else None)
    low, high = -math.inf if ends[0] is None else ends[0], math.inf if ends[1] is None else ends[1]
    if low > high:
        raise entry.error("min", "range", "min is above max", "swap them")
    slack = 1e-12 * abs(line.mean)
    met = low - slack <= line.mean <= high + slack
    return Expectation(name, ends[0], ends[1], line.mean, entry.ledger.unit_of(line), met, entry.place)

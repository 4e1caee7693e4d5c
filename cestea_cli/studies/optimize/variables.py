"""What is chosen, and between which bounds."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import ROUND_CEILING, ROUND_FLOOR, Context, Decimal

from cestea_cli.costing.build import build_plant
from cestea_cli.costing.costed_plant import CostedPlant
from cestea_cli.costing.hourly_operation.components import Components
from cestea_cli.diagnostics import Place, input_error, located, suggest
from cestea_cli.hourly.network import PRODUCT
from cestea_cli.ledger.expression import reachable
from cestea_cli.ledger.lines import Line
from cestea_cli.ledger.operations import Value
from cestea_cli.plant.reading.document import Document
from cestea_cli.plant.reading.nodes import Text, place_of
from cestea_cli.plant.reading.schema import canonical
from cestea_cli.studies.evaluator import varied_line, with_inputs_fixed
from cestea_cli.studies.sweep import Range
from cestea_cli.units.quantity import Quantity
from cestea_cli.units.unit import Unit

_DIGITS = 6


def rounded(value: float, up: bool) -> float:
    """Round a value to the digits that are saved.

    >>> rounded(199.90701, up=True), rounded(199.90701, up=False), rounded(0.3, up=True), rounded(0.3, up=False)
    (199.908, 199.907, 0.3, 0.3)
    """
    return float(Context(_DIGITS, ROUND_CEILING if up else ROUND_FLOOR).plus(Decimal(f"{value:.12g}")))


@dataclass(frozen=True)
class Choice:
    """A decision variable, with its values in `unit`.

    If it is a capacity, `part` is the id of its component, and `operation` is the ledger prefix of that plant.
    The plant can make nothing without a part that `is_essential`.
    """

    path: str
    line: Line
    unit: Unit
    low: float
    high: float
    place: Place
    limited_by: tuple[str, str] = ("the range", "the range")
    part: str = ""
    offset: float = 0.0
    factor: float = 1.0
    operation: str = ""
    is_essential: bool = False

    def for_line(self, values: Value) -> Value:
        return values * self.factor + self.offset

    @property
    def now(self) -> float:
        return (self.line.mean - self.offset) / self.factor

    def written(self, value: float) -> str:
        """Return the value as it is saved. Three decimals get a fourth, since they could be read as thousands."""
        number = f"{value:.12g}"
        padding = "0" if len(number.partition(".")[2]) == 3 else ""
        return f"{number}{padding} {self.unit}".strip()


@dataclass
class Choices:
    """`plant` holds each choice as one line. `held` is the capacity that stays to set the plant's size, if one must."""

    plant: CostedPlant
    listed: list[Choice]
    held: str = ""


def decision_variables(
    document: Document,
    keep: Sequence[str],
    ranges: Mapping[str, Range],
    limits_size: Callable[[CostedPlant], bool] = lambda plant: False,
) -> tuple[CostedPlant, Choices]:
    """Return the plant as it is written, which need not be able to run, and its choices.

    `limits_size` says whether a constraint sets the size of a plant that has no rate.
    """
    before = build_plant(document, for_study=True)
    plant = with_inputs_fixed(document, _samples(before, ranges)) if ranges else before
    varied = {path: _varied(plant, path, span) for path, span in ranges.items()}
    hourly = {each.ledger.prefix: each.operation.parts for each in plant.plants if each.operation is not None}
    kept, capacities = {_kept(hourly, argument) for argument in keep}, dict[str, Choice]()
    for parts in hourly.values():
        capacities |= _capacities(plant, parts, kept, varied)
    found = Choices(plant, [*capacities.values(), *(one for path, one in varied.items() if path not in capacities)])
    if not limits_size(plant):
        _hold_the_size(found)
    if not found.listed:
        cause = "the plant has no operation block" if not hourly else "every capacity is kept"
        if found.held:
            cause = f"without product.rate, {found.held} only sets the plant's size"
        fix = "name an input to vary, as PATH=LOW..HIGH"
        raise input_error("usage", f"there is nothing to choose, as {cause}", fix, Place(document.file))
    return before, found


def _samples(plant: CostedPlant, ranges: Mapping[str, Range]) -> dict[str, list[Text]]:
    samples = {}
    for path, (low, high, unit, place) in ranges.items():
        numbers, line = [(low + high) / 2, low, high], plant.ledger.lines.get(path)
        if line is not None and unit.dimensions and unit.money is None and line.fits(unit):
            numbers.insert(0, line.to(unit).mean)
        samples[path] = [Text.at(str(Quantity(number, unit)), place) for number in numbers]
    return samples


def _varied(plant: CostedPlant, path: str, span: Range) -> Choice:
    low, high, unit, place = span
    line = varied_line(plant, path, place)
    with located(place):
        offset, one = (plant.inputs.value_for(path, Quantity(number, unit)) for number in (0, 1))
    return Choice(path, line, unit, low, high, place, offset=offset, factor=one - offset)


def _kept(hourly: Mapping[str, Components], argument: str) -> str:
    """Return the full path of the part that an argument names. It may be just the part's id, like `wind`."""
    paths = [f"{prefix}operation.{name}" for prefix, parts in hourly.items() for name in parts.layout.parts]
    name = argument.strip().removesuffix(".capacity")
    for spelling in (name, canonical(name)):
        found = [path for path in paths if path in (spelling, f"operation.{spelling}")]
        found = found or [path for path in paths if path.endswith(f".{spelling}")]
        if len(found) > 1:
            fix = f"write {' or '.join(found)}"
            raise input_error("path", f"several parts are called '{argument}'", fix, place_of(argument))
        if found:
            return found[0]
    fix = suggest(argument, [f"{path}.capacity" for path in paths]) or "the plant has no operation block"
    raise input_error("path", f"'{argument}' is not a capacity under operation", fix, place_of(argument))


def _capacities(
    plant: CostedPlant, parts: Components, kept: set[str], varied: Mapping[str, Choice]
) -> dict[str, Choice]:
    """Return the choices among one operation's capacities, by path. A range replaces a capacity's own limits."""
    choices, prefix = {}, parts.block.ledger.prefix
    for name in parts.sized:
        line = parts.capacity_line(name)
        line = line if line.name in varied else _deciding_line(plant, parts, name)
        if f"{prefix}operation.{name}" not in kept:
            choice = varied[line.name] if line.name in varied else _capacity(parts, name, line)
            choices[line.name] = replace(
                choice, part=name, operation=prefix, is_essential=name in parts.layout.essential
            )
        elif line.name in varied and line.local_name.startswith("operation."):
            message = f"'{line.name}' is both kept and varied"
            raise input_error("usage", message, "do one of them", varied[line.name].place)
    return choices


def _capacity(parts: Components, name: str, line: Line) -> Choice:
    part = parts.sized[name]
    unit = line.unit if line.is_number else parts.capacity(name).unit
    low, high = (
        part.number(key).to(unit).mean if key in part else default
        for key, default in (("min_capacity", 0.0), ("max_capacity", math.inf))
    )
    limited_by = "min_capacity" if low else "zero", "max_capacity"
    factor = unit.convert(1.0, line.unit)
    return Choice(line.name, line, unit, low, high, part.place_of("capacity"), limited_by, factor=factor)


def _deciding_line(plant: CostedPlant, parts: Components, name: str) -> Line:
    """Return a capacity's line, or the parameter that it only repeats if other lines depend on that one too."""
    capacities = {each: part.ledger[part.path_of("capacity")] for each, part in parts.sized.items()}
    upstream = reachable([plant.ledger[plant.headline]], stop_at=set(capacities.values()))
    return line if (line := parts.capacity_line(name)) in upstream else capacities[name]


def _hold_the_size(choices: Choices) -> None:
    """Keep the converters of the product as they are if nothing else stops a plant of twice the size doing as well."""
    operation = choices.plant.operation
    if operation is None or operation.totals.amount is not None:
        return
    parts, free = operation.parts, {choice.part: choice for choice in choices.listed if not choice.operation}
    layout = parts.layout
    scaling = [name for name in parts.sized if layout.parts[name].kind != "store"]
    if any(name not in free and parts.capacity(name).mean > 0 for name in scaling):
        return
    bounded = {name for name in parts.sized if name not in free or free[name].high < math.inf}
    bounded |= {market.id for market in parts.markets if "capacity" in parts.blocks[market.id]}
    if any(all(part.id in bounded for part in layout.suppliers_of(carrier)) for carrier in layout.needed):
        return
    held = [free[part.id] for part in layout.on(PRODUCT, "converter") if part.id in free]
    choices.listed = [choice for choice in choices.listed if not any(choice is each for each in held)]
    choices.held = " with ".join(choice.path for choice in held)

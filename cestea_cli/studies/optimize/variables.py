"""What is chosen, and between which bounds."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import ROUND_CEILING, ROUND_FLOOR, Context, Decimal

from cestea_cli.costing.build import build_plant
from cestea_cli.costing.costed_plant import CostedPlant
from cestea_cli.costing.hourly_operation.parts import MAKERS, Components
from cestea_cli.diagnostics import Place, input_error, located, suggest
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
    """To the digits that are saved.

    >>> rounded(199.90701, up=True), rounded(199.90701, up=False), rounded(0.3, up=True), rounded(0.3, up=False)
    (199.908, 199.907, 0.3, 0.3)
    """
    return float(Context(_DIGITS, ROUND_CEILING if up else ROUND_FLOOR).plus(Decimal(f"{value:.12g}")))


@dataclass(frozen=True)
class Choice:
    """An input to choose. Its values are in `unit`; `part` names the part of operation whose capacity it is."""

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

    def for_line(self, values: Value) -> Value:
        return values * self.factor + self.offset

    @property
    def now(self) -> float:
        return (self.line.mean - self.offset) / self.factor

    def written(self, value: float) -> str:
        """With a fourth decimal after three, which could be read as thousands."""
        number = f"{value:.12g}"
        return f"{number}{'0' * (len(number.partition('.')[2]) == 3)} {self.unit}".strip()


@dataclass
class Choices:
    """`plant` holds each choice as one line. `held` is the capacity that stays to set the plant's size, if one must."""

    plant: CostedPlant
    listed: list[Choice]
    held: str = ""


def decision_variables(
    document: Document, keep: Sequence[str], ranges: Mapping[str, Range]
) -> tuple[CostedPlant, Choices]:
    """The plant as it is written, which need not be able to run, and its choices."""
    before = build_plant(document, for_study=True)
    plant = with_inputs_fixed(document, _samples(before, ranges)) if ranges else before
    varied = {path: _varied(plant, path, span) for path, span in ranges.items()}
    parts = None if plant.operation is None else plant.operation.parts
    kept = {_kept(parts, argument) for argument in keep}
    capacities = {} if parts is None else _capacities(plant, parts, kept, varied)
    found = Choices(plant, [*capacities.values(), *(one for path, one in varied.items() if path not in capacities)])
    _hold_the_size(found)
    if not found.listed:
        cause = "the plant has no operation block" if parts is None else "every capacity is kept"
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


def _kept(parts: Components | None, argument: str) -> str:
    """The part that a path names. `operation.` and `.capacity` may be left out, and a generator's `generators.`."""
    name = argument.strip().removeprefix("operation.").removesuffix(".capacity")
    known = [] if parts is None else list(parts.sized)
    if parts is not None and name == "grid" and parts.grid.node:
        return name
    if (found := next((each for each in (canonical(name), name, f"generators.{name}") if each in known), None)) is None:
        fix = suggest(argument, [f"operation.{each}.capacity" for each in known]) or "the plant has no operation block"
        raise input_error("path", f"'{argument}' is not a capacity under operation", fix, place_of(argument))
    return found


def _capacities(
    plant: CostedPlant, parts: Components, kept: set[str], varied: Mapping[str, Choice]
) -> dict[str, Choice]:
    """By path. A range takes the place of a capacity's own limits."""
    choices = {}
    for name in parts.sized:
        line = parts.capacity_line(name)
        line = line if line.name in varied else _deciding_line(plant, parts, name)
        if name not in kept:
            choices[line.name] = (
                replace(varied[line.name], part=name) if line.name in varied else _capacity(parts, name, line)
            )
        elif line.name in varied and line.name.startswith("operation."):
            raise input_error(
                "usage", f"'{line.name}' is both kept and varied", "do one of them", varied[line.name].place
            )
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
    return Choice(line.name, line, unit, low, high, part.place_of("capacity"), limited_by, name, factor=factor)


def _deciding_line(plant: CostedPlant, parts: Components, name: str) -> Line:
    """A capacity that only repeats a parameter, on which other lines stand too, is chosen through that parameter."""
    capacities = {each: plant.ledger[part.path_of("capacity")] for each, part in parts.sized.items()}
    beneath = reachable([plant.ledger[plant.headline]], stop_at=set(capacities.values()))
    return line if (line := parts.capacity_line(name)) in beneath else capacities[name]


def _hold_the_size(choices: Choices) -> None:
    """Without a rate, a kept capacity or a limit, a plant of twice the size would do as well or better."""
    operation = choices.plant.operation
    if operation is None or operation.totals.amount is not None:
        return
    parts, free = operation.parts, {choice.part: choice for choice in choices.listed}
    makers = [name for name in MAKERS if name in parts.sized]
    is_kept = any(name not in free and parts.capacity(name).mean > 0 for name in (*makers, *parts.generators))
    bounded = {name for name in parts.sized if name not in free or free[name].high < math.inf}
    has_open_grid = "price" in parts.grid and "capacity" not in parts.grid
    if is_kept or bounded & set(makers) or (bounded >= set(parts.generators) and not has_open_grid):
        return
    choices.listed.remove(free[parts.last])
    choices.held = free[parts.last].path

"""The values that a sweep gives to each path: from `--vary`, or from a table of points."""

import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from cestea_cli import limits
from cestea_cli.diagnostics import BadValueError, Diagnostic, Findings, Place, input_error, located
from cestea_cli.ledger.operations import Value
from cestea_cli.plant.reading.document import Document
from cestea_cli.plant.reading.nodes import Text, place_of
from cestea_cli.plant.reading.overrides import resolve_path
from cestea_cli.units.numbers import headed, with_decimal_mark
from cestea_cli.units.quantity import Quantity, parse_quantity
from cestea_cli.units.unit import ONE, Unit

_DEFAULT_POINTS = 11
_NO_DECIMALS = re.compile(r"\d{3},\d{3,}0\b|\b(19|20)\d\d,(19|20)\d\d\b")
"""Two years, or what would be four decimals of a large number that end in a zero, as in 4000,6000."""


@dataclass
class Axis:
    """Numbers in one `unit`, listed or evenly spaced; or else `words`, each of which rebuilds the plant."""

    path: str
    place: Place
    size: int
    unit: Unit = ONE
    numbers: Value = None
    ends: tuple[float, float] | None = None
    words: list[Text] | None = None

    def at(self, index: Value) -> Value:
        if self.words is not None:
            return np.array([str(word) for word in self.words], dtype=object)[index]
        if self.ends is None:
            return self.numbers[index]
        low, high = self.ends
        return np.where(index == self.size - 1, high, low + index * (high - low) / (self.size - 1))

    def samples(self) -> list[Text]:
        spread = np.unique(np.linspace(0, self.size - 1, 5).astype(int))
        return [Text.at(str(Quantity(number, self.unit)), self.place) for number in self.at(spread).tolist()]

    @property
    def heading(self) -> str:
        return headed(self.path, str(self.unit))


def parse_range(text: str) -> tuple[float, float, Unit]:
    """`LOW..HIGH` in one unit, which either end may carry for both.

    >>> parse_range("20..80 EUR/MWh")[:2], parse_range("1 t..500 kg")[:2]
    ((20.0, 80.0), (1.0, 0.5))
    """
    if text.count("..") != 1 or "..." in text:
        raise BadValueError("usage", f"'{text}' is not a range", "write it like 20..80 EUR/MWh")
    numbers, unit = _in_one_unit([parse_quantity(end) for end in text.split("..")])
    return numbers[0], numbers[1], unit


def _in_one_unit(quantities: list[Quantity]) -> tuple[list[float], Unit]:
    units = list({str(quantity.unit): quantity.unit for quantity in quantities if str(quantity.unit)}.values()) or [ONE]
    has_bare = any(not str(quantity.unit) for quantity in quantities)
    if any(not unit.fits(units[0]) or unit.qualifiers != units[0].qualifiers for unit in units) or (
        has_bare and len(units) > 1
    ):
        message = f"the values are in different kinds of unit: {', '.join(map(str, units))}"
        raise BadValueError("unit", message, "write them in one unit, currency and year")
    if has_bare and str(units[0]) == "%" and any(0 < abs(number) < 1 for number, unit in quantities if not str(unit)):
        raise BadValueError("unit", "a bare fraction beside a percentage has two readings", "write % on every value")
    return [unit.convert(number, units[0]) if str(unit) else number for number, unit in quantities], units[0]


def parse_axis(document: Document, option: str, findings: Findings | None = None) -> Axis:
    place, findings = place_of(option), findings or Findings()
    written, equals, values = (part.strip() for part in option.partition("="))
    if not equals or not values:
        raise input_error("usage", "this is not PATH=VALUES", 'write "PATH=LOW..HIGH:POINTS" or "PATH=A;B;C"', place)
    with located(place):
        keys, schema = resolve_path(document.root, written)
        if "," in values and "=" not in values and ("x-unit" in schema or values[0].isdigit()):
            values = _settle_commas(values, place, findings, document.decimal_mark)
        if "x-unit" in schema and document.decimal_mark:
            values = with_decimal_mark(values, document.decimal_mark)
        elif schema.get("x-unit", "1") != "1":
            _check_points(values, place, findings)
        if ".." not in values or ";" in values or keys == ("method",):
            words = [Text.at(word.strip(), place) for word in values.split(";") if word.strip()]
            return _listed(".".join(keys), "x-unit" in schema, words, place)
        span, colon, count = values.partition(":")
        if colon and not (re.fullmatch(r"\s*\d{1,12}(e\d)?", count, re.ASCII) and float(count) >= 2):
            raise BadValueError("usage", f"'{count}' is not a number of points", "write a whole number from 2 up")
        low, high, unit = parse_range(span)
    axis = Axis(".".join(keys), place, int(float(count)) if colon else _DEFAULT_POINTS, unit, ends=(low, high))
    if "x-unit" not in schema and axis.size <= limits.SWEEP_STRUCTURES:
        axis.words = [Text.at(f"{number:g}", place) for number in axis.at(np.arange(axis.size))]
    elif "x-unit" not in schema:
        raise input_error(
            "limit", f"'{axis.path}' takes at most {limits.SWEEP_STRUCTURES:,} values", "use fewer", place
        )
    return axis


def _settle_commas(values: str, place: Place, findings: Findings, mark: str | None) -> str:
    """A comma that no semicolon or range stands beside may part two values, or belong to one number."""
    listed = re.sub(r"\s*,\s*", ";", values)
    if _NO_DECIMALS.search(values) and ".." not in values:
        message, fix, values = f"'{values}' is read as the list {listed}", "part the values with ;", listed
    elif re.search(r";|\.\.", values):
        return values
    else:
        fix = f"part the values with ; as in {listed}, and write a single number with a decimal point"
        try:
            one = parse_quantity(with_decimal_mark(values, mark) if mark else values)
        except BadValueError:
            raise BadValueError("usage", f"'{values}' is not one number, and commas part no values", fix) from None
        if mark or re.search(r",0\d", values):  # no value of a list starts like the 05 of 0,05
            return values
        message = f"'{values}' is read as the one value {one}, but may mean {listed}"
    findings.add(Diagnostic("ambiguous-number", message, fix, place, severity="warning"))
    return values


def _check_points(values: str, place: Place, findings: Findings) -> None:
    """Warn where every point among the values may mark thousands, as in 4.000..8.000 h."""
    pointed = re.findall(r"\d+\.\d+", values)
    if pointed and all(re.fullmatch(r"[1-9]\d{0,2}\.\d\d0", number) for number in pointed):
        small, large = f"{float(pointed[0]):g}", pointed[0].replace(".", "")
        message = f"'{pointed[0]}' is read as {small}, but may mean {large}"
        findings.add(Diagnostic("ambiguous-number", message, f"write {large} or {small}", place, severity="warning"))


def _listed(path: str, is_number: bool, words: list[Text], place: Place) -> Axis:
    if not words:
        raise BadValueError("usage", "no values are given", "list them like 20;40;60 EUR/MWh")
    if is_number and not any(word.startswith("=") or word[:1].isalpha() for word in words):
        quantities = []
        for word in words:
            with located(word.place, path):
                quantities.append(parse_quantity(word))
        try:
            numbers, unit = _in_one_unit(quantities)
            return Axis(path, place, len(words), unit, np.array(numbers))
        except BadValueError:
            if not all(str(quantity.unit) for quantity in quantities):
                raise
    return Axis(path, place, len(words), words=words)


def read_points(document: Document, file: Path, findings: Findings | None = None) -> list[Axis]:
    """One axis per column, all of the same length. Without `findings` to warn in, a doubt about a cell is an error."""
    from cestea_cli.plant.reading.tables.points import point_columns, read_values

    columns = point_columns(file, findings)
    paths = []
    for column in columns:
        with located(column.heading.place):
            keys, schema = resolve_path(document.root, column.path)
        paths.append((".".join(keys), "x-unit" in schema))
    values = read_values(columns, [is_number for _, is_number in paths], document.decimal_mark, findings)
    axes = []
    for (path, is_number), column, words in zip(paths, columns, values, strict=True):
        with located(column.heading.place):
            axes.append(_listed(path, is_number, words, column.heading.place))
    return axes

"""A line's formula with its numbers, as a tree down to the inputs."""

from collections import Counter, deque
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from cestea_cli.costing.costed import CostedPlant
from cestea_cli.ledger import operations as ops
from cestea_cli.ledger.choice import PICK
from cestea_cli.ledger.expression import Expr
from cestea_cli.ledger.lines import Ledger, Line
from cestea_cli.ledger.printing import (
    ADDITIVE,
    ATOM,
    COMPARISON,
    MULTIPLICATIVE,
    Notation,
    Printed,
    named_in,
    print_expression,
)
from cestea_cli.units.numbers import figure
from cestea_cli.views.blocks import Branch, Outline, Page, Paragraph, View
from cestea_cli.views.formats.json import span_data
from cestea_cli.views.pages.plant_tables import heading

_SIGNS = {"sum": " + ", "subtract": " − ", "multiply": " × ", "divide": " / ", "power": "^"}
_DIGITS = 6


class Step(NamedTuple):
    """One line, explained. An input has a `source`; `formula` and `numbers` are empty for a plain number."""

    line: Line
    value: str
    formula: str
    numbers: str
    source: str
    uses: list[Line]


def _call(node: Expr, args: list[Printed]) -> Printed:
    operation = node.operation
    assert operation is not None
    if operation.name in ops.COMPARISONS:
        return Printed(f" {operation.name} ".join(arg.at_least(ADDITIVE) for arg in args), COMPARISON)
    if operation is ops.ANNUITY:
        rate, growth = args[0].at_least(MULTIPLICATIVE), f"(1 + {args[0].text})^{args[1].at_least(ATOM)}"
        return Printed(
            f"{rate} × {growth} / ({growth} − 1)" if node.args[0].mean else f"1 / {args[1].at_least(ATOM)}",
            MULTIPLICATIVE,
        )
    if operation is ops.GEOMETRIC_SUM:
        closed = f"(1 − {args[0].at_least(ATOM)}^{args[1].at_least(ATOM)}) / (1 − {args[0].text})"
        return args[1] if node.args[0].mean == 1 else Printed(closed, MULTIPLICATIVE)
    if operation is PICK:
        kept = [value.text for allowed, value in zip(node.args[1::3], args[3::3], strict=True) if allowed.mean]
        return Printed(f"mean({', '.join(kept)})")
    if operation.name == "root":
        return Printed("the price that brings the sum of cashflow.discounted to zero")
    return Printed(f"{operation.name}({', '.join(arg.text for arg in args)})")


def _spell(line: Line, ledger: Ledger, show_line: Callable[[Line], Printed]) -> str:
    def atom(node: Expr) -> Printed | None:
        if isinstance(node, Line):
            return show_line(node)
        return _as_number(node, ledger) if node.is_constant else None

    return print_expression(line.args[0], Notation(_SIGNS, atom, _call)).text


def _as_number(node: Expr, ledger: Ledger) -> Printed:
    text = ledger.show(node, _DIGITS)
    return Printed(text, COMPARISON if text.startswith("-") else MULTIPLICATIVE if " " in text else ATOM)


def _short_names(lines: list[Line]) -> dict[Line, str]:
    """A long path by its last key, where no other line of the formula ends the same."""
    endings = {line: line.name.rpartition(".")[2] for line in lines}
    counts = Counter(endings.values())
    is_long = [
        line
        for line in lines
        if len(lines) > 1 and line.name.count(".") > 1 and not line.name.startswith(("basis.", "exchange."))
    ]
    return {line: endings[line] for line in is_long if counts[endings[line]] == 1 and endings[line][:1].isalpha()}


def explain_line(plant: CostedPlant, line: Line) -> Step:
    ledger, span = plant.ledger, plant.ledger.span(line)
    value = ledger.show(line, _DIGITS)
    if span.min < span.max:
        value += f" (min {figure(span.min, _DIGITS)}, max {figure(span.max, _DIGITS)})"
    source = ""
    if line.place is not None:
        source = str(line.place._replace(column=None))
        source = f"default of the {source}" if source.startswith("method ") else source
        source += f", written {line.written}" * (
            line.written.replace(",", "") != value.replace(",", "") and line.place.by_user and not line.args
        )
    if not line.args:
        return Step(line, value, "", "", source, [])
    uses = [used for used in named_in(line) if used is not plant.case]
    names = _short_names(uses)
    formula = _spell(line, ledger, lambda used: Printed(names.get(used, used.name)))
    numbers = _spell(line, ledger, lambda used: _as_number(used, ledger))
    return Step(line, value, formula, "" if numbers in (formula, ledger.show(line, _DIGITS)) else numbers, source, uses)


def _steps(plant: CostedPlant, top: Line, depth: int | None) -> tuple[dict[Line, Step], dict[Line, Line]]:
    """Every line beneath, and the shallowest line that uses each: the one place where it is opened."""
    steps, parents, waiting = {}, {}, deque([(top, 0)])
    while waiting:
        line, level = waiting.popleft()
        steps[line] = explain_line(plant, line)
        for used in steps[line].uses if depth is None or level < depth else ():
            if used not in parents:
                parents[used] = line
                waiting.append((used, level + 1))
    return steps, parents


def explanation_view(plant: CostedPlant, top: Line, depth: int | None) -> View:
    steps, parents = _steps(plant, top, depth)

    def page() -> Page:
        branches = []
        waiting: list[tuple[Line, tuple[bool, ...]]] = [(top, ())]
        while waiting:
            line, guide = waiting.pop()
            step = steps[line]
            label = (
                f": {line.label}"
                if line.label.lower() != line.name.rpartition(".")[2].replace("_", " ") and line.label != line.name
                else ""
            )
            details = [f"= {text}" for text in (step.formula, step.numbers) if text]
            origin = "; ".join(filter(None, (step.source, line.citation)))
            branches.append(
                Branch(guide, f"{line.name} = {step.value}{label}", details + [f"[{origin}]"] * bool(origin))
            )
            opened = [used for used in step.uses if parents.get(used) is line]
            waiting += [(used, (*guide, used is not opened[-1])) for used in reversed(opened)]
        return [
            heading(plant),
            Outline(branches),
            Paragraph("Numbers are at the mean. A line used twice is opened once.", "faint"),
        ]

    def entry(step: Step) -> dict[str, Any]:
        line = step.line
        place = (
            {"file": line.place.file, "line": line.place.line, "origin": line.place.origin, "written": line.written}
            if line.place
            else None
        )
        texts = {"label": line.label, "formula": step.formula, "numbers": step.numbers, "citation": line.citation}
        return span_data(plant.ledger.span(line)) | texts | {"input": place, "uses": [used.name for used in step.uses]}

    def rows() -> Iterator[list[Any]]:
        yield ["line", "label", "min", "mean", "max", "unit", "formula", "numbers", "source", "citation"]
        for line, step in steps.items():
            yield [
                line.name,
                line.label,
                *plant.ledger.span(line),
                step.formula,
                step.numbers,
                step.source,
                line.citation,
            ]

    return View(
        page, lambda: {"line": top.name, "lines": {line.name: entry(step) for line, step in steps.items()}}, rows
    )

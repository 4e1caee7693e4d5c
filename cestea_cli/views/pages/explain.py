"""A line's formula with its numbers, as a tree down to the inputs."""

from collections import deque
from collections.abc import Iterator
from typing import Any, NamedTuple

from cestea_cli.costing.costed_plant import CostedPlant
from cestea_cli.ledger.lines import Line
from cestea_cli.ledger.printing import named_in
from cestea_cli.units.numbers import figure
from cestea_cli.views.blocks import Branch, Outline, Page, Paragraph, View
from cestea_cli.views.formats.json import span_data
from cestea_cli.views.formula_text import DIGITS, formula_texts
from cestea_cli.views.pages.plant_tables import heading

_SCREEN_ROWS, _SCREEN_COLUMNS = 33, 76
_USES_SHOWN, _FORMULA_SHOWN = 16, 130


class ExplanationStep(NamedTuple):
    """One line, explained. An input has a `source`; `formula` and `numbers` are empty for a plain number."""

    line: Line
    value: str
    formula: str
    numbers: str
    source: str
    uses: list[Line]


def explain_line(plant: CostedPlant, line: Line, with_conversions: bool = False) -> ExplanationStep:
    ledger, span = plant.ledger, plant.ledger.span(line)
    value = ledger.show(line, DIGITS)
    if (low := figure(span.min, DIGITS)) != (high := figure(span.max, DIGITS)):
        value += f" (min {low}, max {high})"
    source = ""
    if line.place is not None:
        source = str(line.place._replace(column=None))
        source = f"default of the {source}" if source.startswith("method ") else source
        if line.written.replace(",", "") != value.replace(",", "") and line.place.by_user and not line.args:
            source += f", written {line.written}"
    if not line.args:
        return ExplanationStep(line, value, "", "", source, [])
    uses = [used for used in named_in(line) if used is not plant.case]
    formula, numbers = formula_texts(line, uses, ledger, with_conversions)
    return ExplanationStep(
        line, value, formula, "" if numbers in (formula, ledger.show(line, DIGITS)) else numbers, source, uses
    )


class _Tree(NamedTuple):
    """`parents` gives the shallowest line that uses each: the one place where it is shown."""

    steps: dict[Line, ExplanationStep]
    parents: dict[Line, Line]


def _to_depth(plant: CostedPlant, top: Line, depth: int | None, with_conversions: bool) -> _Tree:
    tree, waiting = _Tree({}, {}), deque([(top, 0)])
    while waiting:
        line, level = waiting.popleft()
        tree.steps[line] = explain_line(plant, line, with_conversions)
        for used in tree.steps[line].uses if depth is None or level < depth else ():
            if used not in tree.parents:
                tree.parents[used] = line
                waiting.append((used, level + 1))
    return tree


def _one_screen(plant: CostedPlant, top: Line) -> tuple[_Tree, list[Line]]:
    """Expand lines from the top down while they fit on a screen. Also return the lines that were not expanded."""
    tree, waiting, closed = _Tree({top: _closed(explain_line(plant, top))}, {}), deque([(top, 0)]), []
    room = _SCREEN_ROWS - _height(tree.steps[top], 0)
    while waiting:
        line, level = waiting.popleft()
        step = explain_line(plant, line)
        new = [used for used in step.uses if used not in tree.steps and not _is_kept_flag(used)]
        shown = sorted(new, key=lambda used: -abs(used.mean))[:_USES_SHOWN] if len(new) > _USES_SHOWN else new
        if len(shown) < len(new) or line is not top:
            step = step._replace(formula=_cut(step.formula), numbers=_cut(step.numbers), uses=shown)
        children = {used: _closed(explain_line(plant, used)) for used in shown}
        needed = _height(step, level) - _height(tree.steps[line], level)
        needed += sum(_height(other, level + 1) for other in children.values())
        if needed > room and line is not top:
            closed += [line] if line.args else []
            continue
        room -= needed
        closed += [used for used in new if used not in children]
        tree.steps.update({line: step} | children)
        tree.parents.update(dict.fromkeys(children, line))
        waiting += [(used, level + 1) for used in children if used.args]
    return tree, closed


def _closed(step: ExplanationStep) -> ExplanationStep:
    return step._replace(value=step.value.partition(" (min ")[0], formula="", numbers="", uses=[])


def _is_kept_flag(line: Line) -> bool:
    """Return whether the line only says that a source passes the ten-times rule."""
    return line.name.endswith(".counts") and line.mean == 1


def _cut(text: str) -> str:
    return text if len(text) <= _FORMULA_SHOWN else text[:_FORMULA_SHOWN].rpartition(" ")[0] + " …"


def _height(step: ExplanationStep, level: int) -> int:
    branch, width = _branch(step, ()), _SCREEN_COLUMNS - 2 * level - 4
    return sum(-(-len(text) // max(width, 20)) for text in (branch.text, *branch.details))


def _branch(step: ExplanationStep, guide: tuple[bool, ...], cited_above: str = "") -> Branch:
    line = step.line
    says_more = line.label != line.name and line.label.lower() != line.name.rpartition(".")[2].replace("_", " ").lower()
    details = [f"= {text}" for text in (step.formula, step.numbers) if text]
    is_closed = line.args and not step.formula
    origin = "; ".join(filter(None, (step.source, "" if line.citation == cited_above else line.citation)))
    text = f"{line.name} = {step.value}" + (f": {line.label}" if says_more else "")
    return Branch(guide, text, [*details, f"[{origin}]"] if origin and not is_closed else details)


def _outline(tree: _Tree, top: Line) -> Outline:
    branches = []
    waiting: list[tuple[Line, tuple[bool, ...]]] = [(top, ())]
    while waiting:
        line, guide = waiting.pop()
        branches.append(_branch(tree.steps[line], guide, "" if line is top else tree.parents[line].citation))
        opened = [used for used in tree.steps[line].uses if tree.parents.get(used) is line]
        waiting += [(used, (*guide, used is not opened[-1])) for used in reversed(opened)]
    return Outline(branches)


def explanation_view(plant: CostedPlant, top: Line, depth: int | None, whole: bool = False) -> View:
    """Return the view. Without `depth` or `whole` the page is one screen, and JSON and CSV have every level."""

    def page() -> Page:
        note = "Numbers are at the mean. A line used twice is opened once."
        if depth is not None or whole:
            return [heading(plant), _outline(_to_depth(plant, top, depth, False), top), Paragraph(note, "faint")]
        tree, closed = _one_screen(plant, top)
        if closed:
            note += f" To go deeper, name a line such as {closed[0].name}, or add --depth N or --all."
        return [heading(plant), _outline(tree, top), Paragraph(note, "faint")]

    def entry(step: ExplanationStep) -> dict[str, Any]:
        line = step.line
        place = (
            {"file": line.place.file, "line": line.place.line, "origin": line.place.origin, "written": line.written}
            if line.place
            else None
        )
        texts = {"label": line.label, "formula": step.formula, "numbers": step.numbers, "citation": line.citation}
        return span_data(plant.ledger.span(line)) | texts | {"input": place, "uses": [used.name for used in step.uses]}

    def data() -> dict[str, Any]:
        steps = _to_depth(plant, top, depth, True).steps
        return {"line": top.name, "lines": {line.name: entry(step) for line, step in steps.items()}}

    def rows() -> Iterator[list[Any]]:
        yield ["line", "label", "min", "mean", "max", "unit", "formula", "numbers", "source", "citation"]
        for line, step in _to_depth(plant, top, depth, True).steps.items():
            texts = [step.formula, step.numbers, step.source, line.citation]
            yield [line.name, line.label, *plant.ledger.span(line), *texts]

    return View(page, data, rows)

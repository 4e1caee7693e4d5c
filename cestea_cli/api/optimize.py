"""`optimize`: the capacities, and any other inputs, that give the least LCOP."""

import math
from collections.abc import Mapping, Sequence
from os import PathLike
from pathlib import Path

from cestea_cli.api.base import Study
from cestea_cli.api.plants import Plant, PlantLike, as_list, document_of
from cestea_cli.diagnostics import Place, input_error, located
from cestea_cli.plant.reading.document import Document
from cestea_cli.plant.reading.nodes import place_of
from cestea_cli.studies.evaluator import Advance, no_progress, numeric_path
from cestea_cli.studies.optimize.optimum import OptimumData, find_optimum
from cestea_cli.studies.sweep import Range
from cestea_cli.units.numbers import with_decimal_mark
from cestea_cli.views.blocks import View
from cestea_cli.views.numbers import amount
from cestea_cli.views.pages.optimize import optimum_view


class Optimum(Study):
    """`plant` is the optimized plant, and `values` what was chosen for it, by path and as it would be written.

    `before` and `after` are the means of `line`, in `unit`; `before` is NaN if the plant as written cannot be run.
    `bounds` names what limits a value, for each value that is at a limit.
    """

    def __init__(self, found: OptimumData) -> None:
        super().__init__(found.after)
        self._found, ledger = found, found.after.ledger
        self.plant = Plant(found.after.document)
        self.values = {each.choice.path: each.written for each in found.chosen}
        self.bounds = {each.choice.path: each.bound for each in found.chosen if each.bound}
        self.line, self.unit, self.is_local = found.line, ledger.unit_of(ledger[found.line]), found.is_local
        self.before = found.before.get(found.line, math.nan)
        self.after = ledger[found.line].mean

    def __repr__(self) -> str:
        return f"<Optimum {self.line} = {amount(self.after, self.unit, self.line)}>"

    def view(self) -> View:
        return optimum_view(self._found)

    def save(self, file: str | PathLike[str]) -> None:
        """Write a plant file that extends the original with the chosen values."""
        from cestea_cli.studies.optimize.optimum import save

        save(self._found, Path(file))


@located(None)
def optimize(
    plant: PlantLike,
    vary: Mapping[str, str] | str | Sequence[str] = (),
    *,
    keep: str | Sequence[str] = (),
    line: str | None = None,
    progress: Advance = no_progress,
) -> Optimum:
    """Choose every capacity under `operation` except those to `keep`, and the inputs to `vary`.

    `vary` gives ranges, like `{"parameters.output": "5..200 t/d"}`. A return such as `line="npv"` is maximized.
    """
    document = document_of(plant)
    return Optimum(find_optimum(document, as_list(keep), _ranges(document, vary), line, progress))


def _ranges(document: Document, vary: Mapping[str, str] | str | Sequence[str]) -> dict[str, Range]:
    if isinstance(vary, Mapping):
        given = [(path, str(text), Place(f"optimize({path!r})", origin="option")) for path, text in vary.items()]
    else:
        given = [(*option.partition("=")[::2], place_of(option)) for option in as_list(vary)]
    ranges: dict[str, Range] = {}
    for written, text, place in given:
        if not text or ":" in text or ";" in text:
            fix = 'write it like "parameters.output=5..200 t/d"'
            raise input_error("usage", "this is not PATH=LOW..HIGH", fix, place)
        if (path := numeric_path(document, written.strip(), place)) in ranges:
            raise input_error("usage", f"'{path}' is varied twice", "give it one range", place)
        with located(place):
            low, high, unit, _ = Range.parse(with_decimal_mark(text.strip(), document.decimal_mark), place)
        ranges[path] = Range(min(low, high), max(low, high), unit, place)
    return ranges

"""`explain`: a line's formula, numbers and source."""

from cestea_cli.api.base import Study
from cestea_cli.api.plants import PlantLike, document_of
from cestea_cli.api.values import spans_of
from cestea_cli.costing.build import build_plant
from cestea_cli.costing.costed_plant import CostedPlant
from cestea_cli.diagnostics import located
from cestea_cli.ledger.lines import Line
from cestea_cli.views.blocks import View
from cestea_cli.views.pages.explain import explain_line, explanation_view


class Explanation(Study):
    """One line's `value`, `formula`, `numbers` and `citation`, what it `uses`, and a row for each line upstream."""

    def __init__(self, plant: CostedPlant, top: Line, depth: int | None, whole: bool) -> None:
        super().__init__(plant)
        self._top, self._depth, self._whole = top, depth, whole
        step = explain_line(plant, top)
        self.line, self.value, self.citation = top.name, spans_of(plant, [top.name])[top.name], top.citation
        self.formula, self.numbers, self.uses = step.formula, step.numbers, [used.name for used in step.uses]

    def __repr__(self) -> str:
        return f"<Explanation {self.line} = {self.value!r}>"

    def view(self) -> View:
        return explanation_view(self._plant, self._top, self._depth, self._whole)


@located(None)
def explain(plant: PlantLike, line: str | None = None, *, depth: int | None = None, whole: bool = False) -> Explanation:
    """Trace a line, by default LCOP. It prints as one screen, to a `depth`, or `whole`."""
    costed = build_plant(document_of(plant), screen=(line or "").startswith("screening."))
    ledger, name = costed.ledger, line or costed.headline
    if name not in ledger and name.lower() in ledger:
        name = name.lower()
    return Explanation(costed, ledger[name], depth, whole)

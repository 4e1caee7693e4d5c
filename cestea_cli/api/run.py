"""`evaluate`: every line of one plant."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from cestea_cli.api.base import Drawn, Shown, as_frame, columns_of
from cestea_cli.api.plants import PlantLike, Scenarios, document_of, override
from cestea_cli.api.values import Span, ValueSource
from cestea_cli.costing.build import build_plant
from cestea_cli.diagnostics import suggest
from cestea_cli.studies.result import ResultData, summarize
from cestea_cli.views.blocks import Page

if TYPE_CHECKING:
    from matplotlib.figure import Figure
    from pandas import DataFrame


@dataclass(frozen=True, repr=False)
class Result(ResultData, Mapping[str, Span], Shown, Drawn):
    """A mapping from the name of each computed line to its span."""

    lines: dict[str, Span] = field(default_factory=dict)  # type: ignore[assignment]
    _origin: ValueSource = field(kw_only=True, compare=False)

    def __getitem__(self, line: str) -> Span:
        if line in self.inputs and line not in self.lines:
            raise KeyError(f"'{line}' is an input, and so is in .inputs")
        if line not in self.lines:
            raise KeyError(f"there is no line '{line}'; {suggest(str(line), self.lines, 'list(result) names them')}")
        return self.lines[line]

    def __contains__(self, line: object) -> bool:
        return line in self.lines

    def __iter__(self) -> Iterator[str]:
        return iter(self.lines)

    def __len__(self) -> int:
        return len(self.lines)

    def __repr__(self) -> str:
        headline = next((f": {name} {self[name]!r}" for name in ("lcop", "tci") if name in self), "")
        return f"<Result {self.name}{headline}>"

    def to_frame(self) -> "DataFrame":
        """Return one row for each line, indexed by its name."""
        ledger = self._origin.plant.ledger
        rows = ([name, *span, ledger[name].label] for name, span in self.items())
        return as_frame(columns_of([["line", "min", "mean", "max", "unit", "label"], *rows])).set_index("line")

    def _page(self) -> Page:
        from cestea_cli.views.pages.run import plant_page

        return plant_page(self._origin.plant)

    def _repr_html_(self) -> str:
        from cestea_cli.views.formats.html import as_html
        from cestea_cli.views.pages.summary import summary_page

        return as_html(summary_page(self._origin.plant))

    def _draw(self) -> "Figure":
        from cestea_cli.views.charts.costs import section_chart

        return section_chart(self._origin.plant)


def evaluate(plant: PlantLike, *, scenario: Scenarios = ()) -> Result:
    """Cost the plant, or raise `InputError` with every error in it."""
    costed = build_plant(document_of(override(plant, scenario=scenario) if scenario else plant))
    summary, origin = summarize(costed), ValueSource(costed)
    fields = vars(summary).copy()
    fields["lines"] = {name: Span.of(span, origin, name) for name, span in summary.lines.items()}
    return Result(**fields, _origin=origin)

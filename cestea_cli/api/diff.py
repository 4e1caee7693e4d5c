"""`diff`: why a line differs between two plants."""

from dataclasses import dataclass
from os import PathLike, fspath
from typing import TYPE_CHECKING

from cestea_cli.api.base import Drawn, Live, Shown, as_frame, columns_of
from cestea_cli.api.plants import PlantLike, document_of, label_of
from cestea_cli.costing.build import build_plant
from cestea_cli.diagnostics import located
from cestea_cli.studies.diff.compare import DiffData, compare
from cestea_cli.studies.diff.sides import Side, open_side
from cestea_cli.views.blocks import Page
from cestea_cli.views.numbers import scale_for_change
from cestea_cli.views.pages.diff import diff_view

if TYPE_CHECKING:
    from matplotlib.figure import Figure
    from pandas import DataFrame


@dataclass(repr=False)
class Diff(DiffData, Live, Shown, Drawn):
    """`contributions` add up to `headline.change`."""

    def __repr__(self) -> str:
        line = self.headline
        scale = scale_for_change(line.before, line.after, line.unit, line.name)
        return f"<Diff {line.name}: {scale(line.before)} → {scale.with_unit(line.after)}>"

    def to_frame(self) -> "DataFrame":
        """The contributions, changed inputs and changed lines, told apart by the column `kind`."""
        return as_frame(columns_of(diff_view(self).rows()))

    def _page(self) -> Page:
        return diff_view(self).page()

    def _draw(self) -> "Figure":
        from cestea_cli.views.charts.costs import diff_chart

        return diff_chart(self)


@located(None)
def diff(before: PlantLike | Side, after: PlantLike | Side, line: str | None = None) -> Diff:
    """Split the change of a line, by default LCOP, among the changed inputs. A path may name a saved result."""
    return Diff(**vars(compare(_side(before), _side(after), line)))


def _side(plant: PlantLike | Side) -> Side:
    if isinstance(plant, str | PathLike):
        return open_side(fspath(plant))
    return plant if isinstance(plant, Side) else Side(label_of(plant), build_plant(document_of(plant)))

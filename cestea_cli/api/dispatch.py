"""`dispatch`: a plant's year, hour by hour."""

from typing import TYPE_CHECKING

from cestea_cli.api.base import Drawn, Study
from cestea_cli.api.plants import PlantLike, document_of
from cestea_cli.api.values import Span, spans_of
from cestea_cli.costing.build import build_plant
from cestea_cli.costing.costed_plant import CostedPlant
from cestea_cli.studies.dispatch import HourlyYear, hourly_year, hourly_years, operated_plant
from cestea_cli.views.blocks import View
from cestea_cli.views.pages.dispatch import dispatch_view, total_lines

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class Dispatch(Study, Drawn):
    """One row for each hour, at the mean. `lines` holds LCOP and the year's totals."""

    def __init__(self, plant: CostedPlant, year: HourlyYear, years: list[HourlyYear]) -> None:
        super().__init__(plant)
        self._year, self._years = year, years
        self.lines: dict[str, Span] = spans_of(plant, [line.name for line in total_lines(year)])

    def __repr__(self) -> str:
        made = self.lines[self._year.plant.ledger["production"].name]
        return f"<Dispatch over {sum(year.hours for year in self._years)} hours: production {made!r}>"

    def view(self) -> View:
        return dispatch_view(self._year, self._years)

    def _draw(self) -> "Figure":
        from cestea_cli.views.charts.dispatch import dispatch_chart

        return dispatch_chart(self._year)


def dispatch(plant: PlantLike, year: int | None = None, supplier: str | None = None) -> Dispatch:
    """Return the hourly operation of a plant that has an `operation` block.

    Of several weather years, the rows hold all and the figure shows the one that limits the design. `year` picks one.
    `supplier` picks the operation of a supplier.
    """
    costed = build_plant(document_of(plant))
    operated = operated_plant(costed, supplier)
    years = hourly_years(operated, year)
    return Dispatch(costed, hourly_year(operated) if year is None else years[0], years)

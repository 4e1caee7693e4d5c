"""`cashflow`: a project year by year."""

from typing import TYPE_CHECKING

from cestea_cli.api.base import Drawn, Study
from cestea_cli.api.plants import PlantLike, document_of
from cestea_cli.api.values import Span, spans_of
from cestea_cli.costing.build import build_plant
from cestea_cli.costing.cash_flow.schedule import Schedule
from cestea_cli.costing.costed_plant import CostedPlant
from cestea_cli.diagnostics import Place, input_error
from cestea_cli.views.blocks import View
from cestea_cli.views.pages.cashflow import cash_flow_view, figure_lines

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class CashFlow(Study, Drawn):
    """One row for each year, at the mean. `lines` holds the minimum selling price, NPV, IRR and their like."""

    def __init__(self, plant: CostedPlant, schedule: Schedule) -> None:
        super().__init__(plant)
        self._schedule = schedule
        self.lines: dict[str, Span] = spans_of(plant, [line.name for line in figure_lines(plant)])

    def __repr__(self) -> str:
        return f"<CashFlow over {len(self._schedule.years)} years: msp {self.lines['msp']!r}>"

    def view(self) -> View:
        return cash_flow_view(self._plant, self._schedule)

    def _draw(self) -> "Figure":
        from cestea_cli.views.charts.cashflow import cash_flow_chart

        return cash_flow_chart(self._plant, self._schedule)


def cashflow(plant: PlantLike) -> CashFlow:
    """The yearly cash flow of a plant that has a `finance` block."""
    costed = build_plant(document_of(plant))
    if costed.schedule is None:
        fix = "add what is missing; the block can be as short as finance: {discount_rate: 8 %, tax_rate: 25 %}"
        message = "a cash flow needs equipment, a product and a finance block"
        raise input_error("missing", message, fix, Place(costed.document.file))
    return CashFlow(costed, costed.schedule)

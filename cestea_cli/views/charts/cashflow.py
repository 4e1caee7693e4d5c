"""The figure of a cash flow, with the debt service and the DSCR below it if there is a loan."""

from collections.abc import Iterable

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator
from numpy.typing import NDArray

from cestea_cli.costing.cash_flow.schedule import Schedule
from cestea_cli.costing.costed_plant import CostedPlant
from cestea_cli.views.charts import style
from cestea_cli.views.numbers import scale_for


def cash_flow_chart(plant: CostedPlant, schedule: Schedule) -> Figure:
    price = "" if "npv" in plant.ledger else " at the minimum selling price"
    whose = " to equity" if schedule.has_loan else ""
    has_debt = schedule.has_loan and plant.ledger["debt"].mean > 0
    figure, axes = style.new_chart(f"{plant.name}: cash flow{whose}{price}", 6.2 if has_debt else 3.8)
    panels = style.split(axes, 3 if has_debt else 1, 1, sharex=True)
    _draw_flows(panels[0], plant, schedule)
    if has_debt:
        _draw_debt_service(panels[1], plant, schedule)
        _draw_coverage(panels[2], plant, schedule)
    for panel in panels:
        panel.grid(axis="y")
    panels[-1].set_xlabel("Year (0 is the last of construction)" if schedule.start_year is None else "Year")
    panels[-1].xaxis.set_major_locator(MaxNLocator(integer=True))
    style.legend_below(figure)
    return figure


def _on_axis(schedule: Schedule, years: Iterable[int]) -> list[int]:
    return [schedule.calendar_year(year) or year for year in years]


def _means(schedule: Schedule, column: str, years: Iterable[int]) -> NDArray[np.float64]:
    return np.array([schedule.get(column, year).mean for year in years])


def _draw_flows(axes: Axes, plant: CostedPlant, schedule: Schedule) -> None:
    years = _on_axis(schedule, schedule.years)
    flows, discounted = (_means(schedule, column, schedule.years) for column in ("flow", "discounted"))
    scale = scale_for(flows, plant.ledger.currency)
    axes.bar(years, flows / scale.divisor, color=style.SKY, label="Yearly")
    axes.plot(years, flows.cumsum() / scale.divisor, "-", color=style.BLUE, label="Running total")
    axes.plot(years, discounted.cumsum() / scale.divisor, "--", color=style.VERMILION, label="Discounted total")
    axes.axhline(0, color="black", linewidth=0.6)
    axes.set_ylabel(style.with_unit("Cash flow", scale.unit))


def _draw_debt_service(axes: Axes, plant: CostedPlant, schedule: Schedule) -> None:
    term = list(schedule.cells["dscr"])
    cash, interest, repaid = (_means(schedule, column, term) for column in ("cash_for_debt", "interest", "loan"))
    scale, years = scale_for(cash, plant.ledger.currency), _on_axis(schedule, term)
    interest, repaid = -interest / scale.divisor, -repaid / scale.divisor
    axes.bar(years, interest, color=style.ORANGE, label="Interest")
    axes.bar(years, repaid, bottom=np.where(repaid > 0, interest, 0), color=style.GREEN, label="Principal")
    axes.plot(years, cash / scale.divisor, ":", color="black", label="Cash for debt service")
    axes.set_ylabel(style.with_unit("Debt service", scale.unit))


def _draw_coverage(axes: Axes, plant: CostedPlant, schedule: Schedule) -> None:
    term, lowest = list(schedule.cells["dscr"]), plant.ledger["dscr_min"].mean
    ratios = _means(schedule, "dscr", term)
    axes.plot(_on_axis(schedule, term), ratios, "o-", color=style.GREY, markersize=3)
    axes.axhline(1, color="black", linewidth=0.6)
    axes.set(ylabel=f"DSCR (lowest {lowest:.2f})", ylim=(min(0, 1.1 * lowest), 1.15 * max(1, np.nanmax(ratios))))

"""The figure of a cash flow."""

from itertools import accumulate

from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from cestea_cli.costing.cash_flow.schedule import Schedule
from cestea_cli.costing.costed_plant import CostedPlant
from cestea_cli.views.charts import style
from cestea_cli.views.numbers import scale_for


def cash_flow_chart(plant: CostedPlant, schedule: Schedule) -> Figure:
    years = list(schedule.years)
    flows, discounted = ([schedule.get(column, year).mean for year in years] for column in ("flow", "discounted"))
    scale = scale_for(flows, plant.ledger.currency)
    first = schedule.calendar_year(years[0])
    years = [year - years[0] + (years[0] if first is None else first) for year in years]
    price = "" if "npv" in plant.ledger else " at the minimum selling price"
    whose = " to equity" if schedule.has_loan else ""
    figure, axes = style.new_chart(f"{plant.name}: cash flow{whose}{price}")
    axes.bar(years, [flow / scale.divisor for flow in flows], color=style.SKY, label="Yearly")
    for values, color, dashes, label in (
        (flows, style.BLUE, "-", "Running total"),
        (discounted, style.VERMILION, "--", "Discounted total"),
    ):
        axes.plot(years, [value / scale.divisor for value in accumulate(values)], dashes, color=color, label=label)
    axes.axhline(0, color="black", linewidth=0.6)
    axes.set(
        xlabel="Year (0 is the last of construction)" if first is None else "Year",
        ylabel=style.with_unit("Cash flow", scale.unit),
    )
    axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    axes.grid(axis="y")
    style.legend_below(figure)
    return figure

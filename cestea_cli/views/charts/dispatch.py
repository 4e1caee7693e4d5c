"""The dispatched year in one figure: the yearly flows, a typical week, duration curves, and the storage level."""

import calendar
from itertools import cycle
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from cestea_cli.plant.profiles.series import Floats
from cestea_cli.studies.dispatch import WEEK, Hourly, HourlyYear, Role
from cestea_cli.views.charts import style
from cestea_cli.views.charts.flows import ROW_INCHES, draw_flows
from cestea_cli.views.charts.style import short, with_unit

_YELLOW, _LIGHT_GREY, _MID_GREY, _DARK_GREEN = "#F0E442", "#CFCFCF", "#8F8F8F", "#00543D"
_SUN_COLORS, _WIND_COLORS = (style.ORANGE, _YELLOW), (style.SKY, style.BLUE, _DARK_GREEN)
_CONVERTER_COLORS = (style.GREEN, style.VERMILION, "#332288", "#999933", "#882255", "#44AA99", "#661100")
_STORE_COLORS = (style.PURPLE, "#6699CC", "#B8860B", "#AA4499", "#117733")
_DARK_SHARE = 0.35
_MOST_WEEK_PANELS = 6


def dispatch_chart(year: HourlyYear) -> Figure:
    colors, week = _colors(year), year.typical_week
    stores = {name: series for name, series in year.with_role("level").items() if series.capacity}
    prices = {name: series for name, series in year.with_role("price").items() if np.ptp(series.values)}
    by_unit = [
        {name: each for name, each in prices.items() if each.unit == unit}
        for unit in dict.fromkeys(each.unit for each in prices.values())
    ]
    strips, carriers = [group for group in (stores, *by_unit) if group], _carriers_to_draw(year)
    weekly = [2.2, *[1.2] * (len(carriers) - 1), *[0.75] * len(strips)]
    heights = [ROW_INCHES * (len(year.carriers) + 2.4) + 0.3, sum(weekly) + 0.3, 2.6]
    title = year.plant.name if year.name is None else f"{year.plant.name}, weather of {year.name}"
    figure, whole = style.new_chart(title, sum(heights) + 0.4)
    if not isinstance(figure, style.Chart):
        # The caller's own axes have room for one panel.
        _week_of_carrier(whole, year, carriers[0], week, colors)
        _label_days([whole], year, week)
        return figure
    whole.remove()
    rows = figure.add_gridspec(3, height_ratios=heights)
    top, middle, bottom = (figure.add_subfigure(rows[at]) for at in range(3))
    draw_flows(flows := top.subplots(), year, dict(zip(year.carriers, cycle(style.SERIES))))
    flows.set_title("(a) Yearly flows between the components", loc="left", fontsize=9)
    panels = list(middle.subplots(len(weekly), sharex=True, squeeze=False, height_ratios=weekly)[:, 0])
    for axes, carrier in zip(panels, carriers, strict=False):
        _week_of_carrier(axes, year, carrier, week, colors)
    _title(panels[0], "(b) The week most like the year: supply above the axis, use below it")
    for axes, group in zip(panels[len(carriers) :], strips, strict=True):
        _week_strip(axes, group, week, colors)
    _label_days(panels, year, week)
    left, right = bottom.subplots(1, 2)
    _duration_curves(left, year, colors)
    if stores:
        name = max(stores, key=lambda name: _hours_held(year, stores[name]))
        _level(right, year, stores[name], colors[name])
    else:
        _daily_output(right, year)
    return figure


def _flows(year: HourlyYear, role: Role, carrier: str) -> dict[str, Hourly]:
    return {name: series for name, series in year.with_role(role, carrier).items() if series.values.any()}


def _carriers_to_draw(year: HourlyYear) -> list[str]:
    """Return the carriers that get a panel. One that only passes from one component to another needs none."""
    counts = {each: len(_flows(year, "supply", each)) + len(_flows(year, "use", each)) for each in year.carriers}
    drawn = [carrier for carrier in year.carriers if counts[carrier] > 2 or carrier == year.carriers[0]]
    return drawn[:_MOST_WEEK_PANELS]


def _hours_held(year: HourlyYear, store: Hourly) -> float:
    """Return how many hours of its carrier's mean use a store holds."""
    used = sum(float(each.values.mean()) for each in year.with_role("use", store.carrier).values())
    return store.capacity / used if used else 0.0


def _colors(year: HourlyYear) -> dict[str, str]:
    """Return a color for each series, by its component. A generator that is dark much of the time gets the sun's."""
    sun, wind, converters, stores = map(cycle, (_SUN_COLORS, _WIND_COLORS, _CONVERTER_COLORS, _STORE_COLORS))
    by_part, colors = {}, {}
    for name, part in year.operation.parts.layout.parts.items():
        is_dark = part.kind == "generator" and (year.series[name].values == 0).mean() > _DARK_SHARE
        palette = {"generator": sun if is_dark else wind, "converter": converters, "store": stores}.get(part.kind)
        by_part[name] = style.GREY if palette is None else next(palette)
    for name, series in year.series.items():
        color = by_part.get(series.part, "black" if name == "product" else _LIGHT_GREY)
        is_market = color == style.GREY
        if (is_market and series.role == "use") or name.endswith("sale_price"):
            color = _MID_GREY
        elif name.endswith(("_charge", ".charge")):
            color += "80"
        colors[name] = color
    return colors


def _title(axes: Axes, text: str) -> None:
    axes.set_title(text, loc="left", fontsize=9)
    axes.grid(axis="y")


def _steps(values: Floats) -> Floats:
    """Return the values with the last one repeated, so that its hour is drawn to its end."""
    return np.append(values, values[-1])


def _legend_beside(axes: Axes, handles: list[Artist] | None = None) -> None:
    axes.legend(
        handles=handles, loc="center left", bbox_to_anchor=(1, 0.5), fontsize=7, handlelength=1.2, labelspacing=0.25
    )


def _legend_below(axes: Axes, handles: list[Artist]) -> None:
    columns = 4 if sum(len(str(handle.get_label())) for handle in handles) < 32 else 2
    spacing = {"handlelength": 1, "columnspacing": 0.9}
    axes.legend(handles=handles, loc="upper center", bbox_to_anchor=(0.5, -0.24), ncols=columns, fontsize=8, **spacing)


def _week_of_carrier(axes: Axes, year: HourlyYear, carrier: str, week: slice, colors: dict[str, str]) -> None:
    stacks = []
    for sign, shown in ((1, _flows(year, "supply", carrier)), (-1, _flows(year, "use", carrier))):
        stacks.append(
            axes.stackplot(
                np.arange(WEEK + 1),
                np.reshape([sign * _steps(series.values[week]) for series in shown.values()], (-1, WEEK + 1)),
                labels=[short(series.label, 28) for series in shown.values()],
                colors=[colors[name] for name in shown],
                step="post",
                linewidth=0,
            )
            if shown
            else []
        )
    axes.axhline(0, color="black", linewidth=0.6)
    axes.yaxis.set_major_formatter(lambda value, _: f"{abs(value):,.12g}")
    axes.set_ylabel(f"{short(year.carrier_label(carrier), 14)}\n[{year.operation.parts.units.flow_symbol(carrier)}]")
    axes.grid(axis="y")
    _legend_beside(axes, [*reversed(stacks[0]), *stacks[1]])


def _week_strip(axes: Axes, group: dict[str, Hourly], week: slice, colors: dict[str, str]) -> None:
    for name, series in group.items():
        look: dict[str, Any] = {"color": colors[name], "label": series.label, "linewidth": 1.1}
        if series.role == "level":
            before = series.values[week.start - 1]
            axes.plot(np.append(before, series.values[week]) * 100 / series.capacity, **look)
            axes.set(ylabel="Level [%]", ylim=(-5, 105), yticks=[0, 50, 100])
        else:
            axes.plot(_steps(series.values[week]), drawstyle="steps-post", **look)
            axes.set_ylabel(series.unit)
    axes.grid(axis="y")
    _legend_beside(axes)


def _label_days(panels: list[Axes], year: HourlyYear, week: slice) -> None:
    days = [f"{day.day} {calendar.month_abbr[day.month]}" for day in year.local_times[week][::24].tolist()]
    panels[-1].set(xlim=(0, WEEK), xticks=range(0, WEEK + 1, 24), xticklabels=[])
    panels[-1].set_xticks(range(12, WEEK, 24), days, minor=True)
    for axes in panels:
        axes.tick_params(axis="x", which="minor", length=0)
        axes.grid(axis="x")


def _duration_curves(axes: Axes, year: HourlyYear, colors: dict[str, str]) -> None:
    for name, series in [each for each in year.with_role("supply").items() if each[1].capacity]:
        label, width = short(series.label, 14), 1.0 if name.startswith("generators.") else 1.7
        axes.plot(np.sort(series.values)[::-1] * 100 / series.capacity, color=colors[name], label=label, lw=width)
    axes.set(xlim=(0, year.hours), ylim=(-2, 102), xlabel="Hours at or above the load", ylabel="Load [% of capacity]")
    _title(axes, "(c) Duration curves")
    _legend_below(axes, list(axes.lines))


def _level(axes: Axes, year: HourlyYear, series: Hourly, color: str) -> None:
    """Draw each day's range, since hour by hour a store that fills and empties daily would be a solid block."""
    days = series.values.reshape(-1, 24)
    middles = np.arange(len(days)) * 24 + 12
    axes.fill_between(middles, days.min(axis=1), days.max(axis=1), color=color, alpha=0.3, lw=0, label="Day's range")
    weekly = np.mean([np.roll(days.mean(axis=1), shift) for shift in range(-3, 4)], axis=0)
    axes.plot(middles, weekly, color=color, linewidth=1.2, label="Mean of 7 days")
    axes.set(ylim=(-0.02 * series.capacity, 1.02 * series.capacity), ylabel=with_unit("Level", series.unit))
    _legend_below(axes, [*axes.collections, *axes.lines])
    _title(axes, f"(d) {series.label}")
    _label_months(axes, year)


def _daily_output(axes: Axes, year: HourlyYear) -> None:
    days = year.series["product"].values.reshape(-1, 24).sum(axis=1)
    axes.stairs(days, np.arange(len(days) + 1) * 24, fill=True, color=style.GREEN)
    axes.set_ylabel(f"Output [{year.operation.parts.units.symbol('product')}/d]")
    _title(axes, f"(d) {short(year.series['product'].label, 36)}")
    _label_months(axes, year)


def _label_months(axes: Axes, year: HourlyYear) -> None:
    months = year.local_times.astype("datetime64[M]").astype(int) % 12
    starts = np.flatnonzero(np.diff(months, prepend=-1))
    ends = np.append(starts[1:], year.hours)
    axes.set(xlim=(0, year.hours), xticks=[*starts, year.hours], xticklabels=[], xlabel="Month")
    axes.set_xticks((starts + ends) / 2, [calendar.month_abbr[months[at] + 1][0] for at in starts], minor=True)
    axes.tick_params(axis="x", which="minor", length=0)

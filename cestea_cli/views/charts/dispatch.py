"""The dispatched year in one figure: a typical week, duration curves, and the storage level."""

import calendar
from itertools import cycle
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from cestea_cli.plant.profiles.series import Floats
from cestea_cli.studies.dispatch import WEEK, Hourly, HourlyYear
from cestea_cli.views.charts import style
from cestea_cli.views.charts.style import short, with_unit

_YELLOW, _LIGHT_GREY, _DARK_GREEN = "#F0E442", "#CFCFCF", "#00543D"
_COLOURS = {
    "purchased": style.GREY,
    "sold": "#8F8F8F",
    "battery_discharge": style.PURPLE,
    "battery_charge": "#E6BCD3",
    "battery_level": style.PURPLE,
    "electrolyzer": style.GREEN,
    "hydrogen_level": style.BLUE,
    "synthesis": style.VERMILION,
    "product": style.VERMILION,
    "curtailed": _LIGHT_GREY,
    "price": "black",
    "sale_price": "#8F8F8F",
}
_SUN_COLOURS, _WIND_COLOURS = (style.ORANGE, _YELLOW), (style.SKY, style.BLUE, _DARK_GREEN)
_DARK_SHARE = 0.35


def dispatch_chart(year: HourlyYear) -> Figure:
    colours, week = _colours(year), year.typical_week
    stores = {name: series for name, series in year.with_role("level").items() if series.capacity}
    prices = {name: series for name, series in year.with_role("price").items() if np.ptp(series.values)}
    strips = [name for name, has in (("stores", stores), ("prices", prices)) if has]
    heights = [2.4, *[0.75] * len(strips), 1.9]
    figure = style.Chart(figsize=(style.WIDTH, sum(heights) + 1.2), layout="constrained")
    figure.suptitle(short(year.plant.name, 76), x=0.01, ha="left", fontsize=10, fontweight="bold")
    halves = figure.add_gridspec(2, height_ratios=[sum(heights[:-1]), heights[-1] + 0.5])
    upper, lower = figure.add_subfigure(halves[0]), figure.add_subfigure(halves[1])
    power, *below = upper.subplots(len(heights) - 1, sharex=True, squeeze=False, height_ratios=heights[:-1])[:, 0]
    _week_of_power(power, year, week, colours)
    for strip, axes in zip(strips, below, strict=True):
        _week_strip(axes, stores if strip == "stores" else prices, week, colours)
    _label_days([power, *below], year, week)
    left, right = lower.subplots(1, 2)
    _duration_curves(left, year, colours)
    if stores:
        name = "hydrogen_level" if "hydrogen_level" in stores else "battery_level"
        _level(right, year, stores[name], colours[name])
    else:
        _daily_output(right, year)
    return figure


def _colours(year: HourlyYear) -> dict[str, str]:
    """A generator that is dark for much of the year gets the colours of the sun."""
    sun, wind = cycle(_SUN_COLOURS), cycle(_WIND_COLOURS)
    is_dark = {name: (year.series[name].values == 0).mean() > _DARK_SHARE for name in year.operation.parts.generators}
    return _COLOURS | {name: next(sun if dark else wind) for name, dark in is_dark.items()}


def _title(axes: Axes, text: str) -> None:
    axes.set_title(text, loc="left", fontsize=9)
    axes.grid(axis="y")


def _steps(values: Floats) -> Floats:
    """The last value once more, so that its hour is drawn to its end."""
    return np.append(values, values[-1])


def _legend_beside(axes: Axes, handles: list[Artist] | None = None) -> None:
    axes.legend(handles=handles, loc="center left", bbox_to_anchor=(1, 0.5), fontsize=8, handlelength=1.2)


def _legend_below(axes: Axes, handles: list[Artist]) -> None:
    columns = 4 if sum(len(str(handle.get_label())) for handle in handles) < 32 else 2
    spacing = {"handlelength": 1, "columnspacing": 0.9}
    axes.legend(handles=handles, loc="upper center", bbox_to_anchor=(0.5, -0.24), ncols=columns, fontsize=8, **spacing)


def _week_of_power(axes: Axes, year: HourlyYear, week: slice, colours: dict[str, str]) -> None:
    stacks = []
    for sign, group in ((1, year.with_role("supply")), (-1, year.with_role("use"))):
        shown = {name: series for name, series in group.items() if series.values.any()}
        stacks.append(
            axes.stackplot(
                np.arange(WEEK + 1),
                np.reshape([sign * _steps(series.values[week]) for series in shown.values()], (-1, WEEK + 1)),
                labels=[short(series.label, 18) for series in shown.values()],
                colors=[colours[name] for name in shown],
                step="post",
                linewidth=0,
            )
            if shown
            else []
        )
    axes.axhline(0, color="black", linewidth=0.6)
    axes.yaxis.set_major_formatter(lambda value, _: f"{abs(value):,.12g}")
    axes.set_ylabel("Use  ←  Power [MW]  →  Supply")
    _title(axes, "(a) The week most like the year")
    _legend_beside(axes, [*reversed(stacks[0]), *stacks[1]])


def _week_strip(axes: Axes, group: dict[str, Hourly], week: slice, colours: dict[str, str]) -> None:
    for name, series in group.items():
        look: dict[str, Any] = {"color": colours[name], "label": series.label, "linewidth": 1.1}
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


def _duration_curves(axes: Axes, year: HourlyYear, colours: dict[str, str]) -> None:
    names = [*year.operation.parts.generators, "electrolyzer", "product"]
    for name in [name for name in names if name in year.series and year.series[name].capacity]:
        series = year.series[name]
        label = "Synthesis" if name == "product" else short(series.label, 14)
        width = 1.0 if series.role == "supply" else 1.7
        axes.plot(np.sort(series.values)[::-1] * 100 / series.capacity, color=colours[name], label=label, lw=width)
    axes.set(xlim=(0, year.hours), ylim=(-2, 102), xlabel="Hours at or above the load", ylabel="Load [% of capacity]")
    _title(axes, "(b) Duration curves")
    _legend_below(axes, list(axes.lines))


def _level(axes: Axes, year: HourlyYear, series: Hourly, colour: str) -> None:
    """Hour by hour, a store that fills and empties daily would be a solid block."""
    days = series.values.reshape(-1, 24)
    middles = np.arange(len(days)) * 24 + 12
    axes.fill_between(middles, days.min(axis=1), days.max(axis=1), color=colour, alpha=0.3, lw=0, label="Day's range")
    weekly = np.mean([np.roll(days.mean(axis=1), shift) for shift in range(-3, 4)], axis=0)
    axes.plot(middles, weekly, color=colour, linewidth=1.2, label="Mean of 7 days")
    axes.set(ylim=(-0.02 * series.capacity, 1.02 * series.capacity), ylabel=with_unit("Level", series.unit))
    _legend_below(axes, [*axes.collections, *axes.lines])
    _title(axes, f"(c) {series.label}")
    _label_months(axes, year)


def _daily_output(axes: Axes, year: HourlyYear) -> None:
    days = year.series["product"].values.reshape(-1, 24).sum(axis=1)
    axes.stairs(days, np.arange(len(days) + 1) * 24, fill=True, color=style.GREEN)
    axes.set_ylabel("Output [t/d]")
    _title(axes, f"(c) {short(year.series['product'].label, 36)}")
    _label_months(axes, year)


def _label_months(axes: Axes, year: HourlyYear) -> None:
    months = year.local_times.astype("datetime64[M]").astype(int) % 12
    starts = np.flatnonzero(np.diff(months, prepend=-1))
    ends = np.append(starts[1:], year.hours)
    axes.set(xlim=(0, year.hours), xticks=[*starts, year.hours], xticklabels=[], xlabel="Month")
    axes.set_xticks((starts + ends) / 2, [calendar.month_abbr[months[at] + 1][0] for at in starts], minor=True)
    axes.tick_params(axis="x", which="minor", length=0)

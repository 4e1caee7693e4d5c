"""A diagram of the yearly flows. Each carrier is a horizontal line, to which the components are joined by arrows."""

from collections.abc import Mapping
from typing import NamedTuple

from matplotlib.axes import Axes

from cestea_cli.studies.dispatch import HourlyYear
from cestea_cli.units.numbers import figure
from cestea_cli.views.charts.style import short
from cestea_cli.views.pages.operation import amount_scale

_NEGLIGIBLE = 1e-5
_MOST_WIDTH = 5.0
ROW_INCHES = 0.42


class _Arrow(NamedTuple):
    carrier: str
    amount: float
    is_supply: bool


def _arrows_by_component(year: HourlyYear) -> dict[tuple[str, str], list[_Arrow]]:
    """Return the arrows by the id and the label of each box, in order from the sources to the delivery."""
    boxes: dict[tuple[str, str], list[_Arrow]] = {}
    parts, position = year.operation.parts, dict[tuple[str, str], int]()
    for name, series in year.series.items():
        if series.role in ("supply", "use"):
            label = parts.name_of(series.part) if series.part else "Delivered" if name == "product" else series.label
            box = series.part or name, label
            boxes.setdefault(box, []).append(
                _Arrow(series.carrier, float(series.values.sum()), series.role == "supply")
            )
            # A converter stands where its main output appears, which is after all that it takes.
            if box not in position or series.capacity:
                position[box] = len(position) + sum(map(len, boxes.values()))
    totals = {
        carrier: sum(each.values.sum() for each in year.with_role("supply", carrier).values())
        for carrier in year.carriers
    }
    shown = {
        box: [a for a in boxes[box] if a.amount > _NEGLIGIBLE * totals[a.carrier]]
        for box in sorted(boxes, key=position.__getitem__)
    }
    return {box: arrows for box, arrows in shown.items() if arrows}


def draw_flows(axes: Axes, year: HourlyYear, colors: Mapping[str, str]) -> None:
    """Draw the diagram. An arrow's width is its share of its carrier's largest flow."""
    boxes, left = _arrows_by_component(year), 0.0
    arrows = [arrow for own in boxes.values() for arrow in own]
    carriers = [carrier for carrier in year.carriers if any(arrow.carrier == carrier for arrow in arrows)]
    largest = {carrier: max(arrow.amount for arrow in arrows if arrow.carrier == carrier) for carrier in carriers}
    scales = {name: amount_scale(most, year.operation.parts.units.symbol(name)) for name, most in largest.items()}
    widths = [max(len(own), 1.3) for own in boxes.values()]
    size = min(7.5, max(4.0, 165 / (sum(widths) + 0.3 * len(widths))))
    joints: dict[str, list[float]] = {carrier: [] for carrier in carriers}
    is_lowered = dict.fromkeys(carriers, False)
    for ((_, label), own), width in zip(boxes.items(), widths, strict=True):
        axes.fill_between([left, left + width], -0.25, 0, color="#DDDDDD", linewidth=0)
        axes.text(
            left + width / 2, -0.32, short(label, 16), rotation=40, rotation_mode="anchor", fontsize=size, va="bottom"
        )
        for at, (carrier, amount, is_supply) in enumerate(sorted(own, key=lambda arrow: arrow.is_supply)):
            x, y = left + (at + 0.5) * width / len(own), carriers.index(carrier) + 1.0
            thickness = 0.5 + _MOST_WIDTH * amount / largest[carrier] * size / 7.5
            look = {
                "width": thickness,
                "headwidth": thickness + 3.5,
                "headlength": 4,
                "color": colors[carrier],
                "lw": 0,
            }
            tail, head = (0.0, y) if is_supply else (y, 0.0)
            axes.annotate("", (x, head), (x, tail), arrowprops=look)
            value = amount / scales[carrier].divisor
            text = f"{figure(value / 1000, 3)}k" if value >= 10_000 else figure(value, 3)
            is_crowded = (
                bool(joints[carrier]) and x - joints[carrier][-1] < 1.2 and size < 7 and not is_lowered[carrier]
            )
            is_lowered[carrier] = is_crowded
            axes.text(x, y + (0.36 if is_crowded else 0.1), text, ha="center", va="top", fontsize=size - 0.5, zorder=5)
            joints[carrier].append(x)
        left += width + 0.3
    for row, carrier in enumerate(carriers, 1):
        axes.hlines(row, 0, left, color="#E3E3E3", linewidth=0.5)
        axes.hlines(row, min(joints[carrier]) - 0.2, max(joints[carrier]) + 0.2, color=colors[carrier], linewidth=2.2)
    labels = [f"{short(year.carrier_label(carrier), 16)}\n[{scales[carrier].unit}/a]" for carrier in carriers]
    axes.set_yticks(range(1, len(carriers) + 1), labels, fontsize=8)
    axes.set(xlim=(-0.2, left + 0.8), ylim=(len(carriers) + 0.6, -1.9), xticks=[])
    axes.tick_params(length=0)
    axes.spines[:].set_visible(False)

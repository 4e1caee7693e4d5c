"""What all figures share: size, type and colours."""

import io
import textwrap
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path
from typing import IO, Any

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from cestea_cli.diagnostics import Place, input_error
from cestea_cli.files import replacing
from cestea_cli.units.numbers import headed
from cestea_cli.views.blocks import printable

# Okabe and Ito's palette, which stays distinct under the common kinds of colour blindness.
BLUE, ORANGE, SKY, GREEN = "#0072B2", "#E69F00", "#56B4E9", "#009E73"
VERMILION, PURPLE, GREY = "#D55E00", "#CC79A7", "#555555"
SERIES = (BLUE, VERMILION, GREEN, ORANGE, PURPLE, SKY, GREY)
WIDTH = 6.5

_SETTINGS: dict[Any, Any] = {
    "font.size": 9,
    "text.parse_math": False,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.axisbelow": True,
    "axes.formatter.useoffset": False,
    "grid.color": "#E3E3E3",
    "legend.frameon": False,
    "pdf.fonttype": 42,
    "svg.hashsalt": "cestea",
}
_WITHOUT_DATE: dict[str, dict[str, None]] = {"svg": {"Date": None}, "pdf": {"CreationDate": None}, "png": {}}
_GIVEN_AXES: ContextVar[Axes | None] = ContextVar("given_axes", default=None)


@contextmanager
def house_style() -> Iterator[None]:
    with matplotlib.rc_context(_SETTINGS), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        yield


@contextmanager
def drawing_on(axes: Axes | None) -> Iterator[None]:
    """Let `new_chart` draw on the caller's own axes, if there are any."""
    token = _GIVEN_AXES.set(axes)
    try:
        yield
    finally:
        _GIVEN_AXES.reset(token)


class Chart(Figure):
    """A figure that keeps its style whenever it is saved, and shows in a notebook without pyplot."""

    def savefig(self, fname: Any, **options: Any) -> None:
        with house_style():
            super().savefig(fname, **options)

    def _repr_svg_(self) -> str:
        save(lambda: self, svg := io.BytesIO(), "svg")
        return svg.getvalue().decode()


def save(draw: Callable[[], Figure], target: Path | IO[bytes], ending: str) -> None:
    with house_style():
        draw().savefig(target, format=ending, dpi=300, metadata=_WITHOUT_DATE[ending])


def save_file(draw: Callable[[], Figure], target: Path) -> None:
    if (ending := target.suffix.lower()[1:]) not in _WITHOUT_DATE:
        raise input_error("usage", "a figure is .svg, .png or .pdf", "change the file's ending", Place(str(target)))
    with replacing(target) as scratch:
        save(draw, scratch, ending)


def short(text: str, width: int = 42) -> str:
    return "\n".join(textwrap.wrap(printable(text), width, max_lines=2, placeholder="…"))


def with_unit(label: str, unit: str) -> str:
    return printable(headed(label, unit))


def new_chart(title: str, height: float = 3.8) -> tuple[Figure, Axes]:
    if (given := _GIVEN_AXES.get()) is not None:
        given.set_title(short(title, 56), loc="left", fontsize=10, fontweight="bold")
        return _whole_figure(given), given
    figure = Chart(figsize=(WIDTH, height), layout="constrained")
    figure.suptitle(short(title, 76), x=0.01, ha="left", fontsize=10, fontweight="bold")
    return figure, figure.add_subplot()


def _whole_figure(axes: Axes) -> Figure:
    figure = axes.figure.figure
    assert isinstance(figure, Figure)
    return figure


def split(axes: Axes, rows: int, columns: int, **sharing: bool) -> list[Axes]:
    """Return panels that take the place of the axes. `sharing` takes `sharex` and `sharey`."""
    if rows * columns == 1:
        return [axes]
    if (slot := axes.get_subplotspec()) is None:
        raise input_error("usage", "this figure has several panels", "pass axes that subplots() made, or none")
    title, grid = axes.get_title("left"), slot.subgridspec(rows, columns)
    axes.remove()
    panels: list[Axes] = list(grid.subplots(squeeze=False, **sharing).flat)  # type: ignore[call-overload]
    panels[0].set_title(title, loc="left", fontsize=10, fontweight="bold")
    return panels


def row_chart(title: str, labels: Sequence[str], axis_label: str, legend: bool = False) -> tuple[Figure, Axes]:
    """Return a chart with one labelled row per entry, the first on top."""
    names = ["\n".join(map(short, label.split("\n", 2))) for label in labels]
    most_lines = max((name.count("\n") + 1 for name in names), default=1)
    row = max(0.25, 0.165 * most_lines)
    figure, axes = new_chart(title, 1.1 + (0.3 if legend else 0) + row * max(len(names), 2))
    axes.set_yticks(range(len(names)), names)
    axes.set_ylim(max(len(names), 1) - 0.4, -0.6)
    axes.tick_params(axis="y", length=0)
    axes.set_xlabel(axis_label)
    axes.grid(axis="x")
    return figure, axes


def label_row(axes: Axes, row: int, at: float, text: str) -> None:
    axes.annotate(text, (at, row), xytext=(4, 0), textcoords="offset points", va="center", fontsize=8)


def legend_below(figure: Figure, columns: int = 3) -> None:
    """Put the legend below the chart. On the caller's own axes it goes inside, where there is room."""
    if (given := _GIVEN_AXES.get()) is not None:
        given.legend(fontsize=8)
    else:
        figure.legend(loc="outside lower center", ncols=columns)

"""Base classes for the results of studies: columns of numbers, a data frame, a figure, and a printed form."""

import io
import re
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator
from functools import cached_property
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, NoReturn, Self

import numpy as np
from numpy.typing import NDArray

from cestea_cli.costing.costed_plant import CostedPlant
from cestea_cli.diagnostics import Diagnostic, input_error, suggest
from cestea_cli.views.blocks import Page, View

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure
    from pandas import DataFrame

Array = NDArray[Any]
Column = tuple[Array, str]
"""Values, and their unit."""

_HEADING = re.compile(r"(.*) \[(.*)\]")


class Shown(ABC):
    """`print` gives what the command prints, and a notebook shows the same as HTML."""

    @abstractmethod
    def _page(self) -> Page: ...

    def __str__(self) -> str:
        from cestea_cli.views.formats.terminal import write_page

        write_page(self._page(), text := io.StringIO())
        return text.getvalue().rstrip()

    def _repr_html_(self) -> str:
        from cestea_cli.views.formats.html import as_html

        return as_html(self._page())


class Drawn(ABC):
    @abstractmethod
    def _draw(self) -> "Figure": ...

    def plot(self, file: str | PathLike[str] | None = None, *, ax: "Axes | None" = None) -> "Figure":
        """Return the command's matplotlib figure, or draw it on `ax`. With `file`, save it as .svg, .png or .pdf."""
        return self._plotted(self._draw, file, ax)

    @staticmethod
    def _plotted(draw: Callable[[], "Figure"], file: str | PathLike[str] | None, ax: "Axes | None") -> "Figure":
        from cestea_cli.views.charts.style import drawing_on, house_style, save_file

        with house_style(), drawing_on(ax):
            figure = draw()
        if file is not None:
            save_file(lambda: figure, Path(file))
        return figure


class Live:
    """An immutable result that keeps its costed plant, and so cannot be pickled."""

    def __reduce__(self) -> NoReturn:
        raise TypeError(f"this {type(self).__name__} cannot be pickled; pickle its .to_frame(), or the Plant")

    def __copy__(self) -> Self:
        return self

    def __deepcopy__(self, memo: object) -> Self:
        return self


class Study(Live, Shown):
    """A table of named columns: `study[name]` is a NumPy array, and `study.units[name]` its unit."""

    def __init__(self, plant: CostedPlant) -> None:
        self._plant = plant

    @abstractmethod
    def view(self) -> View:
        """Return what the command writes, in each of its formats."""

    @property
    def files(self) -> tuple[Path, ...]:
        """The files that were read."""
        return self._plant.files

    def _page(self) -> Page:
        return self.view().page()

    def _read_columns(self) -> dict[str, Column]:
        return columns_of(self.view().rows())

    @cached_property
    def _columns(self) -> dict[str, Column]:
        return self._read_columns()

    @property
    def warnings(self) -> list[Diagnostic]:
        return self._plant.findings("warning")

    @property
    def columns(self) -> dict[str, Array]:
        return {name: values for name, (values, _) in self._columns.items()}

    @property
    def units(self) -> dict[str, str]:
        return {name: unit for name, (_, unit) in self._columns.items() if unit}

    def __getitem__(self, column: str) -> Array:
        if column not in self._columns and column in getattr(self, "lines", ()):
            raise KeyError(f"'{column}' is one value, not a column, and so is in .lines")
        if column not in self._columns:
            raise KeyError(f"there is no column '{column}'; {suggest(str(column), self._columns)}")
        return self._columns[column][0]

    def keys(self) -> list[str]:
        return list(self._columns)

    def __iter__(self) -> Iterator[str]:
        return iter(self._columns)

    def __len__(self) -> int:
        """The number of rows."""
        return next((len(values) for values, _ in self._columns.values()), 0)

    def __contains__(self, column: object) -> bool:
        return column in self._columns

    def to_frame(self) -> "DataFrame":
        """Return the columns for pandas, with their units in `frame.attrs["units"]`."""
        return as_frame(self._columns)


def columns_of(rows: Iterable[list[Any]]) -> dict[str, Column]:
    """Turn a header and its rows into columns. An empty cell among numbers is NaN.

    >>> columns_of([["year", "tax [EUR]"], [1, ""], [2, 0.5]])
    {'year': (array([1, 2]), ''), 'tax': (array([nan, 0.5]), 'EUR')}
    """
    header, *body = rows
    columns = {}
    for at, heading in enumerate(header):
        cells = [row[at] for row in body]
        is_text = any(cell and isinstance(cell, str) for cell in cells) or all(cell == "" for cell in cells)
        values = np.array(cells, object) if is_text else np.array([np.nan if c in ("", None) else c for c in cells])
        name, unit = match.groups() if (match := _HEADING.fullmatch(heading)) else (heading, "")
        columns[name] = values, unit
    return columns


def as_frame(columns: dict[str, Column]) -> "DataFrame":
    try:
        import pandas
    except ImportError as error:
        raise ImportError("to_frame needs pandas: pip install pandas") from error
    frame = pandas.DataFrame({name: values for name, (values, _) in columns.items()})
    frame.attrs["units"] = {name: unit for name, (_, unit) in columns.items() if unit}
    return frame


def checked_seed(seed: int) -> int:
    if not isinstance(seed, int | np.integer) or seed < 0:
        raise input_error("usage", f"the seed must be a whole number from 0 up, not {seed!r}", "write it like 7")
    return int(seed)


def study_warnings(messages: Iterable[str], code: str = "study") -> list[Diagnostic]:
    return [Diagnostic(code, message, severity="warning") for message in messages]

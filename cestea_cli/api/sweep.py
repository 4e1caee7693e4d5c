"""`sweep`: a plant over a grid of inputs, or over a list of points."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from cestea_cli import limits
from cestea_cli.api.base import Column, Drawn, Study, study_warnings
from cestea_cli.api.plants import PlantLike, as_list, document_of
from cestea_cli.api.values import written
from cestea_cli.diagnostics import Diagnostic, Findings, InputError, Place, input_error, located
from cestea_cli.plant.reading.document import Document
from cestea_cli.plant.reading.nodes import Text
from cestea_cli.plant.reading.overrides import resolve_path
from cestea_cli.studies.evaluator import Advance, no_progress
from cestea_cli.studies.sweep import Axis, Chunk, SweepData, listed_axis, parse_axis, read_points, written_axis
from cestea_cli.units.numbers import with_decimal_mark
from cestea_cli.units.quantity import parse_unit
from cestea_cli.views.blocks import Page, Paragraph, View
from cestea_cli.views.pages.sweep import sweep_view

if TYPE_CHECKING:
    from matplotlib.figure import Figure

Values = str | Iterable[Any]
"""`"20..80 EUR/MWh:4"`, a list such as `["5 %", "7 %"]`, or numbers with their unit: `(array, "EUR/MWh")`."""


class Sweep(Study, Drawn):
    """One row for each point, with a column for each path and line. The points are costed when first read."""

    def __init__(self, study: SweepData, lines: list[str]) -> None:
        super().__init__(study.plant)
        self._study, self._lines, self._is_streamed = study, lines or [study.plant.headline], False
        self.progress: Advance = no_progress

    @property
    def shape(self) -> tuple[int, ...]:
        """Return the shape for `sweep[line].reshape(sweep.shape)`, which has one axis for each path."""
        return tuple(axis.size for axis in self._study.axes) if self._study.is_grid else (len(self),)

    @property
    def warnings(self) -> list[Diagnostic]:
        study, of_all = self._evaluated(), f"of {len(self):,} points"
        problems = (f"{count:,} {of_all} cannot be costed: {reason}" for reason, count in study.problems.items())
        warnings = (f"at {count:,} {of_all}, {reason}" for reason, count in study.warnings.items())
        return [*study.evaluator.standing_warnings, *study_warnings([*problems, *warnings])]

    @property
    def valid(self) -> int:
        """Return the number of points that can be costed."""
        return len(self) - self._evaluated().problems.total()

    def __len__(self) -> int:
        return self._study.size

    def __repr__(self) -> str:
        return f"<Sweep of {len(self):,} points over {', '.join(axis.path for axis in self._study.axes)}>"

    @cached_property
    def _whole(self) -> Chunk:
        return self._study.whole(self.progress)

    def view(self, streams: bool = False) -> View:
        """Return what the command writes. With `streams`, it holds one chunk at a time, and is written only once."""
        return sweep_view(self._study, self._stream if streams else lambda: [self._whole], lambda: self._whole)

    def _stream(self) -> Iterable[Chunk]:
        self._is_streamed = True
        return self._study.chunks(self.progress)

    def _page(self) -> Page:
        if len(self) > limits.SWEEP_POINTS_SHOWN:
            return [Paragraph(f"{len(self):,} points are too many to show; to_frame() holds them.")]
        return self.view().page()

    def _read_columns(self) -> dict[str, Column]:
        study, whole = self._study, self._whole
        if not self.valid:
            message = f"no point can be costed: {whole.problems[0]}"
            raise input_error("sweep", message, "check the values and their units")
        paths = {axis.path: (values, str(axis.unit)) for axis, values in zip(study.axes, whole.inputs, strict=True)}
        lines = dict(zip(study.names, zip(whole.values, study.units, strict=True), strict=True))
        return paths | lines | {"problem": (whole.problems, ""), "warnings": (whole.warnings, "")}

    def _evaluated(self) -> SweepData:
        """Return the study, after every point has been costed and its errors and warnings have been counted."""
        if not self._is_streamed:
            _ = self._whole
        return self._study

    def check_drawable(self) -> None:
        if len(self) > limits.SWEEP_POINTS_DRAWN or len(self._study.axes) > (2 if self._study.is_grid else 1):
            message = f"a figure shows one path, or a grid of two, with at most {limits.SWEEP_POINTS_DRAWN:,} points"
            raise input_error("limit", message, "vary fewer, or draw no figure")

    def _draw(self) -> "Figure":
        from cestea_cli.views.charts.studies import sweep_chart

        self.check_drawable()
        return sweep_chart(self._study, self._whole, self._lines)


@located(None)
def sweep(
    plant: PlantLike,
    vary: Mapping[str, Values] | str | Sequence[str] = (),
    values: Values | None = None,
    *,
    points: Mapping[str, Values] | str | PathLike[str] | None = None,
    line: str | None = None,
    lines: str | Sequence[str] | None = None,
    totals: bool = True,
) -> Sweep:
    """Cost the plant at every combination of `vary`, or at each row of `points`: columns, or a table's file.

    `vary` maps paths to their values, or is one path with its `values`. Without a `line` or `lines`, it reports the
    totals, or the headline alone if `totals` is off.
    """
    document, findings, names = document_of(plant), Findings(), as_list(line) + as_list(lines)
    if hasattr(vary, "columns"):
        raise TypeError("a data frame holds a point in each row, so pass it as points=")
    if values is not None:
        vary = {str(vary): values}
    if bool(len(vary)) == (points is not None):
        fix = 'give one of the two, for example vary "PATH=LOW..HIGH:POINTS"'
        raise input_error("usage", "a sweep takes either values to vary or a table of points", fix)
    if isinstance(points, str | PathLike):
        axes = read_points(document, Path(points), findings)
    elif points is not None:
        axes = [_axis(document, path, column, findings) for path, column in points.items()]
        if len({axis.size for axis in axes}) != 1:
            fix = "give each path one value per point"
            raise input_error("usage", "the columns of the points differ in length", fix)
    elif isinstance(vary, Mapping):
        axes = [_axis(document, path, column, findings) for path, column in vary.items()]
    else:
        axes = [parse_axis(document, option, findings) for option in as_list(vary)]
    try:
        return Sweep(SweepData(document.with_findings(findings), axes, names, points is None, totals), names)
    except InputError as error:
        raise InputError(*map(_with_unit_hint, error.diagnostics)) from None


def _with_unit_hint(found: Diagnostic) -> Diagnostic:
    """Add to a unit error how to give a unit for an array."""
    if found.code != "unit" or found.place is None or not found.place.file.startswith("sweep("):
        return found
    return replace(found, fix=f'{found.fix}; numbers take their unit as in ([20, 40], "EUR/MWh")')


def _axis(document: Document, heading: str, values: Values, findings: Findings) -> Axis:
    place = Place(f"sweep({heading!r})", origin="option")
    path, _, unit = (part.strip(" ]") for part in heading.partition("["))
    if isinstance(values, tuple) and len(values) == 2 and isinstance(values[1], str) and np.ndim(values[0]):
        values, unit = values
    if isinstance(values, str):
        span, colon, count = values.partition(":")
        return written_axis(document, path, f"{span} {unit}{colon}{count}" if unit else values, place, findings)
    listed = np.ravel(values if isinstance(values, np.ndarray | int | float) else written(list(values)))
    with located(place):
        keys, schema = resolve_path(document.root, path)
        if "x-unit" in schema and listed.size and listed.dtype.kind in "iuf":
            if not np.isfinite(listed).all():
                raise input_error("number", "a value is NaN or infinite", "give every point a number", place)
            return Axis(".".join(keys), place, listed.size, parse_unit(unit or "1"), listed.astype(float))
        mark = document.decimal_mark if "x-unit" in schema else None
        words = [Text.at(with_decimal_mark(f"{value} {unit}".strip(), mark), place) for value in listed]
        return listed_axis(".".join(keys), "x-unit" in schema, words, place)

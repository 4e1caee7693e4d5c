"""The points of a sweep: a list, or a matrix for two paths."""

import math
from collections.abc import Callable, Iterable, Iterator
from typing import Any

from cestea_cli.studies.sweep import Chunk, SweepData
from cestea_cli.units.numbers import figure, headed
from cestea_cli.views.blocks import Page, Table, View
from cestea_cli.views.formats.json import number
from cestea_cli.views.numbers import scale_for
from cestea_cli.views.pages.plant_tables import band_names, heading

_BAND_MARKS = " *#†‡§"


def sweep_view(sweep: SweepData, chunks: Callable[[], Iterable[Chunk]], whole: Callable[[], Chunk]) -> View:
    def points() -> Iterator[tuple[Any, ...]]:
        for chunk in chunks():
            columns = (*chunk.inputs, *chunk.values, chunk.problems, chunk.warnings)
            yield from zip(*(column.tolist() for column in columns), strict=True)

    def rows() -> Iterator[Any]:
        yield [*(axis.heading for axis in sweep.axes), *map(headed, sweep.names, sweep.units), "problem", "warnings"]
        yield from points()

    def data() -> dict[str, Any]:
        paths, basis = [axis.path for axis in sweep.axes], sweep.plant.basis
        entries = (
            {
                "inputs": dict(zip(paths, point, strict=False)),
                "lines": dict(zip(sweep.names, map(number, point[len(paths) : -2]), strict=True)),
                "problem": point[-2] or None,
                "warnings": point[-1] or None,
            }
            for point in points()
        )
        units = {axis.path: str(axis.unit) for axis in sweep.axes} | dict(zip(sweep.names, sweep.units, strict=True))
        return {
            "name": sweep.plant.name,
            "basis": {"currency": basis.currency, "year": None if "basis.year" in paths else basis.year},
            "units": units,
            "points": entries,
        }

    return View(lambda: _page(sweep, whole()), data, rows)


def point_label(value: float | str, digits: int = 5) -> str:
    return value if isinstance(value, str) else figure(value, digits)


def _page(sweep: SweepData, chunk: Chunk) -> Page:
    is_matrix = sweep.is_grid and len(sweep.axes) == 2
    shown = [at for at, name in enumerate(sweep.names) if name != "band" or len(sweep.names) == 1 or not is_matrix]
    tables = [_matrix(sweep, chunk, at) for at in shown] if is_matrix else [_list(sweep, chunk)]
    return [heading(sweep.plant, f"{sweep.size:,} points", [axis.path for axis in sweep.axes]), *tables]


def _list(sweep: SweepData, chunk: Chunk) -> Table:
    scales = [
        scale_for(values, unit, name).parting(values)
        for values, unit, name in zip(chunk.values, sweep.units, sweep.names, strict=True)
    ]
    headers = [
        headed(sweep.plant.ledger[name].label, scale.unit) for name, scale in zip(sweep.names, scales, strict=True)
    ]
    table = Table(
        "", [*(axis.heading for axis in sweep.axes), *headers, ""], ">" * (len(sweep.axes) + len(headers)) + "<"
    )
    bands = band_names(sweep.plant)
    for point in range(sweep.size):
        values = [
            "n/a"
            if math.isnan(column[point])
            else bands[round(column[point]) - 1]
            if name == "band"
            else scale(column[point])
            for name, scale, column in zip(sweep.names, scales, chunk.values, strict=True)
        ]
        remark = chunk.problems[point] or chunk.warnings[point]
        table.add(
            *(point_label(column[point]) for column in chunk.inputs),
            *values,
            remark,
            tone="bad" if chunk.problems[point] else "",
        )
    return table


def _matrix(sweep: SweepData, chunk: Chunk, line: int) -> Table:
    down, across = sweep.axes
    values, name = chunk.values[line], sweep.names[line]
    scale = scale_for(values, sweep.units[line], name)
    is_large = scale.divisor == 1 and max(abs(values[values == values]), default=0) >= 1000
    scale = (scale._replace(decimals=0) if is_large else scale).parting(values)
    bands = chunk.values[sweep.names.index("band")] if "band" in sweep.names and name == "lcop" else None
    headers = [point_label(value) + ("" if bands is None else _mark(0)) for value in chunk.inputs[1][: across.size]]
    title = (
        f"{headed(sweep.plant.ledger[name].label, scale.unit)} by {down.heading} (rows) and {across.heading} (columns)"
    )
    table, reasons = Table(title, ["", *headers], ">" * (across.size + 1)), dict[str, int]()

    def cell(point: int) -> str:
        if chunk.problems[point]:
            return f"({reasons.setdefault(chunk.problems[point], len(reasons) + 1)})"
        return scale(values[point]) + ("" if bands is None else _mark(round(bands[point]) - 1))

    for start in range(0, sweep.size, across.size):
        table.add(point_label(chunk.inputs[0][start]), *map(cell, range(start, start + across.size)))
    names = [] if bands is None else band_names(sweep.plant)
    legend = [f"{_mark(at).strip() or 'unmarked:'} {band}" for at, band in enumerate(names)]
    table.caption = "; ".join([*legend, *(f"({number}) {reason}" for reason, number in reasons.items())])
    return table


def _mark(band: int) -> str:
    return "\u00a0" if band == 0 else _BAND_MARKS[min(band, len(_BAND_MARKS) - 1)]

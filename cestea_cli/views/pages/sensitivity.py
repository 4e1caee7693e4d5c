"""The tornado, and Sobol indices."""

import math
import re
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from cestea_cli.studies.uncertainty.sensitivity import Swing, Tornado
from cestea_cli.units.numbers import figure
from cestea_cli.views.blocks import Bar, Figure, Page, Paragraph, Segment, Table, View
from cestea_cli.views.formats.json import number
from cestea_cli.views.labels import path_label
from cestea_cli.views.numbers import input_value, percent, scale_for
from cestea_cli.views.pages.plant_tables import heading

if TYPE_CHECKING:
    from cestea_cli.studies.uncertainty.sensitivity import SobolStudy

_WHOLE_MONEY = re.compile(r"[A-Z]{3}(?![A-Z])")


def describe_ends(tornado: Tornado, swing: Swing) -> str:
    unit = tornado.plant.ledger.unit_of(swing.input)
    if swing.input.unit.power_of("money") == 1 and _WHOLE_MONEY.match(unit) and min(map(abs, swing.ends)) >= 1e6:
        return "{} to {} M{}".format(*(figure(end / 1e6) for end in swing.ends), unit)
    low, high = (input_value(swing.input, end, tornado.plant.ledger.currency) for end in swing.ends)
    return f"{low.partition(' ')[0]} to {high}"


def tornado_table(tornado: Tornado, top: int) -> Table:
    line, shown = tornado.line, tornado.swings[:top]
    known = [line.mean, *(value for swing in shown for value in swing.values if not math.isnan(value))]
    scale = scale_for(known, tornado.plant.ledger.unit_of(line), line.name).parting(known)
    reach = max(abs(value - line.mean) for value in known) or 1
    table = Table(
        f"{line.label} at each end of one input; as written, {scale.with_unit(line.mean)}",
        ["", "input", "low", "high", "", "path"],
        "<<>><<",
        spare=5,
    )
    remarks = []
    for swing in shown:
        at = [0.5 + (value - line.mean) / reach / 2 for value in swing.values]
        sides = [
            Segment(min(0.5, end), max(0.5, end), "rise" if is_high else "fall")
            for is_high, end in enumerate(at)
            if not math.isnan(end)
        ]
        bar = Bar(tuple(sorted(sides, key=lambda side: side.start - side.end)), 12)
        table.add(
            label := path_label(tornado.plant, swing.input.name),
            describe_ends(tornado, swing),
            *(Figure(scale(value), line.name) for value in swing.values),
            bar,
            swing.input.name,
        )
        remarks += [f"{label}: {swing.remark}."] if swing.remark else []
    ends = (
        f"Each input moves by ±{percent(tornado.share, decimals=0 if 100 * tornado.share % 1 < 1e-9 else 1)}."
        if tornado.share
        else "The ends are those of the declared distributions, or P5 and P95 of a normal or lognormal one."
    )
    more = [f"{len(tornado.swings) - top} smaller ones are left out."] if len(tornado.swings) > top else []
    table.caption = " ".join(["░ low input, █ high input.", ends, *more, *remarks])
    return table


def tornado_view(tornado: Tornado, top: int) -> View:
    ledger, line = tornado.plant.ledger, tornado.line

    def entries() -> Iterator[dict[str, Any]]:
        for swing in tornado.swings:
            ends = {
                "input": swing.input.name,
                "input_unit": ledger.unit_of(swing.input),
                "low_input": swing.ends[0],
                "high_input": swing.ends[1],
            }
            yield ends | {
                "low": number(swing.values[0]),
                "high": number(swing.values[1]),
                "swing": swing.width(line.mean),
                "remark": swing.remark,
            }

    def rows() -> Iterator[list[Any]]:
        yield [*next(entries()), "line", "base", "unit"]
        yield from ([*entry.values(), line.name, line.mean, ledger.unit_of(line)] for entry in entries())

    def data() -> dict[str, Any]:
        return {
            "line": line.name,
            "unit": ledger.unit_of(line),
            "base": line.mean,
            "share": tornado.share,
            "inputs": list(entries()),
        }

    hint = "--format csv lists every input by its path." + ("" if tornado.share else " --percent 10 moves all inputs.")
    return View(lambda: [heading(tornado.plant), tornado_table(tornado, top), Paragraph(hint, "faint")], data, rows)


def sobol_view(study: "SobolStudy") -> View:
    def page() -> Page:
        headers = ["", "first order", "total", "", "path"]
        table = Table(f"Shares of the variance of {study.line.label}", headers, "<>><<", spare=4)
        for entry in study.indices:
            cells = (f"{value:z.2f} ({low:z.2f}-{high:z.2f})" for value, low, high in (entry.first_order, entry.total))
            bar = Bar((Segment(0, min(1, entry.total[0])),), 8)
            table.add(path_label(study.plant, entry.input), *cells, bar, entry.input)
        varied = (
            "the declared uncertainties"
            if study.share is None
            else f"the inputs with the largest swings, uniform within ±{100 * study.share:g} %"
        )
        table.caption = (
            f"Varied: {varied}; sources stay at their mean. {study.samples:,} base samples, seed {study.seed}. In "
            "brackets: 95 % bootstrap intervals."
        )
        return [heading(study.plant), table]

    def data() -> dict[str, Any]:
        def index(values: tuple[float, float, float]) -> dict[str, float | None]:
            return dict(zip(("value", "low", "high"), map(number, values), strict=True))

        inputs = [
            {"input": e.input, "first_order": index(e.first_order), "total": index(e.total)} for e in study.indices
        ]
        return {
            "line": study.line.name,
            "samples": study.samples,
            "seed": study.seed,
            "share": study.share,
            "inputs": inputs,
        }

    def rows() -> Iterator[list[Any]]:
        yield ["input", *(f"{order}{end}" for order in ("first_order", "total") for end in ("", "_low", "_high"))]
        yield from ([entry.input, *entry.first_order, *entry.total] for entry in study.indices)

    return View(page, data, rows)

"""The workbook of a comparison: the ranking, the cost build-up, and the inputs in which the plants differ."""

import math
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

import xlsxwriter
from xlsxwriter.utility import xl_rowcol_to_cell

from cestea_cli.plant.reading.nodes import Block, Items, Text
from cestea_cli.studies.comparison.ranking import ComparisonData
from cestea_cli.units.numbers import headed
from cestea_cli.views.findings import in_brief, once_per_cause
from cestea_cli.views.numbers import scale_for
from cestea_cli.views.pages.comparison import (
    OTHER_COLOR,
    group_colors,
    lead_sentence,
    main_groups,
    other_lines,
    parts_in,
    value_scale,
)
from cestea_cli.views.workbook.sheet import NO_VALUE, Formats, SheetWriter, format_of

_HEADER_ROW, _MEAN = 4, 3
_BARS_DRAWN, _PLANTS_SIDE_BY_SIDE, _GROUPS_LISTED = 40, 100, 200
_NOT_INPUTS = ("scenarios", "expect")


def comparison_workbook_bytes(comparison: ComparisonData) -> bytes:
    with TemporaryDirectory() as folder:
        workbook = xlsxwriter.Workbook(file := Path(folder, "workbook.xlsx"), {"tmpdir": folder})
        formats = Formats(workbook)
        _write_ranking(formats, comparison)
        if comparison.groups:
            _write_build_up(formats, comparison)
        _write_inputs(formats, comparison)
        _write_findings(formats, comparison)
        workbook.close()
        return file.read_bytes()


def _write_value(sheet: SheetWriter, row: int, column: int, value: float, shape: str) -> None:
    if math.isfinite(value):
        sheet.number(row, column, value, "", shape)
    else:
        sheet.text(row, column, NO_VALUE, "right")


def _write_ranking(formats: Formats, comparison: ComparisonData) -> None:
    others, shape, unit = other_lines(comparison), format_of(value_scale(comparison)), comparison.unit
    columns = [("Plant", 34), (">Rank", 8), (">Min", 13), (f">{headed(comparison.label, unit)}", 24), (">Max", 13)]
    columns += [(">Gap to best", 13), (">Relative gap", 13)]
    columns += [(f">{headed(comparison.label_of(name), comparison.unit_of(name))}", 28) for name in others]
    sheet = SheetWriter(formats, "Comparison", [*columns, ("Live workbook of this plant", 60)], _HEADER_ROW)
    sheet.text(0, 0, comparison.title, "title")
    sheet.text(1, 0, lead_sentence(comparison), "strong")
    money = f"Money is {comparison.currency} of {comparison.year}. Min and max are over the cost sources."
    sheet.text(2, 0, f"{money} These figures are fixed; the last column says how to get a plant's formulas.", "faint")
    best = xl_rowcol_to_cell(_HEADER_ROW + 1, _MEAN, row_abs=True)
    unranked = [variant for variant in comparison.variants if variant.rank is None]
    for row, variant in enumerate([*comparison.ranked, *unranked], _HEADER_ROW + 1):
        sheet.text(row, 0, variant.name, "strong" if variant.rank == 1 else "")
        if variant.rank is None:
            sheet.text(row, _MEAN, "error: see Findings" if variant.errors else NO_VALUE, "alarm right")
            continue
        sheet.number(row, 1, variant.rank)
        for column, value in enumerate(variant.lines[comparison.line][:3], _MEAN - 1):
            _write_value(sheet, row, column, value, shape)
        lowest, gap = comparison.ranked[0].value, f"{xl_rowcol_to_cell(row, _MEAN)}-{best}"
        sheet.formula(row, 5, gap, variant.value - lowest, "", shape)
        if lowest:
            sheet.formula(row, 6, f"({gap})/ABS({best})", (variant.value - lowest) / abs(lowest), "", "0.0%")
        for column, name in enumerate(others, 7):
            if (span := variant.lines.get(name)) is not None:
                _write_value(sheet, row, column, span.mean, format_of(scale_for([span.mean], span.unit, name)))
        label = ":".join(filter(None, (variant.file, variant.scenario)))
        how = "compare --optimize --save, and then report" if variant.chosen else f"report {label} --output plant.xlsx"
        sheet.text(row, len(columns), f"cestea {how}", "faint")


def _write_build_up(formats: Formats, comparison: ComparisonData) -> None:
    groups, shape = main_groups(comparison, _GROUPS_LISTED), format_of(value_scale(comparison))
    columns = [("Plant", 34), *((f">{group}", max(13, min(30, len(group) + 2))) for group in groups)]
    sheet = SheetWriter(formats, "Build-up", [*columns, (f">{headed(comparison.label, comparison.unit)}", 24)])
    for row, variant in enumerate(comparison.ranked, 1):
        sheet.text(row, 0, variant.name)
        for column, value in enumerate(parts_in(variant, groups), 1):
            _write_value(sheet, row, column, value, shape)
        cells = f"{xl_rowcol_to_cell(row, 1)}:{xl_rowcol_to_cell(row, len(groups))}"
        sheet.formula(row, len(groups) + 1, f"SUM({cells})", variant.value, "strong", shape)
    if not (bars := min(len(comparison.ranked), _BARS_DRAWN)):
        return
    colors = group_colors(comparison)
    chart = formats.workbook.add_chart({"type": "bar", "subtype": "stacked"})
    for column, group in enumerate(groups, 1):
        cells_of = {"categories": [sheet.name, 1, 0, bars, 0], "values": [sheet.name, 1, column, bars, column]}
        fill = {"color": colors.get(group, OTHER_COLOR)}
        chart.add_series({"name": [sheet.name, 0, column], **cells_of, "fill": fill, "gap": 40})
    chart.set_y_axis({"reverse": True, "label_position": "low", "interval_unit": 1})
    chart.set_x_axis({"name": comparison.unit})
    chart.set_legend({"position": "bottom"})
    chart.set_size({"width": 760, "height": 160 + 22 * bars})
    sheet.native.insert_chart(*((bars + 2, 0) if bars == len(comparison.ranked) else (1, len(groups) + 3)), chart)


def _values(node: Block | Items, prefix: str = "") -> Iterator[tuple[str, str]]:
    """Yield the path and the text of each value. A long list, such as a profile, is only counted."""
    for key, value in node.items() if isinstance(node, Block) else enumerate(node, 1):
        if isinstance(value, Items) and all(isinstance(item, Text) for item in value):
            listed = ", ".join(map(str, value))
            yield f"{prefix}{key}", listed if len(value) <= 24 else f"{len(value):,} values: {listed[:80]} ..."
        elif isinstance(value, Block | Items) and (prefix or key not in _NOT_INPUTS):
            yield from _values(value, f"{prefix}{key}.")
        elif isinstance(value, Text):
            yield f"{prefix}{key}", str(value)


def _write_inputs(formats: Formats, comparison: ComparisonData) -> None:
    shown = comparison.ranked[:_PLANTS_SIDE_BY_SIDE]
    written = [dict(_values(variant.document.root)) if variant.document else {} for variant in shown]
    heading = "Input, as written" if len(shown) == len(comparison.ranked) else f"Input, in the best {len(shown)} plants"
    sheet = SheetWriter(
        formats, "Inputs that differ", [(heading, 52), *((f" {variant.name}", 26) for variant in shown)]
    )
    paths = sorted({path for own in written for path in own})
    for row, path in enumerate((path for path in paths if len({own.get(path) for own in written}) > 1), 1):
        for column, text in enumerate((path, *(own.get(path, "") for own in written))):
            sheet.text(row, column, text)


def _write_findings(formats: Formats, comparison: ComparisonData) -> None:
    own = [(variant.name, None, [*variant.errors, *variant.warnings]) for variant in comparison.variants]
    if findings := [*comparison.warnings, *once_per_cause(own, names_all=True)]:
        sheet = SheetWriter(formats, "Findings", [("Kind", 10), ("Place", 34), ("Finding", 120)])
        for row, found in enumerate(sorted(findings, key=lambda found: found.severity), 1):
            for column, text in enumerate((found.severity, str(found.place or ""), in_brief(found))):
                sheet.text(row, column, text, "wrap")

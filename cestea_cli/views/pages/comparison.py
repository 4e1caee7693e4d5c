"""A comparison of plants: the ranking, the cost build-up, and where the winner changes."""

import math
import re
import string
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Any

from cestea_cli.studies.comparison.explanation import WORTH_NAMING, Lead, explain_lead
from cestea_cli.studies.comparison.ranking import OTHER, ComparisonData, Variant
from cestea_cli.studies.diff.attribution import Contribution
from cestea_cli.units.numbers import figure, headed
from cestea_cli.views.blocks import Bullets, Heading, Page, Paragraph, Table, Verbatim, View
from cestea_cli.views.findings import diagnostic_data, in_brief, once_per_cause
from cestea_cli.views.formats.json import number, span_data
from cestea_cli.views.numbers import Scale, percent, scale_for
from cestea_cli.views.pages.diff import describe_changes

if TYPE_CHECKING:
    from cestea_cli.studies.comparison.chances import Chances
    from cestea_cli.studies.comparison.crossovers import Crossover, WinnerMap
    from cestea_cli.studies.sweep import Axis

_ROWS_SHOWN, _POINTS_SHOWN, _MAP_COLUMNS = 40, 41, 60
_COLUMNS_SHOWN, _GROUPS_AS_ROWS = 5, 14
# Paul Tol's light scheme, which is distinct from the colors of the variants.
_GROUP_COLORS = ("#77AADD", "#EE8866", "#EEDD88", "#44BB99", "#FFAABB", "#99DDFF", "#BBCC33", "#AA99CC", "#AAAA00")
OTHER_COLOR = "#C8C8C8"
NOT_COSTED = "Not costed"
_OF_A_CAPACITY = re.compile(r"suppliers\.|operation\.((generators|converters|stores)\.)?|\.capacity$")
_ALL_OF_THEM = "--format csv has all of them."


def comparison_view(
    comparison: ComparisonData, winners: "WinnerMap | None" = None, chances: "Chances | None" = None
) -> View:
    return View(
        lambda: comparison_page(comparison, winners, chances),
        lambda: _data(comparison, winners, chances),
        lambda: ranking_rows(comparison, chances) if winners is None else _point_rows(comparison, winners),
    )


def comparison_page(
    comparison: ComparisonData, winners: "WinnerMap | None" = None, chances: "Chances | None" = None
) -> Page:
    money = f"{comparison.currency} of {comparison.year}"
    kind = (
        "variants" if all(each.document is None or each.document.options for each in comparison.variants) else "plants"
    )
    page: Page = [Heading(comparison.title, f"{len(comparison.variants):,} {kind}, in {money}")]
    page += [Paragraph(lead_sentence(comparison), "strong"), ranking_table(comparison), *_failures(comparison)]
    if winners is not None:
        page += _winner_blocks(comparison, winners)
    elif chances is not None:
        page += _chance_blocks(comparison, chances)
    else:
        page += [build_up_table(comparison), _sizes_table(comparison)]
    if any(each.traits.basis != comparison.measure.basis for each in comparison.ranked if each.traits):
        page.append(Paragraph(f"Results in other money are converted to {money} by CEPCI and exchange rate.", "faint"))
    return [block for block in page if not isinstance(block, Table) or block.rows]


def value_scale(comparison: ComparisonData) -> Scale:
    values = [variant.value for variant in comparison.ranked]
    scale = scale_for(values, comparison.unit, comparison.line)
    if scale.divisor == 1 and min(map(abs, values), default=0) >= 1000:
        scale = scale._replace(decimals=0)
    return scale.parting(values[:2])


def lead_sentence(comparison: ComparisonData, lead: Lead | None = None) -> str:
    """Say in one sentence which variant wins, and why it beats the second."""
    scale, lead = value_scale(comparison), lead or explain_lead(comparison)
    if lead is None:
        only = (f"Only {each.name} has a value: {scale.with_unit(each.value)}." for each in comparison.ranked)
        return next(only, f"No plant has a value of {comparison.line}.")
    winner, second = lead.winner, lead.second
    if winner.rank == second.rank:
        return f"{winner.name} and {second.name} are equally good, at {scale.with_unit(winner.value)}."
    gap = winner.value - second.value
    share = f" ({_share(abs(gap / second.value))})" if second.value and scale.unit != "%" else ""
    sentence = f"{winner.name} is best, at {scale.with_unit(winner.value)}."
    scale = scale._replace(unit="points") if scale.unit == "%" else scale
    sentence += f" It beats {second.name} by {scale.with_unit(abs(gap))}{share}"
    large = [
        reason
        for reason in lead.reasons
        if abs(reason.value) >= WORTH_NAMING * abs(lead.reasons[0].value) and reason.value
    ]
    helping, hindering = ([reason for reason in large if reason.value * gap * sign > 0] for sign in (1, -1))
    if not helping:
        return f"{sentence}."
    mainly = "mainly " if len([reason for reason in lead.reasons if abs(reason.value) > 1e-9 * abs(gap)]) > 1 else ""
    cause = "because of" if lead.is_by_input else "in the cost groups" if helping[1:] else "in the cost group"
    sentence += f", {mainly}{cause} {' and '.join(_reason(reason, scale) for reason in helping[:2])}"
    return f"{sentence}, despite {_reason(hindering[0], scale)}." if hindering else f"{sentence}."


def _reason(reason: Contribution, scale: Scale) -> str:
    change = describe_changes(reason.changes)
    return f"{reason.label} ({f'{change}: ' if change else ''}{scale.with_unit(reason.value, signed=True)})"


def _share(share: float, signed: bool = False) -> str:
    return Scale(0.01, "%", 1).showing(share, 1).with_unit(share, signed)


def other_lines(comparison: ComparisonData) -> list[str]:
    """Return the lines to show beside the ranked one: those asked for, and the carbon intensity where it is known."""
    names = dict.fromkeys([*comparison.others, comparison.carbon_line])
    return [name for name in names if name != comparison.line and any(name in each.lines for each in comparison.ranked)]


def _other_scale(comparison: ComparisonData, name: str, shown: list[Variant]) -> Scale:
    values = [variant.lines[name].mean for variant in shown if name in variant.lines]
    scale = scale_for(values, comparison.unit_of(name), name, 3)
    sizes = [abs(value) for value in values if value and math.isfinite(value)]
    return scale.showing(max(min(sizes), max(sizes) / 100)) if sizes else scale


def ranking_table(comparison: ComparisonData) -> Table:
    shown, scale, others = comparison.ranked[:_ROWS_SHOWN], value_scale(comparison), other_lines(comparison)
    scales = [_other_scale(comparison, name, shown) for name in others]
    headers = ["", "plant", headed(comparison.label, scale.unit), "min to max", "gap to best", ""]
    headers += [headed(comparison.label_of(name), own.unit) for name, own in zip(others, scales, strict=True)]
    table = Table("", headers, "><" + ">" * (len(headers) - 2), spare=5)
    for variant in shown:
        span, gap, best = variant.lines[comparison.line], variant.value - shown[0].value, shown[0].value
        spread = f"{scale(span.min)} to {scale(span.max)}" if scale(span.min) != scale(span.max) else ""
        gaps = [scale(gap, True), _share(gap / abs(best), True) if best and scale.unit != "%" else ""]
        cells = [
            own(variant.lines[name].mean) if name in variant.lines else ""
            for name, own in zip(others, scales, strict=True)
        ]
        is_best = variant.rank == 1
        table.add(
            str(variant.rank),
            variant.name,
            scale(variant.value),
            spread,
            *(("", "") if is_best else gaps),
            *cells,
            tone="strong" if is_best else "",
        )
    for variant in [each for each in comparison.variants if each.rank is None][:_ROWS_SHOWN]:
        table.add("", variant.name, "error" if variant.errors else "n/a", tone="bad")
    has_ranges = any(row.cells[3] for row in table.rows)
    captions = ["Min to max is the range over the cost sources."] if has_ranges else []
    if len(comparison.ranked) > len(shown):
        captions.append(f"These are the best {len(shown)} of {len(comparison.ranked):,}; {_ALL_OF_THEM}")
    table.caption = " ".join(captions)
    return table if has_ranges else table.without(3)


def _breakable(name: str) -> str:
    """Let a long name in a heading wrap between its options."""
    return name.replace("+", " +").replace(":", ": ") if len(name) > 14 else name


def _failures(comparison: ComparisonData) -> Page:
    causes = once_per_cause([(variant.name, None, variant.errors) for variant in comparison.variants], names_all=True)
    return [Bullets(NOT_COSTED, [in_brief(found, with_fix=False) for found in causes[:_ROWS_SHOWN]])] if causes else []


def main_groups(comparison: ComparisonData, most: int) -> list[str]:
    """Return at most this many cost groups, in their usual order. The smallest are left for `parts_in` to add up."""
    groups = comparison.groups
    if len(groups) <= most:
        return groups
    sizes = {group: max(abs(variant.parts.get(group, 0)) for variant in comparison.variants) for group in groups}
    largest = sorted((group for group in groups if group != OTHER), key=lambda group: -sizes[group])[: most - 1]
    return [*(group for group in groups if group in largest), OTHER]


def group_colors(comparison: ComparisonData) -> dict[str, str]:
    """Return the cost groups that a figure shows, each with its color."""
    groups = zip(main_groups(comparison, len(_GROUP_COLORS)), _GROUP_COLORS, strict=False)
    return {group: OTHER_COLOR if group == OTHER else color for group, color in groups}


def parts_in(variant: Variant, groups: Sequence[str]) -> list[float]:
    rest = math.fsum(value for group, value in variant.parts.items() if group == OTHER or group not in groups)
    return [rest if group == OTHER else variant.parts.get(group, 0.0) for group in groups]


def build_up_table(comparison: ComparisonData) -> Table:
    """Return the cost groups side by side: a column for each of a few plants, or else a row for each."""
    shown, scale = comparison.ranked[:_ROWS_SHOWN], value_scale(comparison)
    is_few = len(shown) <= _COLUMNS_SHOWN
    groups = main_groups(comparison, _GROUPS_AS_ROWS if is_few else _COLUMNS_SHOWN + 2)
    cells = [[scale(part) if part else "" for part in parts_in(variant, groups)] for variant in shown]
    columns = [_breakable(variant.name) for variant in shown] if is_few else groups
    table = Table(headed("Cost build-up", scale.unit), ["", *columns], "<" + ">" * len(columns))
    if is_few and groups:
        for at, group in enumerate(groups):
            table.add(group, *(own[at] for own in cells))
        table.add(comparison.label, *(scale(variant.value) for variant in shown), tone="strong")
    elif groups:
        for variant, own in zip(shown, cells, strict=True):
            table.add(variant.name, *own)
    return table


def _sizes_table(comparison: ComparisonData) -> Table:
    shown = [variant for variant in comparison.ranked[:_ROWS_SHOWN] if variant.chosen]
    table, columns = Table("Optimized capacities", [""], "<"), []
    for path in dict.fromkeys(path for variant in shown for path in variant.chosen or ()):
        written = [(variant.chosen or {}).get(path, "").partition(" ") for variant in shown]
        units = {unit for value, _, unit in written if value}
        common = units.pop() if len(units) == 1 else ""
        name = _OF_A_CAPACITY.sub("", path).replace("_", " ").replace(".", " ")
        table.headers.append(headed(name, common))
        table.align += ">"
        columns.append(
            [
                f"{figure(float(value), 3)} {'' if common else unit}".strip() if value else ""
                for value, _, unit in written
            ]
        )
    for variant, *cells in zip(shown, *columns, strict=True):
        table.add(variant.name, *cells)
    if local := sum(variant.is_local for variant in shown):
        table.caption = (
            f"For {local} of these, the optimum is local: the search cannot prove that no better one exists."
        )
    return table


def point_text(axis: "Axis", value: float | str, digits: int = 5) -> str:
    return value if isinstance(value, str) else f"{figure(value, digits)} {axis.unit}".strip()


def _winner_blocks(comparison: ComparisonData, winners: "WinnerMap") -> Page:
    notes = [Paragraph(note, "faint") for note in winners.notes]
    if winners.axes[1:]:
        return [*_map_blocks(winners), *notes]
    (axis,), scale = winners.axes, value_scale(comparison)
    changes = [_crossover_text(axis, crossover, scale) for crossover in winners.crossovers]
    steady = [f"{winners.variants[row].name} is best over the whole range." for row in winners.winners]
    rows = (
        list(range(len(winners.variants)))
        if len(winners.variants) <= _COLUMNS_SHOWN
        else winners.winners[:_COLUMNS_SHOWN]
    )
    headers = [axis.heading, *(_breakable(winners.variants[row].name) for row in rows), "best"]
    table = Table(headed(comparison.label, scale.unit), headers, ">" * (len(rows) + 1) + "<", spare=len(rows) + 1)
    step = math.ceil(axis.size / _POINTS_SHOWN)
    for point in range(0, axis.size, step):
        at = winners.inputs[0][point]
        cells = (scale(winners.values[row, point]) for row in rows)
        table.add(at if isinstance(at, str) else figure(at, 5), *cells, _best_name(winners, point))
    if step > 1 or len(rows) < len(winners.variants):
        which = "some of the points" if step > 1 else "plants that win somewhere"
        table.caption = f"Only {which} are shown; {_ALL_OF_THEM}"
    return [
        Bullets(f"Where the winner changes with {axis.path}", changes or steady or ["No plant can be costed."]),
        table,
        *notes,
    ]


def _crossover_text(axis: "Axis", crossover: "Crossover", scale: Scale) -> str:
    before, after = ("no plant" if each is None else each.name for each in (crossover.before, crossover.after))
    value = f", at {scale.with_unit(crossover.value)}" if math.isfinite(crossover.value) else ""
    return f"At {point_text(axis, crossover.at)}, {after} takes over from {before}{value}."


def _best_name(winners: "WinnerMap", point: int) -> str:
    return winners.variants[row].name if (row := winners.best[point]) >= 0 else ""


def _map_blocks(winners: "WinnerMap") -> Page:
    """Draw the map with a letter for each winner. The first input runs across, and the second upwards."""
    across, up = winners.axes
    best = winners.best.reshape(across.size, up.size)
    letters = dict(zip(winners.winners, string.ascii_letters.swapcase(), strict=False))
    columns = _some_points(across.size, _MAP_COLUMNS)
    rows, width = _some_points(up.size, _POINTS_SHOWN // 2 + 1)[::-1], min(4, _MAP_COLUMNS // len(columns))
    labels = [point_text(up, winners.inputs[1][row], 4) for row in rows]
    margin, lines = max(map(len, labels)), [up.path]
    for label, row in zip(labels, rows, strict=True):
        cells = (letters.get(int(best[column, row]), "." if best[column, row] < 0 else "*") for column in columns)
        lines.append(f"{label:>{margin}} │ " + "".join(cell.ljust(width) for cell in cells).rstrip())
    first, last = (point_text(across, winners.inputs[0][at], 4) for at in (0, -1))
    length = width * (len(columns) - 1) + 1
    lines += [f"{'':>{margin}} └─{'─' * length}", f"{'':>{margin}}   {first} {last:>{max(0, length - len(first) - 1)}}"]
    lines.append(f"{'':>{margin}}   {across.path}")
    table = Table("Where each plant is best", ["", "plant", "share of the points"], "<<>")
    for row in winners.winners[:_ROWS_SHOWN]:
        table.add(letters.get(row, "*"), winners.variants[row].name, percent(float((winners.best == row).mean())))
    table.caption = "At a dot, no plant can be costed." if (winners.best < 0).any() else ""
    return [table, Verbatim("\n".join(lines))]


def _some_points(size: int, most: int) -> list[int]:
    return list(range(size)) if size <= most else [round(at * (size - 1) / (most - 1)) for at in range(most)]


def by_chance(comparison: ComparisonData, chances: "Chances") -> list[Variant]:
    sampled = sorted(
        (each for each in comparison.variants if each.name in chances.spreads), key=lambda each: each.rank or math.inf
    )
    return sorted(sampled, key=lambda variant: -chances.spreads[variant.name].chance)


def _chance_blocks(comparison: ComparisonData, chances: "Chances") -> Page:
    scale = value_scale(comparison)
    table = Table("Chance of being best", ["", "chance", "P10", "P50", headed("P90", scale.unit)], "<>>>>")
    for variant in by_chance(comparison, chances)[:_ROWS_SHOWN]:
        chance, *percentiles = chances.spreads[variant.name]
        table.add(variant.name, percent(chance), *(scale(value) for value in percentiles))
    table.caption = (
        f"From {chances.samples:,} paired samples with the seed {chances.seed}: an input that plants share takes"
        f" the same draw in all of them. The standard error is at most {_share(0.5 / math.sqrt(chances.samples))}."
    )
    varied = [f"{path}: {description}" for path, description in chances.varied.items()]
    more = [f"and {len(varied) - 10:,} more"] if varied[10:] else []
    return [table, Bullets("Uncertain inputs", [*varied[:10], *more])]


def _data(comparison: ComparisonData, winners: "WinnerMap | None", chances: "Chances | None") -> dict[str, Any]:
    lead = explain_lead(comparison)
    data: dict[str, Any] = {
        "line": comparison.line,
        "unit": comparison.unit,
        "basis": {"currency": comparison.currency, "year": comparison.year},
        "variants": (_variant_data(variant, chances) for variant in comparison.variants),
        "why": lead_sentence(comparison, lead),
        "reasons": [{"name": each.label, "value": each.value} for each in (lead.reasons if lead else ())],
        "warnings": [
            diagnostic_data(found) for each in (comparison, winners, chances) if each for found in each.warnings
        ],
    }
    if chances is not None:
        data |= {"samples": chances.samples, "seed": chances.seed}
    if winners is not None:
        data["axes"] = [{"path": axis.path, "unit": str(axis.unit)} for axis in winners.axes]
        data["crossovers"] = [
            {
                "at": each.at,
                "value": number(each.value),
                "from": each.before and each.before.name,
                "to": each.after and each.after.name,
            }
            for each in winners.crossovers
        ]
        data["points"] = _point_data(comparison, winners)
    return data


def _variant_data(variant: Variant, chances: "Chances | None") -> dict[str, Any]:
    data: dict[str, Any] = {
        "name": variant.name,
        "file": variant.file,
        "scenario": variant.scenario,
        "rank": variant.rank,
        "value": number(variant.value),
        "lines": {name: span_data(span) for name, span in variant.lines.items()},
        "build_up": {group: number(value) for group, value in variant.parts.items()},
        "warnings": list(map(diagnostic_data, dict.fromkeys(variant.warnings))),
        "errors": list(map(diagnostic_data, variant.errors)),
    }
    if variant.chosen is not None:
        data |= {"optimized": variant.chosen, "local": variant.is_local}
    if chances is not None:
        spread = chances.spreads.get(variant.name, (math.nan,) * 4)
        data |= dict(zip(("chance_best", "p10", "p50", "p90"), map(number, spread), strict=True))
    return data


def _point_data(comparison: ComparisonData, winners: "WinnerMap") -> Iterator[dict[str, Any]]:
    rows, paths = _point_rows(comparison, winners), [axis.path for axis in winners.axes]
    names = [variant.name for variant in comparison.variants]
    next(rows)
    for row in rows:
        values = dict(zip(names, map(number, row[len(paths) : -1]), strict=True))
        yield {"inputs": dict(zip(paths, row, strict=False)), "values": values, "best": row[-1] or None}


def _point_rows(comparison: ComparisonData, winners: "WinnerMap") -> Iterator[list[Any]]:
    yield [*(axis.heading for axis in winners.axes), *(variant.name for variant in comparison.variants), "best"]
    row_of = {variant.name: row for row, variant in enumerate(winners.variants)}
    rows = [row_of.get(variant.name) for variant in comparison.variants]
    for point, inputs in enumerate(zip(*(column.tolist() for column in winners.inputs), strict=True)):
        values = winners.values[:, point].tolist()
        yield [*inputs, *(math.nan if row is None else values[row] for row in rows), _best_name(winners, point)]


def ranking_rows(comparison: ComparisonData, chances: "Chances | None" = None) -> Iterator[list[Any]]:
    """Yield a header, and a row for each variant in input order."""
    variants, unit, missing = comparison.variants, comparison.unit, (math.nan,) * 4
    others = [
        name
        for name in comparison.measure.units
        if name != comparison.line and any(name in each.lines for each in variants)
    ]
    paths = list(dict.fromkeys(path for variant in variants for path in variant.chosen or ()))
    yield [
        *("name", "file", "scenario", "rank"),
        *(headed(name, unit) for name in (comparison.line, "min", "max", "gap")),
        *(("chance_best", *(headed(name, unit) for name in ("p10", "p50", "p90"))) if chances else ()),
        *(headed(name, comparison.unit_of(name)) for name in others),
        *(headed(f"part.{group}", unit) for group in comparison.groups),
        *paths,
        "error",
    ]
    best = comparison.ranked[0].value if comparison.ranked else math.nan
    for variant in variants:
        low, mean, high = variant.lines.get(comparison.line, missing)[:3]
        yield [
            *(variant.name, variant.file, variant.scenario, variant.rank, mean, low, high, mean - best),
            *(chances.spreads.get(variant.name, missing) if chances else ()),
            *(variant.lines[name].mean if name in variant.lines else math.nan for name in others),
            *(variant.parts.get(group, 0.0) if variant.parts else math.nan for group in comparison.groups),
            *((variant.chosen or {}).get(path, "") for path in paths),
            "; ".join(map(str, variant.errors)),
        ]

"""The page of a comparison, whose ranking follows the what-if panel."""

from pathlib import Path

from cestea_cli.studies.comparison.ranking import ComparisonData
from cestea_cli.studies.diff.sides import basis_of
from cestea_cli.views.blocks import Bullets, Heading, Table
from cestea_cli.views.charts.comparison import comparison_figures
from cestea_cli.views.citations import references
from cestea_cli.views.findings import in_brief, once_per_cause
from cestea_cli.views.html.panel import Panel, too_large
from cestea_cli.views.html.report import Blocks, picture, without_empty, write_html
from cestea_cli.views.labels import describe_group, path_label, spelled_out
from cestea_cli.views.numbers import input_value
from cestea_cli.views.pages.comparison import comparison_page, value_scale

_MOST_MODELS, _MOST_DIFFERENCES, _MOST_VALUES = 40, 60, 6
_CONVERTS_PLANTS = "it also converts the plants to one currency and year, which only cestea can do again."


def write_comparison_page(comparison: ComparisonData, target: Path, static: bool = False) -> None:
    """Write the page. The panel, the differences and the references cover the best few dozen plants."""
    variants = comparison.ranked[:_MOST_MODELS]
    omission = "" if static else too_large(comparison.first)
    panel = Panel([variant.name for variant in variants]) if variants and not (static or omission) else None
    has_one_basis = all(variant.traits.basis == basis_of(comparison.first) for variant in variants if variant.traits)
    cited: set[str] = set()
    values: dict[str, dict[str, list[int]]] = {}
    for position, variant in enumerate(variants):
        plant = comparison.costed(variant)
        cited.update(references(plant))
        for line in plant.ledger.lines.values():
            if line.is_number and line.place is not None and not line.name.startswith("uncertainty."):
                own = values.setdefault(path_label(plant, line.name), {})
                own.setdefault(input_value(line, line.mean, plant.ledger.currency), []).append(position)
        if panel is not None:
            panel.add(plant, comparison.node_of, "" if has_one_basis else _CONVERTS_PLANTS)
    left_out = ""
    if len(comparison.ranked) > len(variants):
        left_out = f"Only the best {len(variants)} of {len(comparison.ranked):,} plants are included here."
    if panel is not None:
        panel.rank_by(
            comparison.line, spelled_out(comparison.label), value_scale(comparison), comparison.higher_is_better
        )
        if left_out:
            panel.remark = f"{left_out} After a change, one of the others may be better."
        elif unranked := len(comparison.variants) - len(variants):
            panel.remark = (
                f"Plants that have no result are not included here: {unranked:,} of {len(comparison.variants):,}."
            )
    title, *blocks = comparison_page(comparison)
    assert isinstance(title, Heading)
    differences = _differences(values, [variant.name for variant in variants])
    differences.caption = f"{differences.caption} {left_out}".strip()
    sections: dict[str, Blocks] = {
        "Ranking": [*blocks, _warnings(comparison)],
        **{caption: [picture(draw, caption)] for caption, draw in comparison_figures(comparison)},
        "Where the plants differ": [differences],
        "References": [Bullets("", sorted(cited))],
    }
    write_html(target, title, without_empty(sections), panel, omission)


def _warnings(comparison: ComparisonData) -> Bullets:
    of_plants = once_per_cause([(each.name, None, each.warnings) for each in comparison.variants], names_all=True)
    return Bullets("Warnings", [in_brief(found) for found in (*comparison.warnings, *of_plants)])


def _differences(values: dict[str, dict[str, list[int]]], names: list[str]) -> Table:
    """Return the inputs that several plants have with different values. `values` gives the plants for each value."""
    table = Table("", ["input", "value", "in"], "<><")
    differing = [(label, own) for label, own in values.items() if len(own) > 1]
    for label, own in differing[:_MOST_DIFFERENCES]:
        for at, (value, positions) in enumerate(list(own.items())[:_MOST_VALUES]):
            table.add("" if at else label, value, describe_group(names, positions))
        if len(own) > _MOST_VALUES:
            table.add("", "…", f"{len(own) - _MOST_VALUES} more values")
    more = len(differing) - _MOST_DIFFERENCES
    table.caption = "Equipment and streams that only some plants have are not listed."
    table.caption += f" {more:,} more inputs differ." if more > 0 else ""
    return table

"""Screening estimates side by side."""

from collections.abc import Iterator
from typing import Any

from cestea_cli.costing.costed_plant import CostedPlant
from cestea_cli.costing.screening.overview import ScreeningEstimates
from cestea_cli.studies.result import summarize
from cestea_cli.views.blocks import Bullets, Figure, Page, Paragraph, Table, View
from cestea_cli.views.formats.json import number
from cestea_cli.views.numbers import scale_for
from cestea_cli.views.pages.plant_tables import heading
from cestea_cli.views.pages.run import result_data

_SCOPES = {"fci": "FCI", "installed": "ISBL", "direct": "direct", "unknown": "unknown"}


def screening_blocks(plant: CostedPlant, screening: ScreeningEstimates) -> Page:
    ledger, estimates = plant.ledger, screening.estimates.values()
    scale = scale_for((line.mean for line in ledger.lines.values() if line.fits("money")), ledger.currency, digits=3)
    page: Page = []
    if screening.accuracy:
        about, trl = screening.accuracy, ledger["screening.trl"].written
        page += [
            Paragraph(
                (
                    f"TRL {trl} allows an AACE class {about['class']} estimate: its low end is {about['low']}, "
                    f"its high end {about['high']}."
                ),
                "strong",
            )
        ]
        page += [Paragraph(f"Recommended: {about['recommended']}.")]
    table = Table(
        f"Capital from the block diagram, {scale.unit}", ["", "ISBL", "direct", "equation", "valid for"], "<>><<"
    )
    for found in estimates:
        if found.isbl is not None and found.direct is not None:
            figures = (Figure(scale(line.mean), line.name) for line in (found.isbl, found.direct))
            table.add(
                found.about["label"],
                *figures,
                found.about["checked"],
                "OUT OF RANGE: " * (not found.in_range) + found.about["range"],
                tone="" if found.is_sound else "faint",
            )
    table.caption = (
        "Direct capital is 1.4 times ISBL. An equation is confirmed by two sources, rests on one copy of "
        "Tsagkari et al. 2016, or is doubtful in it."
    )
    others = Table(f"Plausibility check, {scale.unit}", ["", "cost", "covers", ""], "<><<")
    if plant.items:
        for name, covers in (
            ("installed", "direct" if plant.method.data.get("installed_includes_offsites") == "true" else "ISBL"),
            ("fci", "FCI"),
        ):
            span, remark = (
                ledger.span(ledger[name]),
                "without turnkey units" * (name == "installed" and bool(ledger["capital.turnkey"].mean)),
            )
            others.add(
                "This plant, bottom-up",
                Figure(scale(span.mean), name),
                covers,
                remark or f"{scale(span.min)} to {scale(span.max)}" * (span.min != span.max),
                tone="strong",
            )
    for line, scope, remark, interval in screening.yardsticks:
        spread = f"90 %: {scale(interval[0].mean)} to {scale(interval[1].mean)}; " if interval else ""
        others.add(line.label, Figure(scale(line.mean), line.name), _SCOPES.get(scope, scope), spread + remark)
    page += [found for found in (table, others) if found.rows]
    waiting = [f"{found.about['label']}: {', '.join(found.needs)}" for found in estimates if found.needs]
    section = plant.root.section("screening")
    extras = {
        "trl": "AACE class and recommended method",
        "known_plant": "Power-law scaling",
        "biorefinery": "Commercial median",
    }
    waiting += [f"{what}: {key}" for key, what in extras.items() if key not in section]
    return [*page, Bullets("What the others still need under screening", waiting)] if waiting else page


def screening_view(plant: CostedPlant, screening: ScreeningEstimates) -> View:
    def entries() -> Iterator[dict[str, Any]]:
        for found in screening.estimates.values():
            costs = {
                key: None if line is None else number(line.mean)
                for key, line in (("isbl", found.isbl), ("direct", found.direct))
            }
            about = {
                "checked": found.about["checked"],
                "range": found.about["range"],
                "in_range": None if found.needs else found.in_range,
            }
            yield {"id": found.id, **costs, **about, "needs": found.needs}

    def data() -> dict[str, Any]:
        return {
            "results": [
                result_data(summarize(plant))
                | {"screening": {"estimates": list(entries()), "accuracy": screening.accuracy}}
            ]
        }

    def rows() -> Iterator[list[Any]]:
        unit = plant.ledger.currency
        yield ["line", "covers", f"cost [{unit}]", "checked", "range", "in_range", "needs"]
        for entry in entries():
            about = [entry["checked"], entry["range"], entry["in_range"], " ".join(entry["needs"])]
            yield from (
                [f"screening.{entry['id']}{suffix}", key, entry[key], *about]
                for key, suffix in (("isbl", ""), ("direct", ".direct"))
            )
        yield from (
            [found.line.name, found.scope, found.line.mean, "", found.remark, "", ""] for found in screening.yardsticks
        )
        yield from (
            [name, name, plant.ledger[name].mean, "", "", "", ""]
            for name in ("installed", "fci")
            if name in plant.ledger
        )

    return View(lambda: [heading(plant), *screening_blocks(plant, screening)], data, rows)

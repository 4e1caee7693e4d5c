"""Screening estimates side by side."""

from collections.abc import Iterator
from typing import Any

from cestea_cli.costing.costed_plant import CostedPlant
from cestea_cli.costing.screening import ScreeningEstimates
from cestea_cli.studies.result import summarize
from cestea_cli.views.blocks import Bullets, Figure, Page, Paragraph, Table, Tone, View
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
        ends = f"its low end is {about['low']}, its high end {about['high']}"
        page.append(Paragraph(f"TRL {trl} allows an AACE class {about['class']} estimate: {ends}.", "strong"))
        page.append(Paragraph(f"Recommended: {about['recommended']}."))
    table = Table(
        f"Capital from the block diagram, {scale.unit}", ["", "ISBL", "direct", "equation", "valid for"], "<>><<"
    )
    for found in estimates:
        if found.isbl is not None and found.direct is not None:
            figures = (Figure(scale(line.mean), line.name) for line in (found.isbl, found.direct))
            valid = found.about["range"] if found.in_range else f"OUT OF RANGE: {found.about['range']}"
            tone: Tone = "" if found.is_sound else "faint"
            table.add(found.about["label"], *figures, found.about["checked"], valid, tone=tone)
    table.caption = (
        "Direct capital is 1.4 times ISBL. Each equation was confirmed in two sources, was read in one copy of "
        "Tsagkari et al. 2016, or is doubtful in that copy."
    )
    others = Table(f"Plausibility check, {scale.unit}", ["", "cost", "covers", ""], "<><<")
    if plant.items:
        has_offsites = plant.method.data.get("installed_includes_offsites") == "true"
        for name, covers in (("installed", "direct" if has_offsites else "ISBL"), ("fci", "FCI")):
            span = ledger.span(ledger[name])
            remark = "" if span.min == span.max else f"{scale(span.min)} to {scale(span.max)}"
            if name == "installed" and ledger["capital.turnkey"].mean:
                remark = "without turnkey units"
            others.add("This plant, bottom-up", Figure(scale(span.mean), name), covers, remark, tone="strong")
    for line, scope, remark, interval in screening.reference_plants:
        spread = f"90 %: {scale(interval[0].mean)} to {scale(interval[1].mean)}; " if interval else ""
        others.add(line.label, Figure(scale(line.mean), line.name), _SCOPES.get(scope, scope), spread + remark)
    page += [found for found in (table, others) if found.rows]
    waiting = [f"{found.about['label']}: {', '.join(found.needs)}" for found in estimates if found.needs]
    extras = {
        "trl": "AACE class and recommended method",
        "known_plant": "Power-law scaling",
        "biorefinery": "Commercial median",
    }
    waiting += [f"{what}: {key}" for key, what in extras.items() if key not in plant.root.section("screening")]
    return [*page, Bullets("Keys that the other estimates need under screening", waiting)] if waiting else page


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
        own = {"estimates": list(entries()), "accuracy": screening.accuracy}
        return {"results": [result_data(summarize(plant)) | {"screening": own}]}

    def rows() -> Iterator[list[Any]]:
        unit = plant.ledger.currency
        yield ["line", "covers", f"cost [{unit}]", "checked", "range", "in_range", "needs"]
        for entry in entries():
            about = [entry["checked"], entry["range"], entry["in_range"], " ".join(entry["needs"])]
            for key, suffix in (("isbl", ""), ("direct", ".direct")):
                yield [f"screening.{entry['id']}{suffix}", key, entry[key], *about]
        for found in screening.reference_plants:
            yield [found.line.name, found.scope, found.line.mean, "", found.remark, "", ""]
        for name in ("installed", "fci"):
            if name in plant.ledger:
                yield [name, name, plant.ledger[name].mean, "", "", "", ""]

    return View(lambda: [heading(plant), *screening_blocks(plant, screening)], data, rows)

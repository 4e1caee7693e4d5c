"""LCOP by section and by unit, and what drives it."""

import math

from cestea_cli.costing.costed_plant import CostedPlant
from cestea_cli.studies.breakdown import RankedSection, largest_drivers, ranked_sections
from cestea_cli.views.blocks import Bar, Figure, Page, Paragraph, Segment, Table
from cestea_cli.views.numbers import percent, scale_for

_MEMBERS_SHOWN, _PLANT_WIDE_SHOWN = 15, 4


def shown_members(section: RankedSection, most: int) -> list[tuple[str, float, str]]:
    """Return the label, mean and line of each member. The smallest are added up in one row without a line."""
    rows = [(member.line.label, member.cost.mean, member.line.name) for member in section.members]
    if len(rows) > most:
        rest = rows[most - 1 :]
        rows[most - 1 :] = [(f"{len(rest):,} smaller", math.fsum(value for _, value, _ in rest), "")]
    return rows


def section_blocks(plant: CostedPlant) -> Page:
    sections = ranked_sections(plant)
    if not sections:
        return []
    lcop = plant.ledger["lcop"]
    scale = scale_for([lcop.mean, *(section.line.mean for section in sections)], plant.ledger.unit_of(lcop))
    rows = [
        (section, shown_members(section, _PLANT_WIDE_SHOWN if section.is_plant_wide else _MEMBERS_SHOWN))
        for section in sections
    ]
    largest = max(abs(section.line.mean) for section in sections) or 1

    def share(value: float) -> str:
        return percent(value / abs(lcop.mean)) if lcop.mean else ""

    table = Table("LCOP by section and unit, at the mean", ["", scale.unit, "share", ""], "<>><")
    for (line, _), members in rows:
        bar = Bar((Segment(0, abs(line.mean) / largest, "plain" if line.mean >= 0 else "fall"),), 24)
        table.add(line.label, Figure(scale(line.mean), line.name), share(line.mean), bar, tone="strong")
        for label, value, name in members if [row[0] for row in members] != [line.label] else ():
            table.add(label, Figure(scale(value), name) if name else scale(value), share(value), indent=1)
    table.add(lcop.label, Figure(scale(lcop.mean), lcop.name), share(lcop.mean), tone="strong")
    rate = percent(plant.ledger["capital_charge_rate"].mean)
    table.caption = f"Capital-related costs are {rate} of FCI per year, allocated to units in proportion to their FCI."
    drivers = ", ".join(f"{found.line.label} ({share(found.cost.mean)})" for found in largest_drivers(plant))
    return [table, Paragraph(f"Largest drivers: {drivers.replace(' ()', '')}.", "strong")]

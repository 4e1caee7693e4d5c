"""The outcome of `solve`."""

import math
from collections.abc import Iterator
from typing import Any

from cestea_cli.studies.solve import SolutionData
from cestea_cli.units.numbers import figure
from cestea_cli.views.blocks import Page, Paragraph, View
from cestea_cli.views.formats.json import number
from cestea_cli.views.numbers import amount
from cestea_cli.views.pages.plant_tables import heading


def solution_view(solution: SolutionData, against: str | None) -> View:
    line, unit = solution.line, solution.plant.ledger.unit_of(solution.line)

    def level(value: float) -> str:
        return amount(value, unit, line.name)

    def at(value: float) -> str:
        return f"{figure(value, 6)} {solution.unit}".strip()

    def page() -> Page:
        goal = f"that of {against}" if against else level(solution.target or 0)
        page: Page = [heading(solution.plant)]
        for crossing in solution.crossings:
            if crossing.is_jump:
                text = (
                    f"At {solution.path} = {at(crossing.value)}, {line.name} jumps over {goal}, from "
                    f"{level(crossing.below)} to {level(crossing.above)}: the number of trains or units, or the set of "
                    "cost sources, changes here."
                )
                page.append(Paragraph(text))
            else:
                reached = f"{line.label} = {level(crossing.below)}" + (f", as for {against}" if against else "")
                page += [Paragraph(f"{solution.path} = {at(crossing.value)}", "strong"), Paragraph(f"gives {reached}.")]
        if solution.is_everywhere:
            page.append(Paragraph(f"No single solution: {line.name} equals {goal} at every value.", "bad"))
        elif not solution.roots and math.isnan(solution.searched[0]):
            page.append(Paragraph(f"No solution: {line.name} has no value anywhere in the range.", "bad"))
        elif not solution.roots:
            span = (
                f"from {at(solution.searched[0])} to {at(solution.searched[1])}, it lies between "
                f"{level(solution.reached[0])} and {level(solution.reached[1])}"
            )
            page.append(Paragraph(f"No solution: {line.name} never equals {goal}. With {solution.path} {span}.", "bad"))
        if against:
            where = "both plants" if solution.varies_both else "the first plant only"
            page.append(Paragraph(f"The input varies in {where}.", "faint"))
        return page

    def data() -> dict[str, Any]:
        roots = [{"value": root.value, "line": root.below} for root in solution.roots]
        jumps = [
            {"value": c.value, "below": number(c.below), "above": number(c.above)}
            for c in solution.crossings
            if c.is_jump
        ]
        about = {
            "path": solution.path,
            "unit": str(solution.unit),
            "line": line.name,
            "line_unit": unit,
            "target": solution.target,
        }
        found = {"value": roots[0]["value"] if roots else None, "solutions": roots, "jumps": jumps}
        return about | {"against": against, "searched": list(map(number, solution.searched))} | found

    def rows() -> Iterator[list[Any]]:
        yield ["kind", "path", "value", "unit", "line", "below", "above", "line_unit"]
        for c in solution.crossings:
            kind = "jump" if c.is_jump else "solution"
            yield [kind, solution.path, c.value, str(solution.unit), line.name, c.below, c.above, unit]

    return View(page, data, rows)

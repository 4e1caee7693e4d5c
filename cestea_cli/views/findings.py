"""Errors and warnings, for people and for programs."""

import os
import re
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import replace
from typing import IO, TYPE_CHECKING, Any

from cestea_cli.diagnostics import BASIS_MONEY, Diagnostic, some_of
from cestea_cli.units.numbers import figure
from cestea_cli.views.blocks import printable

if TYPE_CHECKING:
    from cestea_cli.costing.checks.expectations import Expectation
    from cestea_cli.studies.result import ResultData

_SHOWN = 100
_PLANTS_NAMED = 8
_EXCERPT = 110
_NUMBER = re.compile(r"-?\d[\d,.]*")


def write_diagnostics(diagnostics: Iterable[Diagnostic], stream: IO[str]) -> None:
    """Write the diagnostics in the form `file:line:column: error: ...`, which editors and CI logs link."""
    distinct = list(dict.fromkeys(diagnostics))
    is_colored = stream.isatty() and "NO_COLOR" not in os.environ and os.environ.get("TERM", "dumb") != "dumb"
    for found in distinct[:_SHOWN]:
        color = 31 if found.severity == "error" else 33
        severity = f"\x1b[1;{color}m{found.severity}\x1b[0m" if is_colored else found.severity
        place = f"{printable(str(found.place))}: " if found.place else ""
        message = printable(in_brief(found, with_fix=False)).replace(BASIS_MONEY, "money")
        lines = [f"{place}{severity}: {message[:2000]}"]
        if found.place and found.place.excerpt.strip() and found.place.column and found.severity == "error":
            start = max(0, found.place.column - _EXCERPT // 2) if len(found.place.excerpt) > _EXCERPT else 0
            number = str(found.place.line)
            lines.append(f"  {number} | {printable(found.place.excerpt[start : start + _EXCERPT])}")
            lines.append(f"  {' ' * len(number)} | {' ' * (found.place.column - 1 - start)}^")
        if found.fix:
            lines.append(f"  fix: {printable(found.fix)[:2000]}")
        stream.write("\n".join(lines) + "\n")
    if len(distinct) > _SHOWN:
        stream.write(f"... and {len(distinct) - _SHOWN:,} more; --format json lists them all\n")


def in_brief(found: Diagnostic, with_fix: bool = True) -> str:
    return ": ".join(filter(None, (found.path, found.message))) + (f" ({found.fix})" if found.fix and with_fix else "")


def diagnostic_data(found: Diagnostic) -> dict[str, Any]:
    place = found.place
    where = {"file": place and place.file, "line": place and place.line, "column": place and place.column}
    return {
        "code": found.code,
        "path": found.path,
        **where,
        "cell": (place and place.cell) or None,
        "message": found.message,
        "fix": found.fix,
    }


def describe_bounds(expectation: "Expectation") -> str:
    low, high = (None if end is None else figure(end, 5) for end in (expectation.min, expectation.max))
    bounds = f"at most {high}" if low is None else f"at least {low}" if high is None else f"{low} to {high}"
    return f"{bounds} {expectation.unit}".strip()


def unmet(result: "ResultData") -> list[Diagnostic]:
    under = f" under the scenario {result.scenario}" if result.scenario else ""
    failures = []
    for bound in result.expectations:
        if not bound.met:
            message = f"its mean is {figure(bound.value, 6)} {bound.unit}{under}, expected {describe_bounds(bound)}"
            failures.append(Diagnostic("expect", message, "", bound.place, bound.line))
    return failures


def once_per_cause(
    found_in: Sequence[tuple[str, str | None, Iterable[Diagnostic]]], names_all: bool = False
) -> list[Diagnostic]:
    """Return each finding once, with the plants that it affects. A plant is given as its file and its scenario.

    Without `names_all`, the plants are left out where the finding's place already says that much.
    """
    causes: dict[Hashable, dict[tuple[str, str | None], Diagnostic]] = defaultdict(dict)
    for file, scenario, diagnostics in found_in:
        seen = Counter[Hashable]()
        for found in dict.fromkeys(diagnostics):
            # The same finding at the same place is one cause, even if it quotes other numbers for each plant.
            cause = found.code, found.severity, found.place, found.path, _NUMBER.sub("0", found.message)
            seen[cause] += 1
            causes[cause, seen[cause]].setdefault((file, scenario), found)
    plants = {(file, scenario) for file, scenario, _ in found_in}
    is_one_file = len({file for file, _ in plants}) == 1
    listed = []
    for affected in causes.values():
        first, *others = affected.values()
        names = [
            scenario if scenario and is_one_file else ":".join(filter(None, (file, scenario)))
            for file, scenario in affected
        ]
        is_plain = (
            first.place is not None
            and {(first.place.file, None)} <= affected.keys()
            and len({file for file, _ in affected}) == 1
        )
        if any(other.message != first.message for other in others):
            where = f"{names[0]}, and with other numbers in {some_of(names[1:], _PLANTS_NAMED)}"
        elif len(plants) > 1 and (names_all or not is_plain):
            count = f"{'all ' if len(names) == len(plants) else ''}{len(names):,} plants: " if others else ""
            where = count + some_of(names, _PLANTS_NAMED)
        else:
            where = ""
        listed.append(replace(first, message=f"{first.message} (in {where})") if where else first)
    return listed


def findings_of(results: "Sequence[ResultData]") -> tuple[list[Diagnostic], list[Diagnostic]]:
    """Return the errors and the warnings of a batch, each once per cause."""
    errors = once_per_cause([(result.file, result.scenario, result.errors) for result in results])
    return errors, once_per_cause([(result.file, result.scenario, result.warnings) for result in results])

"""Warnings about suspect input values, at most one for each value."""

from cestea_cli.diagnostics import Diagnostic
from cestea_cli.ledger.expression import Expr
from cestea_cli.ledger.lines import Line
from cestea_cli.ledger.printing import named_in
from cestea_cli.plant.values.inputs import Inputs


def given(inputs: Inputs, path: str) -> list[Line]:
    """Return the user's value at a path, or its points if it is given by year."""
    if (line := inputs.ledger.lines.get(path)) is None:
        return []
    points = f"{path}.by_year."
    found = [line] if line.place else [used for used in named_in(line) if used.local_name.startswith(points)]
    return [line for line in found if line.place is not None and line.place.by_user]


def warn(inputs: Inputs, line: Line, code: str, message: str, fix: str) -> None:
    """Warn about how a value is written. Such a warning holds at every point of a study."""
    inputs.suspect.add(line.local_name)
    inputs.findings.add(Diagnostic(code, message, fix, line.place, line.local_name, "warning"))


def warn_unless(inputs: Inputs, holds: Expr, line: Line, message: str, fix: str) -> None:
    """Add a check on a value, unless an earlier and more specific check on it has failed."""
    if line.local_name in inputs.suspect:
        return
    inputs.ledger.check(holds, Diagnostic("implausible", message, fix, line.place, line.local_name, "warning"))
    if inputs.ledger.checks[-1].failure():
        inputs.suspect.add(line.local_name)

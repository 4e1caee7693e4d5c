"""Checking a saved result against what this version computes from the same plant."""

import math

from cestea_cli.costing.costed_plant import CostedPlant
from cestea_cli.diagnostics import Diagnostic, Place
from cestea_cli.ledger.lines import Line
from cestea_cli.units.numbers import figure
from cestea_cli.version import __version__

_TOLERANCE = 1e-7  # above the noise of the dispatch's solver


def check_saved_figures(plant: CostedPlant) -> None:
    """Warn if a line differs from its saved mean. Lines that are new, or gone, or in another unit are not compared."""
    ledger, saved = plant.ledger, plant.document.saved
    assert saved is not None

    def differs(line: Line) -> bool:
        mean, unit = saved.lines.get(line.name, (line.mean, ""))
        if unit != ledger.unit_of(line) or not (math.isfinite(mean) or math.isfinite(line.mean)):
            return False
        return not math.isclose(mean, line.mean, rel_tol=_TOLERANCE, abs_tol=_TOLERANCE)

    if not (changed := list(filter(differs, ledger.lines.values()))):
        return
    first = next(line for line in (ledger.lines.get(plant.headline), *ledger.key_figures, *changed) if line in changed)
    old = saved.lines[first.name][0]
    digits = next((count for count in range(5, 12) if figure(old, count) != figure(first.mean, count)), 12)
    writer = "an earlier version" if saved.version is None else f"cestea {saved.version}"
    message = (
        f"cestea {__version__} computes other figures than those that {writer} saved, and shows its own:"
        f" {first.name} was {figure(old, digits)} and is now {ledger.show(first, digits)}"
        f" ({len(changed):,} of {len(saved.lines):,} lines differ)"
    )
    fix = "the library or a formula may have been corrected; `cestea diff` with the plant file shows each line"
    plant.inputs.findings.add(Diagnostic("saved-result", message, fix, Place(plant.document.file), severity="warning"))

"""The sources of a plant's numbers."""

from pathlib import Path

from cestea_cli.costing.costed_plant import CostedPlant
from cestea_cli.diagnostics import Place


def references(plant: CostedPlant) -> dict[str, list[str]]:
    """Return each citation, with the lines that cite it."""
    cited: dict[str, list[str]] = {}
    for name, line in plant.ledger.lines.items():
        if line.citation:
            cited.setdefault(line.citation, []).append(name)
    for path, profile in plant.profiles.items():
        if profile.citation:
            cited.setdefault(profile.citation, []).append(path)
    return dict(sorted(cited.items()))


def without_folder(place: Place) -> str:
    """Return where an input was written, for a report that is read on another machine."""
    return str(place._replace(file=Path(place.file).name if place.origin == "file" else place.file, column=None))

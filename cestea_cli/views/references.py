"""The sources that a plant's numbers stand on."""

from cestea_cli.costing.build import Plant


def references(plant: Plant) -> dict[str, list[str]]:
    """Each citation, with the lines that cite it."""
    cited: dict[str, list[str]] = {}
    for name, line in plant.ledger.lines.items():
        if line.citation:
            cited.setdefault(line.citation, []).append(name)
    return dict(sorted(cited.items()))


def some_of(names: list[str], shown: int = 4) -> str:
    return ", ".join(names[:shown]) + f" and {len(names) - shown} more" * (len(names) > shown)

"""What was assumed for a plant: the defaults in full or in brief, and the notes."""

from collections import defaultdict

from cestea_cli.costing.costed_plant import CostedPlant
from cestea_cli.costing.emissions import BOUNDARY_NOTE, UNRATED_NOTE
from cestea_cli.views.blocks import Bullets, Figure, Page, Table
from cestea_cli.views.findings import in_brief


def assumed(plant: CostedPlant) -> Table:
    table, factors = Table("Defaults that were assumed", ["", ""], "<<"), []
    for name, line in plant.ledger.lines.items():
        if line.place is None or line.place.origin != "default" or name.endswith(".factor"):
            continue
        if name.startswith("factors.") and name.count(".") == 1:
            factors.append(f"{name[8:]} {line.written.replace(' %', '%')}")
        elif name.endswith(".installation_factor") or not name.startswith(("factors.", "labor.staff.")):
            table.add(name, Figure(line.written.replace("money", plant.ledger.currency), name))
    for name, word in plant.inputs.assumed.items():
        table.add(name, word)
    if "lcop" in plant.ledger and "economics.amortization" not in plant.ledger:
        table.add("economics.amortization", "the lifetime")
    if plant.ledger.under("staff") and "staff" not in plant.root.section("labor"):
        table.add("labor.staff", "the method's table")
    table.caption = f"Factors of the method: {', '.join(factors)}." if factors else ""
    return table


def assumed_in_brief(plant: CostedPlant) -> Page:
    """List the defaults that apply to the whole plant by block, and count the others."""
    by_block: dict[str, list[str]] = defaultdict(list)
    for (path, value), _, _ in assumed(plant).rows:
        block, _, key = str(path).partition(".")
        text = value.text if isinstance(value, Figure) else str(value).replace("_", " ")
        by_block[block].append(f"{key.replace('_', ' ').replace('.', ' ')} {text}")
    factors = sum(
        name.startswith("factors.") and line.place.origin == "default"
        for name, line in plant.ledger.lines.items()
        if line.place
    )
    others = factors + len(by_block.pop("equipment", ()))
    items = [f"{block}: {', '.join(defaults)}" for block, defaults in by_block.items()]
    if others:
        items.append(f"{others:,} more {'default was' if others == 1 else 'defaults were'} used; see --details")
    return [Bullets("Defaults that were assumed", items)] if items else []


def notes(plant: CostedPlant) -> Page:
    found = [in_brief(note) for note in plant.findings("note") if note.code not in (BOUNDARY_NOTE, UNRATED_NOTE)]
    return [Bullets("Notes", found)] if found else []

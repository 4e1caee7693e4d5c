"""What was assumed for a plant: the defaults and the notes."""

from collections import defaultdict
from dataclasses import replace

from cestea_cli.costing.costed_plant import CostedPlant
from cestea_cli.costing.emissions import BOUNDARY_NOTE, UNRATED_NOTE
from cestea_cli.diagnostics import Diagnostic, some_of
from cestea_cli.views.blocks import Bullets, Figure, Page, Table
from cestea_cli.views.findings import in_brief
from cestea_cli.views.labels import owner_label

_WEIGHT_OF_THE_PLANT = 0.1


def assumed(plant: CostedPlant) -> Table:
    """Return the defaults of the plant and of its suppliers."""
    table, captions = Table("Defaults that were assumed", ["", ""], "<<"), list[str]()
    for one in plant.plants:
        factors = ", ".join(_add_defaults(table, one))
        of_supplier = "" if one is plant else f" of {one.ledger.prefix[:-1]}"
        if factors and not any(caption.endswith(f": {factors}.") for caption in captions):
            captions.append(f"Factors of the method{of_supplier}: {factors}.")
    table.caption = " ".join(captions)
    return table


def _add_defaults(table: Table, plant: CostedPlant) -> list[str]:
    """Add a row for each default of one plant, and return the method's factors."""
    ledger, factors = plant.ledger, []
    for name, line in ledger.own_lines.items():
        if line.place is None or line.place.origin != "default" or name.endswith(".factor"):
            continue
        if name.startswith("factors.") and name.count(".") == 1:
            factors.append(f"{name[8:]} {line.written.replace(' %', '%')}")
        elif name.endswith(".installation_factor") or not name.startswith(("factors.", "labor.staff.")):
            table.add(line.name, Figure(line.written.replace("money", ledger.currency), line.name))
    words = {name: word for name, word in plant.inputs.assumed.items() if not name.startswith("suppliers.")}
    if "lcop" in ledger and "economics.amortization" not in ledger:
        words["economics.amortization"] = "the lifetime"
    if ledger.under("staff") and "staff" not in plant.root.section("labor"):
        words["labor.staff"] = "the method's table"
    for name, word in words.items():
        table.add(ledger.prefix + name, word)
    return factors


def notes(plant: CostedPlant) -> Page:
    """List the notes in full. Those on emissions stand beside the table of emissions."""
    found = [
        in_brief(replace(note, path=some_of(paths, 3)))
        for note, paths in _distinct_notes(plant)
        if note.code != UNRATED_NOTE
    ]
    return [Bullets("Notes", found)] if found else []


def notes_in_brief(plant: CostedPlant) -> list[str]:
    """Return one note of each kind, without its advice. Those about the largest costs come first."""
    kinds: dict[str, list[Diagnostic]] = defaultdict(list)
    for note in sorted(plant.findings("note"), key=lambda note: -_weight(plant, note)):
        if note.code != BOUNDARY_NOTE:
            kinds[note.code].append(note)
    texts = []
    for first, *others in kinds.values():
        about, message = owner_label(plant, first.path), first.message
        text = message[:1].upper() + message[1:] if message.lower().startswith(about.lower()) else f"{about}: {message}"
        elsewhere = "the main plant" if plant.suppliers else "other inputs"
        similar = some_of(dict.fromkeys(owner_label(plant, note.path) or elsewhere for note in others), 2)
        texts.append(f"{text} (likewise for {similar})" if others else text)
    return texts


def _weight(plant: CostedPlant, note: Diagnostic) -> float:
    """Return the share of the result that a note is about. A note on the whole plant gets a fixed weight."""
    ledger = next(one.ledger for one in reversed(plant.plants) if note.path.startswith(one.ledger.prefix))
    block, entry = [*note.path.removeprefix(ledger.prefix).split("."), ""][:2]
    costs = {
        "equipment": (f"fci.{entry}", "fci"),
        "streams": (f"variable.{entry}", "tcop"),
        "labor": ("fixed.labor", "tcop"),
    }
    part, whole = (ledger.lines.get(name) for name in costs.get(block, ("", "")))
    if part is None or whole is None or not whole.mean:
        return _WEIGHT_OF_THE_PLANT
    return abs(part.mean / whole.mean)


def _distinct_notes(plant: CostedPlant) -> list[tuple[Diagnostic, list[str]]]:
    """Return each note once, with all the paths for which it holds."""
    groups: dict[tuple[str, str], list[Diagnostic]] = defaultdict(list)
    for note in plant.findings("note"):
        if note.code != BOUNDARY_NOTE:
            groups[note.code, note.message].append(note)
    return [(group[0], list(dict.fromkeys(note.path for note in group))) for group in groups.values()]

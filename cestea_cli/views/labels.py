"""Paths as words, for readers who do not have the plant file."""

import re
from collections import Counter
from collections.abc import Sequence
from weakref import WeakKeyDictionary

from cestea_cli.costing.costed_plant import CostedPlant
from cestea_cli.diagnostics import some_of
from cestea_cli.ledger.lines import Ledger
from cestea_cli.plant.values.labels import label_of

_NAMED_ENTRIES = ("equipment", "streams", "catalysts", "fixed_costs")
_GROUPS_OF_ENTRIES = {
    ("delivery", "legs"),
    *(("operation", key) for key in ("generators", "converters", "stores", "markets")),
}
_SELF_EXPLAINING = ("economics", "finance", "parameters", "basis", "operation")
_OMITTED_KEYS = ("conditions", "biomass_supply")
_ABBREVIATIONS = {
    "LCOP": "Levelized cost of production (LCOP)",
    "TPEC": "Total purchased equipment cost (TPEC)",
    "FCI": "Fixed capital investment (FCI)",
    "TCI": "Total capital investment (TCI)",
    "VCOP": "Variable cost of production (VCOP)",
    "FCOP": "Fixed cost of production (FCOP)",
    "CCOP": "Cash cost of production (CCOP)",
    "TCOP": "Total cost of production (TCOP)",
    "NPV": "Net present value (NPV)",
    "Project IRR": "Internal rate of return (IRR)",
    "Equity IRR": "Rate of return on equity (equity IRR)",
    "ROI": "Return on investment (ROI)",
}


def spelled_out(label: str) -> str:
    """Return the full name of a label that is an abbreviation, and any other label as it is."""
    return _ABBREVIATIONS.get(label, label)


def owner_label(plant: CostedPlant, path: str) -> str:
    """Return the name of the item, stream or input that a path leads to, or nothing for a whole block."""
    keys = path.split(".")
    start = 2 if keys[0] == "suppliers" and len(keys) > 2 else 0
    if keys[start] in _NAMED_ENTRIES:
        keys = keys[: start + 2]
    if start and not keys[start + 1 :]:
        return f"{label_of(keys[1])} supplier"
    return path_label(plant, ".".join(keys)) if len(keys) > 1 else ""


def path_label(plant: CostedPlant, path: str) -> str:
    """Return "Waste water: price" for `streams.waste_water.price`. Text that is not a path stays as it is."""
    block, *keys = path.split(".")
    if block == "suppliers" and len(keys) > 1 and keys[0] in plant.suppliers:
        return f"{label_of(keys[0])} supplier / {path_label(plant.suppliers[keys[0]], '.'.join(keys[1:]))}"
    if " " in block or not keys:
        return label_of(path) if " " not in path else path
    if block == "equipment" and len(keys) > 3 and keys[1] == "sources":
        of_the_item = path_label(plant, ".".join([block, keys[0], *keys[3:]]))
        return f"{of_the_item} ({_names_of(plant).sources.get((keys[0], keys[2]), label_of(keys[2]))})"
    if block in _NAMED_ENTRIES:
        owner, keys = _entry_label(plant, block, keys[0]), keys[1:]
    elif block == "technology" and len(keys) > 1:
        owner, keys = _entry_label(plant, "equipment", keys[0]), keys[1:]
    elif (block, keys[0]) in _GROUPS_OF_ENTRIES and keys[1:]:
        owner, keys = label_of(keys[1]), keys[2:]
    elif path == "economics.capital_factor":
        return "Whole investment: cost factor"
    elif block in _SELF_EXPLAINING:
        owner, keys = label_of(keys[0]), keys[1:]
    elif block == "product" and keys[0] == "replaces":
        owner, keys = "Product replaced", keys[1:]
    elif block == "factors":
        return label_of("_".join([*keys, "factor"]))
    else:
        owner = label_of(block)
    words = " ".join(key for key in keys if key not in _OMITTED_KEYS).replace("_", " ").replace("of fci", "of FCI")
    return f"{owner}: {words}" if words else owner


def describe_group(names: Sequence[str], positions: Sequence[int]) -> str:
    """Describe some of the variants of a comparison by the options that only they have, or else by their names.

    >>> names = ["ft+texas", "ft+spain", "ft+chile", "mtj+texas", "mtj+spain", "mtj+chile"]
    >>> [describe_group(names, positions) for positions in ([0, 3], [0, 1, 3, 4], [0, 4])]
    ['texas', 'texas, spain', 'ft+texas, mtj+spain']
    """
    options = [re.split("[:+]", name) for name in names]
    shared = [option for option in options[positions[0]] if all(option in options[at] for at in positions)]
    whole = [
        option
        for option in dict.fromkeys(option for at in positions for option in options[at])
        if all(at in positions for at, own in enumerate(options) if option in own)
    ]
    if positions[1:] and all(not set(whole).isdisjoint(options[at]) for at in positions):
        return next((option for option in whole if option in shared), some_of(whole, 4))
    if positions[1:] and shared and all(at in positions for at, own in enumerate(options) if set(shared) <= set(own)):
        return "+".join(shared)
    return some_of((names[at] for at in positions), 4)


class _Names:
    """The names of a plant's entries and cost sources. An index keeps a plant of thousands of items quick."""

    def __init__(self, plant: CostedPlant) -> None:
        self.sources = {(item.block.id, source.id): source.label for item in plant.items for source in item.sources}
        self.entries: dict[tuple[str, str], str] = {}
        for block in _NAMED_ENTRIES:
            entries = plant.root.node.block(block)
            names = {key: str(name) for key in entries if (name := entries.block(key).get("name"))}
            counts = Counter(names.values())
            self.entries |= {
                (block, key): name if counts[name] == 1 else f"{key} {name}" for key, name in names.items()
            }


_NAMES: WeakKeyDictionary[Ledger, _Names] = WeakKeyDictionary()


def _names_of(plant: CostedPlant) -> _Names:
    if plant.ledger not in _NAMES:
        _NAMES[plant.ledger] = _Names(plant)
    return _NAMES[plant.ledger]


def _entry_label(plant: CostedPlant, block: str, key: str) -> str:
    """Return the entry's name, with its id if another entry has the same name."""
    return _names_of(plant).entries.get((block, key), label_of(key))

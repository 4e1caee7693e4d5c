"""Finding the inputs that differ between two plants in meaning, and not only in spelling."""

import math
from collections import defaultdict
from collections.abc import Container
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from cestea_cli.costing.costed_plant import CostedPlant
from cestea_cli.diagnostics import BadValueError
from cestea_cli.plant.over_time.conventions import default_choices
from cestea_cli.plant.reading.schema import Schema, canonical, child_schema, load_schema
from cestea_cli.studies.result import standalone
from cestea_cli.units.currencies import currency_code
from cestea_cli.units.quantity import parse_quantity

Keys = tuple[str, ...]

_NOT_INPUTS = ("format", "expect", "uncertainty")
_LABELS = ("name", "description", "citation", "label", "report_in")
_COLLECTIONS = ("equipment", "streams", "catalysts", "fixed_costs", "capital_costs")
_INNER_COLLECTIONS = (
    *(("finance", "credits"), ("finance", "replacements"), ("delivery", "legs")),
    *(("operation", kind) for kind in ("generators", "converters", "stores", "markets")),
)
_ENTRY_DEPTHS = (2, 3, 4, 5, 6)


def split_keys(keys: Keys) -> tuple[Keys, Keys]:
    """Split keys into those that lead to a supplier, if any, and those within that plant."""
    return (keys[:2], keys[2:]) if keys[0] == "suppliers" and len(keys) > 2 else ((), keys)


@dataclass(frozen=True)
class Change:
    """One changed input, with its two values as written. `kind` is number, text, label, added or removed."""

    keys: Keys
    kind: str
    before: str | None
    after: str | None

    @property
    def path(self) -> str:
        return ".".join(self.keys)

    @property
    def entry(self) -> str:
        """The path of the entry that the change belongs to, such as an item, a stream or a credit."""
        supplier, keys = split_keys(self.keys)
        if keys in (("basis", "currency"), ("basis", "year")):
            return ".".join((*supplier, "basis"))
        depth = 3 if keys[:2] in _INNER_COLLECTIONS else 1 if keys[0] == "labor" else 2
        return ".".join((*supplier, *keys[:depth]))


def leaves(plant: CostedPlant, left_out: Container[Keys] = ()) -> dict[Keys, Any]:
    """Return every value of the plant by its keys. A list, a profile, a library price or a method is one value."""

    def walk(value: Any, keys: Keys) -> None:
        is_price = keys[-1:] in (("price",), ("rate",)) and "library" in value
        is_whole = is_price or (keys and split_keys(keys)[1] == ("method",)) or ".".join(keys) in profiles
        if isinstance(value, dict) and value and not is_whole:
            for key, child in value.items():
                if (*keys, key) not in left_out and split_keys((*keys, key))[1][0] not in _NOT_INPUTS:
                    walk(child, (*keys, key))
        else:
            found[keys] = value

    found: dict[Keys, Any] = {}
    profiles, plain = plant.profiles, with_explicit_choices(plant, standalone(plant))
    walk(plain, ())
    return found


def changes_between(before: CostedPlant, after: CostedPlant) -> list[Change]:
    old_items, new_items = (plant.document.root.block("equipment") for plant in (before, after))
    unchanged = {("equipment", key) for key, item in old_items.items() if item == new_items.get(key)}
    old, new = leaves(before, unchanged), leaves(after, unchanged)
    old_entries, new_entries = _entries_of(old), _entries_of(new)
    on_one_side, reshaped = old_entries ^ new_entries, _reshaped_series(old, new)
    changes: dict[Keys, Change] = {}
    for keys in old | new:
        if lone := next((keys[:size] for size in _ENTRY_DEPTHS if keys[:size] in on_one_side), None):
            changes[lone] = Change(lone, "added" if lone in new_entries else "removed", None, None)
        elif series := next((found for found in reshaped if keys[: len(found.keys)] == found.keys), None):
            changes[series.keys] = series
        elif old.get(keys) != new.get(keys) and (change := _compare(keys, before, after, old.get(keys), new.get(keys))):
            changes[keys] = change
    return sorted(changes.values(), key=lambda change: change.keys)


def _reshaped_series(*sides: dict[Keys, Any]) -> list[Change]:
    """Return one change for each value that is given by year on one side only, or for different years."""
    years: dict[Keys, tuple[list[str], ...]] = defaultdict(lambda: ([], []))
    for at, side in enumerate(sides):
        for keys in [keys for keys in side if keys[-2:-1] == ("by_year",)]:
            years[keys[:-2]][at].append(keys[-1])

    def described(keys: Keys, side: dict[Keys, Any], known: list[str]) -> str | None:
        if known:
            return f"by year, {len(known)} points from {known[0]} to {known[-1]}"
        return str(side[keys]) if isinstance(side.get(keys), str) else None

    return [
        Change(keys, "text", *(described(keys, side, known) for side, known in zip(sides, both, strict=True)))
        for keys, both in years.items()
        if set(both[0]) != set(both[1])
    ]


def _entries_of(side: dict[Keys, Any]) -> set[Keys]:
    return {keys[:size] for keys in side for size in _ENTRY_DEPTHS if _is_entry(keys[:size])}


def _is_entry(keys: Keys) -> bool:
    keys = split_keys(keys)[1]
    if keys[0] == "suppliers":
        return len(keys) == 2
    if keys[:2] in _INNER_COLLECTIONS:
        return len(keys) == 3
    if keys[0] == "operation":
        return len(keys) == 2 and "properties" in _schema_at(keys)
    return keys[0] in _COLLECTIONS and (len(keys) == 2 or (len(keys) == 4 and keys[2] == "sources"))


def _compare(keys: Keys, before: CostedPlant, after: CostedPlant, old: Any, new: Any) -> Change | None:
    path = ".".join(keys)
    adds_cash_flow = keys == ("finance",) and ("finance" in before.root) != ("finance" in after.root)
    if {} in (old, new) and None in (old, new) and not adds_cash_flow:
        return None
    if split_keys(keys)[1] == ("method",):
        return _change_of_method(keys, before, after)
    if path in before.profiles and path in after.profiles and before.profiles[path].equals(after.profiles[path]):
        return None
    texts = [_written(plant, keys, value) for plant, value in ((before, old), (after, new))]
    first, second = before.ledger.lines.get(path), after.ledger.lines.get(path)
    if first is not None and second is not None and first.is_number and second.is_number:
        with suppress(BadValueError):
            value = before.inputs.value_for(path, parse_quantity(second.written))
            return None if math.isclose(value, first.mean, rel_tol=1e-12) else Change(keys, "number", *texts)
    if _mean_the_same(keys, old if isinstance(old, list) else texts[0], new if isinstance(new, list) else texts[1]):
        return None
    return Change(keys, "label" if keys[-1] in _LABELS and split_keys(keys)[1][0] != "parameters" else "text", *texts)


def _change_of_method(keys: Keys, before: CostedPlant, after: CostedPlant) -> Change | None:
    old, new = (plant.suppliers.get(keys[1], plant).method if keys[1:] else plant.method for plant in (before, after))
    if old.data == new.data:
        return None
    return Change(keys, "text", old.name, f"{new.name} (edited)" if old.name == new.name else new.name)


def _schema_at(keys: Keys) -> Schema:
    schema = load_schema("plant")
    for key in split_keys(keys)[1]:
        schema = child_schema(schema, key) or {}
    return schema


def _written(plant: CostedPlant, keys: Keys, value: Any) -> str | None:
    """Return the value as text, or the default or library figure that is used in its place."""
    path = ".".join(keys)
    if path in plant.profiles:
        return plant.profiles[path].described()
    if isinstance(value, dict) and path in plant.ledger:
        return plant.ledger[path].written
    if value is not None:
        return f"[{', '.join(map(str, value))}]" if isinstance(value, list) else str(value)
    if (line := plant.ledger.lines.get(path)) is not None and line.place is not None:
        return line.written
    if is_choice(keys):
        return default_choices()[keys[1]]
    default = plant.inputs.assumed.get(path, _schema_at(keys).get("default"))
    return None if default is None else str(default)


def _mean_the_same(keys: Keys, old: Any, new: Any) -> bool:
    if isinstance(old, list) and isinstance(new, list):
        return len(old) == len(new) and all(_mean_the_same(keys, *pair) for pair in zip(old, new, strict=True))
    if not isinstance(old, str) or not isinstance(new, str):
        return bool(old == new)
    if old.startswith("=") or keys[-1] in ("formula", *_LABELS):
        return old.replace(" ", "") == new.replace(" ", "")
    if keys[-2:] == ("basis", "currency"):
        return currency_code(old) == currency_code(new)
    try:
        first, second = parse_quantity(old), parse_quantity(new)
    except BadValueError:
        return canonical(old) == canonical(new)
    is_alike = first.unit.fits(second.unit) and first.unit.qualifiers == second.unit.qualifiers
    return is_alike and math.isclose(first.unit.convert(first.number, second.unit), second.number, rel_tol=1e-12)


def with_explicit_choices(plant: CostedPlant, plain: dict[str, Any]) -> dict[str, Any]:
    """Return the plant's data with a named set of conventions replaced by its non-default choices."""
    if plant.schedule is None:
        return plain
    defaults, choices = default_choices(), plant.schedule.conventions.choices
    finance = {key: value for key, value in plain["finance"].items() if key != "conventions" and key not in choices}
    kept = {"loan_repaid"} & plain["finance"].keys()  # its default depends on how the loan is sized
    return plain | {
        "finance": finance | {key: option for key, option in choices.items() if option != defaults[key] or key in kept}
    }


def is_choice(keys: tuple[str, ...]) -> bool:
    return len(keys) == 2 and keys[0] == "finance" and keys[1] in default_choices()


def is_unused_choice(keys: tuple[str, ...], *plants: CostedPlant) -> bool:
    """Return whether this is a choice about something that no side has, such as a loan."""
    consulted = (plant.schedule.conventions.consulted for plant in plants if plant.schedule)
    return is_choice(keys) and not any(keys[1] in found for found in consulted)


def choices_differ(before: CostedPlant, after: CostedPlant) -> bool:
    first, second = before.schedule, after.schedule
    return first is not None and second is not None and first.conventions.choices != second.conventions.choices

"""Expanding a named set of cash-flow conventions into its choices, so that `diff` can change one at a time."""

from typing import Any

from cestea_cli.costing.costed_plant import CostedPlant
from cestea_cli.plant.over_time.conventions import default_choices


def with_explicit_choices(plant: CostedPlant, plain: dict[str, Any]) -> dict[str, Any]:
    """Return the plant's data with the set's name replaced by the choices that differ from the default."""
    if plant.schedule is None:
        return plain
    defaults, choices = default_choices(), plant.schedule.conventions.choices
    finance = {key: value for key, value in plain["finance"].items() if key != "conventions" and key not in choices}
    return plain | {"finance": finance | {key: option for key, option in choices.items() if option != defaults[key]}}


def is_choice(keys: tuple[str, ...]) -> bool:
    return len(keys) == 2 and keys[0] == "finance" and keys[1] in default_choices()


def is_unused_choice(keys: tuple[str, ...], *plants: CostedPlant) -> bool:
    """Return whether this is a choice about something that no side has, such as a loan."""
    consulted = (plant.schedule.conventions.consulted for plant in plants if plant.schedule)
    return is_choice(keys) and not any(keys[1] in found for found in consulted)


def choices_differ(before: CostedPlant, after: CostedPlant) -> bool:
    first, second = before.schedule, after.schedule
    return first is not None and second is not None and first.conventions.choices != second.conventions.choices

"""A set of cash-flow conventions as the choices that it stands for, so that each can be changed alone."""

from typing import Any

from cestea_cli.costing.costed_plant import CostedPlant
from cestea_cli.plant.over_time.conventions import default_choices


def spelt_out(plant: CostedPlant, plain: dict[str, Any]) -> dict[str, Any]:
    """The plant's data with no set's name, but every choice that departs from the default."""
    if plant.schedule is None:
        return plain
    defaults, choices = default_choices(), plant.schedule.conventions.choices
    finance = {key: value for key, value in plain["finance"].items() if key != "conventions" and key not in choices}
    return plain | {"finance": finance | {key: option for key, option in choices.items() if option != defaults[key]}}


def is_choice(keys: tuple[str, ...]) -> bool:
    return len(keys) == 2 and keys[0] == "finance" and keys[1] in default_choices()


def is_idle_choice(keys: tuple[str, ...], *plants: CostedPlant) -> bool:
    """Whether this is a choice about something that no side has, such as a loan."""
    consulted = (plant.schedule.conventions.consulted for plant in plants if plant.schedule)
    return is_choice(keys) and not any(keys[1] in found for found in consulted)


def choices_differ(before: CostedPlant, after: CostedPlant) -> bool:
    first, second = before.schedule, after.schedule
    return first is not None and second is not None and first.conventions.choices != second.conventions.choices

"""Plants: read from a file, a string or a mapping, and changed by path."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from os import PathLike, fspath
from typing import Any

from cestea_cli.api.values import ValueSource, written
from cestea_cli.diagnostics import InputError, Place
from cestea_cli.plant.reading.document import Document, document_from, parse_document
from cestea_cli.plant.reading.nodes import from_plain, to_plain
from cestea_cli.plant.reading.overrides import Override, derive, open_document, scenario_names

Scenarios = str | Sequence[str]


@dataclass(frozen=True, repr=False)
class Plant:
    """A plant as read, with any scenarios and overrides. It never changes."""

    _document: Document

    @property
    def scenarios(self) -> list[str]:
        return scenario_names(self._document)

    def to_dict(self) -> dict[str, Any]:
        """Return the keys and values as text, with bases, tables and scenarios applied. `from_dict` reads them."""
        return dict(to_plain(self._document.root))

    def __hash__(self) -> int:
        return hash(label_of(self))

    def __repr__(self) -> str:
        return f"<Plant {label_of(self)}>"


PlantLike = Plant | Mapping[str, Any] | str | PathLike[str]
"""A plant, its result, the mapping that `from_dict` takes, or its file as FILE or FILE:SCENARIO."""


def document_of(plant: PlantLike) -> Document:
    if isinstance(plant, Plant):
        return plant._document
    if isinstance(origin := getattr(plant, "_origin", None), ValueSource):
        return origin.document
    return (from_dict(plant) if isinstance(plant, Mapping) else load(plant))._document


def label_of(plant: PlantLike) -> str:
    if isinstance(plant, str | PathLike):
        return fspath(plant)
    document = document_of(plant)
    return ":".join(filter(None, (document.file, document.scenario)))


def load(path: str | PathLike[str], scenario: Scenarios = ()) -> Plant:
    """Read a plant file, under one scenario or several."""
    if not isinstance(path, str | PathLike):
        raise TypeError(f"expected a plant or the path of its file, not {type(path).__name__}")
    if "\n" in fspath(path):
        raise TypeError("expected the path of a file, not several lines of text; loads reads YAML from a string")
    return override(Plant(open_document(fspath(path))), scenario=scenario)


def loads(text: str, scenario: Scenarios = ()) -> Plant:
    """Read a plant from YAML in a string. The files that it names are found from the working folder."""
    if not isinstance(text, str) or (":" not in text and text.endswith((".yaml", ".yml"))):
        raise TypeError("expected YAML in a string; load reads a file, and from_dict a mapping")
    return override(Plant(parse_document(text, "plant")), scenario=scenario)


def from_dict(mapping: Mapping[str, Any], scenario: Scenarios = ()) -> Plant:
    """Make a plant from the keys and values of a plant file, with units in strings: `{"rate": "10 t/h"}`."""
    if not isinstance(mapping, Mapping):
        raise TypeError(f"expected a mapping, not {type(mapping).__name__}")
    return override(Plant(document_from(written(mapping), "plant")), scenario=scenario)


def override(plant: PlantLike, values: Mapping[str, object] | None = None, *, scenario: Scenarios = ()) -> Plant:
    """Return a new plant with scenarios applied and then values set by path. None removes a key.

    A value is as in the file, or else a span, a solution, or a pair such as `(40, "EUR/MWh")`.
    """
    if values is not None and not hasattr(values, "items"):
        raise TypeError('expected values by path, as in {"economics.interest_rate": "5 %"}, or scenario=NAME')
    place = Place("override()", origin="option")
    pairs = () if values is None else values.items()
    changes = [Override(path, from_plain(written(value), place), place) for path, value in pairs]
    document = derive(document_of(plant), as_list(scenario), changes)
    if document.faults:
        raise InputError(*document.faults)
    return Plant(document)


def as_list(names: str | Sequence[str] | None) -> list[str]:
    return [names] if isinstance(names, str) else list(names or ())

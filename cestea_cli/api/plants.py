"""Plants: read from a file, a string or a mapping, and changed by path."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from os import PathLike, fspath
from pathlib import Path
from typing import Any

from cestea_cli.diagnostics import InputError, Place
from cestea_cli.plant.reading.document import Document, document_from, load_document, parse_document
from cestea_cli.plant.reading.nodes import from_plain
from cestea_cli.plant.reading.overrides import Override, derive, scenario_names

Scenarios = str | Sequence[str]


@dataclass(frozen=True, repr=False)
class Plant:
    """A plant as read, with any scenarios and overrides. It never changes."""

    _document: Document

    @property
    def scenarios(self) -> list[str]:
        return scenario_names(self._document)

    def __repr__(self) -> str:
        return f"<Plant {label_of(self)}>"


PlantLike = Plant | str | PathLike[str]
"""A plant, or the path of its file."""


def document_of(plant: PlantLike) -> Document:
    if isinstance(plant, Plant):
        return plant._document
    if not isinstance(plant, str | PathLike):
        raise TypeError(f"expected a Plant or a path, not {type(plant).__name__}; see load, loads and from_dict")
    return load(plant)._document


def label_of(plant: PlantLike) -> str:
    if not isinstance(plant, Plant):
        return fspath(plant)
    return ":".join(filter(None, (plant._document.file, plant._document.scenario)))


def load(path: str | PathLike[str], scenario: Scenarios = ()) -> Plant:
    """Read a plant file, under one scenario or several."""
    return override(Plant(load_document(Path(path))), scenario=scenario)


def loads(text: str, scenario: Scenarios = ()) -> Plant:
    """Read a plant from YAML in a string. The files that it names are found from the working folder."""
    return override(Plant(parse_document(text, "plant")), scenario=scenario)


def from_dict(mapping: Mapping[str, Any], scenario: Scenarios = ()) -> Plant:
    """A plant from the keys and values of a plant file, with units in strings: `{"rate": "10 t/h"}`."""
    if not isinstance(mapping, Mapping):
        raise TypeError(f"expected a mapping, not {type(mapping).__name__}")
    return override(Plant(document_from(mapping, "plant")), scenario=scenario)


def override(plant: PlantLike, values: Mapping[str, object] | None = None, *, scenario: Scenarios = ()) -> Plant:
    """A new plant with scenarios applied and then values set by path. None removes a key."""
    place = Place("override()", origin="option")
    changes = [Override(path, from_plain(value, place), place) for path, value in (values or {}).items()]
    document = derive(document_of(plant), as_list(scenario), changes)
    if document.faults:
        raise InputError(*document.faults)
    return Plant(document)


def as_list(names: str | Sequence[str] | None) -> list[str]:
    return [names] if isinstance(names, str) else list(names or ())

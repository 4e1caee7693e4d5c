"""The Python interface. It is re-exported by `cestea_cli`; everything else in the package is private."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from os import PathLike
from pathlib import Path

from cestea_cli.costing.build import build_plant
from cestea_cli.diagnostics import Diagnostic, InputError, Place
from cestea_cli.ledger.lines import Span
from cestea_cli.plant.reading.document import Document, load_document
from cestea_cli.plant.reading.nodes import from_plain
from cestea_cli.plant.reading.overrides import Override, derive, scenario_names
from cestea_cli.studies.diff.compare import Diff, compare
from cestea_cli.studies.diff.sides import Side
from cestea_cli.studies.result import Result, summarize

__all__ = ["Diagnostic", "Diff", "InputError", "Plant", "Result", "Span", "diff", "evaluate", "load", "override"]


@dataclass(frozen=True, repr=False)
class Plant:
    """A plant as read, with any scenarios and overrides. It never changes."""

    _document: Document

    @property
    def scenarios(self) -> list[str]:
        return scenario_names(self._document)

    @property
    def _label(self) -> str:
        return ":".join(filter(None, (self._document.file, self._document.scenario)))

    def __repr__(self) -> str:
        return f"<Plant {self._label}>"


def load(path: str | PathLike[str], scenario: str | Sequence[str] = ()) -> Plant:
    """Read a plant file, under one scenario or several."""
    return override(Plant(load_document(Path(path))), scenario=scenario)


def override(plant: Plant, values: Mapping[str, object] | None = None, *, scenario: str | Sequence[str] = ()) -> Plant:
    """A new plant with scenarios applied and then values set by path. None removes a key."""
    place = Place("override()", origin="option")
    changes = [Override(path, from_plain(value, place), place) for path, value in (values or {}).items()]
    document = derive(plant._document, [scenario] if isinstance(scenario, str) else scenario, changes)
    if document.faults:
        raise InputError(*document.faults)
    return Plant(document)


def evaluate(plant: Plant) -> Result:
    """Cost the plant, or raise `InputError` with every error in it."""
    return summarize(build_plant(plant._document))


def diff(before: Plant, after: Plant, line: str | None = None) -> Diff:
    """Compare two plants, and split the change of a line (by default LCOP) among the changed inputs."""
    first, second = (Side(plant._label, build_plant(plant._document)) for plant in (before, after))
    return compare(first, second, line)

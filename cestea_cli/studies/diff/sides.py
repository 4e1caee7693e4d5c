"""One side of a comparison: FILE, FILE:SCENARIO, or a saved JSON result."""

import os
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Literal

from cestea_cli.costing.build import build_plant
from cestea_cli.costing.costed_plant import CostedPlant
from cestea_cli.diagnostics import InputError, Place, input_error
from cestea_cli.plant.reading.document import Document
from cestea_cli.plant.reading.overrides import derive, open_document, parse_override, split_scenario
from cestea_cli.plant.reading.saved_results import SavedResults, read_plant_or_results
from cestea_cli.plant.reading.variants import has_variants, require_one_plant


@dataclass
class Side:
    """One plant of a diff. The `saved` means of a saved result are used even if this release computes others."""

    label: str
    plant: CostedPlant
    saved: dict[str, float] = field(default_factory=dict)


def side_of(document: Document, label: str) -> Side:
    require_one_plant(document)
    saved = {} if document.saved is None else {name: mean for name, (mean, _) in document.saved.lines.items()}
    return Side(label, build_plant(replace(document, saved=None)), saved)


def open_side(argument: str, overrides: Sequence[str] = ()) -> Side:
    document = open_document(argument)
    if overrides and document.saved is not None:
        fix = "compare plant files, or set no value"
        raise input_error("usage", "a saved result cannot be changed", fix, Place(document.file))
    return side_of(derive(document, (), [parse_override(option) for option in overrides]), argument)


def plants_in(argument: str) -> Literal["one", "scenarios", "many", "folder"]:
    """Return whether a side is one plant, one that was saved with its scenarios, a file of several, or a folder.

    An error in the file is left to its reader.
    """
    if os.path.isdir(argument):
        return "folder"
    file, choice = split_scenario(argument)
    with suppress(InputError):
        content = read_plant_or_results(Path(file)) if os.path.isfile(file) else None
        if isinstance(content, SavedResults):
            plain = [file for file, scenario in content.labels if not scenario]
            return "one" if choice or len(content.names) == 1 else "scenarios" if len(plain) == 1 else "many"
        if content is not None and has_variants(content) and has_variants(derive(content, [choice] if choice else [])):
            return "many"
    return "one"

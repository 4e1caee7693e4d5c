"""One side of a comparison: FILE, FILE:SCENARIO, or a saved JSON result."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from cestea_cli.costing.build import build_plant
from cestea_cli.costing.costed_plant import CostedPlant
from cestea_cli.diagnostics import Place, input_error
from cestea_cli.plant.reading.document import Document
from cestea_cli.plant.reading.overrides import derive, open_document, parse_override
from cestea_cli.plant.reading.variants import require_one_plant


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

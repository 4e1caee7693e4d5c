"""One side of a comparison: FILE, FILE:SCENARIO, or a saved JSON result."""

import json
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from cestea_cli import limits
from cestea_cli.costing.build import build_plant
from cestea_cli.costing.costed_plant import CostedPlant
from cestea_cli.diagnostics import Place, input_error, suggest
from cestea_cli.files import read_text
from cestea_cli.plant.reading.document import document_from
from cestea_cli.plant.reading.overrides import open_document, split_scenario

_SAVE_AGAIN = "save the result again with `cestea run --format json`"


@dataclass
class Side:
    """One plant of a diff. The `saved` means of a saved result are used even if this release computes others."""

    label: str
    plant: CostedPlant
    saved: dict[str, float] = field(default_factory=dict)


def open_side(argument: str, overrides: Sequence[str] = ()) -> Side:
    file, choice = split_scenario(argument)
    if (results := _saved_results(Path(file))) is None:
        return Side(argument, build_plant(open_document(argument, (), overrides)))
    place = Place(file)
    if overrides:
        raise input_error("usage", "a saved result cannot be changed", "compare plant files, or set no value", place)
    try:
        entry = _choose(results, choice, place)
        if entry["errors"]:
            raise input_error("result", "this saved run had errors, and so no result", "correct the plant first", place)
        saved = {name: float("nan" if span["mean"] is None else span["mean"]) for name, span in entry["lines"].items()}
        document = document_from(dict(entry["plant"]), file)
    except (KeyError, TypeError, ValueError, AttributeError):
        raise input_error("result", "this result is incomplete", _SAVE_AGAIN, place) from None
    return Side(argument, build_plant(replace(document, files=(Path(file),))), saved)


def _saved_results(path: Path) -> list[Any] | None:
    if path.suffix.lower() in (".yaml", ".yml"):
        return None
    try:
        content = json.loads(read_text(path, limit=limits.RESULT_BYTES))
    except (ValueError, RecursionError) as error:
        if path.suffix.lower() != ".json":
            return None
        place = Place(str(path), getattr(error, "lineno", None), getattr(error, "colno", None))
        raise input_error("syntax", "this is not valid JSON", _SAVE_AGAIN, place) from None
    if not isinstance(content, dict) or not isinstance(content.get("results"), list):
        return None
    if content.get("format") != 1:
        raise input_error(
            "result", f"this release reads format 1, not {content.get('format')}", "upgrade cestea", Place(str(path))
        )
    return list(content["results"])


def _choose(results: list[Any], choice: str, place: Place) -> Any:
    def names(entry: Any) -> list[str]:
        whole = ":".join(filter(None, (entry["file"], entry["scenario"])))
        return [whole, entry["scenario"] or "", entry["method"] or "", f"{whole}:{entry['method']}"]

    if len(results) == 1 and not choice:
        return results[0]
    found = [entry for entry in results if choice in names(entry)[: 4 if choice else 2]]
    if len(found) == 1:
        return found[0]
    count = len(results)
    message = f"{len(found)} of its {count} results match '{choice}'" if choice else f"it holds {count} results"
    has_many_files = len({entry["file"] for entry in results}) > 1
    known = [names(entry)[0 if has_many_files else 1] or names(entry)[2] for entry in results[:50]]
    raise input_error("result", message, f"name one as {place.file}:NAME; {suggest(choice, known)}", place)

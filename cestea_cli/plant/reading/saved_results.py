"""The plants in a result that `run --format json` wrote."""

import json
import re
from dataclasses import replace
from pathlib import Path
from typing import Any

from cestea_cli import limits
from cestea_cli.diagnostics import InputError, Place, input_error, suggest
from cestea_cli.files import read_text
from cestea_cli.plant.reading.document import Document, SavedFigures, document_from, load_document, parse_document

_SAVE_AGAIN = "save the result again with `cestea run --format json`"
_LIKE_A_RESULT = re.compile(r'\s*\{.{0,200}"results"\s*:\s*\[', re.DOTALL)


class SavedResults:
    """A saved result, or a saved batch. `names` has a unique name for each of its entries."""

    def __init__(self, content: dict[str, Any], path: Path) -> None:
        self._entries: list[Any] = content["results"]
        self.path, self._place = path, Place(str(path))
        self._version = content["version"] if isinstance(content.get("version"), str) else None
        if content.get("format") != 1:
            message = f"this release reads format 1, not {content.get('format')}"
            raise input_error("result", message, "upgrade cestea", self._place)
        try:
            self.labels = [(entry["file"] + "", (entry["scenario"] or "") + "") for entry in self._entries]
            self.methods = [str(entry["method"] or "") for entry in self._entries]
        except (KeyError, TypeError):
            raise self._incomplete() from None
        if not self._entries:
            raise self._incomplete()
        has_many_files = len({file for file, _ in self.labels}) > 1
        self.is_by_method = len(set(self.labels)) < len(self.labels)
        self.names = [
            ":".join(filter(None, (file if has_many_files else "", scenario, method if self.is_by_method else "")))
            for (file, scenario), method in zip(self.labels, self.methods, strict=True)
        ]

    def _incomplete(self) -> InputError:
        return input_error("result", "this result is incomplete", _SAVE_AGAIN, self._place)

    def choose(self, choice: str) -> int:
        """Return the position of the entry that a scenario, a file or a method names."""
        if (count := len(self.names)) == 1 and not choice:
            return 0
        found = []
        for at, ((file, scenario), method) in enumerate(zip(self.labels, self.methods, strict=True)):
            whole = ":".join(filter(None, (file, scenario)))
            if choice in ((whole, scenario, method, f"{whole}:{method}", self.names[at]) if choice else (scenario,)):
                found.append(at)
        if len(found) == 1:
            return found[0]
        message = f"{len(found)} of its {count} results match '{choice}'" if choice else f"it holds {count} results"
        fix = f"name one as {self.path}:NAME; {suggest(choice, filter(None, self.names[:50]))}"
        raise input_error("result", message, fix, self._place)

    def document(self, at: int) -> Document:
        entry = self._entries[at]
        try:
            if entry["errors"]:
                raise input_error("result", "this saved run had errors", "correct the plant first", self._place)
            lines = {
                name: (float("nan" if span["mean"] is None else span["mean"]), str(span.get("unit", "")))
                for name, span in entry["lines"].items()
            }
            document = document_from(dict(entry["plant"]), str(self.path))
        except (KeyError, TypeError, ValueError, AttributeError):
            raise self._incomplete() from None
        saved, files = SavedFigures(lines, self._version), (self.path, *document.files)
        return replace(document, files=files, scenario=self.names[at] or None, saved=saved)


def read_plant_or_results(path: Path) -> Document | SavedResults:
    """Read a file once, as it may be a pipe, and tell a saved result from a plant by its content."""
    if path.suffix.lower() in (".yaml", ".yml"):
        return load_document(path)
    text = read_text(path, limit=limits.RESULT_BYTES)
    try:
        content = json.loads(text)
    except (ValueError, RecursionError) as error:
        if _LIKE_A_RESULT.match(text):
            place = Place(str(path), getattr(error, "lineno", None), getattr(error, "colno", None))
            raise input_error("syntax", "this is not valid JSON", _SAVE_AGAIN, place) from None
        content = None
    if isinstance(content, dict) and isinstance(content.get("results"), list):
        return SavedResults(content, path)
    if isinstance(content, dict) and "format" in content and "basis" not in content and "extends" not in content:
        raise input_error("result", "this is not a plant, nor a result of `cestea run`", _SAVE_AGAIN, Place(str(path)))
    return load_document(path) if path.is_file() else parse_document(text, str(path), path)

"""The optimum as a plant file that extends the original."""

import os
from pathlib import Path
from typing import Any

import yaml

from cestea_cli.diagnostics import Place, input_error
from cestea_cli.files import check_target, named_file, replacing
from cestea_cli.plant.reading.document import load_document
from cestea_cli.plant.reading.nodes import Block, Node, Text, to_plain
from cestea_cli.studies.optimize.optimum import OptimumData

_MARK = "# Written by cestea optimize"
_NAMES_A_FILE = ("file", "method", "conventions")


def check_destination(target: Path) -> None:
    """Refuse to overwrite any plant file except an earlier optimum."""
    check_target(target, ())
    if target.suffix.lower() not in (".yaml", ".yml"):
        raise input_error("usage", "the optimum is saved as a plant file", "end its name in .yaml", Place(str(target)))
    if target.is_file() and target.stat().st_size:
        with target.open("rb") as stream:
            if stream.read(len(_MARK)) != _MARK.encode():
                message = "this file exists, and is not an earlier optimum"
                raise input_error("output", message, "choose another name, or remove it first", Place(str(target)))


def save(optimum: OptimumData, target: Path) -> None:
    """Write the chosen values, and whatever scenarios and overrides changed."""
    check_destination(target)
    document, folder = optimum.after.document, target.resolve().parent
    original = Path(document.file)
    has_file = original in document.bases
    base = load_document(original).root if has_file else Block(document.root.place)
    plant: dict[str, Any] = {"extends": _relative(original, folder)} if has_file else {}
    plant |= _changes(base, document.root, folder)
    text = f"{_MARK}: the {'highest' if optimum.is_maximum else 'least'} {optimum.line}.\n"
    for each in optimum.constraints:
        unit = optimum.after.ledger.unit_of(optimum.after.ledger[each.line])
        text += (
            " ".join(f"# Subject to {each.line} {'>=' if each.is_floor else '<='} {each.limit:.6g} {unit}".split())
            + "\n"
        )
    if has_file and optimum.outdated_expectations:
        text += "# The expected ranges that the optimum has left are removed. One-sided limits stay.\n"
        plant["expect"] = plant.get("expect", {}) | dict.fromkeys(optimum.outdated_expectations)
    with replacing(target, optimum.after.files) as scratch:
        scratch.write_text(text + yaml.safe_dump(plant, sort_keys=False, allow_unicode=True), "utf-8")


def _changes(base: Block, block: Block, folder: Path) -> dict[str, Any]:
    changes: dict[str, Any] = {key: None for key in base if key not in block}
    for key, value in block.items():
        if key in base and to_plain(base[key]) == to_plain(value):
            continue
        changes[key] = (
            _changes(base.block(key), value, folder) if isinstance(value, Block) else _plain(key, value, folder)
        )
    return changes


def _plain(key: str, value: Node, folder: Path) -> Any:
    """Return a value as plain data, with the path of a file made relative to the new folder."""
    if key in _NAMES_A_FILE and isinstance(value, Text):
        path = named_file(value, Path(value.place.file).parent if value.place.origin == "file" else Path())
        if path.is_file():
            return _relative(path, folder)
    return to_plain(value)


def _relative(path: Path, folder: Path) -> str:
    real = path.parent.resolve() / path.name
    return Path(os.path.relpath(real, folder) if real.drive == folder.drive else real).as_posix()

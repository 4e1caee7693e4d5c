"""`cestea init`."""

import os
import re
from pathlib import Path
from typing import Annotated

import typer

from cestea_cli.diagnostics import Place, refuse, suggest
from cestea_cli.files import replacing
from cestea_cli.resources import PLANTS
from cestea_cli.views.blocks import printable


def examples() -> dict[str, Path]:
    return {path.stem: path for path in sorted(PLANTS.glob("*.yaml"))}


def _complete(incomplete: str) -> list[str]:
    return [name for name in examples() if name.startswith(incomplete)]


def init(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="The plant file to write.")] = Path("plant.yaml"),
    example: Annotated[
        str,
        typer.Option("--example", "-e", metavar="NAME", autocompletion=_complete, help="The example to start from."),
    ] = "power-to-methanol",
    list_examples: Annotated[bool, typer.Option("--list", help="List the examples.")] = False,
) -> None:
    """Write a commented plant that runs, from one of the examples.

    \b
    Examples:
      cestea init --list
      cestea init shift.yaml --example wgs-unit
    """
    known = examples()
    if list_examples:
        for name, path in known.items():
            print(f"{name:<24}{_value_of('name', path)}")
        return
    if example not in known:
        raise refuse("usage", f"there is no example '{example}'", suggest(example, known))
    if file.suffix.lower() not in (".yaml", ".yml"):
        fix = f"did you mean --example {file}?" if str(file) in known else "name it like plant.yaml"
        raise refuse("usage", "a plant file ends in .yaml", fix, Place(str(file)))
    if os.path.lexists(file):
        raise refuse("output", "this file exists already", "choose another name, or delete it first", Place(str(file)))
    copies = {file: known[example]}
    if (method := _value_of("method", known[example])).endswith(".yaml"):
        copies[file.parent / method] = PLANTS / method
    for target, source in copies.items():
        if not target.exists():
            if target != file:
                target.parent.mkdir(exist_ok=True)
            with replacing(target) as scratch:
                scratch.write_bytes(source.read_bytes())
    print(printable(f"Wrote {file}. Next: cestea run {file}"))


def _value_of(key: str, plant: Path) -> str:
    found = re.search(rf"^{key}: (\S.*?)(?: +#.*)?$", plant.read_text("utf-8"), re.MULTILINE)
    return found[1] if found else ""

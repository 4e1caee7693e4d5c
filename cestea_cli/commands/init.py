"""`cestea init`."""

import os
import re
from pathlib import Path
from typing import Annotated

import typer

from cestea_cli.diagnostics import Place, input_error, suggest
from cestea_cli.files import check_target, replacing
from cestea_cli.resources import PLANTS
from cestea_cli.views.blocks import printable

_FIRST_EXAMPLE = "power-to-methanol"


def examples() -> dict[str, Path]:
    return {path.stem: path for path in sorted(PLANTS.glob("*.yaml"))}


def _complete(incomplete: str) -> list[str]:
    return [name for name in examples() if name.startswith(incomplete)]


def init(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="The plant file to write.")] = Path("plant.yaml"),
    example: Annotated[
        str | None,
        typer.Option(
            "--example",
            "-e",
            metavar="NAME",
            autocompletion=_complete,
            help=f"The example to start from. Default: {_FIRST_EXAMPLE}.",
        ),
    ] = None,
    list_examples: Annotated[bool, typer.Option("--list", help="List the examples.")] = False,
    table: Annotated[
        Path | None,
        typer.Option("--from", metavar="FILE", help="An equipment list to cost: a CSV file or a workbook."),
    ] = None,
    sheet: Annotated[
        str | None, typer.Option("--sheet", metavar="NAME", help="Its worksheet. Default: the one that lists costs.")
    ] = None,
    header_row: Annotated[
        int | None, typer.Option("--header-row", metavar="N", min=1, help="The row of its headings, counted from 1.")
    ] = None,
    cost_column: Annotated[
        str | None, typer.Option("--cost-column", metavar="NAME", help="The heading of the costs to read.")
    ] = None,
) -> None:
    """Write a commented plant that runs, from one of the examples or from your equipment list.

    \b
    Examples:
      cestea init --list
      cestea init shift.yaml --example wgs-unit
    """
    known = examples()
    if list_examples:
        for name, path in known.items():
            print(f"{name:<{max(map(len, known)) + 2}}{_value_of('name', path)}")
        return
    if table is not None and example is not None:
        raise input_error("usage", "a plant starts from either --example or --from", "leave one out")
    for flag, value in {"--sheet": sheet, "--header-row": header_row, "--cost-column": cost_column}.items():
        if table is None and value is not None:
            raise input_error("usage", f"{flag} belongs with --from", "name the list, as in --from export.xlsx")
    if example is not None and example not in known:
        raise input_error("usage", f"there is no example '{example}'", suggest(example, known))
    if file.suffix.lower() not in (".yaml", ".yml"):
        is_table = file.suffix.lower() in (".csv", ".xlsx", ".xls", ".ods")
        flag = "--example" if str(file) in known else "--from" if is_table else ""
        fix = f"did you mean {flag} {file}?" if flag and table is None else "name it like plant.yaml"
        raise input_error("usage", "a plant file ends in .yaml", fix, Place(str(file)))
    if os.path.lexists(file):
        raise input_error(
            "output", "this file exists already", "choose another name, or delete it first", Place(str(file))
        )
    if table is None:
        _copy(known[example or _FIRST_EXAMPLE], file)
    else:
        _draft(table, file, sheet, header_row, cost_column)


def _draft(table: Path, file: Path, sheet: str | None, header_row: int | None, cost_column: str | None) -> None:
    from cestea_cli.costing.build import build_plant
    from cestea_cli.plant.importing.draft import draft_plant
    from cestea_cli.plant.importing.listing import Choice
    from cestea_cli.plant.reading.document import load_document

    check_target(file, [table])
    draft = draft_plant(table, Choice(sheet, header_row, cost_column), file.parent)
    with replacing(file) as scratch:
        scratch.write_text(draft.text, "utf-8")
    for line in draft.summary:
        print(printable(line))
    print(printable(f"Wrote {file}. Check these guesses, which are marked in it:"))
    for check in draft.checks:
        print(printable(f"  - {check}"))
    plant = build_plant(load_document(file))
    cost = plant.ledger.show(plant.ledger["tpec"])
    print(
        printable(
            f"{len(plant.items):,} item{'' if len(plant.items) == 1 else 's'}, TPEC {cost}. Next: cestea run {file}"
        )
    )


def _copy(example: Path, file: Path) -> None:
    copies = {file: example}
    if (method := _value_of("method", example)).endswith(".yaml"):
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

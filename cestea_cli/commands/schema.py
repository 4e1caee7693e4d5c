"""`cestea schema`."""

import json
from enum import StrEnum
from typing import Annotated

import typer

from cestea_cli.commands import options
from cestea_cli.commands.output import Destination, text_output


class SchemaKind(StrEnum):
    PLANT = "plant"
    METHOD = "method"
    RESULT = "result"


def schema(
    kind: Annotated[SchemaKind, typer.Argument(help="Which file's schema.")] = SchemaKind.PLANT,
    output: options.Output = None,
) -> None:
    """Print the JSON Schema of a plant, a method or a result, for an editor or a script.

    \b
    Examples:
      cestea schema --output plant.schema.json
      cestea schema result
    """
    from cestea_cli.plant.reading.schema import whole_schema

    if kind is SchemaKind.PLANT:
        from cestea_cli.studies.editor_schema import editor_schema

        content = editor_schema()
    else:
        content = whole_schema(kind.value)
    with text_output(Destination(None, output).output) as stream:
        stream.write(json.dumps(content, indent=2, ensure_ascii=False) + "\n")

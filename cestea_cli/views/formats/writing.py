"""Writing a view in the format that was asked for."""

import csv
import json
import math
from collections.abc import Iterable, Iterator
from typing import IO, TYPE_CHECKING, Any

from cestea_cli.views.blocks import View, printable

if TYPE_CHECKING:
    from cestea_cli.ledger.lines import Span

FORMAT_VERSION = 1


def write_view(view: View, form: str, stream: IO[str]) -> None:
    if form == "json":
        _write_json({"format": FORMAT_VERSION, **view.data()}, stream)
    elif form == "csv":
        write_rows(view.rows(), stream)
    elif form == "markdown":
        from cestea_cli.views.formats.markdown import as_markdown

        stream.write(as_markdown(view.page()))
    else:
        from cestea_cli.views.formats.terminal import write_page

        write_page(view.page(), stream)


def number(value: float | None) -> float | None:
    """JSON has no NaN."""
    return value if value is not None and math.isfinite(value) else None


def span_data(span: "Span") -> dict[str, Any]:
    return {"min": number(span.min), "mean": number(span.mean), "max": number(span.max), "unit": span.unit}


def _write_json(data: dict[str, Any], stream: IO[str]) -> None:
    """A value that is an iterator is streamed, one entry to a line."""
    for position, (key, value) in enumerate(data.items()):
        stream.write(f"{',' if position else '{'}\n  {json.dumps(key)}: ")
        if isinstance(value, Iterator):
            stream.write("[")
            stream.writelines(
                f"{',' * bool(at)}\n    {json.dumps(entry, allow_nan=False)}" for at, entry in enumerate(value)
            )
            stream.write("\n  ]")
        else:
            stream.write(_indented(value, "  "))
    stream.write("\n}\n")


def _indented(value: Any, indent: str) -> str:
    """Containers of plain values stay on one line, so that a text diff of two results reads well."""
    children = value.values() if isinstance(value, dict) else value if isinstance(value, list) else ()
    if not any(isinstance(child, dict | list) for child in children):
        return json.dumps(value, allow_nan=False)
    inner = indent + "  "
    if isinstance(value, list):
        return "[\n" + ",\n".join(inner + _indented(child, inner) for child in value) + f"\n{indent}]"
    return (
        "{\n"
        + ",\n".join(f"{inner}{json.dumps(key)}: {_indented(child, inner)}" for key, child in value.items())
        + f"\n{indent}}}"
    )


def write_rows(rows: Iterable[Iterable[Any]], stream: IO[str]) -> None:
    csv.writer(stream, lineterminator="\n").writerows([_csv_cell(cell) for cell in row] for row in rows)


def _csv_cell(cell: Any) -> Any:
    if isinstance(cell, str):
        # A spreadsheet would run text that starts like a formula.
        text = printable(cell)
        return f"'{text}" if text.lstrip()[:1] in ("=", "+", "-", "@") else text
    return "" if cell != cell else cell

"""Plain data as JSON that reads well in a text diff."""

import json
import math
from collections.abc import Iterator
from typing import IO, TYPE_CHECKING, Any

if TYPE_CHECKING:
    from cestea_cli.ledger.lines import SpanData


def number(value: float | None) -> float | None:
    """JSON has no NaN."""
    return value if value is not None and math.isfinite(value) else None


def span_data(span: "SpanData") -> dict[str, Any]:
    return {"min": number(span.min), "mean": number(span.mean), "max": number(span.max), "unit": span.unit}


def write_json(data: dict[str, Any], stream: IO[str]) -> None:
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

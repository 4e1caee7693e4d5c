"""Plain data as JSON that reads well in a text diff."""

import json
import math
from collections.abc import Iterator
from typing import IO, TYPE_CHECKING, Any

if TYPE_CHECKING:
    from cestea_cli.ledger.lines import SpanData

_NESTED = (dict, list)
_encode = json.JSONEncoder(allow_nan=False).encode


def number(value: float | None) -> float | None:
    """Return None for a value that is not finite, since JSON has no NaN."""
    return value if value is not None and math.isfinite(value) else None


def span_data(span: "SpanData") -> dict[str, Any]:
    return {"min": number(span.min), "mean": number(span.mean), "max": number(span.max), "unit": span.unit}


def write_json(data: dict[str, Any], stream: IO[str]) -> None:
    """Write the data. A value that is an iterator is streamed, with one entry per line."""
    for position, (key, value) in enumerate(data.items()):
        stream.write(f"{',' if position else '{'}\n  {_encode(key)}: ")
        if isinstance(value, Iterator):
            stream.write("[")
            stream.writelines(f"{',' if at else ''}\n    {_encode(entry)}" for at, entry in enumerate(value))
            stream.write("\n  ]")
        else:
            stream.write(_indented(value, "  "))
    stream.write("\n}\n")


def _indented(value: Any, indent: str) -> str:
    """Return the value as JSON, in which a list or mapping of plain values stays on one line."""
    children = value.values() if isinstance(value, dict) else value if isinstance(value, list) else ()
    if not any(isinstance(child, _NESTED) for child in children):
        return _encode(value)
    inner = indent + "  "
    if isinstance(value, list):
        return "[\n" + ",\n".join(inner + _indented(child, inner) for child in value) + f"\n{indent}]"
    return (
        "{\n"
        + ",\n".join(f"{inner}{_encode(key)}: {_indented(child, inner)}" for key, child in value.items())
        + f"\n{indent}}}"
    )

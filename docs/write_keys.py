"""Write the key reference, keys.md, from the plant schema: `python docs/write_keys.py`."""

from collections.abc import Iterator
from pathlib import Path

from cestea_cli.plant.reading.schema import Schema, load_schema

HEAD = """\
# Key reference

Look up any key of a plant file here. [The plant file](plant-file.md) explains how they work together. `<id>` stands for
a name that you choose. The unit column gives one example of each accepted kind of unit; `money` is any currency.
A key marked ⏱ may also be given [by year](over-time.md).

This page is generated from the schema by `python docs/write_keys.py`.
"""
_UNITS = {"1": "number or %", "any": "any", "money/any": "money per unit"}
_BY_YEAR = ("by_year", "interpolate", "factor")


def children(schema: Schema) -> Iterator[tuple[str, Schema]]:
    known = schema.get("properties", {})
    yield from ((key, child) for key, child in known.items() if "by_year" not in known or key not in _BY_YEAR)
    for key, name in (("additionalProperties", "<id>"), ("items", "<n>")):
        if isinstance(child := schema.get(key), dict) and ("properties" in child or "x-unit" in child):
            yield name, child


def rows(schema: Schema, path: str, seen: dict[int, str]) -> Iterator[str]:
    """Yield the rows of a key and of those below it. Keys that were listed before are only referred to."""
    text = schema.get("description", "")
    if choices := [choice for choice in schema.get("enum", ()) if isinstance(choice, str)]:
        text += f" One of {', '.join(f'`{choice}`' for choice in choices)}."
    below = list(children(schema))
    earlier = seen.setdefault(id(schema["properties"]), path) if len(below) > 2 and "properties" in schema else path
    if earlier != path:
        text, below = f"{text} It has the keys of `{earlier}`.", []
    units = schema.get("x-unit", ())
    unit = ", ".join(_UNITS.get(each, each) for each in ([units] if isinstance(units, str) else units))
    mark = " ⏱" if "by_year" in schema.get("properties", ()) else ""
    default = schema.get("default", "")
    cells = (f"`{path}`{mark}", text, unit, str(default).lower() if isinstance(default, bool) else str(default))
    if not path.endswith("<n>") or below:
        yield f"| {' | '.join(cell.replace('|', '/').replace('*', '·') for cell in cells)} |"
    for key, child in below:
        yield from rows(child, f"{path}.{key}", seen)


def page() -> str:
    sections: dict[str, list[str]] = {"General": []}
    seen: dict[int, str] = {}
    for key, schema in load_schema("plant")["properties"].items():
        found = list(rows(schema, key, seen))
        sections.setdefault(f"`{key}`" if len(found) > 2 else "General", []).extend(found)
    header = "| Key | Meaning | Unit | Default |\n|---|---|---|---|\n"
    return HEAD + "".join(f"\n## {title}\n\n{header}" + "\n".join(found) + "\n" for title, found in sections.items())


if __name__ == "__main__":
    Path(__file__).with_name("keys.md").write_text(page(), "utf-8")

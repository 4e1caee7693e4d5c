"""Loading the JSON Schemas, normalizing the spelling of keys, and checking a tree against a schema."""

import json
import re
from functools import cache, lru_cache
from typing import Any

from cestea_cli.diagnostics import Diagnostic, Findings, Place, suggest
from cestea_cli.plant.reading.nodes import Block, Damaged, Items, Node, Shorthand, Text
from cestea_cli.resources import SCHEMAS

Schema = dict[str, Any]

SPELLINGS = (
    ("labour", "labor"),
    ("electrolyser", "electrolyzer"),
    ("by_product", "byproduct"),
    ("amortisation", "amortization"),
    ("pressurised", "pressurized"),
    ("start_up", "startup"),
)
_SAME_MEANING = {
    "scaling_factor": ("exponent", "scaling_exponent", "scale_exponent", "scale_factor"),
    "full_load_hours": (
        *("flh", "hours", "operating_hours", "annual_hours", "hours_per_year"),
        *("utilization", "utilisation", "capacity_factor", "availability"),
    ),
    "interest_rate": ("interest", "wacc", "discount_rate"),
    "lifetime": ("life", "plant_life", "life_time"),
    "rate": ("flow", "flow_rate", "flowrate", "mass_flow"),
    "scale": ("size", "capacity"),
    "count": ("quantity", "qty", "number"),
    "plant_type": ("type",),
    "lhv": ("lower_heating_value", "ncv"),
    "hhv": ("higher_heating_value", "gcv"),
}
_WORDS_FOR_STAFF = ("operators", "people", "headcount", "employees", "workers", "fte")
TRUTH_WORDS = {"yes": "true", "on": "true", "1": "true", "no": "false", "off": "false", "0": "false"}
STRUCTURE_KEYWORDS = (
    *("type", "enum", "properties", "additionalProperties", "propertyNames", "required", "items"),
    *("minItems", "maxItems", "minProperties", "maxProperties"),
)
_TYPES: dict[type, str] = {Block: "object", Items: "array"}
_TYPE_WORDS = {"object": "keys with values", "array": "a list", "string": "one value"}


def _gathered(name: str) -> tuple[Schema, list[Schema]]:
    """Return the schema with the definitions from the folder of the same name, and every `$ref` in it."""
    references: list[Schema] = []

    def note_reference(part: Schema) -> Schema:
        if "$ref" in part:
            part["$ref"] = "#" + part["$ref"].partition("#")[2]
            references.append(part)
        return part

    files = [SCHEMAS / f"{name}.schema.json", *sorted((SCHEMAS / name).glob("*.json"))]
    schema, *parts = (json.loads(file.read_text("utf-8"), object_hook=note_reference) for file in files)
    for part in parts:
        schema["$defs"] |= part["$defs"]
    return schema, references


def whole_schema(name: str) -> Schema:
    """Return a new copy of the schema as one file."""
    return _gathered(name)[0]


@cache
def load_schema(name: str) -> Schema:
    """Return the schema with its references resolved. Keys next to a reference replace those of its target."""
    schema, references = _gathered(name)
    for part in references:
        while "$ref" in part:
            target = schema["$defs"][part.pop("$ref").rpartition("/")[2]]
            part.update(target | part)
    return schema


@lru_cache(maxsize=4096)
def canonical(word: str) -> str:
    """Return a keyword in the spelling that the schemas use.

    >>> canonical("Solid-Fluid"), canonical("Labour")
    ('solid_fluid', 'labor')
    """
    word = re.sub(r"[\s_-]+", "_", word.strip().casefold())
    for other, ours in SPELLINGS:
        word = word.replace(other, ours)
    return word


def child_schema(schema: Schema, key: str) -> Schema | None:
    found = schema.get("properties", {}).get(key) or schema.get("additionalProperties") or schema.get("items")
    return found or None


def respell(node: Node, schema: Schema, findings: Findings) -> Node:
    """Bring keys and keywords to the schema's spelling. Ids stay as they are written."""
    if isinstance(node, Text):
        if "x-short-for" in schema and node:
            return Shorthand.of(node, schema["x-short-for"])
        if "enum" in schema:
            word = canonical(node)
            return Text.at(TRUTH_WORDS.get(word, word) if "true" in schema["enum"] else word, node.place)
        return (
            Block(node.place) if node == "" and "object" in schema.get("type", "") and "x-unit" not in schema else node
        )
    if not isinstance(node, Block):
        return node
    block = Block(node.place)
    known = schema.get("properties", ())
    for written, value in node.items():
        key = canonical(written) if known and written not in known and canonical(written) in known else written
        place = node.key_places[written]
        if key in block:
            message = f"'{key}' is given on lines {block.key_places[key].line} and {place.line}"
            findings.add(Diagnostic("duplicate", message, "keep one", place))
        child = child_schema(schema, key)
        block.put(key, respell(value, child, findings) if child else value, place)
    return block


def check_structure(root: Block, schema_name: str, findings: Findings) -> Block:
    """Report what breaks the schema, and return the tree with those values marked as damaged.

    Every scalar is still text here, so only the keywords in `STRUCTURE_KEYWORDS` apply. A general validator would take
    a seventh of a batch's time.
    """
    return _checked_block(root, load_schema(schema_name), (), root.place, findings)


def _checked(node: Node, schema: Schema, path: tuple[str, ...], key_place: Place, findings: Findings) -> Node:
    """Return the node itself if it fits the schema, and otherwise a copy with each faulty value marked."""
    if isinstance(node, Damaged):
        return node
    if fault := _fault(node, schema, path):
        findings.add(Diagnostic("value", *fault, node.place, ".".join(path)))
    checked: Node = node
    if isinstance(node, Block):
        checked = _checked_block(node, schema, path, key_place, findings)
    elif isinstance(node, Items) and "items" in schema:
        for at, item in enumerate(node):
            if _checked(item, schema["items"], (*path, str(at)), item.place, findings) is not item:
                checked = Damaged(key_place)
    return Damaged(key_place) if fault else checked


def _checked_block(block: Block, schema: Schema, path: tuple[str, ...], place: Place, findings: Findings) -> Block:
    known, others = schema.get("properties", {}), schema.get("additionalProperties")
    changed: dict[str, Node] = {}
    faulty: list[str] = []
    for key, value in block.items():
        key_place = block.key_places[key]
        if "propertyNames" in schema and not re.search(schema["propertyNames"]["pattern"], key):
            fix = "use letters, digits and _ only" if path[-1:] == ("parameters",) else "write _ in place of a dot"
            findings.add(Diagnostic("id", f"'{key}' cannot be an id", fix, key_place, ".".join(path)))
            faulty.append(key)
        if child := known.get(key, others):
            if (checked := _checked(value, child, (*path, key), key_place, findings)) is not value:
                changed[key] = checked
        elif child is False:
            fix = _fix_for_key(key, [other for other in known if not _is_beside(block, key, other)], known)
            findings.add(Diagnostic("unknown-key", f"unknown key '{key}'", fix, key_place, ".".join((*path, key))))
            faulty += [key, *re.findall(r"^did you mean '(.*)'\?$", fix)]
    for key in schema.get("required", ()):
        if key not in block and key not in faulty:
            fix = f"add it. {known[key]['description']}"
            findings.add(Diagnostic("missing", f"'{key}' is missing", fix, place, ".".join(path)))
            faulty.append(key)
    if not changed and not faulty:
        return block
    block = block.without()
    block.update(changed)
    for key in faulty:
        block.put(key, Damaged(block.key_places.get(key, block.place)))
    return block


def _fault(node: Node, schema: Schema, path: tuple[str, ...]) -> tuple[str, str] | None:
    """Return the message and the fix if the node has the wrong type, value or length."""
    if "enum" in schema and node not in schema["enum"]:
        if path == ("format",):
            return f"this release reads format 1, not '{node}'", "upgrade cestea, or write format: 1"
        choices = [choice for choice in schema["enum"] if isinstance(choice, str)]
        written = node if isinstance(node, Text) else "this"
        return f"'{written}' is not one of {', '.join(choices)}", suggest(written, choices, "choose one of them")
    kind = "string" if isinstance(node, Text) else _TYPES.get(type(node), "null")
    if kind not in (wanted := schema.get("type", kind)):
        shapes = " or ".join(word for other, word in _TYPE_WORDS.items() if other in wanted)
        return f"this must be {shapes}, not {_TYPE_WORDS.get(kind, kind)}", _what_it_takes(schema, kind)
    if isinstance(node, Block | Items):
        counted = "Properties" if kind == "object" else "Items"
        least, most = schema.get(f"min{counted}", 0), schema.get(f"max{counted}", len(node))
        if not least <= len(node) <= most:
            bound, limit = ("at least", least) if len(node) < least else ("at most", most)
            message = f"this takes {bound} {limit} {'entry' if limit == 1 else 'entries'}, not {len(node)}"
            return message, schema.get("description", "")
    return None


def _what_it_takes(schema: Schema, kind: str) -> str:
    """Describe the value of a key, for a user who gave it a node of another `kind`."""
    about = schema.get("description", "")
    if kind == "null":
        return f"remove the null. {about}"
    if "x-label" in schema:
        return f"put text that starts with [ or {{ in quotes. {about}"
    if "x-unit" not in schema:
        keys = ", ".join(list(schema.get("properties", ()))[:12])
        return f"{about} Its keys are {keys}." if keys and kind != "object" else about
    unit = "" if schema["x-unit"] == "1" else " with its unit"
    constant = " It cannot change by year, and a distribution belongs under uncertainty." if kind == "object" else ""
    return f"give a number{unit} or a formula. {about}{constant}"


def _is_beside(block: Block, key: str, other: str) -> bool:
    """Return whether both keys are written in the same mapping of the same file, so that neither is inherited."""
    if other not in block:
        return False
    first, second = block.key_places[key], block.key_places[other]
    is_one_layer = (first.file, first.origin) == (second.file, second.origin)
    return is_one_layer and block[key].place.file == block[other].place.file


def _fix_for_key(key: str, free: list[str], known: Schema) -> str:
    """Suggest a correction for an unknown key. `free` holds the keys that are not given yet."""
    head, dot, rest = key.partition(".")
    if dot and canonical(head) in known:
        return f"nest it, as in {head}: {{{rest.partition('.')[0]}: ...}}; only scenarios and --set take paths"
    if "staff" in free and canonical(key) in _WORDS_FOR_STAFF:
        return "write staff: {operators: {count: 4, salary: 60 kEUR/a}}"
    if same := next((ours for ours in free if canonical(key) in _SAME_MEANING.get(ours, ())), None):
        return f"did you mean '{same}'?"
    return suggest(key, free) or "remove it"

"""The JSON Schemas: loading them, spelling keys their way, and checking a tree against them."""

import json
import re
from functools import cache, lru_cache
from typing import Any

from cestea_cli.diagnostics import Diagnostic, Findings, suggest
from cestea_cli.plant.reading.nodes import Block, Damaged, Node, Shorthand, Text
from cestea_cli.resources import SCHEMAS

Schema = dict[str, Any]

_SPELLINGS = (
    ("labour", "labor"),
    ("electrolyser", "electrolyzer"),
    ("by_product", "byproduct"),
    ("amortisation", "amortization"),
    ("pressurised", "pressurized"),
    ("start_up", "startup"),
)
_SAME_MEANING = {
    "scaling_factor": ("exponent", "scaling_exponent", "scale_exponent", "scale_factor"),
    "full_load_hours": ("flh", "hours", "operating_hours", "annual_hours", "hours_per_year"),
    "interest_rate": ("interest", "wacc", "discount_rate"),
    "lifetime": ("life", "plant_life", "life_time"),
    "rate": ("flow", "flow_rate", "flowrate", "mass_flow"),
    "scale": ("size", "capacity"),
    "count": ("quantity", "qty", "number"),
    "plant_type": ("type",),
    "lhv": ("lower_heating_value", "ncv"),
    "hhv": ("higher_heating_value", "gcv"),
}
_TRUTH = {"yes": "true", "on": "true", "1": "true", "no": "false", "off": "false", "0": "false"}
_TYPE_WORDS = {"object": "keys with values", "array": "a list", "string": "one value"}


def _gathered(name: str) -> tuple[Schema, list[Schema]]:
    """The schema with the definitions of its parts, which lie in a folder of its name, and each reference to one."""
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


def schema_text(name: str) -> str:
    """The schema as one file."""
    return json.dumps(_gathered(name)[0], indent=2, ensure_ascii=False) + "\n"


@cache
def load_schema(name: str) -> Schema:
    """The schema with its references resolved, which makes it quick to walk. Keys beside a reference win."""
    schema, references = _gathered(name)
    for part in references:
        while "$ref" in part:
            target = schema["$defs"][part.pop("$ref").rpartition("/")[2]]
            part.update(target | part)
    return schema


@lru_cache(maxsize=4096)
def canonical(word: str) -> str:
    """A keyword in the one spelling that the schemas use.

    >>> canonical("Solid-Fluid"), canonical("Labour")
    ('solid_fluid', 'labor')
    """
    word = re.sub(r"[\s_-]+", "_", word.strip().casefold())
    for other, ours in _SPELLINGS:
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
            return Text.at(_TRUTH.get(word, word) if "true" in schema["enum"] else word, node.place)
        return (
            Block(node.place) if node == "" and "object" in schema.get("type", "") and "x-unit" not in schema else node
        )
    if not isinstance(node, Block):
        return node
    block = Block(node.place)
    for written, value in node.items():
        key = canonical(written) if canonical(written) in schema.get("properties", ()) else written
        place = node.key_places[written]
        if key in block:
            message = f"'{key}' is given on lines {block.key_places[key].line} and {place.line}"
            findings.add(Diagnostic("duplicate", message, "keep one", place))
        child = child_schema(schema, key)
        block.put(key, respell(value, child, findings) if child else value, place)
    return block


@cache
def _validator(name: str) -> Any:
    from jsonschema import Draft202012Validator

    return Draft202012Validator(load_schema(name))


def check_structure(root: Block, schema_name: str, findings: Findings) -> Block:
    """Report what breaks the schema, and return the tree with those values marked as damaged."""
    errors = [error for error in _validator(schema_name).iter_errors(root) if not isinstance(error.instance, Damaged)]
    meant: set[tuple[str, ...]] = set()
    for error in sorted(errors, key=lambda error: error.validator != "additionalProperties"):
        path = tuple(map(str, error.absolute_path))
        if error.validator == "additionalProperties":
            known = error.schema["properties"]
            for key in [key for key in error.instance if key not in known]:
                fix = _fix_for_key(key, [other for other in known if not _is_beside(error.instance, key, other)], known)
                place = error.instance.key_places[key]
                findings.add(Diagnostic("unknown-key", f"unknown key '{key}'", fix, place, ".".join((*path, key))))
                if nearest := re.fullmatch(r"did you mean '(.*)'\?", fix):
                    meant.add((*path, nearest[1]))
                    root = _damage(root, (*path, nearest[1]))
                root = _damage(root, (*path, key))
        elif error.validator == "required":
            for key in [key for key in error.validator_value if key not in error.instance]:
                if (*path, key) not in meant:
                    fix = f"add it. {error.schema['properties'][key]['description']}"
                    place = _key_place(root, path, error.instance)
                    findings.add(Diagnostic("missing", f"'{key}' is missing", fix, place, ".".join(path)))
                root = _damage(root, (*path, key))
        elif "propertyNames" in error.schema_path:
            fix = "use letters, digits and _ only" if path == ("parameters",) else "write _ in place of a dot"
            place = _key_place(root, (*path, error.instance), root)
            findings.add(Diagnostic("id", f"'{error.instance}' cannot be an id", fix, place, ".".join(path)))
            root = _damage(root, (*path, error.instance))
        else:
            findings.add(Diagnostic("value", *_describe(error, path), error.instance.place, ".".join(path)))
            root = _damage(root, path)
    return root


def _is_beside(block: Block, key: str, other: str) -> bool:
    """Whether one mapping of one file holds both keys; a key that is inherited may be meant to be replaced."""
    if other not in block:
        return False
    first, second = block.key_places[key], block.key_places[other]
    is_one_layer = (first.file, first.origin) == (second.file, second.origin)
    return is_one_layer and block[key].place.file == block[other].place.file


def _fix_for_key(key: str, free: list[str], known: Schema) -> str:
    """A key that is there already is never suggested, since it would then be given twice."""
    head, dot, rest = key.partition(".")
    if dot and canonical(head) in known:
        return f"nest it, as in {head}: {{{rest.partition('.')[0]}: ...}}; only scenarios and --set take paths"
    if same := next((ours for ours in free if canonical(key) in _SAME_MEANING.get(ours, ())), None):
        return f"did you mean '{same}'?"
    return suggest(key, free) or "remove it"


def _describe(error: Any, path: tuple[str, ...]) -> tuple[str, str]:
    wanted, about = error.validator_value, error.schema.get("description", "")
    if path == ("format",):
        return f"this release reads format 1, not '{error.instance}'", "upgrade cestea, or write format: 1"
    if error.validator == "enum":
        choices = [choice for choice in wanted if isinstance(choice, str)]
        written = error.instance if isinstance(error.instance, Text) else "this"
        return f"'{written}' is not one of {', '.join(choices)}", suggest(written, choices, "choose one of them")
    if error.validator == "type":
        shapes = " or ".join(word for kind, word in _TYPE_WORDS.items() if kind in wanted)
        quoting = "put text that starts with [ or { in quotes. " if "string" in wanted else ""
        return f"this must be {shapes}", quoting + about
    bound = "at least" if error.validator.startswith("min") else "at most"
    return f"this takes {bound} {wanted} {'entry' if wanted == 1 else 'entries'}, not {len(error.instance)}", about


def _key_place(root: Block, path: tuple[str, ...], fallback: Block) -> Any:
    block = root
    for key in path[:-1]:
        block = block.block(key)
    return block.key_places.get(path[-1], fallback.place) if path else fallback.place


def _damage(block: Block, path: tuple[str, ...]) -> Block:
    child = block.get(path[0])
    if isinstance(child, Damaged) or (child is None and len(path) > 1):
        return block
    place = block.key_places.get(path[0], block.place)
    changed = block.without()
    descend = isinstance(child, Block) and len(path) > 1
    changed.put(path[0], _damage(block.block(path[0]), path[1:]) if descend else Damaged(place), place)
    return changed

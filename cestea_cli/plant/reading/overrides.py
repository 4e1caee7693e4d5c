"""Changing a document by path: scenarios and `--set`."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import count
from typing import NamedTuple

from cestea_cli.diagnostics import BadValueError, Findings, Place, located, misspelt, refuse, suggest
from cestea_cli.plant.reading.decimal_mark import settled
from cestea_cli.plant.reading.document import Document
from cestea_cli.plant.reading.duplicates import GivenPaths
from cestea_cli.plant.reading.nodes import Block, Items, Node, Presumed, Removal, Text, merge, place_of
from cestea_cli.plant.reading.schema import Schema, canonical, child_schema, load_schema, respell
from cestea_cli.plant.reading.yaml_reader import read_yaml

_READ_WITH_THE_FILE = (("extends",), ("scenarios",), ("decimal_mark",), ("equipment", "from"), ("streams", "from"))
_BROUGHT = ("sources", "curve")
_STAFF = ["labor", "staff"]


class Override(NamedTuple):
    """A value that `is_typed` by a user is read under the plant's decimal mark."""

    path: str
    value: Node
    place: Place
    is_typed: bool = False


def parse_override(option: str) -> Override:
    place = place_of(option)
    path, equals, text = (part.strip() for part in option.partition("="))
    if not equals or not path:
        raise refuse("usage", "this is not PATH=VALUE", 'write it like "economics.interest_rate=5 %"', place)
    if not text.startswith(("{", "[")) and text not in ("null", "~"):
        return Override(path, Text.at(text, place), place, is_typed=True)
    findings = Findings()
    value = read_yaml(text, place, findings)
    findings.raise_errors()
    assert value is not None
    return Override(path, value, place, is_typed=True)


def scenario_names(document: Document) -> list[str]:
    return list(document.root.block("scenarios"))


def derive(document: Document, scenarios: Sequence[str] = (), overrides: Iterable[Override] = ()) -> Document:
    """The document under the scenarios, in order, and then the overrides."""
    declared = document.root.block("scenarios")
    names = [part for name in scenarios for part in ([name] if name in declared else name.split("+"))]
    layers = []
    for name in names:
        if name not in declared:
            fix = suggest(name, declared) or "this plant has no scenarios"
            raise refuse("scenario", f"there is no scenario '{name}'", fix, Place(document.file))
        body = declared.block(name)
        layers.append([Override(path, value, body.key_places[path]) for path, value in body.items()])
    root, findings = document.root, Findings()
    for layer in (*layers, overrides):
        given = GivenPaths(findings)
        for change in layer:
            with findings.collecting(), located(change.place):
                keys, schema = resolve_path(root, change.path, adding=isinstance(change.value, Block))
                is_number = change.is_typed and "x-label" not in schema
                value = respell(settled(change.value, document.decimal_mark if is_number else None), schema, findings)
                given.add(keys, value, change.path, change.place)
                root = _apply(root, keys, change._replace(value=value), findings)
    label = "+".join(filter(None, (document.scenario, *names))) or None
    return replace(document, root=root, scenario=label).with_findings(findings)


def _apply(root: Block, keys: tuple[str, ...], change: Override, findings: Findings) -> Block:
    if list(keys[:2]) == _STAFF and len(keys) > 3 and "staff" not in root.block("labor"):
        marker = Override("", Text.at("true", change.place), change.place)
        root = _apply(root, ("labor", "method_staff"), marker, findings)
    patch = change.value
    holders: list[Node | None] = [root]
    for key in keys[:-1]:
        holders.append(_entries(holders[-1]).get(key))
    for depth, key, holder in reversed(list(zip(count(), keys, holders))):
        if isinstance(holder, Items):
            patch = Items(holder.place, list((_entries(holder) | {key: patch}).values()))
            continue
        parent = Block(change.place)
        is_presumed = key not in _entries(holder) and keys[depth - 1] in _BROUGHT and depth < len(keys) - 1
        parent.put(key, patch, Presumed(*change.place) if is_presumed and _of_technology(root, keys) else change.place)
        patch = parent
    assert isinstance(patch, Block)
    # Removing a key that the schema knows is harmless when it is absent; a wrong id was refused above.
    return merge(root, patch, None if isinstance(change.value, Removal) else findings)


def _keeps_method_staff(root: Block) -> bool:
    """Whether the positions are the method's, which are known only once the plant is costed."""
    return "staff" not in root.block("labor") or root.block("labor").get("method_staff") == "true"


def _of_technology(root: Block, keys: Sequence[str]) -> bool:
    """Whether the keys lead into the sources of an item whose technology brings them."""
    is_source = len(keys) > 2 and (keys[0], keys[2]) == ("equipment", "sources")
    return is_source and "technology" in root.block("equipment").block(keys[1])


def _entries(node: Node | None) -> dict[str, Node]:
    """What a mapping holds by key, or a list by position from 1."""
    if isinstance(node, Items):
        return {str(position): item for position, item in enumerate(node, 1)}
    return node if isinstance(node, Block) else {}


def resolve_path(root: Block, path: str, adding: bool = False) -> tuple[tuple[str, ...], Schema]:
    """The keys of a dotted path, in the schema's spelling, and the schema of what it names."""
    schema, block, rest = load_schema("plant"), _entries(root), path.split(".")
    keys: list[str] = []
    while rest:
        if schema.get("x-dotted"):
            last = len(rest) > 1 and rest[-1] in schema["additionalProperties"]["properties"]
            rest = [".".join(rest[:-1]), rest[-1]] if last else [".".join(rest)]
        word = rest.pop(0)
        named = schema.get("properties", {})
        key = canonical(word) if canonical(word) in named else word
        has_ids = isinstance(schema.get("additionalProperties"), dict) or "items" in schema
        may_be_new = schema.get("x-open") or (adding and not rest and "items" not in schema)
        may_be_new = (
            may_be_new or (keys == _STAFF and _keeps_method_staff(root)) or (rest and _of_technology(root, keys))
        )
        if key not in named and not (has_ids and key and (key in block or may_be_new)):
            raise _wrong_path(root, path, keys, word, rest, list(block if has_ids else named))
        keys.append(key)
        if tuple(keys) in _READ_WITH_THE_FILE:
            raise BadValueError("path", f"'{'.'.join(keys)}' cannot be overridden", "change it in the file")
        schema, block = child_schema(schema, key) or {}, _entries(block.get(key))
    return tuple(keys), schema


def _wrong_path(
    root: Block, path: str, keys: list[str], word: str, rest: list[str], choices: list[str]
) -> BadValueError:
    message = f"this plant has no path '{path}'"
    if len(keys) == 3 and _of_technology(root, keys) and not rest:
        return BadValueError("path", message, f"choose among a technology's sources with equipment.{keys[1]}.only")
    if nearest := misspelt(word, choices):
        return BadValueError("path", message, f"did you mean '{'.'.join([*keys, nearest, *rest])}'?")
    known = [
        *_paths(root),
        *(f"economics.{key}" for key in load_schema("plant")["properties"]["economics"]["properties"]),
    ]
    if endings := list(dict.fromkeys(other for other in known if other.endswith(f".{path}"))):
        fix = f"choose from {', '.join(endings[:8])}" if endings[1:] else f"did you mean '{endings[0]}'?"
        return BadValueError("path", message, fix)
    beneath = f"'{'.'.join(keys)}' has " + (", ".join(choices[:24]) or "no keys beneath it")
    return BadValueError(
        "path", message, beneath if keys else suggest(path, known, f"start with one of {', '.join(choices)}")
    )


def _paths(block: Block, prefix: str = "") -> Iterable[str]:
    for key, value in block.items():
        if isinstance(value, Block) and key not in ("scenarios", "uncertainty", "expect"):
            yield from _paths(value, f"{prefix}{key}.")
        else:
            yield prefix + key

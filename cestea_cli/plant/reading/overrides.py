"""Changing a document by path: scenarios and `--set`."""

import os
import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import count
from pathlib import Path
from typing import NamedTuple

from cestea_cli.diagnostics import BadValueError, Diagnostic, Findings, Place, input_error, located, misspelt, suggest
from cestea_cli.plant.reading.decimal_mark import settled
from cestea_cli.plant.reading.document import Document, load_document
from cestea_cli.plant.reading.nodes import Block, Items, Node, Presumed, Removal, Text, merge, place_of, to_plain
from cestea_cli.plant.reading.schema import Schema, canonical, child_schema, load_schema, respell
from cestea_cli.plant.reading.yaml_reader import read_yaml

# In formulas T and t are different names, and paths are checked where they are used.
_CASE_MATTERS = ("parameters", "scenarios", "uncertainty", "expect")


class GivenPaths:
    """Finds a path that is given twice in one scenario, or in the `--set` options."""

    def __init__(self, findings: Findings) -> None:
        self.findings = findings
        self._given: dict[tuple[str, ...], tuple[Node, str, Place]] = {}

    def add(self, keys: tuple[str, ...], value: Node, spelling: str, place: Place) -> None:
        if isinstance(value, Block):
            for key, child in value.items():
                self.add((*keys, key), child, spelling, value.key_places[key] if place.line else place)
            return
        earlier, earlier_spelling, earlier_place = self._given.get(keys, (value, spelling, place))
        self._given[keys] = value, spelling, place
        if to_plain(earlier) == to_plain(value):
            return
        path = ".".join(keys)
        if place.origin == "file":
            lines = f"on lines {earlier_place.line} and {place.line}" if earlier_place.line != place.line else "twice"
            self.findings.add(Diagnostic("duplicate", f"'{path}' is given {lines}", "keep one", place))
        # An option that is repeated in the same spelling is meant to replace the first.
        elif spelling != earlier_spelling:
            message = f"'{path}' is also set as '{earlier_spelling}', and only the later value counts"
            self.findings.add(Diagnostic("duplicate", message, "keep one", place, path, "warning"))


def report_similar_ids(block: Block, schema: Schema, findings: Findings, path: str = "") -> None:
    """Warn of two entries whose ids differ only in case or separators, since both are counted."""
    has_ids = isinstance(schema.get("additionalProperties"), dict)
    first: dict[str, str] = {}
    for key, value in block.items():
        other, place = first.setdefault(canonical(key), key) if has_ids else key, block.key_places[key]
        # A table reports its own rows.
        if other != key and place.is_typed and block.key_places[other].is_typed:
            message = f"'{key}' and '{other}' ({block.key_places[other]}) are two entries, and both count"
            fix = "spell them alike if they are one, or give them ids that differ more"
            findings.add(Diagnostic("similar-ids", message, fix, place, path + key, "warning"))
            findings.explain_errors(path + key, f"if it is meant to change '{other}', spell it so")
        if isinstance(value, Block) and (path or key not in _CASE_MATTERS):
            report_similar_ids(value, child_schema(schema, key) or {}, findings, f"{path}{key}.")


_READ_WITH_THE_FILE = (("extends",), ("scenarios",), ("decimal_mark",), ("equipment", "from"), ("streams", "from"))
_FROM_LIBRARY = ("sources", "curve")
_STAFF = ["labor", "staff"]


class Override(NamedTuple):
    """A new value for a path. If it `is_typed` by a user, the plant's decimal mark applies to it."""

    path: str
    value: Node
    place: Place
    is_typed: bool = False


def parse_override(option: str) -> Override:
    place = place_of(option)
    path, equals, text = (part.strip() for part in option.partition("="))
    if not equals or not path:
        raise input_error("usage", "this is not PATH=VALUE", 'write it like "economics.interest_rate=5 %"', place)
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
    """Return the document with the scenarios applied in order, and then the overrides."""
    if not scenarios and not overrides:
        return document
    declared = document.root.block("scenarios")
    names = [part for name in scenarios for part in ([name] if name in declared else name.split("+"))]
    layers = []
    for name in names:
        if name not in declared:
            fix = suggest(name, declared) or "this plant has no scenarios"
            raise input_error("scenario", f"there is no scenario '{name}'", fix, Place(document.file))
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
        is_presumed = key not in _entries(holder) and keys[depth - 1] in _FROM_LIBRARY and depth < len(keys) - 1
        parent.put(key, patch, Presumed(*change.place) if is_presumed and _of_technology(root, keys) else change.place)
        patch = parent
    assert isinstance(patch, Block)
    # Removing a key that the schema knows is harmless when it is absent; a wrong id was refused above.
    return merge(root, patch, None if isinstance(change.value, Removal) else findings)


def _keeps_method_staff(root: Block) -> bool:
    """Return whether the staff positions come from the method, and so are known only when the plant is costed."""
    return "staff" not in root.block("labor") or root.block("labor").get("method_staff") == "true"


def _of_technology(root: Block, keys: Sequence[str]) -> bool:
    """Return whether the keys lead into the cost sources of an item that has a library technology."""
    is_source = len(keys) > 2 and (keys[0], keys[2]) == ("equipment", "sources")
    return is_source and "technology" in root.block("equipment").block(keys[1])


def _entries(node: Node | None) -> dict[str, Node]:
    """Return the entries of a mapping by key, or of a list by position from 1."""
    if isinstance(node, Items):
        return {str(position): item for position, item in enumerate(node, 1)}
    return node if isinstance(node, Block) else {}


def resolve_path(root: Block, path: str, adding: bool = False) -> tuple[tuple[str, ...], Schema]:
    """Return the keys of a dotted path in the schema's spelling, and the schema of its value."""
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
    beneath = f"'{'.'.join(keys)}' has " + (", ".join(choices[:24]) or "no keys under it")
    return BadValueError(
        "path", message, beneath if keys else suggest(path, known, f"start with one of {', '.join(choices)}")
    )


def _paths(block: Block, prefix: str = "") -> Iterable[str]:
    for key, value in block.items():
        if isinstance(value, Block) and key not in ("scenarios", "uncertainty", "expect"):
            yield from _paths(value, f"{prefix}{key}.")
        else:
            yield prefix + key


def split_scenario(argument: str) -> tuple[str, str]:
    r"""Split FILE:SCENARIO into its two parts.

    >>> split_scenario(r"C:\plants\a.yaml:cheap"), split_scenario("C:/a.yaml"), split_scenario("a.yaml:x+y")
    (('C:\\plants\\a.yaml', 'cheap'), ('C:/a.yaml', ''), ('a.yaml', 'x+y'))
    """
    if os.path.isfile(argument):
        return argument, ""
    if match := re.fullmatch(r"(.+?\.(?:ya?ml|json)):(.*)", argument, re.IGNORECASE):
        return match[1], match[2]
    start = 2 if re.match(r"[A-Za-z]:", argument) and not os.path.isfile(argument[0]) else 0
    file, _, scenario = argument[start:].partition(":")
    return argument[:start] + file, scenario


def open_document(argument: str, scenarios: Sequence[str] = (), overrides: Sequence[str] = ()) -> Document:
    """Read the document that FILE or FILE:SCENARIO names."""
    file, scenario = split_scenario(argument)
    names = [*filter(None, [scenario]), *scenarios]
    return derive(load_document(Path(file)), names, [parse_override(option) for option in overrides])

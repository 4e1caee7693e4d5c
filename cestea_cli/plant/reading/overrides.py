"""Changing a document: by a variant, by scenarios and by `--set`."""

import os
import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import count
from pathlib import Path
from typing import NamedTuple

from cestea_cli.diagnostics import (
    BadValueError,
    Diagnostic,
    Findings,
    InputError,
    Place,
    input_error,
    located,
    misspelt,
    suggest,
)
from cestea_cli.plant.reading.decimal_mark import settled
from cestea_cli.plant.reading.document import Document, extended, with_suppliers
from cestea_cli.plant.reading.nodes import Block, Items, Node, Presumed, Removal, Text, merge, place_of, to_plain
from cestea_cli.plant.reading.saved_results import SavedResults, read_plant_or_results
from cestea_cli.plant.reading.schema import Schema, canonical, child_schema, load_schema, respell
from cestea_cli.plant.reading.variants import Choice, Variants, has_variants
from cestea_cli.plant.reading.yaml_reader import read_yaml

# In formulas T and t are different names, and paths are checked where they are used.
_CASE_MATTERS = ("parameters", "scenarios", "variants", "uncertainty", "expect")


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


_READ_WITH_THE_FILE = (
    *(("extends",), ("scenarios",), ("variants",), ("skip_variants",), ("decimal_mark",)),
    *(("equipment", "from"), ("streams", "from")),
)
_FROM_LIBRARY = ("sources", "curve")
_INHERITED = ("basis", "method")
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
    return [name for name, body in document.root.block("scenarios").items() if not isinstance(body, Removal)]


def split_names(document: Document, name: str) -> list[str]:
    """Return the scenarios and options that A+B stands for, unless it is the name of one scenario."""
    return [name] if name in document.root.block("scenarios") else name.split("+")


def scenario_files(document: Document) -> list[Path]:
    """Read the files that the scenarios extend, as far as they can be read, and return them."""
    files: list[Path] = []
    for name in scenario_names(document):
        if names := document.root.block("scenarios").block(name).get("extends"):
            with suppress(InputError):
                files += extended(document, names).files
    return files


def derive(document: Document, scenarios: Sequence[str] = (), overrides: Iterable[Override] = ()) -> Document:
    """Return the document with the scenarios applied in order, and then the overrides.

    The names may include options of `variants`. Those come first, so all else waits until each group has its option.
    """
    overrides = list(overrides)
    if not scenarios and not overrides:
        return document
    names = [part for name in scenarios for part in split_names(document, name)]
    if has_variants(document):
        return _narrowed(document, names, overrides)
    for name in names:
        if name not in (known := scenario_names(document)):
            fix = suggest(name, known) or "this plant has no scenarios"
            raise input_error("scenario", f"there is no scenario '{name}'", fix, Place(document.file))
        document = _under(document, document.root.block("scenarios").block(name))
    label = "+".join(filter(None, (document.scenario, *names))) or None
    return replace(_changed(document, overrides), scenario=label, saved=None)


def _narrowed(document: Document, names: list[str], overrides: list[Override]) -> Document:
    variants = Variants(document)
    choice, scenarios = variants.choose(names, dict(document.options), Place(document.file))
    postponed = (*document.postponed, (scenarios, overrides)) if scenarios or overrides else document.postponed
    # The file of an option may bring further scenarios, so an unknown name is an error only if there is no such file.
    if not any("extends" in options.block(name) for options in variants.groups.values() for name in options):
        for name in [name for name in scenarios if name not in scenario_names(document)]:
            raise variants.unknown(name, scenario_names(document), Place(document.file))
    label = "+".join([*choice.values(), *(name for later, _ in postponed for name in later)]) or None
    narrowed = replace(document, scenario=label, options=tuple(choice.items()), postponed=postponed)
    left = variants.completions(choice)
    return variant_of(narrowed, variants, left[0]) if len(choice) == len(variants.groups) else narrowed


def variant_of(document: Document, variants: Variants, choice: Choice) -> Document:
    """Return the plant that has one option from each group, with the postponed scenarios and overrides applied."""
    plant = _with_options(document, variants, choice)
    if variants.differ_in_keys and isinstance(declared := plant.root.get("uncertainty"), Block):
        # A study may declare the uncertainty of an input that only some of its variants have.
        absent = [path for path in document.root.block("uncertainty") if not has_path(plant, path)]
        if foreign := [path for path in absent if _is_in_another(document, variants, choice, path)]:
            plant = replace(plant, root=plant.root.without())
            plant.root["uncertainty"] = declared.without(*foreign)
    for scenarios, overrides in document.postponed:
        for name in [name for name in scenarios if name not in scenario_names(plant)]:
            raise variants.unknown(name, scenario_names(plant), Place(document.file))
        plant = derive(plant, scenarios, overrides)
    return plant


def _with_options(document: Document, variants: Variants, choice: Choice) -> Document:
    root, label = document.root.without("variants", "skip_variants"), "+".join(choice.values())
    plant = replace(document, root=root, scenario=label, options=tuple(choice.items()), postponed=())
    for group, option in choice.items():
        plant = _under(plant, variants.groups[group].block(option))
    return plant


def _is_in_another(document: Document, variants: Variants, choice: Choice, path: str) -> bool:
    """Return whether a variant that differs from this one in a single option has the path."""
    for group, options in variants.groups.items():
        for option in options if path not in variants.paths_found else ():
            with suppress(InputError):
                if has_path(_with_options(document, variants, {**choice, group: option}), path):
                    variants.paths_found.add(path)
                    break
    return path in variants.paths_found


def has_path(document: Document, path: str) -> bool:
    with suppress(BadValueError):
        return bool(resolve_path(document.root, path))
    return False


def _under(document: Document, scenario: Block) -> Document:
    """Apply a scenario or an option: first the files that it extends, and then its own values."""
    paths = [path for path in scenario if canonical(path) != "extends"]
    for key in scenario.keys() - paths:
        document = document if isinstance(scenario[key], Removal) else extended(document, scenario[key])
    return _changed(document, [Override(path, scenario[path], scenario.key_places[path]) for path in paths])


def _changed(document: Document, changes: Sequence[Override]) -> Document:
    findings = Findings()
    given = GivenPaths(findings)
    for change in changes:
        with findings.collecting(), located(change.place):
            keys, schema = resolve_path(document.root, change.path, adding=isinstance(change.value, Block))
            is_number = change.is_typed and "x-label" not in schema
            value = respell(settled(change.value, document.decimal_mark if is_number else None), schema, findings)
            given.add(keys, value, change.path, change.place)
            document = _with_value(document, keys, change._replace(value=value), findings)
    return document.with_findings(findings)


def _with_value(document: Document, keys: tuple[str, ...], change: Override, findings: Findings) -> Document:
    root, layers = document.root, document.supplier_layers
    if keys[0] == "suppliers":
        layer = _supplier_layer(root, keys, change)
        if len(keys) < 4 or keys[2] in _INHERITED:  # the supplier's files must be read again
            return with_suppliers(document, [layer])
        patches, layers = [Block(change.place)], (*layers, layer)
        patches[0].put("suppliers", layer)
    else:
        patches = list(_patches(root, keys, change))
    for patch in patches:
        # Removing a key that the schema knows is harmless when it is absent; a wrong id was refused above.
        root = merge(root, patch, None if isinstance(change.value, Removal) else findings)
    return replace(document, root=root, supplier_layers=layers)


def _supplier_layer(root: Block, keys: tuple[str, ...], change: Override) -> Node:
    """Return a change under `suppliers` as the block that a file would write for it."""
    if len(keys) == 1:
        return change.value
    layer, entry = Block(change.place), change.value
    if len(keys) > 2:
        supplier, entry = root.block("suppliers").block(keys[1]), Block(change.place)
        if not isinstance(change.value, Removal) or keys[2] == "extends" or _holds(supplier, keys[2:]):
            for patch in _patches(supplier, keys[2:], change):
                entry = merge(entry, patch, keep_removals=True)
    layer.put(keys[1], entry, change.place)
    return layer


def _holds(node: Node, keys: Sequence[str]) -> bool:
    return not keys or (keys[0] in _entries(node) and _holds(_entries(node)[keys[0]], keys[1:]))


def _patches(root: Block, keys: tuple[str, ...], change: Override) -> Iterator[Block]:
    """Yield the blocks that make a change when they are merged over the plant."""
    if list(keys[:2]) == _STAFF and len(keys) > 3 and "staff" not in root.block("labor"):
        yield from _patches(root, ("labor", "method_staff"), Override("", Text.at("true", change.place), change.place))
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
    yield patch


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
    if canonical(rest[0]) == "suppliers":
        return _supplier_path(root, rest[1:], adding)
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


def _supplier_path(root: Block, words: list[str], adding: bool) -> tuple[tuple[str, ...], Schema]:
    suppliers, path = root.block("suppliers"), ".".join(["suppliers", *words])
    if words and words[0] not in suppliers and not (adding and len(words) == 1):
        raise _wrong_path(root, path, ["suppliers"], words[0], words[1:], list(suppliers))
    if len(words) < 2 or words[1:] == ["extends"]:
        return ("suppliers", *words), {}
    if canonical(words[1]) == "suppliers":
        raise BadValueError("path", f"this plant has no path '{path}'", f"write {'.'.join(words[1:])}")
    try:
        keys, schema = resolve_path(suppliers.block(words[0]), ".".join(words[1:]), adding)
    except BadValueError as fault:
        prefix = f"suppliers.{words[0]}."
        message, fix = (
            re.sub(r"(^|(?<= ))'(?=\w)", lambda _: f"'{prefix}", text) for text in (fault.message, fault.fix)
        )
        raise BadValueError(fault.code, message, fix) from None
    return ("suppliers", words[0], *keys), schema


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
    listed = f"'{'.'.join(keys)}' has " + (", ".join(choices[:24]) or "no keys under it")
    return BadValueError(
        "path", message, listed if keys else suggest(path, known, f"start with one of {', '.join(choices)}")
    )


def _paths(block: Block, prefix: str = "") -> Iterable[str]:
    for key, value in block.items():
        if isinstance(value, Block) and key not in ("scenarios", "variants", "uncertainty", "expect"):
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
    """Read the document that FILE or FILE:SCENARIO names. The file may be a saved result."""
    file, choice = split_scenario(argument)
    content = read_plant_or_results(Path(file))
    if isinstance(content, SavedResults):
        content, choice = content.document(content.choose(choice)), ""
    return derive(content, [*filter(None, [choice]), *scenarios], [parse_override(option) for option in overrides])

"""The tree that a file is read into. Every scalar stays text, and every node records where it was written."""

import sys
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from cestea_cli import limits
from cestea_cli.diagnostics import Findings, Place, input_error, suggest


class Text(str):
    __slots__ = ("place",)
    place: Place

    @classmethod
    def at(cls, value: str, place: Place) -> "Text":
        text = cls(value)
        text.place = place
        return text


class Exact(Text):
    """A number from Python. Its point is always a decimal point, never a thousands separator."""

    __slots__ = ()


def place_of(argument: str) -> Place:
    """Return where an argument was given. For a plain string, that is the string itself."""
    return argument.place if isinstance(argument, Text) else Place(argument, origin="option")


class Presumed(Place):
    """The place of a path with an id that is not in the file, and so must come from a library entry."""

    __slots__ = ()


def require_presumed(own: "Block", base: "Block", path: str) -> None:
    """Raise an error for a presumed id that the library entry lacks, so that a typo never adds an entry."""
    for key, value in own.items():
        if isinstance(place := own.key_places[key], Presumed) and key not in base:
            raise input_error("path", f"this plant has no path '{path}.{key}'", suggest(key, base), place)
        if isinstance(value, Block):
            require_presumed(value, base.block(key), f"{path}.{key}")


class Shorthand(Text):
    """One value that is short for a mapping of one `key`, as `stack: ID` is for `stack: {library: ID}`."""

    __slots__ = ("key",)
    key: str

    @classmethod
    def of(cls, text: Text, key: str) -> "Shorthand":
        shorthand = cls(text)
        shorthand.place, shorthand.key = text.place, key
        return shorthand

    def spelt_out(self) -> "Block":
        block = Block(self.place)
        block.put(self.key, Text.at(self, self.place))
        return block


class Removal:
    """A `null`, which removes an inherited key."""

    def __init__(self, place: Place) -> None:
        self.place = place


class Damaged:
    """A placeholder for a value whose error is already reported, so that it is not also reported as missing."""

    def __init__(self, place: Place) -> None:
        self.place = place


class Items(list["Node"]):
    __slots__ = ("place",)

    def __init__(self, place: Place, values: "list[Node] | None" = None) -> None:
        super().__init__(values or [])
        self.place = place


class Block(dict[str, "Node"]):
    __slots__ = ("key_places", "place")

    def __init__(self, place: Place) -> None:
        super().__init__()
        self.place = place
        self.key_places: dict[str, Place] = {}

    def put(self, key: str, value: "Node", key_place: Place | None = None) -> None:
        self[key := sys.intern(str(key))] = value  # thousands of items share a few keys
        self.key_places[key] = key_place or value.place

    def without(self, *keys: str) -> "Block":
        block = Block(self.place)
        block.update(self)
        for key in keys:
            block.pop(key, None)
        block.key_places.update(self.key_places)
        return block

    def block(self, key: str) -> "Block":
        value = self.get(key)
        return value if isinstance(value, Block) else Block(self.place)


Node = Text | Removal | Damaged | Items | Block


def from_plain(value: Any, place: Place, depth: int = 0) -> Node:
    if depth > limits.NESTING:
        raise input_error("limit", f"values nest more than {limits.NESTING} deep", "flatten them", place)
    value = value.tolist() if hasattr(value, "tolist") else value  # NumPy's numbers and arrays, and pandas' series
    if value is None:
        return Removal(place)
    if isinstance(value, Mapping):
        block = Block(place)
        for key, child in value.items():
            block.put(str(key), from_plain(child, place, depth + 1))
        return block
    if isinstance(value, list | tuple):
        return Items(place, [from_plain(child, place, depth + 1) for child in value])
    kind = Exact if isinstance(value, float) else Text
    return kind.at(str(value).lower() if isinstance(value, bool) else str(value), place)


def to_plain(node: Node) -> Any:
    if isinstance(node, Block):
        return {key: to_plain(child) for key, child in node.items()}
    if isinstance(node, Items):
        return [to_plain(child) for child in node]
    return str(node) if isinstance(node, Text) else None


def merge(base: Block, changes: Block, findings: Findings | None = None, keep_removals: bool = False) -> Block:
    """Return `base` updated with `changes`, key by key. With `findings`, a `null` that removes nothing is an error."""
    merged = base.without()
    merged.place = changes.place if changes and not base else base.place
    for key, value in changes.items():
        place, under = changes.key_places[key], base.get(key)
        if isinstance(value, Removal) and not keep_removals:
            if merged.pop(key, None) is None and findings is not None and base:
                with findings.collecting():
                    raise input_error("unknown-key", f"there is no '{key}' to remove", suggest(key, base), place)
        elif isinstance(value, Block) and (under is not None or _has_removal(value)):
            is_block = isinstance(under, Block)
            under = under.spelt_out() if isinstance(under, Shorthand) else under
            if key == "by_year" and "file" in value and isinstance(under, Block):
                # Years written next to a table replace its rows, so inherited years must be removed.
                under = under.without(*filter(str.isdigit, under))
            child = merge(under if isinstance(under, Block) else Block(value.place), value, findings, keep_removals)
            merged.put(key, child, base.key_places[key] if is_block else place)
        else:
            merged.put(key, value, place)
    return merged


def _has_removal(node: Node) -> bool:
    return any(map(_has_removal, node.values())) if isinstance(node, Block) else isinstance(node, Removal)


# The levels of names above each set of changes. A null in such a set takes effect only when the set is applied.
_SETS_OF_CHANGES = {"scenarios": 1, "variants": 2}


def merge_plants(base: Block, changes: Block, findings: Findings | None = None) -> Block:
    """Merge the contents of two plant files, with their scenarios and variants."""
    sets = [key for key in _SETS_OF_CHANGES if isinstance(changes.get(key), Block)]
    merged = merge(base, changes.without(*sets), findings)
    for key in sets:
        merged.put(key, _merge_sets(base.get(key), changes[key], _SETS_OF_CHANGES[key]), changes.key_places[key])
    return merged


def _merge_sets(base: Node | None, changes: Node, levels: int) -> Node:
    if not isinstance(base, Block) or not isinstance(changes, Block):
        return changes
    if not levels:
        return merge(base, changes, keep_removals=True)
    merged = base.without()
    for key, value in changes.items():
        if isinstance(value, Removal) and key in merged:
            del merged[key]
        else:
            merged.put(key, _merge_sets(base.get(key), value, levels - 1), changes.key_places[key])
    return merged


def folder_of(node: Node) -> Path:
    """Return the folder that a file name is relative to: that of the file which holds it, or the working folder."""
    return Path(node.place.file).parent if node.place.origin == "file" else Path()

"""Reading YAML into nodes, within stated limits."""

import re
from collections.abc import Iterator
from typing import Any

import yaml

from cestea_cli import limits
from cestea_cli.diagnostics import Diagnostic, Findings, InputError, Place, input_error
from cestea_cli.plant.reading.nodes import Block, Damaged, Items, Node, Removal, Text

_LOADER = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
_NULLS = ("null", "Null", "NULL", "~")
_ODD_SPACES = str.maketrans(dict.fromkeys("\u00a0\u2007\u2009\u202f\u3000\u2028\u2029\u0085", " "))
_UNPRINTABLE = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\ufffe\uffff\ud800-\udfff]")
_UNIT_AFTER_DIGITS = re.compile(r"\d+ ?[^\d\s.,eE%]|\d+ [eE]")


def read_yaml(text: str, source: Place, findings: Findings) -> Node | None:
    """Parse one YAML document, or return None if it is empty. Errors that do not stop the parser go to `findings`."""
    reader = _Reader(text.translate(_ODD_SPACES) if not text.isascii() else text, source, findings)
    try:
        return reader.document()
    except yaml.MarkedYAMLError as error:
        raise reader.syntax_error(error) from None


class _Reader:
    def __init__(self, text: str, source: Place, findings: Findings) -> None:
        self.text, self.source, self.findings = text, source, findings
        self.lines = text.split("\n")
        self.anchors: dict[str, tuple[Node, int, int]] = {}
        self.values = self.deepest = 0
        self.events: Iterator[Any] = iter(())

    def place(self, line: int, column: int) -> Place:
        if self.source.origin != "file":
            return self.source
        return Place(self.source.file, line + 1, column + 1, self.lines[line] if line < len(self.lines) else "")

    def document(self) -> Node | None:
        if odd := _UNPRINTABLE.search(self.text):
            place = self.place(self.text.count("\n", 0, odd.start()), 0)
            raise input_error("syntax", f"the file holds the control character {odd[0]!a}", "delete it", place)
        self.events = iter(yaml.parse(self.text, Loader=_LOADER))
        found = None
        for event in self.events:
            if isinstance(event, yaml.DocumentStartEvent):
                node = self.node(next(self.events), 0)
                if found is not None and node != "":
                    raise input_error("syntax", "a second document starts here", "keep one plant per file", node.place)
                found = found if node == "" else node
        return found

    def node(self, event: Any, depth: int) -> Node:
        mark = event.start_mark
        place = self.place(mark.line, mark.column)
        is_plain = type(event) is yaml.ScalarEvent and not (event.anchor or event.tag or event.value in _NULLS)
        # Most nodes are plain text, and take this short way. Any that could break a limit take the long one.
        if is_plain and depth <= self.deepest and self.values < limits.VALUES_PER_FILE:
            self.values += 1
            text = Text(event.value.strip())
            text.place = place
            return text
        before, outer_deepest = self.values, self.deepest
        self.deepest = depth
        if isinstance(event, yaml.AliasEvent):
            if event.anchor not in self.anchors:
                raise input_error(
                    "syntax", f"no anchor '{event.anchor}' is complete here", "quote text with a *", place
                )
            node, size, height = self.anchors[event.anchor or ""]
            self.count(size, depth + height, place)
        else:
            self.count(1, depth, place)
            if event.tag not in (None, "!") and not re.search(r":(str|int|float|bool|map|seq)$", event.tag):
                raise input_error("syntax", f"the tag '{event.tag}' is not supported", "remove it, or quote it", place)
            node = self.content(event, place, depth)
            if event.anchor:
                self.anchors[event.anchor] = node, self.values - before, self.deepest - depth
        self.deepest = max(self.deepest, outer_deepest)
        return node

    def count(self, values: int, depth: int, place: Place) -> None:
        self.values, self.deepest = self.values + values, max(self.deepest, depth)
        if depth > limits.NESTING:
            raise input_error("limit", f"the file nests more than {limits.NESTING} deep", "flatten it", place)
        if self.values > limits.VALUES_PER_FILE:
            message = f"the file holds more than {limits.VALUES_PER_FILE:,} values with its aliases expanded"
            raise input_error("limit", message, "use fewer nested aliases", place)

    def content(self, event: Any, place: Place, depth: int) -> Node:
        if isinstance(event, yaml.ScalarEvent):
            return Removal(place) if not event.style and event.value in _NULLS else Text.at(event.value.strip(), place)
        if isinstance(event, yaml.MappingStartEvent):
            return self.mapping(place, depth, bool(event.flow_style))
        items = Items(place)
        while not isinstance(child := next(self.events), yaml.SequenceEndEvent):
            item = self.node(child, depth + 1)
            if items and isinstance(item, Text) and _UNIT_AFTER_DIGITS.match(item) and _touches(items[-1], item):
                self.split_at_comma(items.pop(), item)
            items.append(item)
        return items

    def mapping(self, place: Place, depth: int, inline: bool) -> Block:
        block, inherited, last_key = Block(place), list[Node](), None
        while not isinstance(event := next(self.events), yaml.MappingEndEvent):
            key = self.node(event, depth + 1)
            value = self.node(next(self.events), depth + 1)
            if not isinstance(key, Text):
                raise input_error("syntax", "a key must be plain text", "put it in quotes", key.place)
            if key == "<<":
                inherited += value if isinstance(value, Items) else [value]
            elif inline and value == "" and last_key is not None and isinstance(block[last_key], Text):
                self.split_at_comma(block[last_key], key)
                block.put(last_key, Damaged(block[last_key].place), block.key_places[last_key])
            elif inline and value == "" and last_key is not None and isinstance(block[last_key], Damaged):
                continue
            elif key in block:
                lines = f"on lines {block.key_places[key].line} and {key.place.line}" if key.place.line else "twice"
                self.findings.add(Diagnostic("duplicate", f"'{key}' is given {lines}", "keep one", key.place))
            else:
                block.put(key, value, key.place)
                last_key = key
        for parent in inherited:
            if not isinstance(parent, Block):
                raise input_error("syntax", "<< takes a mapping", "give it an alias such as *base", parent.place)
            for name in [name for name in parent if name not in block]:
                block.put(name, parent[name], parent.key_places[name])
        return block

    def split_at_comma(self, head: Node, tail: Text) -> None:
        whole = f"{head},{'' if tail[:1].isdigit() else ' '}{tail}"
        message = f"inside brackets, YAML splits '{whole}' at the comma"
        self.findings.add(Diagnostic("syntax", message, f'quote the value: "{whole}"', head.place))

    def syntax_error(self, error: yaml.MarkedYAMLError) -> InputError:
        mark = error.problem_mark or error.context_mark
        if error.context_mark and (error.context or "").startswith(("while scanning", "while parsing a flow")):
            mark = error.context_mark
        for suspect in (error.problem_mark, mark):
            if suspect and re.match(r" *\t", (place := self.place(suspect.line, 0)).excerpt):
                return input_error("syntax", "this line is indented with a tab", "indent with spaces", place)
        if mark and (place := self.place(mark.line, 0)).excerpt.startswith("```"):
            return input_error(
                "syntax", "this line is Markdown, not YAML", "delete the lines that start with ```", place
            )
        message = " ".join(part for part in ("not valid YAML:", error.problem, error.context) if part)
        fix = "check the indentation and brackets; quote text that holds ': ' or starts with a symbol"
        return input_error("syntax", message, fix, self.place(mark.line, mark.column) if mark else self.source)


def _touches(head: Node, tail: Text) -> bool:
    """Return whether a whole number is written directly before the comma that precedes `tail`."""
    if not isinstance(head, Text) or not head.lstrip("-").isdigit() or head.place.line != tail.place.line:
        return False
    return (head.place.column or 0) + len(head) + 1 == tail.place.column

"""Bringing into a document the files that its values name: a set of conventions, and tables of values by year.

This happens after scenarios and overrides, which may name such files too. The result needs no other file.
"""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from cestea_cli.diagnostics import Findings
from cestea_cli.files import named_file
from cestea_cli.plant.reading.document import Document, read_block
from cestea_cli.plant.reading.nodes import Block, Damaged, Node, Text, merge
from cestea_cli.plant.reading.schema import load_schema, respell

_WITHOUT_YEARS = ("equipment", "scenarios", "uncertainty", "expect", "correlations", "method")
_ENDINGS = (".yaml", ".yml", ".json")


def with_linked_files(document: Document) -> Document:
    reader = _Reader()
    root = reader.walk(document.root, _WITHOUT_YEARS)
    if root is document.root:
        return document
    faults = (*document.faults, *reader.findings.of("error"))
    return replace(document, root=root, files=(*document.files, *reader.files), faults=faults)


class _Reader:
    def __init__(self) -> None:
        self.findings, self.files = Findings(), list[Path]()

    def walk(self, block: Block, skipped: tuple[str, ...] = ()) -> Block:
        """Return the block with the files that it names read in. A block that names none is not copied."""
        changed = block
        for key, value in block.items():
            read = value
            if isinstance(value, Block) and key not in skipped:
                names_table = key == "by_year" and "file" in value
                read = self._guarded(value, self._points) if names_table else self.walk(value)
            elif key == "conventions" and isinstance(value, Text) and value.lower().endswith(_ENDINGS):
                read = self._guarded(value, self._conventions)
            if read is not value:
                changed = changed.without()
                changed[key] = read
        return changed

    def _guarded(self, node: Node, read: Callable[..., Node]) -> Node:
        with self.findings.collecting():
            return read(node)
        return Damaged(node.place)

    def _path(self, name: Text) -> Path:
        self.files.append(named_file(name, Path(name.place.file).parent if name.place.origin == "file" else Path()))
        return self.files[-1]

    def _conventions(self, name: Text) -> Node:
        schema = load_schema("plant")["properties"]["finance"]["properties"]["conventions"]
        path, named = self._path(name), Block(name.place)
        named.put("name", Text.at(path.stem, name.place))
        written = respell(read_block(path, self.findings, name.place), schema, self.findings)
        assert isinstance(written, Block)
        return merge(named, written)

    def _points(self, table: Block) -> Node:
        from cestea_cli.plant.reading.year_tables import read_points

        return read_points(table, self._path)

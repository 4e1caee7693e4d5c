"""A plant file with everything that it extends, and the tables that it names, merged into one tree."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import lru_cache
from pathlib import Path
from typing import Any

from cestea_cli import limits
from cestea_cli.diagnostics import Diagnostic, Findings, Place, input_error
from cestea_cli.files import named_file, read_text
from cestea_cli.plant.reading.decimal_mark import MARKS, settled
from cestea_cli.plant.reading.nodes import Block, Items, Node, Text, from_plain, merge
from cestea_cli.plant.reading.schema import load_schema, respell
from cestea_cli.plant.reading.yaml_reader import read_yaml


@dataclass(frozen=True)
class Document:
    """A plant as one tree, with the files that it was read from.

    `faults` are errors that did not stop the reading, and are reported together with later ones. `remarks` are the
    warnings and notes from reading. `decimal_mark` comes from the top file, and also applies to `--set`.
    """

    root: Block
    file: str
    files: tuple[Path, ...] = ()
    scenario: str | None = None
    faults: tuple[Diagnostic, ...] = field(default=(), repr=False)
    remarks: tuple[Diagnostic, ...] = field(default=(), repr=False)
    decimal_mark: str | None = None

    def with_findings(self, findings: Findings) -> "Document":
        remarks = (*self.remarks, *findings.of("warning"), *findings.of("note"))
        return replace(self, faults=(*self.faults, *findings.of("error")), remarks=remarks)


def read_block(path: Path, findings: Findings, named_at: Place | None = None) -> Block:
    return _parse_block(read_text(path, named_at, findings=findings), Place(str(path)), findings)


def _parse_block(text: str, source: Place, findings: Findings) -> Block:
    node = read_yaml(text, source, findings)
    if node is None:
        raise input_error("empty", "the file is empty", "`cestea init` writes a plant to start from", source)
    if not isinstance(node, Block):
        fix = "write lines such as 'name: My plant'; `cestea init` writes an example"
        raise input_error("syntax", "the file does not hold keys with values", fix, node.place)
    return node


@lru_cache(maxsize=8)
def _parse_plant(text: str, label: str) -> tuple[Block, tuple[Diagnostic, ...]]:
    """Parse the text of a plant file. Plants that extend the same file share its nodes, which saves time and memory."""
    findings = Findings()
    block = _respelt(_parse_block(text, Place(label), findings), findings)
    return block, (*findings.of("error"), *findings.of("warning"), *findings.of("note"))


def _respelt(node: Node, findings: Findings) -> Block:
    block = respell(node, load_schema("plant"), findings)
    assert isinstance(block, Block)
    return block


def load_document(path: Path) -> Document:
    loader = _Loader()
    return loader.document(loader.load(path, (), None), str(path))


def parse_document(text: str, label: str) -> Document:
    """Read a document from YAML text. File names in it are relative to the working folder."""
    loader = _Loader()
    block = loader.parse(text.removeprefix("\ufeff").replace("\r\n", "\n"), label)
    return loader.document(loader.resolve(block, Path(), ()), label)


def document_from(plant: Mapping[str, Any], label: str) -> Document:
    """Read a document from plain data, such as the plant in a saved result."""
    loader = _Loader()
    root = _respelt(from_plain(plant, Place(label)), loader.findings)
    return loader.document(loader.resolve(root, Path(), ()), label)


class _Loader:
    def __init__(self) -> None:
        self.findings, self.files = Findings(), list[Path]()
        self.decimal_mark: str | None = None
        self.has_tables = False

    def document(self, block: Block, label: str) -> Document:
        root = merge(Block(Place(label)), block)
        if self.has_tables:
            from cestea_cli.plant.reading.entry_tables.linking import settle_blank_costs

            settle_blank_costs(root, self.findings)
        return Document(root, label, tuple(self.files), decimal_mark=self.decimal_mark).with_findings(self.findings)

    def parse(self, text: str, label: str) -> Block:
        block, diagnostics = _parse_plant(text, label)
        for found in diagnostics:
            self.findings.add(found)
        return block

    def load(self, path: Path, chain: tuple[Path, ...], named_at: Place | None) -> Block:
        self.files.append(path)
        block = self.parse(read_text(path, named_at, findings=self.findings), str(path))
        if any(path.samefile(earlier) for earlier in chain):
            circle = " -> ".join(link.name for link in (*chain, path))
            raise input_error("extends", f"extends goes in a circle: {circle}", "remove one of the links", named_at)
        if len(chain) > limits.EXTENDS_DEPTH or len(self.files) > limits.EXTENDED_FILES:
            message = f"extends goes more than {limits.EXTENDS_DEPTH} deep or through {limits.EXTENDED_FILES} files"
            raise input_error("limit", message, "merge some of the files", named_at)
        return self.resolve(block, path.parent, (*chain, path))

    def resolve(self, written: Block, folder: Path, chain: tuple[Path, ...]) -> Block:
        mark = str(written["decimal_mark"]) if written.get("decimal_mark") in MARKS else None
        if len(chain) <= 1:
            self.decimal_mark = mark
        own = settled(written.without(), mark)
        assert isinstance(own, Block)
        for key in ("equipment", "streams"):
            if isinstance(own.get(key), Text) or "from" in own.block(key):
                from cestea_cli.plant.reading.entry_tables.linking import with_tables

                year = own.block("basis").get("year")
                own[key] = with_tables(key, own[key], folder, self.files, self.findings, mark, year)
                self.has_tables = True
        # The mark applies to this file only, so it is not inherited.
        own = own.without("decimal_mark") if mark else own
        parents = own.get("extends")
        if parents is None:
            return own
        beneath = Block(own.place)
        for name in parents if isinstance(parents, Items) else [parents]:
            if not isinstance(name, Text) or not name:
                raise input_error("extends", "extends takes file names", "write it like extends: base.yaml", name.place)
            beneath = merge(beneath, self.load(named_file(name, folder), chain, name.place))
        merged = merge(beneath, own.without("extends"), self.findings)
        merged.place = own.place
        return merged

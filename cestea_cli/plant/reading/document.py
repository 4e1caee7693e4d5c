"""A plant file with everything that it extends, and the tables that it names, merged into one tree."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from cestea_cli import limits
from cestea_cli.diagnostics import Diagnostic, Findings, Place, refuse
from cestea_cli.files import named_file, read_text
from cestea_cli.plant.reading.nodes import Block, Items, Text, from_plain, merge
from cestea_cli.plant.reading.schema import load_schema, respell
from cestea_cli.plant.reading.yaml_reader import read_yaml


@dataclass(frozen=True)
class Document:
    """`faults` are errors that left the rest readable; they are reported with whatever else is wrong."""

    root: Block
    file: str
    files: tuple[Path, ...] = ()
    scenario: str | None = None
    faults: tuple[Diagnostic, ...] = field(default=(), repr=False)


def read_block(path: Path, findings: Findings, named_at: Place | None = None) -> Block:
    return _parse_block(read_text(path, named_at), Place(str(path)), findings)


def _parse_block(text: str, source: Place, findings: Findings) -> Block:
    node = read_yaml(text, source, findings)
    if node is None:
        raise refuse("empty", "the file is empty", "`cestea init` writes a plant to start from", source)
    if not isinstance(node, Block):
        fix = "write lines such as 'name: My plant'; `cestea init` writes an example"
        raise refuse("syntax", "the file does not hold keys with values", fix, node.place)
    return node


def load_document(path: Path, opened: list[Path] | None = None) -> Document:
    """`opened` collects every file that is read, also when reading fails."""
    loader = _Loader([] if opened is None else opened)
    root = merge(Block(Place(str(path))), loader.load(path, (), None))
    return Document(root, str(path), tuple(loader.files), faults=tuple(loader.findings.of("error")))


def document_from(plant: Mapping[str, Any], label: str) -> Document:
    """A document from plain data, such as a saved result holds."""
    root = from_plain(plant, Place(label))
    assert isinstance(root, Block)
    return _without_a_file(_Loader([]), root, label)


def parse_document(text: str, label: str) -> Document:
    loader = _Loader([])
    return _without_a_file(loader, _parse_block(text, Place(label), loader.findings), label)


def _without_a_file(loader: "_Loader", written: Block, label: str) -> Document:
    root = merge(Block(Place(label)), loader.resolve(written, Path(), ()))
    return Document(root, label, tuple(loader.files), faults=tuple(loader.findings.of("error")))


class _Loader:
    def __init__(self, files: list[Path]) -> None:
        self.findings, self.files = Findings(), files

    def load(self, path: Path, chain: tuple[Path, ...], named_at: Place | None) -> Block:
        self.files.append(path)
        block = read_block(path, self.findings, named_at)
        if any(path.samefile(earlier) for earlier in chain):
            circle = " -> ".join(link.name for link in (*chain, path))
            raise refuse("extends", f"extends goes in a circle: {circle}", "remove one of the links", named_at)
        if len(chain) > limits.EXTENDS_DEPTH or len(self.files) > limits.EXTENDED_FILES:
            message = f"extends goes more than {limits.EXTENDS_DEPTH} deep or through {limits.EXTENDED_FILES} files"
            raise refuse("limit", message, "merge some of the files", named_at)
        return self.resolve(block, path.parent, (*chain, path))

    def resolve(self, written: Block, folder: Path, chain: tuple[Path, ...]) -> Block:
        own = respell(written, load_schema("plant"), self.findings)
        assert isinstance(own, Block)
        for key in ("equipment", "streams"):
            if isinstance(own.get(key), Text) or "from" in own.block(key):
                from cestea_cli.plant.reading.tables.rows import with_table

                own[key] = with_table(key, own[key], folder, self.files, self.findings)
        parents = own.get("extends")
        if parents is None:
            return own
        beneath = Block(own.place)
        for name in parents if isinstance(parents, Items) else [parents]:
            if not isinstance(name, Text) or not name:
                raise refuse("extends", "extends takes file names", "write it like extends: base.yaml", name.place)
            beneath = merge(beneath, self.load(named_file(name, folder), chain, name.place))
        merged = merge(beneath, own.without("extends"), self.findings)
        merged.place = own.place
        return merged

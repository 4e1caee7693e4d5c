"""A plant file with everything that it extends, its tables and its suppliers, merged into one tree."""

import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple

from cestea_cli import limits
from cestea_cli.diagnostics import Diagnostic, Findings, Place, input_error, suggest
from cestea_cli.files import named_file, read_text
from cestea_cli.plant.reading.decimal_mark import MARKS, settled
from cestea_cli.plant.reading.nodes import (
    Block,
    Items,
    Node,
    Removal,
    Text,
    folder_of,
    from_plain,
    merge,
    merge_plants,
    to_plain,
)
from cestea_cli.plant.reading.schema import load_schema, respell
from cestea_cli.plant.reading.yaml_reader import read_yaml

_OF_A_STUDY = ("scenarios", "variants", "skip_variants")
_SMALL_FILE = 20_000  # characters


class SavedFigures(NamedTuple):
    """The mean and unit of each line of a saved result, and the version of cestea that computed them, if known."""

    lines: dict[str, tuple[float, str]]
    version: str | None


@dataclass(frozen=True)
class Document:
    """A plant as one tree, with the files that it was read from.

    `faults` are errors that did not stop the reading, and are reported together with later ones. `remarks` are the
    warnings and notes from reading. `decimal_mark` comes from the top file, and also applies to `--set`.

    `bases` are the plant files that were merged into the root. `supplier_layers` are the `suppliers` blocks as they
    were written, in their order. While a file with variants is not narrowed down to one, `options` holds the option
    chosen so far in each group, and `postponed` the scenarios and overrides that will follow the variant.
    """

    root: Block
    file: str
    files: tuple[Path, ...] = ()
    scenario: str | None = None
    faults: tuple[Diagnostic, ...] = field(default=(), repr=False)
    remarks: tuple[Diagnostic, ...] = field(default=(), repr=False)
    decimal_mark: str | None = None
    bases: tuple[Path, ...] = field(default=(), repr=False)
    supplier_layers: tuple[Node, ...] = field(default=(), repr=False)
    options: tuple[tuple[str, str], ...] = field(default=(), repr=False)
    postponed: tuple[tuple[Sequence[str], Sequence[Any]], ...] = field(default=(), repr=False)
    saved: SavedFigures | None = field(default=None, repr=False, compare=False)
    as_written: Block | None = field(default=None, repr=False, compare=False)  # the root before any change

    @property
    def overridden(self) -> frozenset[str]:
        """The path of each single value that a variant, a scenario or an override has set."""
        return frozenset(() if self.as_written is None else _new_paths(self.root, self.as_written, ""))

    @property
    def label(self) -> str:
        return self.file if self.scenario is None else f"{self.file}:{self.scenario}"

    def with_findings(self, findings: Findings) -> "Document":
        remarks = (*self.remarks, *findings.of("warning"), *findings.of("note"))
        faults = (*self.faults, *findings.of("error"))
        return (
            self if (faults, remarks) == (self.faults, self.remarks) else replace(self, faults=faults, remarks=remarks)
        )


def _new_paths(block: Block, earlier: Block, prefix: str) -> Iterator[str]:
    for key, value in block.items():
        if value is not earlier.get(key):
            yield from (
                _new_paths(value, earlier.block(key), f"{prefix}{key}.") if isinstance(value, Block) else [prefix + key]
            )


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


def _parse_plant(text: str, label: str) -> tuple[Block, tuple[Diagnostic, ...]]:
    findings = Findings()
    block = _respelt(_parse_block(text, Place(label), findings), findings)
    return block, (*findings.of("error"), *findings.of("warning"), *findings.of("note"))


# Plants that extend the same file share its nodes, which saves time and memory.
_parse_small, _parse_large = lru_cache(maxsize=256)(_parse_plant), lru_cache(maxsize=4)(_parse_plant)


def _respelt(node: Node, findings: Findings) -> Block:
    block = respell(node, load_schema("plant"), findings)
    assert isinstance(block, Block)
    return block


def load_document(path: Path) -> Document:
    loader = _Loader()
    return loader.document(loader.load(path, (), None), str(path))


def parse_document(text: str, label: str, path: Path | None = None) -> Document:
    """Read a document from YAML text. File names in it are relative to its `path`, or else to the working folder."""
    loader, chain = _Loader(), () if path is None else (path,)
    loader.files += chain
    loader.bases += chain
    block = loader.parse(text.removeprefix("\ufeff").replace("\r\n", "\n"), label)
    return loader.document(loader.resolve(block, Path() if path is None else path.parent, chain), label)


def document_from(plant: Mapping[str, Any], label: str) -> Document:
    """Read a document from plain data, such as the plant in a saved result."""
    loader = _Loader()
    root = _respelt(from_plain(plant, Place(label)), loader.findings)
    return loader.document(loader.resolve(root, Path(), ()), label)


def extended(document: Document, names: Node) -> Document:
    """Return the document with the files of a scenario's `extends` merged over it.

    A file that those extend in turn is left out if the plant has it already, as it would undo the plant's own values.
    """
    loader, root = _Loader(), document.root
    loader.bases += document.bases
    for name in _file_names(names):
        root = loader.lay_over(root, named_file(name, folder_of(name)), (), name.place)
    loader.finish_tables(root)
    changed = replace(document, root=root, files=_distinct(*document.files, *loader.files), bases=tuple(loader.bases))
    changed = changed.with_findings(loader.findings)
    return with_suppliers(changed, loader.supplier_layers) if loader.supplier_layers else changed


def with_suppliers(document: Document, layers: Iterable[Node]) -> Document:
    """Return the document with further `suppliers` blocks applied, and each supplier merged into a complete plant."""
    layers = (*document.supplier_layers, *layers)
    reader, root = _SupplierReader(), document.root.without("suppliers")
    if suppliers := reader.read(layers):
        root.put("suppliers", suppliers)
    files = _distinct(*document.files, *reader.files)
    return replace(document, root=root, files=files, supplier_layers=layers).with_findings(reader.findings)


def _distinct(*files: Path) -> tuple[Path, ...]:
    return tuple(dict.fromkeys(files))


def _file_names(parents: Node | None) -> list[Text]:
    names = []
    for name in [] if parents is None else parents if isinstance(parents, Items) else [parents]:
        if not isinstance(name, Text) or not name:
            raise input_error("extends", "extends takes file names", "write it like extends: base.yaml", name.place)
        names.append(name)
    return names


class _Loader:
    """Reads the files of one plant. Their `suppliers` blocks are set aside, and are merged after all else."""

    def __init__(self) -> None:
        self.findings, self.files, self.bases = Findings(), list[Path](), list[Path]()
        self.supplier_layers: list[Node] = []
        self.decimal_mark: str | None = None
        self.has_tables = False

    def document(self, block: Block, label: str) -> Document:
        root = merge_plants(Block(Place(label)), block)
        if isinstance(scenarios := root.get("scenarios"), Block):
            root["scenarios"] = scenarios.without(*(key for key in scenarios if isinstance(scenarios[key], Removal)))
        if not root.get("variants"):
            root = root.without("variants", "skip_variants")
        self.finish_tables(root)
        document = Document(root, label, tuple(self.files), decimal_mark=self.decimal_mark, bases=tuple(self.bases))
        document = document.with_findings(self.findings)
        document = with_suppliers(document, self.supplier_layers) if self.supplier_layers else document
        return replace(document, as_written=document.root)

    def finish_tables(self, root: Block) -> None:
        if self.has_tables:
            from cestea_cli.plant.reading.entry_tables.linking import settle_blank_costs

            if isinstance(items := root.get("equipment"), Block):  # it may be shared with another document
                root["equipment"] = items = items.without()
                items.update({key: item.without() for key, item in items.items() if isinstance(item, Block)})
            settle_blank_costs(root, self.findings)

    def parse(self, text: str, label: str, is_base: bool = False) -> Block:
        # The thousand plants of a batch are each read once, and are not worth keeping.
        parse = _parse_large if len(text) >= _SMALL_FILE else _parse_small if is_base else _parse_plant
        block, diagnostics = parse(text, label)
        for found in diagnostics:
            self.findings.add(found)
        return block

    def read(self, path: Path, chain: tuple[Path, ...], named_at: Place | None) -> Block:
        self.files.append(path)
        self.bases.append(path)
        block = self.parse(read_text(path, named_at, findings=self.findings), str(path), named_at is not None)
        if any(path.samefile(earlier) for earlier in chain):
            circle = " -> ".join(link.name for link in (*chain, path))
            raise input_error("extends", f"extends goes in a circle: {circle}", "remove one of the links", named_at)
        if len(chain) > limits.EXTENDS_DEPTH or len(self.files) > limits.EXTENDED_FILES:
            message = f"extends goes more than {limits.EXTENDS_DEPTH} deep or through {limits.EXTENDED_FILES} files"
            raise input_error("limit", message, "merge some of the files", named_at)
        return block

    def load(self, path: Path, chain: tuple[Path, ...], named_at: Place | None) -> Block:
        return self.resolve(self.read(path, chain, named_at), path.parent, (*chain, path))

    def resolve(self, written: Block, folder: Path, chain: tuple[Path, ...]) -> Block:
        """Return a file's content merged over the files that it extends."""
        if len(chain) <= 1:
            self.decimal_mark = _mark_of(written)
        base = Block(written.place)
        for name in _file_names(written.get("extends")):
            base = merge_plants(base, self.load(named_file(name, folder), chain, name.place))
        own = self.own_keys(written, folder)
        if "extends" not in written:
            return own
        merged = merge_plants(base, own, self.findings)
        merged.place = own.place
        return merged

    def lay_over(self, root: Block, path: Path, chain: tuple[Path, ...], named_at: Place) -> Block:
        """Return the root with a file merged over it, after those of the file's bases that the root lacks."""
        written = self.read(path, chain, named_at)
        for name in _file_names(written.get("extends")):
            base = named_file(name, path.parent)
            if os.path.realpath(base) not in {
                os.path.realpath(known) for known in self.bases if known not in (*chain, path)
            }:
                root = self.lay_over(root, base, (*chain, path), name.place)
        if isinstance(written.get("variants"), Block):
            message = "a file that a scenario or an option extends cannot have variants"
            raise input_error("variants", message, "move them to the top file", written.key_places["variants"])
        return merge_plants(
            root, self.own_keys(written, path.parent).without("variants", "skip_variants"), self.findings
        )

    def own_keys(self, written: Block, folder: Path) -> Block:
        """Return what one file says about the plant itself, with its tables read and its decimal mark applied."""
        mark = _mark_of(written)
        if "suppliers" in written:
            self.supplier_layers.append(_marked_suppliers(written["suppliers"], mark))
        # The mark applies to this file only, so it is not inherited.
        own = settled(written.without("extends", "suppliers", *(["decimal_mark"] if mark else [])), mark)
        assert isinstance(own, Block)
        for key in ("equipment", "streams"):
            if isinstance(own.get(key), Text) or "from" in own.block(key):
                from cestea_cli.plant.reading.entry_tables.linking import with_tables

                year = own.block("basis").get("year")
                own[key] = with_tables(key, own[key], folder, self.files, self.findings, mark, year)
                self.has_tables = True
        return own


def _mark_of(written: Block) -> str | None:
    return str(written["decimal_mark"]) if written.get("decimal_mark") in MARKS else None


def _marked_suppliers(suppliers: Node, mark: str | None) -> Node:
    """Pass a file's decimal mark on to the suppliers in it that state none."""
    if mark is None or not isinstance(suppliers, Block):
        return suppliers
    marked = suppliers.without()
    for name, entry in suppliers.items():
        if isinstance(entry, Block) and "decimal_mark" not in entry:
            marked[name] = entry = entry.without()
            entry.put("decimal_mark", Text.at(mark, entry.place))
    return marked


class _SupplierReader:
    """Merges each supplier from the file that it extends and the keys written for it, in their order.

    A later `extends` replaces an earlier one and keeps the other keys. Suppliers that a supplier's own file names join
    those of the main plant, since every plant may buy from every supplier.
    """

    def __init__(self) -> None:
        self.findings, self.files = Findings(), list[Path]()
        self._defined, self._removed = dict[str, Place](), dict[str, Place]()

    def read(self, layers: Sequence[Node]) -> Block | None:
        entries = self._entries(layers)
        suppliers = Block(layers[0].place)
        brought: dict[str, tuple[str, list[Block]]] = {}  # the supplier whose file names it, and what that file says
        waiting = [name for name, own in entries.items() if own]
        while waiting:
            name = waiting.pop(0)
            inherited = brought[name][1] if name in brought else []
            plant, nested = self._plant([*inherited, *entries.get(name, [])])
            # It keeps the basis and method that it would take in the file that names it.
            parent = suppliers.block(brought[name][0]) if name in brought else plant
            for key in [key for key in ("basis", "method") if key in parent and key not in plant]:
                plant.put(key, parent[key], parent.key_places[key])
            suppliers.put(name, plant, self._defined[name])
            for other, own in self._entries(nested).items():
                if not own or entries.get(other) == []:
                    continue
                if other not in brought:
                    brought[other] = name, own
                    waiting += [] if other in waiting else [other]
                elif _identity(own) != _identity(brought[other][1]) and not _last_extends(entries.get(other, [])):
                    message = f"the suppliers '{brought[other][0]}' and '{name}' each define a supplier '{other}'"
                    fix = f"rename one, or give suppliers.{other} its own extends in the main file"
                    raise input_error("duplicate", message, fix, own[0].place, f"suppliers.{other}")
        for name in [name for name in self._removed if name not in self._defined]:
            message = f"there is no '{name}' to remove"
            self.findings.add(Diagnostic("unknown-key", message, suggest(name, suppliers), self._removed[name]))
        return suppliers

    def _entries(self, layers: Sequence[Node]) -> dict[str, list[Block]]:
        """Return the blocks written for each supplier. A supplier that was removed has none."""
        entries: dict[str, list[Block]] = {}
        for layer in layers:
            if isinstance(layer, Removal):
                entries = {}
                continue
            for name, entry in _mapping(layer, "suppliers").items():
                if isinstance(entry, Removal):
                    self._removed.setdefault(name, entry.place)
                    entries[name] = []
                else:
                    place = layer.key_places[name] if isinstance(layer, Block) else entry.place
                    if place.line or name not in self._defined:
                        self._defined[name] = place
                    block = _respelt(_mapping(entry, f"suppliers.{name}"), self.findings)
                    entries.setdefault(name, []).append(block)
        return entries

    def _plant(self, layers: list[Block]) -> tuple[Block, list[Node]]:
        """Return one supplier, and the `suppliers` blocks that it contains."""
        loader = _Loader()
        loader.findings = self.findings
        plant = Block(layers[-1].place)
        for name in _last_extends(layers):
            plant = merge_plants(plant, loader.load(named_file(name, folder_of(name)), (), name.place))
        plant = plant.without(*_OF_A_STUDY)
        for layer in layers:
            for key in [key for key in _OF_A_STUDY if key in layer]:
                fix = "write it in the main plant, with paths that start with suppliers.ID"
                raise input_error("unknown-key", f"a supplier cannot have {key}", fix, layer.key_places[key])
            plant = merge(plant, loader.own_keys(layer, folder_of(layer)), self.findings)
        plant.place = next((layer.place for layer in layers if layer.place.line), layers[-1].place)
        loader.finish_tables(plant)
        self.files += loader.files
        return plant, loader.supplier_layers


def _mapping(node: Node, path: str) -> Block:
    if not isinstance(node, Block) and node != "":
        fix = "write it like suppliers: {hydrogen: {extends: hydrogen.yaml}}"
        raise input_error("value", "this must be keys with values", fix, node.place, path)
    return node if isinstance(node, Block) else Block(node.place)


def _last_extends(layers: list[Block]) -> list[Text]:
    last = next((layer["extends"] for layer in reversed(layers) if "extends" in layer), None)
    return _file_names(None if isinstance(last, Removal) else last)


def _identity(layers: list[Block]) -> object:
    """Return what must be equal for two definitions of a supplier to be the same."""
    files = [os.path.realpath(named_file(name, folder_of(name))) for name in _last_extends(layers)]
    return files, [to_plain(layer.without("extends")) for layer in layers]

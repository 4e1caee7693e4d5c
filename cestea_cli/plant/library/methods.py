"""Loading a costing method, built in or a user's own."""

from dataclasses import dataclass, field
from functools import cache, cached_property
from pathlib import Path
from typing import Any

from cestea_cli import limits
from cestea_cli.diagnostics import Findings, Place, input_error, located, suggest
from cestea_cli.files import named_file
from cestea_cli.ledger.formula import names_in
from cestea_cli.plant.reading.document import read_block
from cestea_cli.plant.reading.nodes import Block, Node, Text, merge, to_plain
from cestea_cli.plant.reading.schema import canonical, check_structure, load_schema, respell
from cestea_cli.resources import REFERENCE_DATA

_FOLDER = REFERENCE_DATA / "methods"


@dataclass(frozen=True)
class Method:
    """`tree` keeps the places for errors; `data` is the same as plain values."""

    tree: Block
    is_built_in: bool
    files: tuple[Path, ...] = ()
    data: dict[str, Any] = field(default_factory=dict)

    @property
    def name(self) -> str:
        return str(self.data["name"])

    def table(self, key: str) -> dict[str, Any]:
        found: dict[str, Any] = self.data.get(key, {})
        return found

    def label(self, line: str, default: str) -> str:
        return str(self.table("labels").get(line, default))

    def cite(self, line: str) -> str:
        return str(self.table("citations").get(line, self.data["citation"]))

    @cached_property
    def capital_names(self) -> frozenset[str]:
        """Every name that the parts of FCI depend on."""
        names: set[str] = set()
        for key in self.table("capital"):
            formula = self.tree.block("capital").block(key).get("factor")
            with located(formula.place if formula else None):
                names.update(names_in(formula) if isinstance(formula, Text) else [key])
        return frozenset(names)

    @cached_property
    def item_factors(self) -> list[str]:
        """The factors that an item may replace: those of its FCI and of the fixed costs that go item by item."""
        used = set(self.capital_names)
        for rule in self.table("fixed").values():
            used.update(names_in(rule["per_item"]) if "per_item" in rule else ())
        rows = [self.table("factors"), *self.table("plant_types").values(), *self.table("kinds").values()]
        return list(dict.fromkeys(name for row in rows for name in row if name in used))


@cache
def built_in_names() -> list[str]:
    return sorted(path.stem for path in _FOLDER.glob("*.yaml"))


def load_method(choice: Node | None) -> Method:
    if choice is None or (isinstance(choice, Text) and canonical(choice) in built_in_names()):
        return _built_in("cestea" if choice is None else canonical(choice))
    findings, files = Findings(), list[Path]()
    tree = merge(Block(choice.place), _resolve(choice, findings, files))
    check_structure(tree, "method", findings)
    findings.raise_errors()
    return Method(tree, False, tuple(files), to_plain(tree))


@cache
def _built_in(name: str) -> Method:
    tree = _resolve(Text.at(name, Place(name)), Findings(), [])
    return Method(tree, True, (), to_plain(tree))


def _resolve(choice: Node, findings: Findings, files: list[Path]) -> Block:
    if isinstance(choice, Text):
        folder = Path(choice.place.file).parent if choice.place.origin == "file" else Path()
        path = (
            _FOLDER / f"{canonical(choice)}.yaml"
            if canonical(choice) in built_in_names()
            else named_file(choice, folder)
        )
        if path.suffix.lower() not in (".yaml", ".yml", ".json"):
            fix = suggest(choice, built_in_names(), f"choose from {', '.join(built_in_names())}, or name a YAML file")
            raise input_error("method", f"unknown method '{choice}'", fix, choice.place, "method")
        if len(files) > limits.EXTENDS_DEPTH:
            message = f"the method's extends forms a cycle, or is more than {limits.EXTENDS_DEPTH} deep"
            raise input_error("extends", message, "remove one of the links", choice.place)
        files.append(path)
        choice = read_block(path, findings, choice.place)
    tree = respell(choice, load_schema("method"), findings)
    if not isinstance(tree, Block):
        raise input_error("method", "this is not a method", "name a method or its file", tree.place)
    if "extends" not in tree:
        return tree
    merged = merge(_resolve(tree["extends"], findings, files), tree.without("extends"), findings)
    parts = merged.block("capital")
    for key in [key for key in tree.block("capital") if key in parts]:
        parts[key] = parts.pop(key)  # shown in the order of the file that lists them last
    return merged

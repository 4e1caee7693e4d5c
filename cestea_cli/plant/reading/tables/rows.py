"""Equipment and streams from a simulator's table."""

import re
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path

from cestea_cli.diagnostics import Findings, refuse, suggest
from cestea_cli.files import named_file
from cestea_cli.plant.reading.nodes import Block, Damaged, Items, Node, Text, merge
from cestea_cli.plant.reading.schema import Schema, canonical, child_schema, load_schema, respell
from cestea_cli.plant.reading.tables.grids import Grid, numeric, read_grid, split_heading

_ID_HEADINGS = ("id", "tag", "item", "stream", "equipment")
_UNIT_HEADING = re.compile(r"(?:(.+)_)?units?")
_OPTIONS = ("file", "sheet", "columns", "ignore")


@dataclass
class _Column:
    index: int
    keys: tuple[str, ...]
    is_number: bool = False
    unit: str = ""
    unit_column: int | None = None


def with_table(section: str, written: Node, folder: Path, files: list[Path], findings: Findings) -> Block:
    """The table's rows, beneath the entries that the plant file writes itself."""
    own = written.without("from") if isinstance(written, Block) else Block(written.place)
    link = written["from"] if isinstance(written, Block) else written
    options = link if isinstance(link, Block) else Block(link.place)
    name, sheet = options.get("file", link), options.get("sheet")
    for key in [key for key in options if key not in _OPTIONS]:
        raise refuse("unknown-key", f"unknown key '{key}'", suggest(key, _OPTIONS), options.key_places[key])
    if not isinstance(name, Text):
        raise refuse("table", "'from' needs the table's file", f"write it like from: {section}.csv", link.place)
    files.append(path := named_file(name, folder))
    grid = read_grid(path, name.place, sheet if isinstance(sheet, Text) else None, section)
    if not grid:
        raise refuse("table", f"'{path}' is empty", "export the table again", name.place)
    table = _Table(load_schema("plant")["properties"][section], options, findings).read(grid)
    merged = merge(table, own.without(*(key for key in own if key not in table)), findings)
    # What is not in the table passes on as written: a null there is meant for a file beneath.
    for key in [key for key in own if key not in table]:
        merged.put(key, own[key], own.key_places[key])
    return merged


class _Table:
    def __init__(self, schema: Schema, options: Block, findings: Findings) -> None:
        self.schema, self.findings = schema, findings
        self.entry: Schema = schema["additionalProperties"]
        self.renamed = {canonical(heading): str(key) for heading, key in options.block("columns").items()}
        ignored = options.get("ignore", Items(options.place))
        self.ignored = {canonical(str(name)) for name in (ignored if isinstance(ignored, Items) else [ignored])}

    def read(self, grid: Grid) -> Block:
        start = max(range(min(len(grid), 50)), key=lambda row: sum(map(self._is_known, grid[row])))
        header, rows = grid[start], grid[start + 1 :]
        columns = self._columns(header)
        ids = next((column for name in ("id", "name") for column in columns if column.keys == (name,)), None)
        if ids is None:
            raise refuse("table", "the table has no 'id' column", "head the column of names 'id'", header[0].place)
        if rows and self._is_unit_row(rows[0], ids, columns):
            for column in columns:
                column.unit = _cell(rows[0], column.index).strip("[]") or column.unit
            rows = rows[1:]
        if not rows:
            raise refuse("table", "the table has no rows under its header", "export it again", header[0].place)
        entries, usual_width = Block(header[0].place), max(len(header), min(map(len, rows)))
        for row in rows:
            with self.findings.collecting():
                _check_width(row, header, usual_width)
                if [canonical(cell) for cell in row] != [canonical(cell) for cell in header]:
                    self._add(entries, row, ids, columns)
        respelt = respell(entries, self.schema, self.findings)
        assert isinstance(respelt, Block)
        return respelt

    def _name(self, heading: str) -> str:
        name = split_heading(heading)[0]
        name = canonical(self.renamed.get(canonical(heading)) or self.renamed.get(canonical(name)) or name)
        return "id" if name in _ID_HEADINGS else name

    def _field(self, name: str) -> Schema | None:
        schema: Schema | None = self.entry
        for key in name.split("."):
            schema = child_schema(schema, key) if schema else None
        return {} if name == "id" or (name == "source" and "sources" in self.entry["properties"]) else schema

    def _is_known(self, heading: Text) -> bool:
        return self._field(self._name(heading)) is not None

    def _columns(self, header: list[Text]) -> list[_Column]:
        columns: dict[str, _Column] = {}
        units: list[tuple[Text, int, str]] = []
        faults = Findings()
        for index, heading in enumerate(header):
            name = self._name(heading)
            if not heading or {canonical(heading), name} & self.ignored:
                continue
            with faults.collecting():
                if match := _UNIT_HEADING.fullmatch(name):
                    units.append((heading, index, match[1] or next(reversed(columns), "")))
                elif (field := self._field(name)) is None:
                    fix = suggest(
                        name, self.entry["properties"], "map it under from.columns, or list it in from.ignore"
                    )
                    raise refuse("unknown-key", f"unknown column '{heading}'", fix, heading.place)
                elif name in columns:
                    raise refuse("duplicate", f"two columns give '{name}'", "keep one", heading.place)
                else:
                    columns[name] = _Column(index, tuple(name.split(".")), "x-unit" in field, split_heading(heading)[1])
        faults.raise_errors()
        for heading, index, name in units:
            column = columns.get(name)
            if column is None or not column.is_number or column.unit or column.unit_column is not None:
                fix = "head it like 'scale unit', and give each number one unit"
                raise refuse("table", f"'{heading}' is not the unit of one column of numbers", fix, heading.place)
            column.unit_column = index
        return list(columns.values())

    @staticmethod
    def _is_unit_row(row: list[Text], ids: _Column, columns: list[_Column]) -> bool:
        numbers = [_cell(row, column.index) for column in columns if column.is_number]
        unnamed = canonical(_cell(row, ids.index)) in ("", "_", "unit", "units", "[_]")
        return unnamed and any(numbers) and not any(re.match(r"[\d.=](?!/)", cell) for cell in numbers)

    def _add(self, entries: Block, row: list[Text], ids: _Column, columns: list[_Column]) -> None:
        if not _cell(row, ids.index):
            raise refuse("table", "this row has no id", "name it, or delete the row", next(filter(None, row)).place)
        name = row[ids.index]
        if canonical(name) in ("total", "sum", "subtotal", "grand_total"):
            raise refuse("table", f"the row '{name}' would be counted again", "delete or rename it", name.place)
        source = next((_cell(row, column.index) for column in columns if column.keys == ("source",)), "")
        known = entries.block(name)
        if name in entries and (not source or source in known.block("sources") or "sources" not in known):
            message = f"'{name}' is given in rows {entries.key_places[name].line} and {name.place.line}"
            raise refuse("duplicate", message, "rename one, or tell them apart in a 'source' column", name.place)
        entry = _child(entries, name, name)
        for column in columns:
            if column.keys not in (("id",), ("source",)) and _cell(row, column.index) not in ("", "-", "–"):
                self._put(entry, column, row, source)

    def _put(self, entry: Block, column: _Column, row: list[Text], source: str) -> None:
        cell, keys = row[column.index], column.keys
        value: Node = Damaged(cell.place)
        with self.findings.collecting():
            unit = column.unit if column.unit_column is None else _cell(row, column.unit_column)
            value = numeric(cell, unit) if column.is_number else Text.at(cell, cell.place)
        if source and keys[0] in self.entry["properties"]["sources"]["additionalProperties"]["properties"]:
            keys = ("sources", source, *keys)
        for key in keys[:-1]:
            entry = _child(entry, key, cell)
        if entry.get(keys[-1], value) != value:
            raise refuse("table", f"'{cell}' contradicts another cell of this item", "make them agree", cell.place)
        entry.put(keys[-1], value)


def _check_width(row: list[Text], header: list[Text], usual_width: int) -> None:
    fix = "give every column a heading; if a decimal comma split a number, quote the number"
    for stray in [cell for index, cell in enumerate(row) if cell and not _cell(header, index)]:
        raise refuse("table", f"'{stray}' stands under no heading", fix, stray.place)
    for whole, decimals in pairwise(row) if len(row) > usual_width else ():
        if whole.lstrip("-").isdigit() and decimals[:1].isdigit():
            raise refuse("table", f"the row is too long, and '{whole},{decimals}' may be one number", fix, whole.place)


def _cell(row: list[Text], index: int) -> str:
    return row[index] if index < len(row) else ""


def _child(block: Block, key: str, cell: Text) -> Block:
    if key not in block:
        block.put(key, Block(cell.place))
    child = block[key]
    if not isinstance(child, Block):
        raise refuse("table", f"'{key}' is given both whole and in parts", "keep one of the two", cell.place)
    return child

"""Finding the equipment lists in a sheet: their headers, their ends, and the column that holds the costs."""

import re
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import dropwhile, pairwise
from typing import NamedTuple

from cestea_cli.diagnostics import BadValueError, InputError
from cestea_cli.plant.importing import vocabulary as words
from cestea_cli.plant.reading.entry_tables.columns import Keys, Options, position_of
from cestea_cli.plant.reading.entry_tables.layouts import LABEL_SEARCH, blocks_of_columns, blocks_of_rows
from cestea_cli.plant.reading.entry_tables.rows import YEAR, remarks_around
from cestea_cli.plant.reading.nodes import from_plain
from cestea_cli.plant.reading.schema import canonical
from cestea_cli.tables.cell_units import agreed, whole_unit
from cestea_cli.tables.cells import Cell, Grid, Row, Table
from cestea_cli.tables.headers import find_columns, is_unit, is_unit_row, split_heading, unbracketed
from cestea_cli.tables.numbers import Decimals, marks_shown, split_number, unclear_separator
from cestea_cli.tables.total_rows import is_item_name, is_only_total, is_tag
from cestea_cli.units.numbers import parse_number
from cestea_cli.units.quantity import parse_quantity, unit_or_none

_ROWS_SEARCHED = 500
_HEADERS_TRIED = 40
_ROWS_TRIED = 100
_MOST_LISTS = 8
_ROUTES = (("reference_cost", "reference_scale"), ("specific_cost", "scale"), ("correlation",), ("library",))


class Rank(NamedTuple):
    """How well a column serves as the cost. `kind` is 0 for no cost, 1 for an unspecified amount, 2 for a cost."""

    kind: int = 0
    is_current: bool = False
    scope: int = 0
    is_for_all: int = 0
    year: int = 0


@dataclass(eq=False)
class DraftField:
    """A column of a list. `label` joins its heading with the words above and below, in a header of several rows."""

    heading: Cell
    index: int
    label: str
    unit: str
    cells: list[Cell]

    @property
    def name(self) -> str:
        return split_heading(self.heading)[0]

    @property
    def key(self) -> str:
        return canonical(self.name)

    @cached_property
    def numbers(self) -> list[Cell]:
        return [cell for cell in self.cells if is_amount(cell)]

    @cached_property
    def is_numeric(self) -> bool:
        worded = sum(any(map(str.isalpha, cell)) and not is_amount(cell) for cell in self.cells[1:])
        return len(self.numbers) >= max(worded, 1)

    @cached_property
    def currencies(self) -> list[str]:
        """The currency of each number that shows one, in its text or its format."""
        found = []
        for cell in self.numbers:
            before, _, after = split_number(cell) or ("", "", "")
            with suppress(BadValueError):
                money = parse_quantity(f"{before}1 {after or cell.style.unit}").unit.money
                found += [money.currency] if money else []
        return found

    @cached_property
    def values(self) -> list[float]:
        """Approximate values, for comparing columns. A cell without a number gives 0."""
        decimals, values = Decimals(None, marks_shown(self.numbers)), [0.0] * len(self.cells)
        for at, cell in enumerate(self.cells):
            if parts := split_number(cell):
                is_open = decimals.mark is None and unclear_separator(cell, parts)
                with suppress(BadValueError):
                    values[at] = parse_number(
                        re.sub("[.,]", "", parts.number) if is_open else decimals.plain(cell, parts)
                    )
        return values

    @property
    def is_installed(self) -> bool:
        return self.label in words.INSTALLED and self.label not in words.WITHOUT

    @cached_property
    def rank(self) -> Rank:
        unit, label = whole_unit(self.unit), self.label
        is_money = bool(unit and unit.money and unit.factor >= 1) or bool(self.currencies)
        is_other_unit = unit is not None and (len(unit.dimensions) != bool(unit.money) or "%" in self.unit)
        is_other_thing = self.name in words.NO_INVESTMENT or (not is_money and self.name in words.NO_MONEY)
        if not self.is_numeric or is_other_unit or is_other_thing:
            return Rank()
        if not is_money and label not in words.COST:
            return Rank(int(label in words.AMOUNT))
        if label in words.PART_OF_INSTALLING and label not in words.WITHOUT and not self.is_installed:
            return Rank(2)
        scope = 1 if self.is_installed else 3 if label in words.PURCHASED or label in words.WITHOUT else 2
        year = max(map(int, YEAR.findall(f"{label} {self.unit}")), default=0)
        return Rank(
            2,
            label not in words.SUPERSEDED and not self.heading.is_hidden(with_its_row=False),
            scope,
            (label in words.FOR_ALL) - (label in words.FOR_EACH),
            year,
        )


def is_amount(cell: Cell) -> bool:
    parts = split_number(cell)
    if parts is None or cell.style.is_date or is_unit(cell):
        return False
    return not parts.after or bool(parts.before) or unit_or_none(parts.after) is not None


def _fields_of(tables: list[Table], above: Row | None = None) -> list[DraftField]:
    """Return the first block's columns. Later blocks add the cells under the same heading, and their counts."""
    header, rows = tables[0].header, tables[0].rows
    below = rows[0] if rows and _continues_header(rows[0]) else None
    names = [[split_heading(cell)[0] for cell in table.header] for table in tables]
    fields = []
    later = {split_heading(cell)[0]: cell for table in tables[1:] for cell in table.header}
    counts = [cell for name, cell in later.items() if name not in names[0] and name in words.COUNT]
    headings = [header[index] for index in range(max(map(len, [header, *rows[:1]])))]
    for position, heading in enumerate(headings + counts):
        index, cells = position if position < len(headings) else heading.column, list[Cell]()
        upper, lower = (row[index].shown if row else heading.with_text("") for row in (above, below))
        name = split_heading(heading)[0]
        for table, own in zip(tables, names, strict=True):
            column = own.index(name) if name and own.count(name) == 1 else index
            is_other = index > 0 and split_heading(table.header[column])[0] != name
            found = (row[column] for row in table.rows if row is not below)
            cells += [cell.with_text("") if is_other and is_amount(cell) else cell for cell in found]
        label = " ".join(dict.fromkeys(filter(None, (upper, heading, unbracketed(lower)))))
        fields.append(DraftField(heading, index, label, _unit(heading, lower), cells))
    return fields


def _continues_header(row: Row) -> bool:
    """Return whether a row holds units, or the second halves of the headings."""
    filled = row.filled
    is_units = (
        all(unit_or_none(unbracketed(cell)) for cell in filled) and not row[0] and any(map(str.isalpha, "".join(row)))
    )
    is_words = not any(map(split_number, filled)) and any(is_unit(cell) or cell in words.COST for cell in row.cells[1:])
    return is_units or is_words


def _unit(heading: Cell, lower: Cell) -> str:
    unit = split_heading(heading)[1] or (unbracketed(heading) if is_unit(heading) else "")
    with suppress(InputError):
        if unit_or_none(unbracketed(lower)) or not unit:
            return str(agreed(heading.with_text(unit), lower.with_text(unbracketed(lower))))
    return unit


class Choice(NamedTuple):
    """What the user has chosen on the command line."""

    sheet: str | None = None
    header_row: int | None = None
    cost_column: str | None = None


@dataclass(eq=False)
class Listing:
    """One list in the sheet `grid`. `remarks` are the texts around it, such as its title."""

    grid: Grid
    tables: list[Table]
    fields: list[DraftField]
    cost: DraftField
    remarks: list[Cell]

    @property
    def sheet(self) -> str:
        return self.grid[0].sheet.name

    @property
    def in_columns(self) -> bool:
        return self.tables[0].in_columns

    @property
    def header_row(self) -> int:
        return self.tables[0].header.line

    @property
    def last_row(self) -> int:
        return (self.grid if self.in_columns else self.tables[-1].rows or [self.tables[-1].header])[-1].line

    @cached_property
    def has_own_keys(self) -> bool:
        return _route(self.fields) is not None

    @property
    def is_certain(self) -> bool:
        """Whether its headings name costs."""
        return self.has_own_keys or self.cost.rank.kind == 2

    @cached_property
    def item_rows(self) -> list[int]:
        """The rows that have a cost and are not named as totals."""
        texts = [field.cells for field in self.fields if field.index < self.cost.index or not field.is_numeric]
        totals = set(filter(is_only_total, {cell for cells in texts[:8] for cell in cells if not cell[:1].isdigit()}))
        costed = (at for at, cell in enumerate(self.cost.cells) if is_amount(cell) or self.has_own_keys)
        return [at for at in costed if not any(cells[at] in totals for cells in texts[:8])]

    @cached_property
    def names(self) -> list[Cell]:
        """The first text of each item."""
        texts = [field.cells for field in self.fields if not field.is_numeric]
        return [name for at in self.item_rows if (name := next(filter(None, (cells[at] for cells in texts)), None))]

    @cached_property
    def item_share(self) -> float:
        """The share of its first names that are tags or name an apparatus."""
        return sum(map(is_item_name, self.names[:_ROWS_TRIED])) / max(len(self.names[:_ROWS_TRIED]), 1)

    @property
    def is_added_up(self) -> bool:
        """Whether a total equals the plain sum of the items."""
        values, items = self.cost.values, set(self.item_rows)
        total = sum(values[at] for at in items)
        return any(abs(value - total) <= 1e-3 * total for at, value in enumerate(values) if at not in items)

    @cached_property
    def rank(self) -> tuple[float, ...]:
        """Its rank among the lists of a file. Each sign of equipment counts as much as twice the length."""
        signs = (self.sheet in words.EQUIPMENT_SHEET) + self.is_added_up + (self.cost.rank.scope == 3)
        weight = len(self.cost.numbers) * 2 ** (signs + 2 * self.item_share)
        return self.is_certain, any(self.cost.values) or self.has_own_keys, self.sheet not in words.OTHER_SHEET, weight

    def repeats(self, other: "Listing") -> bool:
        """Return whether most of its items are in the other list too."""
        return 2 * len(set(self.names) & set(other.names)) > len(set(self.names))

    def name_of(self, field: DraftField) -> str:
        """Return a column's heading; or its position, if the heading is blank, repeated, or differs by block."""
        is_same = all(field.heading in table.header.cells for table in self.tables)
        name = str(field.heading) if is_same else field.name
        headings = [[cell if is_same else split_heading(cell)[0] for cell in table.header] for table in self.tables]
        counts = {own.count(name) for own in headings} - ({0} if field.is_numeric and field.index else set())
        is_shared = any(other.name == name for other in self.fields if other is not field)
        return name if name and counts == {1} and not is_shared else position_of(field.heading, self.in_columns)


def _route(fields: list[DraftField]) -> DraftField | None:
    """Return the column that leads to a cost, in a list whose headings are keys of the plant file."""
    by_key = {field.key: field for field in fields}
    return next((by_key[route[0]] for route in _ROUTES if by_key.keys() >= set(route)), None)


def _cost_among(fields: list[DraftField], header: Row, wanted: str | None) -> DraftField | None:
    if wanted is not None:
        chosen = {column.index for column in find_columns(Table(header, []), wanted)}
        named = [
            each for each in fields if each.index in chosen or wanted in (each.label, position_of(each.heading, False))
        ]
        return max((field for field in named if field.is_numeric), key=lambda field: field.rank, default=None)
    best = max(fields, key=lambda field: field.rank, default=None)
    return _route(fields) or (best if best is not None and best.rank.kind else None)


def find_listings(grid: Grid, choice: Choice) -> list[Listing]:
    """Return the lists of a sheet: the best one, and then those above and below it."""
    found, parts = list[Listing](), [grid]
    while parts and len(found) < _MOST_LISTS:
        if listing := _best_listing(part := parts.pop(), grid, choice):
            found += _side_by_side(listing, choice)
            if not listing.in_columns:
                parts.append([row for row in part if row.line < listing.header_row])
                parts.append([row for row in part if row.line > listing.last_row])
    return found


def _side_by_side(listing: Listing, choice: Choice) -> list[Listing]:
    """Split a list whose headings, from the first to that of the costs, are repeated further right."""
    headings = [field.heading for field in listing.fields]
    starts = [at for at, heading in enumerate(headings) if heading and heading == next(filter(None, headings))]
    parts = [listing.fields[start:end] for start, end in pairwise([*starts, len(headings)])]
    costs = [[field for field in part if field.heading == listing.cost.heading] for part in parts]
    if len(parts) < 2 or listing.in_columns or {len(found) for found in costs} != {1}:
        return [listing]
    lists = [replace(listing, fields=part, cost=cost) for part, (cost,) in zip(parts, costs, strict=True)]
    return [each for each in lists if each.cost is listing.cost or (choice.cost_column is None and each.cost.numbers)]


def _best_listing(part: Grid, grid: Grid, choice: Choice) -> Listing | None:
    headers = [at for at, row in enumerate(part[:_ROWS_SEARCHED]) if _may_be_header(row)]
    headers.sort(key=lambda at: not any(cell in words.COST for cell in part[at]))
    if choice.header_row is not None:
        headers = [at for at, row in enumerate(part) if row.line == choice.header_row]
    tried = ((at, _in_rows(part[: at + _ROWS_TRIED], at, grid, choice)) for at in sorted(headers[:_HEADERS_TRIED]))
    trials = {at: trial for at, trial in tried if trial}
    start = max(trials, key=lambda at: _header_rank(trials[at]), default=None)
    is_open = part is grid and not choice.header_row and (start is None or not trials[start].is_certain)
    if is_open and (transposed := _in_columns(grid, choice)):
        return transposed
    return None if start is None else _in_rows(part, start, grid, choice)


def _may_be_header(row: Row) -> bool:
    filled = row.filled
    has_numbers = any(is_amount(cell) and not YEAR.fullmatch(cell) for cell in filled)
    return (len(filled) > 1 or filled[0].column > 0) and not has_numbers and not is_unit_row(row)


def _header_rank(listing: Listing) -> tuple[int, ...]:
    """Rank a possible header. The best is directly above the first cost, and has the most costs below it."""
    headings = [field.heading for field in listing.fields if field.heading]
    kinds = (words.COST, words.TAG, words.NAME, words.COUNT)
    named = sum(any(heading in kind for kind in kinds) for heading in headings if len(heading) < 60)
    first = next(filter(None, listing.cost.cells), None)
    is_over_costs = first is not None and (is_amount(first) or first not in words.COST)
    length = min(len(listing.cost.numbers), _ROWS_TRIED // 2)
    return listing.is_certain, is_over_costs, length, named, len(headings)


def _in_rows(part: Grid, start: int, grid: Grid, choice: Choice) -> Listing | None:
    """Return the list that includes the header `start`, with the blocks that have the same heading for their costs."""
    first = blocks_of_rows(part[: start + _ROWS_TRIED], start, ())[0]
    top = next(at for at, row in enumerate(part) if row.line == first.header.line)
    above = part[top - 1] if top and _is_upper_half(part[top - 1], first.header) else None
    fields = _fields_of([Table(first.header, _until_other_header(first.rows))], above)
    if (cost := _cost_among(fields, first.header, choice.cost_column)) is None:
        return None

    def listing_of(tables: list[Table]) -> Listing:
        fields = _fields_of(tables, above)
        own = _cost_among(fields, tables[0].header, choice.cost_column) or fields[-1]
        return Listing(grid, tables, fields, own, remarks_around(grid, tables))

    tables = []
    for table in blocks_of_rows(part, start, [cost.heading], with_earlier=choice.header_row is None):
        tables.append(Table(table.header, _until_other_header(table.rows)))
        if len(tables[-1].rows) < len(table.rows):
            break
    tables = list(dropwhile(lambda table: not table.rows, tables)) or tables
    listing = listing_of(tables)
    # A second block of the same items is another case, unless a total includes both.
    if 1 < len(tables) <= _MOST_LISTS and not listing.is_added_up:
        for end in (end for end in range(1, len(tables)) if tables[end].rows):
            block, earlier = listing_of(tables[end : end + 1]), listing_of(tables[:end])
            # Each area may have its own `Pump`, but not its own P-101.
            is_specific = all(map(is_tag, block.names)) or (len(block.names) > 2 and block.names == earlier.names)
            if is_specific and block.repeats(earlier):
                return earlier
    return listing


def _is_upper_half(row: Row, header: Row) -> bool:
    is_setting = any(cell.endswith(":") for cell in row)
    is_title = not any(row.cells[header.filled[0].column + 1 :])
    return row.line == header.line - 1 and _may_be_header(row) and not (is_setting or is_title)


def _until_other_header(rows: Grid) -> Grid:
    """Cut the rows where another table starts: after an empty row or a total, with headings in place of numbers."""
    numeric, is_after_total = set[int](), False
    for at, row in enumerate(rows):
        numbers = {cell.column for cell in row if is_amount(cell)}
        is_item = not numbers and is_item_name(row[0]) and not row[0].endswith("s")
        if (
            numeric
            and not numbers
            and (not is_item or any(split_heading(cell)[1] for cell in row if cell in words.COST))
        ):
            start = at - 1 if at > 1 and len(rows[at - 1].filled) == 1 else at
            is_apart = start > 0 and row.line - rows[start - 1].line > at - start + 1
            has_words = any(cell.column in numeric and re.search(r"[^\W\d]{4}", cell) for cell in row)
            names_cost = any(cell in words.COST for cell in row.cells[max(min(numeric), 1) :])
            if (is_apart and has_words and len(row.filled) > 1) or (names_cost and (is_apart or is_after_total)):
                return rows[:start]
        if len(row.filled) > 1:
            is_after_total = is_only_total(row.filled[0])
        numeric |= numbers
    return rows


def _in_columns(grid: Grid, choice: Choice) -> Listing | None:
    for row in grid[:_ROWS_SEARCHED]:
        label = row.filled[0]
        if (
            label.column < LABEL_SEARCH
            and label in words.COST
            and sum(map(is_amount, row.cells[label.column + 1 :])) > 1
        ):
            link = from_plain({"file": label.sheet.file, "columns": {str(label): "cost"}}, label.place)
            tables = blocks_of_columns(grid, label.column, None, Keys(Options.read("equipment", link)))
            fields = _fields_of(tables)
            cost = _cost_among(fields[1:], tables[0].header, choice.cost_column)
            return Listing(grid, tables, fields, cost, remarks_around(grid, tables)) if cost else None
    return None

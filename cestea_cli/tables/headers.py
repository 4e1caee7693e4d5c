"""Finding a table's header and its columns, and splitting a heading into its name and its unit."""

import re
from collections.abc import Callable
from functools import lru_cache

from cestea_cli.diagnostics import BadValueError, suggest
from cestea_cli.tables.cells import Cell, Column, Grid, Row, Table
from cestea_cli.tables.numbers import is_bare_number, split_number
from cestea_cli.units.quantity import unit_or_none

_ROWS_SEARCHED = 50
_CLOSERS = {"]": "[", ")": "("}
_BEFORE_A_UNIT = re.compile(r",? in |, ?| / ")
_BEFORE_MONEY_OR_RATE = re.compile(r"[ _/]")


def find_header(grid: Grid, score: Callable[[Row], int]) -> int:
    """Return the index of the row with the highest score among the first rows.

    Of equal rows, the widest one without numbers wins. If no row scores, the first wide row is taken.
    """

    def rank(at: int) -> tuple[int, ...]:
        cells, below = grid[at].filled, grid[at + 1 : at + 2]
        is_words = len(cells) > 1 and not any(map(is_bare_number, cells))
        is_above_values = any(is_unit_row(row) or any(map(split_number, row)) for row in below)
        return score(grid[at]), is_words, len(cells), is_above_values

    ranks = [rank(at) for at in range(min(len(grid), _ROWS_SEARCHED))]
    best, widest = ranks.index(max(ranks)), max(width for _, _, width, _ in ranks)
    return best if ranks[best][0] else next(at for at, (_, _, width, _) in enumerate(ranks) if 2 * width > widest)


def table_under_header(grid: Grid) -> Table:
    """Return the table whose header is the first row, or the first two rows if merged cells join them."""
    if len(grid) > 1 and spans_two_rows(grid[0], grid[1]):
        return Table(Row.of([_joined(*pair) for pair in zip(grid[0], grid[1], strict=True)]), grid[2:])
    return Table(grid[0], grid[1:])


def spans_two_rows(upper: Row, lower: Row) -> bool:
    continues = any(cell.merge and cell.merge.first and cell.merge.first.row == upper.line for cell in lower)
    return continues and not any(map(is_bare_number, upper.cells + lower.cells))


def _joined(upper: Cell, lower: Cell) -> Cell:
    """Join a heading of two rows. The upper cell may span several columns, as Cost does over its kinds."""
    (name, unit), (detail, own_unit) = split_heading(upper.shown), split_heading(lower)
    if is_unit(lower):
        detail, own_unit = "", unbracketed(lower)
    if unit and own_unit and unit != own_unit:
        return upper.with_text(f"{name} {detail} [{unit} or {own_unit}]")
    return upper.with_text(f"{name} {detail}" + (f" [{unit or own_unit}]" if unit or own_unit else ""))


def find_columns(table: Table, wanted: str, by_words: bool = True) -> list[Column]:
    """Return the columns that match best: by heading, by heading without unit, by number, or by some words."""
    word = folded(wanted)
    tests: list[Callable[[Column], bool]] = [
        lambda column: column.label == wanted,
        lambda column: folded(column.heading) == word,
        lambda column: word in (folded(column.name), folded(split_heading(column.heading)[0])),
        lambda column: word == str(column.index + 1),
        lambda column: by_words and bool(re.search(rf"(?<![^\W_]){re.escape(word)}(?![^\W_])", folded(column.heading))),
    ]
    return next(filter(None, (list(filter(test, table.columns)) for test in tests)), [])


def find_column(table: Table, wanted: str, code: str = "table", by_words: bool = True) -> Column:
    """Return the one column that matches, or raise an error with the given code."""
    if not (found := find_columns(table, wanted, by_words)):
        fix = suggest(wanted, [column.name or column.label for column in table.columns])
        raise BadValueError(code, f"the table has no column '{wanted}'", fix)
    if len(found) > 1:
        choices = ", ".join(f"{column.index + 1} '{column.heading}'" for column in found[:6])
        fix = f"write the number or the whole heading of one: {choices}"
        raise BadValueError(code, f"{len(found)} columns match '{wanted}'", fix)
    return found[0]


def folded(text: str) -> str:
    """Return a text in lower case, with one space in place of underscores and hyphens."""
    return " ".join(re.sub(r"_|(?<=\w)-", " ", text.casefold()).split())


def is_unit_row(row: Row) -> bool:
    return all(cell in ("-", "[-]") or is_unit(cell) for cell in row.filled)


def is_unit(text: str) -> bool:
    """Return whether a text is a unit. One that could also be an amount counts only in brackets.

    >>> is_unit("kg/h"), is_unit("(1000 USD)"), is_unit("1000 USD"), is_unit("1"), is_unit("pump")
    (True, True, False, False, False)
    """
    unit = None if re.match(r"[$€£ ]*[+-]?\d++(?![/^])", text) else unit_or_none(unbracketed(text))
    return unit is not None and bool(str(unit))


def says_units(heading: str) -> bool:
    return unbracketed(heading).casefold() in ("unit", "units", "uom", "unit of measure", "einheit", "einheiten")


def unbracketed(text: str) -> str:
    """Return a unit without the brackets or the word `in` around it.

    >>> unbracketed("(in USD)"), unbracketed("[t/h]"), unbracketed("(t/h)/(kW)")
    ('USD', 't/h', '(t/h)/(kW)')
    """
    if text[-1:] in _CLOSERS and _opening(text) == 0:
        text = text[1:-1].strip()
    return re.sub(r"^(\S+),? in (thousands?|millions?)$", r"\2 \1", re.sub("^[Ii]n ", "", text))


@lru_cache(maxsize=4096)
def split_heading(heading: str) -> tuple[str, str]:
    """Split a heading into its name and its unit.

    Brackets at the end always hold the unit. Without brackets, only a known unit is split off.

    >>> split_heading("Scale [t/h]"), split_heading("cost (FOB) (EUR/(t/a))"), split_heading("Cost in kEUR")
    (('Scale', 't/h'), ('cost (FOB)', 'EUR/(t/a)'), ('Cost', 'kEUR'))
    >>> split_heading("cost_usd"), split_heading("Flow, kg/h"), split_heading("Pump A")
    (('cost', 'usd'), ('Flow', 'kg/h'), ('Pump A', ''))
    """
    heading = str(heading).rstrip("*:¹²³ ") if heading.rstrip("*:¹²³ ")[-1:] in _CLOSERS else str(heading)
    if heading[-1:] in _CLOSERS and (start := _opening(heading)) > 0 and heading[start - 1] not in "/*":
        return re.sub(r",? in$|,$", "", heading[:start].strip()), unbracketed(heading[start:])
    for gaps in (_BEFORE_A_UNIT, _BEFORE_MONEY_OR_RATE):
        for gap in gaps.finditer(heading[:200], 1):
            unit = unit_or_none(rest := heading[gap.end() :])
            if unit and unit.symbols and (gaps is _BEFORE_A_UNIT or unit.money or ("/" in rest and " " not in rest)):
                return heading[: gap.start()], rest
    return heading, ""


def _opening(text: str) -> int:
    """Return the index of the bracket that matches the one at the end of the text, or -1."""
    closer, depth = text[-1], 0
    for at in reversed(range(len(text))):
        depth += (text[at] == closer) - (text[at] == _CLOSERS[closer])
        if depth == 0:
            return at
    return -1

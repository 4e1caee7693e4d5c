"""A page in the terminal, or as plain text in a pipe.

In a terminal, rich draws the tables and the colours. A pipe gets the same layout without importing rich's console,
which would add a tenth to a whole run. The cells are wrapped here, since rich would cut a path in mid-word.
"""

import os
import re
import sys
from collections.abc import Callable, Iterator
from functools import partial
from itertools import zip_longest
from typing import IO, TYPE_CHECKING, NamedTuple

from rich.cells import cell_len, chop_cells

from cestea_cli.views.blocks import (
    Bar,
    Bullets,
    Cell,
    Figure,
    Heading,
    Outline,
    Page,
    Paragraph,
    Table,
    Verbatim,
    printable,
)

if TYPE_CHECKING:
    from rich.console import Console

Run = tuple[str, str]
"""Some text and its style."""

_STYLES = {"": "", "strong": "bold", "faint": "dim", "bad": "red"}
_BAR_STYLES = {"plain": "blue", "rise": "red", "fall": "cyan", "mark": "bold"}
_PLAIN_WIDTH, _WIDEST, _NARROWEST_TEXT = 80, 120, 12
_DEEPEST_GUIDE = 12
_ASKING_FOR_COLOR = {"FORCE_COLOR", "TTY_COMPATIBLE"}
_GAP = "  "
_WORD = re.compile(r"[^ ]+(?: %[^ ]*)? *")
_PIECE = re.compile(r"[^._/:^+]+[._/:^+]*|[._/:^+]+")

_MOST_RICH_ROWS = 500


class _Grid(NamedTuple):
    """A table that is laid out: the width of each column, and the lines of each heading and cell."""

    table: Table
    widths: list[int]
    headers: list[list[str]]
    cells: list[list[list[str]]]


def write_page(page: Page, stream: IO[str]) -> None:
    follows_terminal = stream is sys.stdout and (stream.isatty() or "COLUMNS" in os.environ)
    if follows_terminal or stream.isatty() or os.environ.keys() & _ASKING_FOR_COLOR:
        _write_styled(page, stream, follows_terminal)
    else:
        # Plain text needs no console, whose import is a tenth of a whole run.
        stream.writelines(
            "".join(text for text, _ in _trimmed(line)) for line in _lines(page, _PLAIN_WIDTH, _plain_table)
        )


def height_of(page: Page) -> int:
    """Return the number of lines that the page takes as plain text."""
    return sum(1 for _ in _lines(page, _PLAIN_WIDTH, _plain_table))


def _write_styled(page: Page, stream: IO[str], follows_terminal: bool) -> None:
    from rich.console import Console
    from rich.segment import Segment, Segments
    from rich.style import Style

    console = Console(file=stream, color_system=None if os.environ.get("NO_COLOR") else "auto")
    width = min(max(console.width, 40), _WIDEST) if follows_terminal else _PLAIN_WIDTH
    runs = (run for line in _lines(page, width, partial(_rich_table, console)) for run in _trimmed(line))
    segments = [Segment(text, Style.parse(style) if style else None) for text, style in runs]
    console.print(Segments(segments), crop=False, end="")


def _trimmed(line: list[Run]) -> list[Run]:
    """Return the line without the spaces at its end, and with its line break."""
    while line and not line[-1][0].strip():
        line.pop()
    return [*line[:-1], *((text.rstrip(), style) for text, style in line[-1:]), ("\n", "")]


def wrap(text: str, width: int) -> list[str]:
    """Break at spaces; inside a word only if it is too long, and then after a dot or the like.

    >>> wrap("streams.electricity.price is 4 %", 21)
    ['streams.electricity.', 'price is 4 %']
    """
    if cell_len(text) <= width:
        return [text]
    lines = [""]
    for word in _WORD.findall(text):
        for piece in [word] if cell_len(word.rstrip()) <= width else _PIECE.findall(word):
            for part in [piece] if cell_len(piece.rstrip()) <= width else chop_cells(piece, width):
                if lines[-1] and cell_len((lines[-1] + part).rstrip()) > width:
                    lines.append("")
                lines[-1] += part
    return [line.rstrip() for line in lines]


def _lines(page: Page, width: int, draw: Callable[[_Grid], Iterator[list[Run]]]) -> Iterator[list[Run]]:
    def prose(text: str, style: str = "") -> Iterator[list[Run]]:
        return ([(line, style)] for line in wrap(printable(text), width) if text)

    for position, block in enumerate(page):
        if position and not (isinstance(block, Paragraph) and isinstance(page[position - 1], Paragraph)):
            yield []
        match block:
            case Heading(text, subtitle):
                yield from (*prose(text, "bold"), *prose(subtitle, "dim"))
            case Paragraph(text, tone):
                yield from prose(text, _STYLES[tone])
            case Bullets(title, items):
                yield from prose(title, "bold")
                for item in items:
                    yield from (
                        [(f"{' ' if at else '-'} {line}", "")]
                        for at, line in enumerate(wrap(printable(item), width - 2))
                    )
            case Verbatim(text):
                yield from ([(printable(line), "")] for line in text.split("\n"))
            case Outline():
                yield from _outline(block, width)
            case Table():
                yield from (*prose(block.title, "bold"), *draw(_grid(block, width)), *prose(block.caption, "dim"))


def _plain(cell: Cell) -> str:
    return cell.drawn() if isinstance(cell, Bar) else printable(cell.text if isinstance(cell, Figure) else cell)


def _grid(table: Table, width: int) -> _Grid:
    texts = [[_plain(cell) for cell in row.cells] for row in table.rows]
    headers = [printable(header) for header in table.headers]
    room = width - len(_GAP) * (len(headers) - 1)
    if table.spare is not None and sum(_column_widths(table, headers, texts, sys.maxsize)) > room:
        return _grid(table.without(table.spare), width)
    widths, cells = _column_widths(table, headers, texts, width), []
    for row, (first, *others) in zip(table.rows, texts, strict=True):
        indent = "  " * row.indent
        cells.append([[indent + part for part in wrap(first, widths[0] - len(indent))], *map(wrap, others, widths[1:])])
    return _Grid(table, widths, list(map(wrap, headers, widths)), cells)


def _plain_table(grid: _Grid) -> Iterator[list[Run]]:
    table, widths = grid.table, grid.widths

    def padded(text: str, column: int) -> str:
        gap, space = _GAP if column and widths[column] else "", " " * (widths[column] - cell_len(text))
        return gap + (text + space if table.align[column] == "<" else space + text)

    if any(table.headers):
        for parts in list(zip_longest(*(lines[::-1] for lines in grid.headers), fillvalue=""))[::-1]:
            yield [("".join(padded(part, column) for column, part in enumerate(parts)), "bold")]
        yield [("─" * len("".join(padded("", column) for column in range(len(widths)))), "dim")]
    for row, cells in zip(table.rows, grid.cells, strict=True):
        for parts in zip_longest(*cells, fillvalue=""):
            yield [(padded(part, column), _STYLES[row.tone]) for column, part in enumerate(parts)]


def _rich_table(console: "Console", grid: _Grid) -> Iterator[list[Run]]:
    """Draw the table with rich, unless it is so long that this would be slow."""
    if len(grid.cells) > _MOST_RICH_ROWS or not grid.cells:
        yield from _plain_table(grid)
        return
    from rich import box, table
    from rich.text import Text

    shown = [at for at, width in enumerate(grid.widths) if width]
    layout = {"box": box.SIMPLE_HEAD, "show_edge": False, "pad_edge": False, "padding": (0, 1, 0, 0)}
    drawn = table.Table(show_header=any(grid.table.headers), border_style="dim", **layout)  # type: ignore[arg-type]
    for at in shown:
        header, is_text = Text("\n".join(grid.headers[at])), grid.table.align[at] == "<"
        drawn.add_column(header, justify="left" if is_text else "right", width=grid.widths[at], no_wrap=True)
    for row, cells in zip(grid.table.rows, grid.cells, strict=True):
        texts = [
            Text.assemble(*_bar(cell)) if isinstance(cell, Bar) else Text("\n".join(lines), _STYLES[row.tone])
            for cell, lines in zip(row.cells, cells, strict=True)
        ]
        drawn.add_row(*(texts[at] for at in shown))
    options = console.options.update(width=sum(grid.widths) + len(_GAP) * len(grid.widths))
    for line in console.render_lines(drawn, options, pad=False):
        yield [(segment.text, str(segment.style or "")) for segment in line]


def _column_widths(table: Table, headers: list[str], texts: list[list[str]], width: int) -> list[int]:
    """Wrap headings, then prose, then paths, until the table fits. Numbers are never wrapped."""
    columns = [[row[at] for row in texts] for at in range(len(headers))]
    columns[0] = ["  " * row.indent + text for row, text in zip(table.rows, columns[0], strict=True)]
    needed = [max(map(cell_len, column), default=0) for column in columns]
    widths = [max(need, cell_len(header)) for need, header in zip(needed, headers, strict=True)]
    room = width - len(_GAP) * (sum(map(bool, widths[1:])))
    if sum(widths) <= room:
        return widths
    is_text = [
        side == "<" and not any(isinstance(row.cells[at], Bar) for row in table.rows)
        for at, side in enumerate(table.align)
    ]
    longest_word = [max((cell_len(word) for text in column for word in text.split()), default=0) for column in columns]
    heading_word = [max(map(cell_len, header.split()), default=0) for header in headers]
    at_words = [
        max(min(need, max(word, _NARROWEST_TEXT)) if text else need, head)
        for need, word, head, text in zip(needed, longest_word, heading_word, is_text, strict=True)
    ]
    inside_words = [min(need, _NARROWEST_TEXT) if text else need for need, text in zip(needed, is_text, strict=True)]
    widths = [min(size, room) if text else size for size, text in zip(widths, is_text, strict=True)]
    for floors in (
        at_words,
        [max(floor, min(head, _NARROWEST_TEXT)) for floor, head in zip(inside_words, heading_word, strict=True)],
    ):
        while sum(widths) > room and (slack := [at for at, size in enumerate(widths) if size > floors[at]]):
            widths[max(slack, key=widths.__getitem__)] -= 1
    return widths


def _bar(bar: Bar) -> list[Run]:
    return [(symbol, _BAR_STYLES[kind] if symbol != " " else "") for symbol, kind in bar.cells()]


def _outline(outline: Outline, width: int) -> Iterator[list[Run]]:
    for branch, following in zip(outline.branches, [*outline.branches[1:], None], strict=True):
        guide = branch.guide[-_DEEPEST_GUIDE:]
        trunk = "".join("│ " if more else "  " for more in guide)
        fork = trunk[:-2] + ("├ " if guide[-1] else "└ ") if guide else ""
        below = trunk + ("│ " if following and len(following.guide) > len(branch.guide) else "  ")
        for at, part in enumerate([branch.text, *branch.details]):
            for row, line in enumerate(wrap(printable(part), max(20, width - len(below) - 2))):
                yield [(f"{below}  " if row else below if at else fork, "dim"), (line, "" if at else "bold")]

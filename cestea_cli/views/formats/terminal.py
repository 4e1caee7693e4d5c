"""A page in the terminal, or as plain text in a pipe.

rich does the colours and measures the text. Columns are laid out here, since its tables cut paths in mid-word
and would take a tenth of a whole run.
"""

import os
import re
import sys
from collections.abc import Iterator
from itertools import zip_longest
from typing import IO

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

Run = tuple[str, str]
"""Some text and its style."""

_STYLES = {"": "", "strong": "bold", "faint": "dim", "bad": "red"}
_BAR_STYLES = {"plain": "blue", "rise": "red", "fall": "cyan", "mark": "bold"}
_PLAIN_WIDTH, _WIDEST, _NARROWEST_TEXT = 80, 120, 12
_DEEPEST_GUIDE = 12
_ASKING_FOR_COLOR = {"FORCE_COLOR", "TTY_COMPATIBLE"}
_GAP = "  "
_WORD = re.compile(r"[^ ]+(?: %[^ ]*)? *")
_PIECE = re.compile(r"[^._/:^]+[._/:^]*|[._/:^]+")


def write_page(page: Page, stream: IO[str]) -> None:
    follows_terminal = stream is sys.stdout and (stream.isatty() or "COLUMNS" in os.environ)
    if follows_terminal or stream.isatty() or os.environ.keys() & _ASKING_FOR_COLOR:
        _write_styled(page, stream, follows_terminal)
    else:
        # Plain text needs no console, whose import is a tenth of a whole run.
        stream.writelines("".join(text for text, _ in _trimmed(line)) for line in _lines(page, _PLAIN_WIDTH))


def _write_styled(page: Page, stream: IO[str], follows_terminal: bool) -> None:
    from rich.console import Console
    from rich.segment import Segment, Segments
    from rich.style import Style

    console = Console(file=stream, color_system=None if os.environ.get("NO_COLOR") else "auto")
    width = min(max(console.width, 40), _WIDEST) if follows_terminal else _PLAIN_WIDTH
    runs = (run for line in _lines(page, width) for run in _trimmed(line))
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


def _lines(page: Page, width: int) -> Iterator[list[Run]]:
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
                yield from (*prose(block.title, "bold"), *_table(block, width), *prose(block.caption, "dim"))


def _plain(cell: Cell) -> str:
    return cell.drawn() if isinstance(cell, Bar) else printable(cell.text if isinstance(cell, Figure) else cell)


def _table(table: Table, width: int) -> Iterator[list[Run]]:
    texts = [[_plain(cell) for cell in row.cells] for row in table.rows]
    headers = [printable(header) for header in table.headers]
    room = width - len(_GAP) * (len(headers) - 1)
    if table.spare is not None and sum(_column_widths(table, headers, texts, sys.maxsize)) > room:
        yield from _table(table.without(table.spare), width)
        return
    widths = _column_widths(table, headers, texts, width)

    def padded(text: str, column: int) -> str:
        gap, space = _GAP if column and widths[column] else "", " " * (widths[column] - cell_len(text))
        return gap + (text + space if table.align[column] == "<" else space + text)

    if any(headers):
        stacked = [wrap(header, room)[::-1] for header, room in zip(headers, widths, strict=True)]
        for parts in list(zip_longest(*stacked, fillvalue=""))[::-1]:
            yield [("".join(padded(part, column) for column, part in enumerate(parts)), "bold")]
        yield [("─" * len("".join(padded("", column) for column in range(len(widths)))), "dim")]
    for row, cells in zip(table.rows, texts, strict=True):
        indent = "  " * row.indent
        stacked = [[indent + part for part in wrap(cells[0], widths[0] - len(indent))]]
        stacked += [wrap(text, room) for text, room in zip(cells[1:], widths[1:], strict=True)]
        for parts in zip_longest(*stacked, fillvalue=""):
            line: list[Run] = []
            for column, (part, cell) in enumerate(zip(parts, row.cells, strict=True)):
                line += (
                    [(_GAP, ""), *_bar(cell)]
                    if isinstance(cell, Bar) and part
                    else [(padded(part, column), _STYLES[row.tone])]
                )
            yield line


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

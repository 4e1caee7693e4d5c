"""A page in the terminal, or as plain text in a pipe."""

import os
import sys
import textwrap
from typing import IO

from rich import box
from rich.cells import cell_len
from rich.console import Console
from rich.padding import Padding
from rich.table import Table as RichTable
from rich.text import Text

from cestea_cli.views.page import (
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

_STYLES = {"": "", "strong": "bold", "faint": "dim", "good": "green", "bad": "red"}
_BAR_STYLES = {"plain": "blue", "rise": "red", "fall": "cyan", "mark": "bold"}
_WIDEST = 120
_DEEPEST_GUIDE = 12


def console_for(stream: IO[str]) -> Console:
    console = Console(file=stream, markup=False, highlight=False, emoji=False)
    if "NO_COLOR" in os.environ:
        console = Console(file=stream, markup=False, highlight=False, emoji=False, color_system=None)
    is_piped = not stream.isatty() and "COLUMNS" not in os.environ
    console.width = 80 if is_piped or stream not in (sys.stdout, sys.stderr) else min(max(console.width, 40), _WIDEST)
    return console


def write_page(page: Page, stream: IO[str]) -> None:
    console = console_for(stream)
    width = console.width
    with console.capture() as captured:
        for position, block in enumerate(page):
            if position and not (isinstance(block, Paragraph) and isinstance(page[position - 1], Paragraph)):
                console.print()
            match block:
                case Heading(text, subtitle):
                    console.print(
                        Text(printable(text), "bold"), *[Text(printable(subtitle), "dim")] * bool(subtitle), sep="\n"
                    )
                case Paragraph(text, tone):
                    console.print(Text(printable(text), _STYLES[tone]))
                case Bullets(title, items):
                    console.print(Text(title, "bold"))
                    lines = (
                        textwrap.fill(printable(item), width, initial_indent="- ", subsequent_indent="  ")
                        for item in items
                    )
                    console.print("\n".join(lines), soft_wrap=True)
                case Verbatim(text):
                    console.print("\n".join(map(printable, text.split("\n"))), soft_wrap=True)
                case Outline():
                    console.print(_outline(block, width), soft_wrap=True)
                case Table():
                    _print_table(console, block)
    stream.write("".join(line.rstrip() + "\n" for line in captured.get().splitlines()))


def _print_table(console: Console, table: Table) -> None:
    rows = [[_text(cell) for cell in row.cells] for row in table.rows]
    for cells, row in zip(rows, table.rows, strict=True):
        cells[0].pad_left(2 * row.indent)
    headers = [printable(header) for header in table.headers]
    natural = [max(1, cell_len(header), *(cells[at].cell_len for cells in rows)) for at, header in enumerate(headers)]
    widths = _fit(table, natural, console.width - 2 * (len(headers) - 1))
    drawn = RichTable(
        box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, padding=(0, 0, 0, 1), show_header=any(headers)
    )
    for header, side, width in zip(headers, table.align, widths, strict=True):
        drawn.add_column(Text(header), justify="left" if side == "<" else "right", width=width, overflow="fold")
    for cells, row in zip(rows, table.rows, strict=True):
        wraps = row.indent and cells[0].cell_len > widths[0]
        first = Padding(cells[0][2 * row.indent :], (0, 0, 0, 2 * row.indent)) if wraps else cells[0]
        drawn.add_row(first, *cells[1:], style=_STYLES[row.tone])
    if table.title:
        console.print(Text(printable(table.title), "bold"))
    usual = console.width
    # A number is never cut: a table that cannot fit runs wide.
    console.width = max(usual, sum(widths) + 2 * len(widths))
    console.print(drawn)
    console.width = usual
    if table.caption:
        console.print(Text(printable(table.caption), "dim"))


def _fit(table: Table, natural: list[int], room: int) -> list[int]:
    """Narrow the widest text columns until the table fits."""
    widths = list(natural)
    flexible = [
        at
        for at, side in enumerate(table.align)
        if side == "<" and not any(isinstance(row.cells[at], Bar) for row in table.rows)
    ]
    for at in flexible:
        widths[at] = min(widths[at], room)
    while sum(widths) > room and flexible and widths[widest := max(flexible, key=widths.__getitem__)] > 14:
        widths[widest] -= 1
    return widths


def _text(cell: Cell) -> Text:
    if not isinstance(cell, Bar):
        return Text(printable(cell.text if isinstance(cell, Figure) else cell))
    text = Text(cell.drawn())
    for start, end, kind in cell.segments:
        first = min(cell.width - 1, max(0, round(start * cell.width)))
        text.stylize(_BAR_STYLES[kind], first, max(first + 1, round(end * cell.width)))
    return text


def _outline(outline: Outline, width: int) -> Text:
    text = Text()
    for branch, following in zip(outline.branches, [*outline.branches[1:], None], strict=True):
        guide = branch.guide[-_DEEPEST_GUIDE:]
        trunk = "".join("│ " if more else "  " for more in guide)
        fork = trunk[:-2] + ("├ " if guide[-1] else "└ ") if guide else ""
        below = trunk + ("│ " if following and len(following.guide) > len(branch.guide) else "  ")
        for at, part in enumerate([branch.text, *branch.details]):
            for row, line in enumerate(
                textwrap.wrap(printable(part), max(20, width - len(below) - 2), break_on_hyphens=False)
            ):
                text.append((below + "  " * bool(row)) if at or row else fork, "dim")
                text.append(line + "\n", "" if at or row else "bold")
    text.rstrip()
    return text

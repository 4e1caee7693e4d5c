"""What a view shows, in any format: headings, paragraphs, tables and outlines."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from typing import Any, Literal, NamedTuple

Tone = Literal["", "strong", "faint", "bad"]
_CONTROL = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")


class Figure(NamedTuple):
    """A number as text, and the ledger line that it comes from."""

    text: str
    line: str


class Segment(NamedTuple):
    """Part of a bar, from 0 to 1. A fall is drawn lighter than a rise, so that colour is never needed."""

    start: float
    end: float
    kind: Literal["plain", "rise", "fall", "mark"] = "plain"


class Bar(NamedTuple):
    segments: tuple[Segment, ...]
    width: int = 12

    def cells(self) -> list[tuple[str, str]]:
        """Return each character, with the kind of segment that it belongs to."""
        cells = [(" ", "plain")] * self.width
        for start, end, kind in self.segments:
            first = min(self.width - 1, max(0, round(start * self.width)))
            length = min(self.width, round(end * self.width)) - first
            if kind == "mark":
                cells[first] = "◆", kind
            elif length > 0:
                cells[first : first + length] = [("░" if kind == "fall" else "█", kind)] * length
            elif end > start and cells[first][0] == " ":
                cells[first] = "▏", kind
        return cells

    def drawn(self) -> str:
        return "".join(symbol for symbol, _ in self.cells())


Cell = str | Figure | Bar


class Row(NamedTuple):
    cells: list[Cell]
    tone: Tone = ""
    indent: int = 0


@dataclass
class Table:
    """`align` has one sign per column: < for text, > for numbers. A narrow terminal drops the `spare` column."""

    title: str
    headers: list[str]
    align: str
    rows: list[Row] = field(default_factory=list)
    caption: str = ""
    spare: int | None = None

    def add(self, *cells: Cell, tone: Tone = "", indent: int = 0) -> None:
        self.rows.append(Row([*cells, *[""] * (len(self.headers) - len(cells))], tone, indent))

    def without(self, *columns: int) -> "Table":
        kept = [at for at in range(len(self.headers)) if at not in columns]
        return replace(
            self,
            headers=[self.headers[at] for at in kept],
            align="".join(self.align[at] for at in kept),
            rows=[row._replace(cells=[row.cells[at] for at in kept]) for row in self.rows],
            spare=None,
        )


class Heading(NamedTuple):
    text: str
    subtitle: str = ""


class Paragraph(NamedTuple):
    text: str
    tone: Tone = ""


class Bullets(NamedTuple):
    title: str
    items: list[str]


class Verbatim(NamedTuple):
    text: str


class Branch(NamedTuple):
    """`guide` has one flag per level above: whether more branches follow at that level."""

    guide: tuple[bool, ...]
    text: str
    details: list[str]


class Outline(NamedTuple):
    branches: list[Branch]


Page = list[Heading | Paragraph | Table | Bullets | Verbatim | Outline]


class View(NamedTuple):
    """One result in each of its forms, each made only when it is asked for."""

    page: Callable[[], Page]
    data: Callable[[], Any]
    rows: Callable[[], Iterable[list[Any]]]


def printable(text: str) -> str:
    """Return the text without the characters that would control a terminal or reorder a line."""
    return text if text.isprintable() else _CONTROL.sub(" ", text)

"""A page as Markdown, fit for a pull request."""

import re

from cestea_cli.views.blocks import (
    Bar,
    Bullets,
    Cell,
    Figure,
    Heading,
    Outline,
    Page,
    Paragraph,
    Row,
    Table,
    Verbatim,
    printable,
)

_MARKUP = re.compile(r"[\\`*\[\]|#~$!]|(?<![A-Za-z0-9])_|_(?![A-Za-z0-9])|(?<=\w):(?=//)|(?<=www)\.")
_ENTITIES = str.maketrans({"&": "&amp;", "<": "&lt;", ">": "&gt;", "@": "@&#8203;"})


def escape(text: str) -> str:
    return _MARKUP.sub(r"\\\g<0>", printable(text)).translate(_ENTITIES)


def as_markdown(page: Page) -> str:
    blocks = []
    for block in page:
        match block:
            case Heading(text, subtitle):
                blocks += [f"## {escape(text)}", escape(subtitle)]
            case Paragraph(text, tone):
                blocks.append(f"**{escape(text)}**" if tone in ("strong", "bad") else escape(text))
            case Bullets(title, items):
                blocks += [f"### {escape(title)}", "\n".join(f"- {escape(item)}" for item in items)]
            case Verbatim(text):
                blocks.append("\n".join(f"    {printable(line)}" for line in text.split("\n")))
            case Outline(branches):
                entries = (
                    "  " * len(b.guide) + "- " + "<br>".join([f"**{escape(b.text)}**", *map(escape, b.details)])
                    for b in branches
                )
                blocks.append("\n".join(entries))
            case Table():
                rule = [":--" if side == "<" else "--:" for side in block.align]
                rows = [list(map(escape, block.headers)), rule, *map(_row, block.rows)]
                title = f"### {escape(block.title)}" if block.title else ""
                blocks += [title, "\n".join(f"| {' | '.join(row)} |" for row in rows), escape(block.caption)]
    return "\n\n".join(filter(None, blocks)) + "\n"


def _row(row: Row) -> list[str]:
    cells = [_cell(cell, row.tone == "strong") for cell in row.cells]
    return ["&emsp;" * row.indent + cells[0], *cells[1:]]


def _cell(cell: Cell, is_strong: bool) -> str:
    if isinstance(cell, Bar):
        return f"`{cell.drawn().replace(' ', '·')}`"
    text = escape(cell.text if isinstance(cell, Figure) else cell).strip()
    return f"**{text}**" if is_strong and text else text

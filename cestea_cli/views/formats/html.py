"""A page as a fragment of HTML, which takes its style from the notebook that shows it."""

from html import escape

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

_TONES = {"": "", "strong": "font-weight:bold;", "faint": "opacity:.7;", "bad": "color:#D55E00;"}
_SIDES = {"<": "text-align:left;", ">": "text-align:right;"}


def as_html(page: Page) -> str:
    parts = []
    for block in page:
        match block:
            case Heading(text, subtitle):
                parts += [_tag("h4", text), _tag("p", subtitle, _TONES["faint"])]
            case Paragraph(text, tone):
                parts.append(_tag("p", text, _TONES[tone]))
            case Bullets(title, items):
                parts += [_tag("p", title, _TONES["strong"]), "<ul>", *(_tag("li", item) for item in items), "</ul>"]
            case Verbatim(text):
                parts += ["<pre>", *(escape(printable(line)) for line in text.split("\n")), "</pre>"]
            case Outline(branches):
                for branch in branches:
                    indent = f"margin-left:{1.5 * len(branch.guide)}em;"
                    parts.append(_tag("div", branch.text, indent + _TONES["strong"]))
                    parts += [_tag("div", detail, indent + "padding-left:.75em;") for detail in branch.details]
            case Table():
                parts += [
                    _tag("p", block.title, _TONES["strong"]),
                    _table(block),
                    _tag("p", block.caption, _TONES["faint"]),
                ]
    # The classes keep a notebook from reading the text between two dollar signs as mathematics.
    return "\n".join(['<div class="tex2jax_ignore mathjax_ignore">', *filter(None, parts), "</div>"])


def _tag(name: str, text: str, style: str = "") -> str:
    is_cell = name in ("th", "td")
    return f'<{name} style="{style}">{escape(printable(text))}</{name}>' if text or is_cell else ""


def _table(table: Table) -> str:
    cells = (_tag("th", header, _SIDES[side]) for header, side in zip(table.headers, table.align, strict=True))
    head = f"<thead><tr>{''.join(cells)}</tr></thead>" if any(table.headers) else ""
    return f"<table>{head}<tbody>{''.join(_row(row, table.align) for row in table.rows)}</tbody></table>"


def _row(row: Row, align: str) -> str:
    styles = [_SIDES[side] + _TONES[row.tone] for side in align]
    styles[0] += f"padding-left:{0.5 + row.indent}em;"
    return f"<tr>{''.join(map(_cell, row.cells, styles))}</tr>"


def _cell(cell: Cell, style: str) -> str:
    if isinstance(cell, Bar):
        return _tag("td", cell.drawn(), "white-space:pre;font-family:monospace;color:#0072B2;")
    return _tag("td", cell.text if isinstance(cell, Figure) else cell, style)

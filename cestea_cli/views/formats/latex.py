"""A page as LaTeX to \\input into a paper. It needs no package, and uses the rules of booktabs if that is loaded."""

import re
import textwrap
import unicodedata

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

_SYMBOLS = {
    **{sign: f"\\{sign}" for sign in "&%$#_{}"},
    # After \\ or \item, LaTeX would take these as options.
    **{sign: f"{{{sign}}}" for sign in "[]*"},
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "`": r"\textasciigrave{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    '"': r"\texttt{\char34}",
    "–": "--",
    "—": "---",
    "‘": "`",
    "’": "'",
    "“": "``",
    "”": "''",
    "…": r"\ldots{}",
    "\xa0": "~",
    "§": r"\S{}",
    "€": r"\texteuro{}",
    "£": r"\pounds{}",
    "ß": r"\ss{}",
    "ø": r"\o{}",
    "Ø": r"\O{}",
    "æ": r"\ae{}",
    "ł": r"\l{}",
    "−": "$-$",
    "×": r"$\times$",
    "±": r"$\pm$",
    "·": r"$\cdot$",
    "°": r"$^\circ$",
    "→": r"$\rightarrow$",
    "≤": r"$\leq$",
    "≥": r"$\geq$",
    "≈": r"$\approx$",
    "√": r"$\surd$",
    "∞": r"$\infty$",
    "µ": r"$\mu$",
    **{sign: f"$_{digit}$" for digit, sign in enumerate("₀₁₂₃₄₅₆₇₈₉")},
    **{sign: f"$^{digit}$" for digit, sign in enumerate("⁰¹²³⁴⁵⁶⁷⁸⁹")},
    **{
        letter: f"$\\{unicodedata.name(letter).split()[-1].lower().replace('lamda', 'lambda')}$"
        for letter in "αβγδεζηθκλμνξπρστφχψω"
    },
    **{letter: f"$\\{unicodedata.name(letter).split()[-1].capitalize()}$" for letter in "ΓΔΘΠΣΦΨΩ"},
}
_ACCENTS = dict(
    zip("\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327", "`'^~=u.\"rHvc", strict=True)
)
_RULES = r"\providecommand{\toprule}{\hline}\providecommand{\midrule}{\hline}\providecommand{\bottomrule}{\hline}"
OTHER_CHARACTERS = r"\providecommand{\unicodechar}[2]{\ifdefined\Umathcode#2\else(U+#1)\fi}"
"""pdfLaTeX stops at a character that it does not know, so it gets the code point. XeLaTeX and LuaLaTeX get the text."""

# In characters of the tables' font, for the text width of the article class.
_WIDTH, _COLUMN_GAP, _NARROWEST_TEXT, _WIDEST_HEADING = 80, 3, 16, 12
_EM_PER_CHARACTER = 0.5
_MOST_ROWS, _MOST_WAITING_FLOATS = 42, 10
_NEGATIVE = re.compile(r"(?<![\w-])-(?=\d)")


def escape(text: str) -> str:
    r"""Return LaTeX that prints the text.

    >>> print(escape("R&D of Böhm: -5 % CO₂"))
    R\&D of B{\"{o}}hm: $-$5 \% CO$_2$
    """
    signed = _NEGATIVE.sub("−", unicodedata.normalize("NFC", printable(text)))
    # Braces keep two hyphens from becoming a dash.
    return "{}".join("".join(map(_character, part)) for part in re.split("(?<=-)(?=-)", signed))


def _character(character: str) -> str:
    if character in _SYMBOLS or character.isascii():
        return _SYMBOLS.get(character, character)
    decomposed = unicodedata.normalize("NFD", character)
    letter, accent = decomposed[0], decomposed[1:]
    if letter.isascii() and letter.isalpha() and accent in _ACCENTS:
        return f"{{\\{_ACCENTS[accent]}{{{letter}}}}}"
    return f"\\unicodechar{{{ord(character):04X}}}{{{character}}}"


def as_latex(page: Page) -> str:
    blocks, floats = [], 0
    for block in page:
        match block:
            case Heading(text, subtitle):
                blocks += [f"\\subsection*{{{_breakable(escape(text))}}}", escape(subtitle)]
            case Paragraph(text, _):
                blocks.append(_breakable(escape(text)))
            case Bullets(title, items) if items:
                blocks += [f"\\noindent\\textbf{{{escape(title)}}}" if title else "", _itemize(items)]
            case Verbatim(text):
                lines = (escape(line).replace(" ", "~") for line in text.split("\n"))
                blocks.append(
                    "\n".join([r"{\ttfamily\small", *(f"\\noindent\\mbox{{{line}}}\\par" for line in lines), "}"])
                )
            case Outline(branches):
                for guide, text, details in branches:
                    texts = (f"\\textbf{{{escape(text)}}}", *map(escape, details))
                    indent = f"\\raggedright\\leftskip={min(len(guide), 12)}em "
                    blocks.append("{" + indent + "\\newline\n".join(texts) + "\\par}")
            case Table() if block.rows:
                for part in _parts(block):
                    floats += 1
                    blocks += [_float(part), r"\clearpage" if floats % _MOST_WAITING_FLOATS == 0 else ""]
    body = "\n\n".join(filter(None, blocks))
    macros = [_RULES if floats else "", OTHER_CHARACTERS if r"\unicodechar" in body else ""]
    return "\n".join(filter(None, [*macros, body])) + "\n"


def _breakable(latex: str) -> str:
    """Allow line breaks inside paths, which have no spaces."""
    return re.sub(r"(?<=\w)([./]|\\_)(?=[a-z]{3})", r"\1\\allowbreak{}", latex)


def _itemize(items: list[str]) -> str:
    return "\n".join([r"\begin{itemize}", *(f"\\item {_breakable(escape(item))}" for item in items), r"\end{itemize}"])


def _text(cell: Cell) -> str:
    return "" if isinstance(cell, Bar) else cell.text if isinstance(cell, Figure) else cell


def _natural_widths(table: Table) -> list[int]:
    widths = []
    for at, header in enumerate(table.headers):
        cells = [len(_text(row.cells[at])) + (0 if at else 2 * row.indent) for row in table.rows]
        widths.append(max(*cells, *map(len, _heading_lines(header)), 1))
    return widths


def _heading_lines(header: str) -> list[str]:
    return textwrap.wrap(header, _WIDEST_HEADING, break_long_words=False, break_on_hyphens=False)


def _widths(table: Table) -> list[int]:
    """Return the columns' widths, with the columns of text narrowed until the table fits, if it can."""
    widths, texts = _natural_widths(table), [at for at, side in enumerate(table.align) if side == "<"]
    while _total(widths) > _WIDTH and texts and widths[widest := max(texts, key=widths.__getitem__)] > _NARROWEST_TEXT:
        widths[widest] = min(widths[widest] - 1, _WIDTH)
    return widths


def _total(widths: list[int]) -> int:
    return sum(widths) + _COLUMN_GAP * len(widths)


def _parts(table: Table) -> list[Table]:
    """Split the table into parts that each fit on a page. Every part has the first column, and none has bars."""
    if table.spare is not None and _total(_natural_widths(table)) > _WIDTH:
        table = table.without(table.spare)
    columns = range(len(table.headers))
    table = table.without(*(at for at in columns[1:] if not any(_text(row.cells[at]) for row in table.rows)))
    widths, groups = _widths(table), [[0]]
    for at in range(1, len(widths)):
        if len(groups[-1]) > 1 and _total([widths[column] for column in (*groups[-1], at)]) > _WIDTH:
            groups.append([0])
        groups[-1].append(at)
    parts: list[Table] = []
    for group in groups:
        narrow = table.without(*(at for at in range(len(widths)) if at not in group))
        room, widths_here = 0, _widths(narrow)
        for row in narrow.rows:
            height = max(-(-len(_text(cell)) // width) for cell, width in zip(row.cells, widths_here, strict=True))
            if height > room or room <= 0:
                title = f"{table.title} (continued)".strip() if parts else table.title
                parts.append(Table(title, narrow.headers, narrow.align))
                room = _MOST_ROWS
            parts[-1].rows.append(row)
            room -= max(height, 1)
    parts[-1].caption = table.caption
    return parts


def _float(table: Table) -> str:
    columns = [
        "r" if side == ">" else "l" if width == natural else f"p{{{width * _EM_PER_CHARACTER:g}em}}"
        for side, width, natural in zip(table.align, _widths(table), _natural_widths(table), strict=True)
    ]
    headers = " & ".join(map(_header, table.headers, table.align))
    lines = [
        r"\begin{table}[htbp]",
        r"\centering\footnotesize",
        f"\\caption{{{escape(table.title)}}}" if table.title else "",
        f"\\begin{{tabular}}{{{''.join(columns)}}}",
        r"\toprule",
        f"{headers} \\\\\n\\midrule" if any(table.headers) else "",
        *(_row(row, columns) for row in table.rows),
        r"\bottomrule",
        r"\end{tabular}",
        f"\\par\\smallskip{{\\footnotesize {escape(table.caption)}\\par}}" if table.caption else "",
        r"\end{table}",
    ]
    return "\n".join(filter(None, lines))


def _header(header: str, side: str) -> str:
    lines = list(map(escape, _heading_lines(header)))
    stacked = "\\\\".join(lines)
    return f"\\shortstack[{'r' if side == '>' else 'l'}]{{{stacked}}}" if len(lines) > 1 else stacked


def _row(row: Row, columns: list[str]) -> str:
    cells = [escape(_text(cell)) for cell in row.cells]
    cells = [f"\\textbf{{{cell}}}" if cell and row.tone == "strong" else cell for cell in cells]
    if row.indent:
        cells[0] = (
            f"\\leftskip={row.indent:d}em " if columns[0].startswith("p") else f"\\hspace*{{{row.indent:d}em}}"
        ) + cells[0]
    pairs = zip(cells, columns, strict=True)
    cells = [f"\\raggedright {_breakable(cell)}" if column.startswith("p") else cell for cell, column in pairs]
    return " & ".join(cells) + (r" \tabularnewline" if columns[-1].startswith("p") else r" \\")

"""Finding the table in a download, and what the text around it says about its unit, rating and site."""

import re
from dataclasses import replace
from itertools import compress

from cestea_cli.diagnostics import BadValueError, Place, input_error, suggest
from cestea_cli.plant.profiles.timestamps import DATE, NUMBER_CELL
from cestea_cli.tables.cells import Column, Grid, Row, Table
from cestea_cli.tables.headers import find_column, split_heading, unbracketed
from cestea_cli.tables.total_rows import has_word_for_total
from cestea_cli.units.currencies import CURRENCIES
from cestea_cli.units.numbers import headed
from cestea_cli.units.qualifiers import unqualified
from cestea_cli.units.quantity import unit_or_none

_HOUR_HEADING = re.compile(r"(?:h|he|hr|hour)?[ _]?(\d\d?)(?::00)*(?: ?- ?\d\d?(?::00)?)?", re.IGNORECASE)
_UNIT_CELL = re.compile(r".*[\[(].*[\])]|\W*|\S*(?:W|/)\S*|[A-Z]{3}|°?[A-Za-z]|p\.?u\.?|units?")
_ENERGY = r"[kMG]Wh"
_MONEY = rf"{'|'.join(sorted(CURRENCIES))}|Euro|[€$£]|ct|cents?|[øö]re"
_PRICE = re.compile(rf"(?<![a-z])({_MONEY})[ _]?(?:/|per|pro)?[ _]?({_ENERGY})", re.IGNORECASE)
_EMISSIONS = re.compile(rf"(?<![a-z])(k?g|t|lb)s?[ _]?(?:CO[2₂][-_ ]?(?:eq?)?)?[ _]?(?:/|per)[ _]?({_ENERGY})", re.I)
_CURRENCY = re.compile(r"(?<![A-Z])(?:EUR|USD|GBP|CHF|DKK|NOK|SEK|PLN)(?![A-Z])|[€$£]")
_WEATHER = re.compile(r"k?Wh?/m\^?[2²]|m/s|km/h|°C")
_POWER = re.compile(
    r"(?:(?<![a-z])(?i:([kMG]Wh?))|(?<=[a-z])([MG]Wh?)|(?:^|(?<=[\[(_]))(Wh?))(?:_?(?:el?|ac|dc|AC|DC))?"
    r"(?: ?(?:/|_?per_?) ?(?i:(h)|([kMG]?W)p?))?(?![A-Za-z])"
)
_PERCENT = re.compile(r"%|percent|prozent|(?<![a-z])pct(?![a-z])", re.IGNORECASE)
_RATINGS = (
    r"Nominal power of the PV system.*\(kWp\):\W*([\d.]+)",  # PVGIS
    r"Renewables\.ninja(?s:.*)capacity\W+([\d.]+)",
    r"DC System Size \(kW\)\W*([\d.]+)",  # PVWatts
)


def find_table(grid: Grid) -> Table | None:
    """Return the rows that have a date, or else a number, in the column where the middle of the file has one."""
    if grid and grid[0].sheet.delimiter == "," and _is_split_at_decimal_commas(grid):
        grid = [Row(row.sheet, row.line, [",".join(row.texts)]) for row in grid]
    middle = grid[len(grid) // 2 :][:60]
    columns = [Column(index, middle[0][index], middle) for index in range(max(map(len, middle), default=0))]
    anchors = ((each.index, pattern) for pattern in (DATE, NUMBER_CELL) for each in columns if each.holds(pattern))
    if (found := next(anchors, None)) is None:
        return None
    (anchor, pattern), usual = found, middle[0]
    fits = [bool(pattern.match(row.text(anchor))) for row in grid]
    if not (body := _body(grid, fits, anchor, usual)):
        return None
    above = [row for row in grid[: body.start] if not (_is_summary(row, usual) and any(map(NUMBER_CELL.match, row)))]
    header = _header_rows(above, anchor, len(grid[body.start]))
    # Downloads that were joined repeat their header, and some have a total for each month.
    repeats = [row.texts for row in header]
    rows = [grid[at] for at in body if fits[at] or not (grid[at].texts in repeats or _is_summary(grid[at], usual))]
    width = max(map(len, header or rows[:1]))
    for row in (row for row in rows if len(row) > width and any(row.texts[width:])):
        message = f"this row has {len(row)} cells, but the table has {width} columns"
        fix = "give every column a heading; if a decimal comma split a number, save the file with semicolons"
        raise input_error("profile", message, fix, Place(row.sheet.file, row.line))
    remarks = "\n".join(", ".join(row) for row in (*above[: len(above) - len(header)], *grid[body.stop :]))
    names, units = [*header, *[Row(usual.sheet, rows[0].line, ())] * 2][:2]
    headings = [names[at].with_text(headed(names[at], units[at].strip("[]"))) for at in range(width)]
    return Table(Row.of(headings), rows, remarks=remarks)


def _is_split_at_decimal_commas(grid: Grid) -> bool:
    """Return whether the file is a single column, whose commas belong to its numbers."""
    rows = grid[1:200]
    are_halves = all(re.fullmatch(r"-?[\d.]+(,\d+)?", ",".join(row.texts)) for row in rows)
    return bool(rows) and len(grid[0]) == 1 and are_halves and len({row.text(0) for row in rows}) < len(rows)


def _body(grid: Grid, fits: list[bool], anchor: int, usual: Row) -> range:
    numbers = [index for index, cell in enumerate(usual) if index != anchor and NUMBER_CELL.match(cell)]

    def is_row(row: Row) -> bool:
        """Return whether a row belongs to the table although its stamp is damaged, so that it is reported."""
        has_numbers = bool(numbers) and all(NUMBER_CELL.match(row[index]) for index in numbers)
        return len(row) == len(usual) and has_numbers and row[anchor][:1].isdigit()

    first = next((at for at in range(len(grid)) if all(fits[at : at + 3])), len(grid))
    end = len(grid) - [*fits[::-1], True].index(True)
    while first and is_row(grid[first - 1]):
        first -= 1
    while end < len(grid) and is_row(grid[end]):
        end += 1
    while end > first and _is_summary(grid[end - 1], usual):
        end -= 1
    while first < end and _is_summary(grid[first], usual):
        first += 1
    return range(first, end)


def _is_summary(row: Row, usual: Row) -> bool:
    """Return whether a row has a word such as Total or Mean where the usual row has no text."""
    return any(has_word_for_total(cell) and not usual[cell.column][:1].isalpha() for cell in row.filled)


def _header_rows(above: Grid, anchor: int, width: int) -> Grid:
    """Return the row above the numbers, and the row above that if the lower one only adds units."""
    if not above or 2 * len(above[-1]) < width:
        return []
    if len(above) > 1 and anchor < len(above[-2]) == len(above[-1]):
        upper, lower = above[-2:]
        is_full = len(upper.filled) >= max(len(lower.filled), min(2, width))
        are_units = all(_UNIT_CELL.fullmatch(cell) for cell in lower if cell.column != anchor or width == 1)
        if is_full and (are_units or (not lower[anchor] and upper[anchor])):
            return above[-2:]
    return above[-1:]


def with_rows_of(table: Table, heading: str, value: str) -> Table:
    """Return the table with only the rows that have a value under a heading."""
    texts = find_column(table, heading, "profile-column").texts
    values = dict.fromkeys(texts)
    if not (kept := {text for text in values if text.casefold().split() == value.casefold().split()}):
        raise BadValueError("profile-column", f"no row has '{value}' under '{heading}'", suggest(value, values))
    return replace(table, rows=list(compress(table.rows, (text in kept for text in texts))))


def with_row_for_each_hour(table: Table) -> Table:
    """Unroll a table that has a row for each day and a column for each hour. Any other table is unchanged."""
    hours = {each.index: str(int(match[1])) for each in table.columns if (match := _HOUR_HEADING.fullmatch(each.name))}
    if len(hours) != 24 or len(table.rows) >= 8760:
        return table
    first = table.columns[min(hours)]
    rows = [
        Row(row.sheet, row.line, [*row.cells[: first.index], hour, row[index]])
        for row in table.rows
        for index, hour in hours.items()
    ]
    headings = map(first.heading.with_text, ("hour", "value" + first.heading.removeprefix(first.name)))
    return replace(table, header=Row.of([*table.header.cells[: first.index], *headings]), rows=rows)


def stated_unit(column: Column, remarks: str) -> str:
    """Return the unit in a column's heading, or in a remark such as `P: PV system power (W)` or `electricity in kW`."""
    name = f"(?:{re.escape(column.heading)}|{re.escape(column.name)})"
    about = re.findall(rf"^{name}: .*(\(.*\))\W*$|\b{name} in ([^,\s]+)", remarks, re.MULTILINE) if column.name else []
    return next(filter(None, map(unit_in, [column.heading, *map("".join, about)])), "")


def units_in_titles(remarks: str) -> set[str]:
    """Return the units that the text around a table states for the whole table, as in `Prices in EUR/MWh`."""
    stated = re.findall(r"(?im)(?:\bin|\bunits?[:,]+|\beinheit[:,]+) +([^,;\s]+)|([\[(][^,]*/[^,]*[\])])", remarks)
    return {unit_in("".join(match).rstrip(".")) for match in stated} - {""}


def unit_in(text: str) -> str:
    """Return the unit that a heading states. The spellings of portals are tried only if the unit parser finds none.

    >>> [unit_in(text) for text in ("DE [€/MWh] Original", "Price [USD_2010/GJ] (RT)", "price_eur_per_gj")]
    ['EUR/MWh', 'USD_2010/GJ', 'EUR/GJ']
    >>> [unit_in(text) for text in ("power_kw", "OnshoreMWh", "AC (W)", "Yield [kWh/kWp]", "cf, %", "Wind 2 MW class")]
    ['kW', 'MWh', 'W', 'kWh/kW', '%', '']
    >>> [unit_in(text) for text in ("Carbon Intensity gCO₂eq/kWh (direct)", "SpotPriceDKK", "G(i) (W/m2)")]
    ['g/kWh', 'DKK', 'W/m2']
    """
    brackets = re.findall(r"[\[(].*?[\])]", text)[::-1]
    spaced = text.replace("_per_", "/").replace(" per ", "/")
    for part in (*map(unbracketed, brackets), split_heading(spaced)[1], spaced):
        # Without a slash or a symbol for energy, it is more likely a market's code, such as FR or RT.
        unit = unit_or_none(part) if re.search(r"/| per |[kMGT](?:Wh?|J)$", part) else None
        if (
            unit
            and unit.dimensions
            and not part[:1].isdigit()
            and (unit.money or "/" not in part or unit.power_of("energy"))
        ):
            return str(unit if "HHV" in str(unit) else unqualified(unit))
    return next(filter(None, map(_portal_unit, [*brackets, text])), "")


def _portal_unit(text: str) -> str:
    # In "Turbine 3 MW", the unit is the turbine's and not the column's.
    text = re.sub(r"\d ?[kMG]Wp?\b", "", text)
    if match := _PRICE.search(text):
        return f"{match[1].upper() if match[1].upper() in CURRENCIES else match[1]}/{_recased(match[2])}"
    if match := _EMISSIONS.search(text):
        return f"{match[1].lower()}/{_recased(match[2])}"
    if match := _CURRENCY.search(text):
        return match[0] + "".join(re.findall(r"^ ?/ ?\w+", text[match.end() :]))
    if match := _WEATHER.search(text):
        return match[0]
    if match := _POWER.search(text):
        return "/".join(map(_recased, filter(None, match.groups())))
    return "%" if _PERCENT.search(text) else ""


def _recased(unit: str) -> str:
    return unit.upper().replace("K", "k").replace("H", "h")


def stated_rating(remarks: str) -> str:
    found = (match[1] for pattern in _RATINGS if (match := re.search(pattern, remarks)))
    return next((f"{number} kW" for number in found), "")


def stated_longitude(remarks: str) -> float | None:
    match = re.search(r"(?i)\blon(?:gitude)?\b(?: ?\(.*?\))?[\s,:=]+(-?\d{1,3}(?:\.\d+)?)[°, ]*([EW]\b)?", remarks)
    return float(match[1]) * (-1 if match[2] in ("W", "w") else 1) if match else None

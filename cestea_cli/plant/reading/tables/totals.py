"""Telling totals and subtotals from entries: by their wording, and by being the sum of their neighbours."""

import re
from bisect import bisect_left
from contextlib import suppress
from enum import IntEnum
from typing import Literal, NamedTuple

from cestea_cli.diagnostics import BadValueError, InputError
from cestea_cli.plant.reading.tables.cells import cell_in
from cestea_cli.plant.reading.tables.layouts import is_bare_number
from cestea_cli.plant.reading.tables.records import Record
from cestea_cli.units.quantity import parse_quantity

_TOTAL = re.compile(
    r"(sub|sous|grand)?tota(l|ls|le|li|les|ux|al|lt)|(sub|teil|zwischen|end|netto|brutto)?(sum|sums|summe|summen|summa)"
    r"|\w*summe|(ins)?gesamt\w*|(teil|zwischen|end)?ergebnis|übertrag|somme|somma|suma|soma|razem|celkem|yhteensä|toplam"
    r"|overall|altogether|t?pec|tec|tic|tdc|fci|tci|tpc|capex|isbl|osbl|σ|∑|итого|всего|\w*[合小总總][计計]"
)
_GENERAL = re.compile(
    r"\d+|[a-z]\d*|sub|grand|of|all|the|for|and|net|gross|incl|excl|bare|module|main|major|direct|fixed|whole|entire"
    r"|equipments?|costs?|prices?|purchased?|installed|capital|investment|areas?|sections?|plant|project|process|items?"
    r"|usd|eur|fob|der|aller?|und|netto|bereich|abschnitt|teilanlage|anlagen?|(haupt)?apparate|ausrüstung|\w*kosten"
    r"|investition|général|general"
)
_APPARATUS = re.compile(
    r"pump|drum|tank|vessel|column|tower|react|compress|exchanger|heater|cooler|condens|boiler|turbine|blower|filter"
    r"|mixer|dryer|mill|furnace|separator|absorber|stripper|electroly|behälter|kolonne|reaktor|verdichter|kompressor"
    r"|tauscher|kühler|kondensator|kessel|gebläse|mischer|trockner|mühle|ofen"
)
_TAG = re.compile(r"\d*[-_ .]?[A-Za-z]{0,4}[-_ .]?\d+[-_ ./A-Z\d]*|[A-Za-z]{1,2}|[a-z]+[-_ ]?\d+")
_ROUNDING = 0.01


class Wording(IntEnum):
    ITEM = 0
    UNKNOWN = 1
    LIKELY = 2
    TOTAL = 3


class Total(NamedTuple):
    """A row that is a `sum`, one that is only `named` like one, or one that `equals` a sum, perhaps by chance."""

    kind: Literal["sum", "named", "equals"]
    label: str


def wording_of(name: str) -> Wording:
    """
    >>> [wording_of(name).name for name in ("Subtotal area 100:", "Total condenser", "Sump pump", "P-101", "Upstream")]
    ['TOTAL', 'LIKELY', 'ITEM', 'ITEM', 'UNKNOWN']
    """
    words = re.findall(r"[^\W_]+|∑", name[:200].casefold())
    others = [word for word in words if not _TOTAL.fullmatch(word) and not _GENERAL.fullmatch(word)]
    if _TAG.fullmatch(name[:200]) and not re.match(r"(?i)(area|sum)\W", name) and not _TOTAL.fullmatch(name.casefold()):
        return Wording.ITEM
    if any(map(_TOTAL.fullmatch, words)):
        is_spelt_out = any(re.search("tota|sum|gesamt|tpec", word) for word in words)
        return Wording.TOTAL if is_spelt_out and not others else Wording.LIKELY
    if not others and name.casefold() not in ("plant", "process", "item", "main"):
        return Wording.LIKELY
    return Wording.ITEM if _APPARATUS.search(name.casefold()) else Wording.UNKNOWN


def find_totals(records: list[Record], key: str) -> dict[Record, Total]:
    """`key` is what adds up. Flows add up by nature, as at a mixer, so among streams only the wording counts."""
    labelled = [_label(record) for record in records]
    amounts = [_amount(record, key) for record in records]
    counted = [amount * (_amount(record, "count") or 1) for record, amount in zip(records, amounts, strict=True)]
    is_plain = [wording < Wording.LIKELY for _, wording in labelled]
    below = _running([amount * plain for amount, plain in zip(amounts, is_plain, strict=True)])
    sums, found = _Sums(), {}
    for at, (record, (label, wording), amount) in enumerate(zip(records, labelled, amounts, strict=True)):
        cell = record.cell(key)
        is_formula = cell is not None and cell.look.is_sum and not record.block.table.in_columns
        if wording == Wording.TOTAL or is_formula:
            is_sum = sums.ends_in(amount, 1) or _holds(below, below[at + 1], amount, range(at + 2, len(below)))
            if is_sum or wording == Wording.TOTAL:
                found[record] = Total("sum" if is_sum else "named", label)
        elif key == "rate":
            if wording == Wording.LIKELY and sums.ends_in(amount, 2) and re.search("(?i)tota|sum|gesamt", label):
                found[record] = Total("equals", label)
        elif wording == Wording.LIKELY and _is_likely_sum(label, amount, sums):
            found[record] = Total("sum", label)
        elif terms := sums.equals(amount) or _heads_group(records, below, at, amount, wording):
            kind = _judge(record, records[at - 1 if at else 1], wording, terms, amount)
            found |= {record: Total(kind, label)} if kind else {}
        if record in found or not amount:
            sums.start_group(is_total=record in found)
        else:
            sums.add(amount, counted[at])
    return found


def _is_likely_sum(label: str, amount: float, sums: "_Sums") -> bool:
    """A total condenser may cost what the item before it does; a subtotal of one item is no apparatus."""
    if _APPARATUS.search(label.casefold()) or not any(map(_TOTAL.fullmatch, re.findall(r"\w+|∑", label.casefold()))):
        return bool(sums.equals(amount)) or (sums.ends_in(amount, 2, _ROUNDING / 10) and _digits(amount) > 2)
    return sums.ends_in(amount, 1)


def _heads_group(records: list[Record], below: list[float], at: int, amount: float, wording: Wording) -> int:
    """How many of the rows below add up to this one, if it is the first row or stands out from them."""
    if not amount or at + 2 >= len(records):
        return 0
    stands_out = wording == Wording.LIKELY or _lacks_cells(records[at], records[at + 1])
    if not stands_out and at > 0:
        return 0
    end = bisect_left(below, (below[at + 1] + amount) * (1 - 1e-9), at + 1)
    is_equal = end < len(below) and abs(below[end] - below[at + 1] - amount) <= 1e-6 * amount
    return end - at - 1 if is_equal and end - at > 2 and (stands_out or below[end] == below[-1]) else 0


def _judge(
    record: Record, other: Record, wording: Wording, terms: int, amount: float
) -> Literal["sum", "equals"] | None:
    """Round costs add up by chance, so a row that equals a sum needs a second sign."""
    is_unlikely = _digits(amount) + terms >= 7 and _digits(amount) >= 3
    if wording == Wording.ITEM:
        return "equals" if is_unlikely or (_lacks_cells(record, other) and _digits(amount) > 2) else None
    is_sure = is_unlikely or wording == Wording.LIKELY or not record.name or _lacks_cells(record, other)
    return "sum" if is_sure else "equals"


def _lacks_cells(record: Record, other: Record) -> bool:
    """Whether the row has under half of the other's texts besides its name, as a total has no description or type."""
    own, usual = (
        sum(bool(cell) and cell is not one.name and not is_bare_number(cell) for cell in one.row)
        for one in (record, other)
    )
    return 2 * own < usual


def _digits(amount: float) -> int:
    return len(f"{amount:.8e}".partition("e")[0].replace(".", "").rstrip("0"))


def _label(record: Record) -> tuple[str, Wording]:
    """A total's wording may stand in another column than the ids."""
    if record.name:
        is_named_total = record.name.isdecimal() and wording_of(record.cell("name") or "") == Wording.TOTAL
        return record.name, Wording.TOTAL if is_named_total else wording_of(record.name)
    texts = [(cell, wording_of(cell)) for cell in record.row if cell and not is_bare_number(cell)]
    label, wording = max(texts, key=lambda text: text[1], default=("", Wording.UNKNOWN))
    return label, max(wording, Wording.UNKNOWN)


def _amount(record: Record, key: str) -> float:
    """In base units. A fault is passed over here, and reported if the row turns out to be an entry."""
    if (column := record.block.columns.get(key)) and cell_in(record.row, column.index) and (cell := record.cell(key)):
        with suppress(InputError, BadValueError):
            number, unit = parse_quantity(record.value(key, cell))
            return max(0.0, number * unit.factor)
    return 0.0


def _running(amounts: list[float]) -> list[float]:
    sums = [0.0]
    for amount in amounts:
        sums.append(sums[-1] + amount)
    return sums


def _holds(sums: list[float], origin: float, amount: float, among: range, slack: float = _ROUNDING) -> bool:
    """Whether one of the rising sums lies `amount` above `origin`; or below it, for a negative amount."""
    at = bisect_left(sums, origin + amount - abs(amount) * slack, among.start, max(among.start, among.stop))
    return bool(amount) and at < among.stop and sums[at] <= origin + amount + abs(amount) * slack


class _Sums:
    """The running sums of the entries so far, as they stand and times their count."""

    def __init__(self) -> None:
        self.series = ([0.0], [0.0])
        self.since_total = self.since_gap = 0

    def add(self, *amounts: float) -> None:
        for sums, amount in zip(self.series, amounts, strict=True):
            sums.append(sums[-1] + amount)

    def start_group(self, is_total: bool) -> None:
        self.since_gap = len(self.series[0]) - 1
        self.since_total = self.since_gap if is_total else self.since_total

    def ends_in(self, amount: float, fewest: int, slack: float = _ROUNDING) -> bool:
        """Whether some number of the last entries add up to about this."""
        return any(_holds(sums, sums[-1], -amount, range(len(sums) - fewest), slack) for sums in self.series)

    def equals(self, amount: float) -> int:
        """How many entries add up to this, counted from the top, the last total or the last gap; or else 0."""
        slack = amount * (1e-9 if _digits(amount) < 4 else 1e-4)
        for sums in self.series:
            for start in (0, self.since_total, self.since_gap):
                if amount and len(sums) - start > 2 and abs(sums[-1] - sums[start] - amount) <= slack:
                    return len(sums) - 1 - start
        return 0

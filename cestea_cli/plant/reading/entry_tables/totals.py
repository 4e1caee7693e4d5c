"""Telling totals and subtotals from entries: by their wording, and by being the sum of their neighbours."""

from enum import Enum, auto
from math import isclose
from typing import NamedTuple

from cestea_cli.plant.reading.entry_tables.decimals import is_bare_number
from cestea_cli.plant.reading.entry_tables.records import Record
from cestea_cli.plant.reading.entry_tables.sums import CLOSE, ROUNDING, SumsAbove, SumsBelow, digits
from cestea_cli.plant.reading.entry_tables.wording import Wording, stands_out, wording_of

_ROUNDED_OFF = 0.05
"""How far a total of one or two digits may be from the sum."""


class Verdict(Enum):
    SUM = auto()
    """Worded or calculated as a total, and equal to a sum."""
    PROBABLE = auto()
    """Equal to a sum that chance does not explain."""
    POSSIBLE = auto()
    """Equal to a sum, perhaps by chance."""
    CHANCE = auto()
    """Equal to a sum, but like an item in all else. It is not reported."""
    NAMED = auto()
    """Named as a total and nothing else, but equal to no sum."""
    WORDED = auto()
    """A total's word in a longer name, but equal to no sum."""

    @property
    def counts(self) -> bool:
        return self in (Verdict.POSSIBLE, Verdict.CHANCE, Verdict.WORDED)


class Total(NamedTuple):
    verdict: Verdict
    label: str


class _Line(NamedTuple):
    record: Record
    label: str
    wording: Wording
    amount: float

    @property
    def plain_amount(self) -> float:
        return self.amount if self.wording < Wording.LIKELY else 0.0


def find_totals(records: list[Record], key: str) -> dict[Record, Total]:
    """`key` is what adds up: cost or rate."""
    lines = [_Line(record, *_label(record), record.amount(key)) for record in records]
    verdicts = _with_grand_total(lines, _Walk(lines, key).verdicts())
    return {
        lines[at].record: Total(verdict, lines[at].label)
        for at, verdict in verdicts.items()
        if verdict is not Verdict.CHANCE
    }


def _label(record: Record) -> tuple[str, Wording]:
    """A total's wording may stand in another column than the ids."""
    if record.name and not record.name.replace(".", "").isdecimal():
        return record.name, wording_of(record.name)
    texts = [(cell, wording_of(cell)) for cell in record.row if cell and not is_bare_number(cell)]
    label, wording = max(texts, key=lambda text: text[1], default=("", Wording.UNKNOWN))
    if record.name:
        is_named = record.cell("name") or wording >= Wording.LIKELY
        return record.name, wording if is_named else Wording.ITEM
    return label, max(wording, Wording.GENERAL)


class _Walk:
    """Judges the rows from the top down, each against the entries above it and the rows below it."""

    def __init__(self, lines: list[_Line], key: str) -> None:
        self.lines, self.key = lines, key
        self.above, self.below = SumsAbove(), SumsBelow(line.plain_amount for line in lines)
        self.has_plain_rows = any(line.wording < Wording.LIKELY and line.record.has_values for line in lines)
        self.last_entry: _Line | None = None
        self.is_after_total = False

    def verdicts(self) -> dict[int, Verdict]:
        heads = _outline(self.lines) | _outline(self.lines[::-1]) if self.key == "cost" else set()
        found = {}
        for at, line in enumerate(self.lines):
            verdict = self._judge(at)
            if line.record in heads and verdict is not Verdict.SUM:
                verdict = Verdict.PROBABLE
            if verdict:
                found[at] = verdict
            self._pass(line, verdict)
        return found

    def _pass(self, line: _Line, verdict: Verdict | None) -> None:
        is_entry = verdict in (None, Verdict.CHANCE)
        if line.amount and (verdict is None or verdict.counts):
            self.above.add(line.amount, line.record.amount("count") or 1, is_doubtful=not is_entry)
        if line.amount and is_entry:
            self.last_entry, self.is_after_total = line, False
        if verdict or not line.amount:
            self.above.start_group(after_total=not is_entry)
        self.is_after_total |= verdict is Verdict.SUM

    def _judge(self, at: int) -> Verdict | None:
        record, _, wording, amount = line = self.lines[at]
        if not self.has_plain_rows:  # a list of totals by area, which may end in their own total
            return Verdict.PROBABLE if wording == Wording.TOTAL and self.above.terms(amount) else None
        cell = record.cell(self.key)
        is_formula = cell is not None and cell.look.is_sum and not record.part.table.in_columns
        if wording == Wording.TOTAL or is_formula:
            is_unsaved = cell is not None and is_formula and cell.look.fault is not None
            is_sum = is_unsaved or self._is_near_a_sum(at)
            return Verdict.SUM if is_sum else Verdict.NAMED if wording == Wording.TOTAL else None
        if self.key == "rate":  # flows add up by nature, as at a mixer
            is_sum = wording >= Wording.GENERAL and self.above.end_in(amount, 2)
            return (Verdict.PROBABLE if wording == Wording.LIKELY else Verdict.POSSIBLE) if is_sum else None
        if wording == Wording.LIKELY:
            is_sum = self.above.terms(amount, ROUNDING, fewest=1) > 0 or self.below.terms(at, amount, CLOSE) > 1
            return Verdict.SUM if is_sum else Verdict.WORDED if amount else None
        if not amount:
            return None
        return self._as_foot(line) or self._as_head(at) or self._as_sequel(line)

    def _is_near_a_sum(self, at: int) -> bool:
        amount = self.lines[at].amount
        is_rounded_off = digits(amount) < 3 and self.above.terms(amount, _ROUNDED_OFF)
        return bool(is_rounded_off or self.above.end_in(amount, 1) or self.below.terms(at, amount, ROUNDING))

    def _as_foot(self, line: _Line) -> Verdict | None:
        if (last := self.last_entry) is None:
            return None
        if terms := self.above.terms(line.amount):
            return _by_other_signs(line, last, terms)
        # Being near a sum is a weak sign, so the name must be broader than that of the entry above.
        if line.wording == Wording.GENERAL > last.wording:
            return Verdict.PROBABLE if self.above.terms(line.amount, ROUNDING) else None
        return Verdict.POSSIBLE if _is_broader(line, last) and self.above.terms(line.amount, ROUNDING / 2, 3) else None

    def _as_head(self, at: int) -> Verdict | None:
        line = self.lines[at]
        if (terms := self.below.terms(at, line.amount)) < 2:
            return None
        following = self.lines[at + 1]
        heads_all = at == 0 and self.below.is_last(terms)
        is_general = line.wording > max(following.wording, Wording.UNKNOWN)
        is_unlikely = digits(line.amount) >= 3 and _is_broader(line, following)
        if not (heads_all or is_general or is_unlikely or _is_sparse(line, following)):
            return None
        # Amid the list, wording that is merely general is no second sign.
        unsure = line._replace(wording=min(line.wording, Wording.UNKNOWN))
        return _by_other_signs(unsure if at else line, following, terms)

    def _as_sequel(self, line: _Line) -> Verdict | None:
        """A list may go on from its total to the installed cost and the FCI."""
        follows_items = self.is_after_total and self.last_entry and self.last_entry.wording < Wording.GENERAL
        return Verdict.WORDED if follows_items and line.wording == Wording.GENERAL and line.record.name else None


def _outline(lines: list[_Line]) -> set[Record]:
    """The rows that head a group, if the whole list is groups that each start with their own sum."""
    below, groups, at = SumsBelow(line.plain_amount for line in lines), dict[int, int](), 0
    while at < len(lines):
        if lines[at].plain_amount:
            if not (terms := below.terms(at, lines[at].amount)):
                return set()
            groups[at] = terms
        at += 1 + groups.get(at, 0)
    heads = [at for at, terms in groups.items() if terms > 1]
    is_unlikely = len(heads) > 1 or any(digits(lines[at].amount) >= 3 for at in groups)
    is_worded = any(lines[at].wording != Wording.ITEM or _is_broader(lines[at], lines[at + 1]) for at in heads)
    return {lines[at].record for at in groups} if len(groups) > 1 and is_worded and is_unlikely else set()


def _with_grand_total(lines: list[_Line], verdicts: dict[int, Verdict]) -> dict[int, Verdict]:
    """A total that ends the list shows whether the rows in doubt are entries: it either holds them all, or none."""
    last = max((at for at, line in enumerate(lines) if line.amount), default=0)
    suspect = [at for at in range(last) if verdicts.get(at) in (Verdict.PROBABLE, Verdict.POSSIBLE, Verdict.CHANCE)]
    if not suspect or last not in verdicts or (lines[last].wording < Wording.GENERAL and len(suspect) < 2):
        return verdicts
    entries = sum(line.amount for at, line in enumerate(lines) if at not in verdicts)
    if isclose(lines[last].amount, entries, rel_tol=CLOSE):
        ending = [last] if verdicts[last] is not Verdict.SUM else []
        return verdicts | dict.fromkeys(suspect + ending, Verdict.PROBABLE)
    with_doubted = entries + sum(lines[at].amount for at in suspect)
    if lines[last].wording >= Wording.GENERAL and isclose(lines[last].amount, with_doubted, rel_tol=CLOSE):
        return verdicts | dict.fromkeys(suspect, Verdict.CHANCE) | {last: Verdict.SUM}
    return verdicts


def _by_other_signs(line: _Line, neighbour: _Line, terms: int) -> Verdict:
    """Round costs add up by chance, so a row that equals a sum needs a second sign. Its neighbour is an entry."""
    figures, is_sparse = digits(line.amount), _is_sparse(line, neighbour)
    is_unlikely = figures >= 3 and figures + terms >= 7
    if line.wording == Wording.GENERAL > neighbour.wording:
        return Verdict.SUM
    if line.wording == Wording.UNKNOWN or stands_out(line.label, neighbour.label):
        return Verdict.PROBABLE if is_unlikely or is_sparse else Verdict.POSSIBLE
    return Verdict.POSSIBLE if is_unlikely or terms > 3 or (is_sparse and figures >= 3) else Verdict.CHANCE


def _is_broader(line: _Line, neighbour: _Line) -> bool:
    return line.wording > neighbour.wording or stands_out(line.label, neighbour.label)


def _is_sparse(line: _Line, neighbour: _Line) -> bool:
    """Whether a row has under half of its neighbour's texts, as a total has no description or type."""
    own, usual = (
        sum(bool(cell) and cell is not record.name and not is_bare_number(cell) for cell in record.row)
        for record in (line.record, neighbour.record)
    )
    return 2 * own < usual

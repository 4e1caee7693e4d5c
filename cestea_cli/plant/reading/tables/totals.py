"""Telling totals and subtotals from entries: by their wording, and by being the sum of their neighbours."""

from bisect import bisect_left
from enum import Enum, auto
from itertools import accumulate
from typing import NamedTuple

from cestea_cli.plant.reading.tables.decimals import is_bare_number
from cestea_cli.plant.reading.tables.records import Record
from cestea_cli.plant.reading.tables.wording import Wording, stands_out, wording_of

_EXACT = 1e-9
_ROUNDING = 0.01
"""How far a row that is called a total may be from the sum."""
_ROUNDED_OFF = 0.05
"""The same, if it has one or two digits."""


class Verdict(Enum):
    SUM = auto()
    """Worded or calculated as a total, and equal to a sum."""
    PROBABLE = auto()
    """Equal to a sum that chance does not explain."""
    POSSIBLE = auto()
    """Equal to a sum, perhaps by chance."""
    NAMED = auto()
    """Named as a total and nothing else, but equal to no sum."""
    WORDED = auto()
    """A total's word in a longer name, but equal to no sum."""

    @property
    def counts(self) -> bool:
        return self in (Verdict.POSSIBLE, Verdict.WORDED)


class Total(NamedTuple):
    verdict: Verdict
    label: str


class _Line(NamedTuple):
    record: Record
    label: str
    wording: Wording
    amount: float


def find_totals(records: list[Record], key: str) -> dict[Record, Total]:
    """`key` is what adds up: cost or rate."""
    lines = [_Line(record, *_label(record), record.amount(key)) for record in records]
    sums, found = _Sums(lines, key), {}
    heads = _outline(lines) | _outline(lines[::-1]) if key == "cost" else set()
    for at, line in enumerate(lines):
        verdict = sums.judge(at)
        if line.record in heads and verdict is not Verdict.SUM:
            verdict = Verdict.PROBABLE
        if verdict:
            found[line.record] = Total(verdict, line.label)
        if verdict or not line.amount:
            sums.start_group(is_total=verdict is not None)
        else:
            sums.add(line)
    return found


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


class _Sums:
    """The running sums of the entries above a row, as they stand and times their count, and of all plain rows."""

    def __init__(self, lines: list[_Line], key: str) -> None:
        self.lines, self.key = lines, key
        self.above = ([0.0], [0.0])
        self.plain = _running_sums(lines)
        self.has_plain_rows = any(line.wording < Wording.LIKELY and line.record.has_values for line in lines)
        self.since_total = self.since_gap = 0
        self.last: _Line | None = None

    def add(self, line: _Line) -> None:
        for sums, count in zip(self.above, (1, line.record.amount("count") or 1), strict=True):
            sums.append(sums[-1] + line.amount * count)
        self.last = line

    def start_group(self, is_total: bool) -> None:
        self.since_gap = len(self.above[0]) - 1
        self.since_total = self.since_gap if is_total else self.since_total

    def judge(self, at: int) -> Verdict | None:
        record, _, wording, amount = line = self.lines[at]
        if not self.has_plain_rows:  # a list of totals by area, which may end in their own total
            return Verdict.PROBABLE if wording == Wording.TOTAL and self._terms_above(amount) else None
        cell = record.cell(self.key)
        if wording == Wording.TOTAL or (cell and cell.look.is_sum and not record.part.table.in_columns):
            is_unsaved = cell is not None and cell.look.is_sum and cell.look.fault
            is_sum = is_unsaved or self._ends_in(amount, 1) or self._terms_below(at, _ROUNDING)
            is_sum = is_sum or self._terms_above(amount, _ROUNDED_OFF if _digits(amount) < 3 else _ROUNDING)
            return Verdict.SUM if is_sum else Verdict.NAMED if wording == Wording.TOTAL else None
        if self.key == "rate":  # flows add up by nature, as at a mixer
            return Verdict.POSSIBLE if wording == Wording.LIKELY and self._ends_in(amount, 2) else None
        if wording == Wording.LIKELY:
            is_sum = self._terms_above(amount, _ROUNDING, fewest=1) or self._terms_below(at, _ROUNDING / 100) > 1
            return Verdict.SUM if is_sum else Verdict.WORDED if amount else None
        if self.last and (terms := self._terms_above(amount)):
            return _by_other_signs(line, self.last, terms)
        if self.last and self._is_rounded_sum(line, self.last):
            return Verdict.PROBABLE if wording == Wording.GENERAL else Verdict.POSSIBLE
        return self._judge_as_heading(at) if amount and at + 2 < len(self.lines) else None

    def _is_rounded_sum(self, line: _Line, last: _Line) -> bool:
        """Being near a sum is a weak sign, so the name must be less like an item's than that of the entry above."""
        if line.wording == Wording.GENERAL:
            return last.wording < Wording.GENERAL and self._terms_above(line.amount, _ROUNDING) > 0
        return _is_broader(line, last) and self._terms_above(line.amount, _ROUNDING / 2, fewest=3) > 0

    def _judge_as_heading(self, at: int) -> Verdict | None:
        line, following, terms = self.lines[at], self.lines[at + 1], self._terms_below(at, _EXACT)
        heads_all = at == 0 and self.plain[terms + 1] == self.plain[-1]
        is_general = line.wording > max(following.wording, Wording.UNKNOWN)
        is_unlikely = _digits(line.amount) >= 3 and _is_broader(line, following)
        if terms < 2 or not (heads_all or is_general or is_unlikely or _is_sparse(line, following)):
            return None
        # Amid the list, wording that is merely general is no second sign.
        unsure = line._replace(wording=min(line.wording, Wording.UNKNOWN))
        return _by_other_signs(unsure if at else line, following, terms)

    def _ends_in(self, amount: float, fewest: int) -> bool:
        """Whether some number of the last entries add up to about this."""
        for sums in self.above if amount else ():
            at = bisect_left(sums, sums[-1] - amount * (1 + _ROUNDING))
            if at < len(sums) - fewest and sums[-1] - sums[at] >= amount * (1 - _ROUNDING):
                return True
        return False

    def _terms_above(self, amount: float, slack: float = _EXACT, fewest: int = 2) -> int:
        """How many entries add up to this, from the top, the last total or the last gap; or else 0."""
        slack = max(slack, _ROUNDING / 100) if _digits(amount) > 3 else slack
        for sums in self.above if amount else ():
            for start in (0, self.since_total, self.since_gap):
                if len(sums) - start > fewest and abs(sums[-1] - sums[start] - amount) <= slack * amount:
                    return len(sums) - 1 - start
        return 0

    def _terms_below(self, at: int, slack: float) -> int:
        return _terms_from(self.plain, at + 1, self.lines[at].amount, slack)


def _running_sums(lines: list[_Line]) -> list[float]:
    return [0.0, *accumulate(line.amount * (line.wording < Wording.LIKELY) for line in lines)]


def _terms_from(sums: list[float], start: int, amount: float, slack: float) -> int:
    """How many rows from `start` on add up to the amount, or else 0."""
    end = bisect_left(sums, sums[start] + amount * (1 - slack), start)
    return end - start if end < len(sums) and sums[end] <= sums[start] + amount * (1 + slack) else 0


def _outline(lines: list[_Line]) -> set[Record]:
    """The rows that head a group, if the whole list is groups that each start with their own sum."""
    sums, groups, at = _running_sums(lines), dict[int, int](), 0
    while at < len(lines):
        if lines[at].amount and lines[at].wording < Wording.LIKELY:
            if not (terms := _terms_from(sums, at + 1, lines[at].amount, _EXACT)):
                return set()
            groups[at] = terms
        at += 1 + groups.get(at, 0)
    heads = [at for at, terms in groups.items() if terms > 1]
    is_unlikely = len(heads) > 1 or any(_digits(lines[at].amount) >= 3 for at in groups)
    is_worded = any(lines[at].wording != Wording.ITEM or _is_broader(lines[at], lines[at + 1]) for at in heads)
    return {lines[at].record for at in groups} if len(groups) > 1 and is_worded and is_unlikely else set()


def _by_other_signs(line: _Line, neighbour: _Line, terms: int) -> Verdict | None:
    """Round costs add up by chance, so a row that equals a sum needs a second sign. Its neighbour is an entry."""
    digits, is_sparse = _digits(line.amount), _is_sparse(line, neighbour)
    is_unlikely = digits >= 3 and digits + terms >= 7
    if line.wording == Wording.GENERAL and neighbour.wording < Wording.GENERAL:
        return Verdict.SUM
    if line.wording == Wording.UNKNOWN or stands_out(line.label, neighbour.label):
        return Verdict.PROBABLE if is_unlikely or is_sparse else Verdict.POSSIBLE
    return Verdict.POSSIBLE if is_unlikely or terms > 3 or (is_sparse and digits >= 3) else None


def _is_broader(line: _Line, neighbour: _Line) -> bool:
    return line.wording > neighbour.wording or stands_out(line.label, neighbour.label)


def _is_sparse(line: _Line, neighbour: _Line) -> bool:
    """Whether a row has under half of its neighbour's texts, as a total has no description or type."""
    own, usual = (
        sum(bool(cell) and cell is not record.name and not is_bare_number(cell) for cell in record.row)
        for record in (line.record, neighbour.record)
    )
    return 2 * own < usual


def _digits(amount: float) -> int:
    """
    >>> _digits(150_000), _digits(0.1 + 0.2)
    (2, 1)
    """
    return len(f"{amount:.8e}".partition("e")[0].replace(".", "").rstrip("0"))

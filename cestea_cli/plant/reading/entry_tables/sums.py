"""Which runs of a table's rows add up to an amount."""

from bisect import bisect_left
from collections.abc import Iterable
from itertools import accumulate

EXACT = 1e-9
CLOSE = 1e-4
ROUNDING = 0.01
"""How far a row that is called a total may be from the sum."""


class SumsAbove:
    """The running sums of the entries so far: as they stand, times their counts, and with those that may be totals."""

    def __init__(self) -> None:
        self.readings = ([0.0], [0.0], [0.0])
        self.since_total = self.since_gap = 0

    def add(self, amount: float, count: float, is_doubtful: bool) -> None:
        terms = (0, 0, amount) if is_doubtful else (amount, amount * count, amount)
        for sums, term in zip(self.readings, terms, strict=True):
            sums.append(sums[-1] + term)

    def start_group(self, after_total: bool) -> None:
        self.since_gap = len(self.readings[0]) - 1
        self.since_total = self.since_gap if after_total else self.since_total

    def end_in(self, amount: float, fewest: int) -> bool:
        """Whether some number of the last entries add up to about this."""
        for sums in self.readings if amount else ():
            at = bisect_left(sums, sums[-1] - amount * (1 + ROUNDING))
            if at < len(sums) - fewest and sums[-1] - sums[at] >= amount * (1 - ROUNDING):
                return True
        return False

    def terms(self, amount: float, slack: float = EXACT, fewest: int = 2) -> int:
        """How many entries add up to this, from the top, the last total or the last gap; or else 0."""
        slack = max(slack, CLOSE) if digits(amount) > 3 else slack
        for sums in self.readings if amount else ():
            for start in (0, self.since_total, self.since_gap):
                if len(sums) - start > fewest and abs(sums[-1] - sums[start] - amount) <= slack * amount:
                    return len(sums) - 1 - start
        return 0


class SumsBelow:
    """
    >>> sums = SumsBelow([30, 10, 20, 5])
    >>> sums.terms(0, 30), sums.terms(0, 31)
    (2, 0)
    """

    def __init__(self, amounts: Iterable[float]) -> None:
        self.sums = [0.0, *accumulate(amounts)]

    def terms(self, at: int, amount: float, slack: float = EXACT) -> int:
        """How many of the rows after `at` add up to this, or else 0."""
        origin = self.sums[at + 1]
        end = bisect_left(self.sums, origin + amount * (1 - slack), at + 1)
        return end - at - 1 if end < len(self.sums) and self.sums[end] <= origin + amount * (1 + slack) else 0

    def is_last(self, at: int) -> bool:
        """Whether no amount follows."""
        return self.sums[at + 1] == self.sums[-1]


def digits(amount: float) -> int:
    """
    >>> digits(150_000), digits(0.1 + 0.2)
    (2, 1)
    """
    return len(f"{amount:.8e}".partition("e")[0].replace(".", "").rstrip("0"))

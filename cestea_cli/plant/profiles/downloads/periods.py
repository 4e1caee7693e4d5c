"""Clocks that are no plain run of time: a market's numbered periods, and the months of a typical year."""

from collections.abc import Sequence

import numpy as np

from cestea_cli.plant.profiles.downloads.stamps import DAY, Minutes, as_times, minutes_at
from cestea_cli.plant.profiles.series import NO_YEAR


def period_starts(days: Sequence[str], numbers: Sequence[str]) -> list[int | None]:
    """The minute on the clock at which each of a day's numbered hours, half hours or quarters begins.

    Some markets count straight through a change of the clocks, to 23 or 25 hours. Britain's changes an hour earlier.

    >>> period_starts(["long"] * 4 + ["short"] * 3, ["1", "3", "4", "25", "2", "3", "23"])
    [0, 120, 120, 1380, 60, 180, 1380]
    """
    counts = [int(number) if number.isdecimal() else 0 for number in numbers]
    last = dict(sorted(zip(days, counts, strict=True)))
    lengths = {day: min((60, 30, 15), key=lambda length: abs(DAY - length * most)) for day, most in last.items()}
    excess = {day: lengths[day] * most - DAY for day, most in last.items()}
    counts_through = 60 in excess.values()

    def start(day: str, count: int) -> int:
        minute, change = (count - 1) * lengths[day], 60 if lengths[day] == 30 else 120
        is_shifted = counts_through and abs(excess[day]) == 60 and minute >= change + max(excess[day], 0)
        return minute - excess[day] * is_shifted

    return [start(day, count) if count else None for day, count in zip(days, counts, strict=True)]


def as_one_year(clock: Minutes) -> Minutes:
    """A typical year takes each month from another year. Its stamps move to the year that stands for none."""
    times = as_times(clock)
    months = times.astype("datetime64[M]")
    distinct, counts = np.unique(months, return_counts=True)
    # The 24:00 that ends a month is a lone stamp in the next.
    filled = distinct[counts > 1].astype(np.int64)
    if len(filled) != 12 or len(set(filled % 12)) != 12 or filled[-1] - filled[0] == 11:
        return clock
    moved = np.datetime64(f"{NO_YEAR}-01") + months.astype(np.int64) % 12 + (times - months)
    result: Minutes = moved.astype("datetime64[m]").astype(np.int64)
    if result[-1] == minutes_at(f"{NO_YEAR}-01-01") < result[0]:
        result[-1] += 365 * DAY
    return result

"""Hours without a value: naming their rows, or bridging them where the plant file allows it."""

import numpy as np
from numpy.typing import NDArray

from cestea_cli.diagnostics import InputError, input_error
from cestea_cli.plant.profiles.downloads.download import Download
from cestea_cli.plant.profiles.downloads.stamps import DAY, shown
from cestea_cli.plant.profiles.series import Floats

_GAPS_NAMED = 4


def without_gaps(download: Download, values: Floats, longest: float, notes: list[str]) -> Floats:
    """`values` has one for each slot. A gap of up to `longest` minutes becomes a straight line."""
    is_missing, step = np.isnan(values), download.slots.step
    if not is_missing.any():
        return values
    gaps = np.flatnonzero(np.diff(is_missing, prepend=False, append=False)).reshape(-1, 2)
    if len(too_long := gaps[np.diff(gaps)[:, 0] * step > longest]):
        raise _refusal(download, too_long)
    notes.append(f"straight lines bridge {_duration(is_missing.sum() * step)} without a value")
    positions = np.arange(len(values))
    return np.interp(positions, positions[~is_missing], values[~is_missing], period=len(values))


def _refusal(download: Download, gaps: NDArray[np.intp]) -> InputError:
    """`gaps` holds the first slot of each, and the one after its last."""
    slots, where = download.slots, download.whereabouts

    def describe(start: int, stop: int) -> str:
        rows = slots.rows[start:stop]
        if (rows >= 0).any():
            return f"no value in {where.named(rows[rows >= 0])}"
        beside = sorted(where.lines[slots.rows[[start - 1, stop % len(slots.rows)]]])
        return f"{_duration((stop - start) * slots.step)} missing between rows {beside[0]} and {beside[1]}"

    first, longest = gaps[0, 0], np.diff(gaps).max() * slots.step
    named = "; ".join(describe(*gap) for gap in gaps[:_GAPS_NAMED].tolist()) + "; ..." * (len(gaps) > _GAPS_NAMED)
    count = "a gap" if len(gaps) == 1 else f"{len(gaps):,} gaps, the first"
    otherwise = f"allow a straight line with fill_gaps: {longest / 60:g} h" if longest <= DAY else "take another year"
    place = where.place(slots.rows[first if slots.rows[first] >= 0 else first - 1])
    message = f"the year has {count} at {shown(slots.starts[first])}: {named}"
    return input_error("profile-gap", message, f"fill in the values, or {otherwise}", place)


def _duration(minutes: float) -> str:
    return f"{minutes:g} minutes" if minutes < 60 else "1 hour" if minutes == 60 else f"{minutes / 60:,g} hours"

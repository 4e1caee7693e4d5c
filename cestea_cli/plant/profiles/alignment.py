"""Laying the profiles of one plant on one year."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from cestea_cli.plant.profiles.profile import Profile
from cestea_cli.plant.profiles.series import COMMON_YEAR, HOUR, Floats, Series, Times, month_and_day


@dataclass(frozen=True, eq=False)
class Year:
    """`values` holds each of the `profiles`, hour for hour. `calendar` is the one whose hours the others follow."""

    profiles: tuple[Profile, ...]
    values: list[Floats]
    calendar: Series

    @property
    def hours(self) -> int:
        return len(self.calendar.values)

    @property
    def times(self) -> Times | None:
        """The start of each hour, in UTC if the calendar is. None if its year is not known."""
        if self.calendar.year is None:
            return None
        return self.calendar.local_times - self.calendar.hours_ahead * HOUR


def align(profiles: Sequence[Profile]) -> Year:
    """Match the hours by date and time. The year is a ring, so hours that one profile has too early go to its end."""
    if not profiles:
        return Year((), [], Series(np.zeros(COMMON_YEAR)))
    hours = min(len(profile.series.values) for profile in profiles)
    leader = max(profiles, key=lambda profile: _claim_to_lead(profile.series, hours))
    calendar = _cut_to(leader.series, hours)
    for profile in profiles:
        _say_what_is_assumed(profile, leader, hours)
    return Year(tuple(profiles), [_laid_on(calendar, _cut_to(each.series, hours)) for each in profiles], calendar)


def _claim_to_lead(series: Series, hours: int) -> tuple[bool, ...]:
    """A year that begins at the site's own midnight tells the most."""
    return series.is_utc, series.hours_ahead != 0, bool(series.year), len(series.values) == hours


def _cut_to(series: Series, hours: int) -> Series:
    return series if len(series.values) == hours else series.without_leap_day()


def _laid_on(calendar: Series, series: Series) -> Floats:
    dates = month_and_day(calendar.local_times)
    first_midnight = int(np.argmax(dates == month_and_day(series.local_times[:1])))
    zone_shift = calendar.hours_ahead if series.is_utc == calendar.is_utc else 0
    return np.roll(series.values, first_midnight + zone_shift - series.hours_ahead)


def _say_what_is_assumed(profile: Profile, leader: Profile, hours: int) -> None:
    own, led_by, warn = profile.series, leader.series, profile.section.warn
    if len(own.values) > hours:
        warn(None, "profile-leap-day", "29 February is left out, as another profile has none", severity="note")
    if own.start is None and (led_by.is_utc or led_by.year):
        message = f"this has no time stamps, so it is taken to begin on 1 January at 00:00{_zone(led_by)}"
        warn(None, "profile-time", message, severity="note")
    elif led_by.is_utc and not own.is_utc:
        message = f"its time stamps name no zone, so they are read as{_zone(led_by)}, like {leader.source}"
        warn(None, "profile-time", message, "add its time_zone, such as UTC, UTC-6 or Europe/Berlin")
    if own.year and led_by.year and own.year != led_by.year:
        message = (
            f"this is of {own.year} and {leader.source} of {led_by.year}; "
            "they are matched by date and hour, so their weather is not the same"
        )
        warn(None, "profile-years", message, severity="note")


def _zone(series: Series) -> str:
    if not series.is_utc:
        return ""
    return f" UTC{series.hours_ahead:+d}" if series.hours_ahead else " UTC"

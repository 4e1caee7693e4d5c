"""Aligning the profiles of one plant on one year."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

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
    """Match the hours by date and time. The year is cyclic, so hours that a profile has too early go to its end."""
    if not profiles:
        return Year((), [], Series(np.zeros(COMMON_YEAR)))
    hours = min(len(profile.series.values) for profile in profiles)
    leader = max(profiles, key=lambda profile: _rank_as_calendar(profile.series, hours))
    calendar = _cut_to(leader.series, hours)
    for profile in profiles:
        _report_assumptions(profile, leader, hours)
    values = [_aligned(calendar, _cut_to(_in_solar_zone(each, calendar) or each.series, hours)) for each in profiles]
    return Year(tuple(profiles), values, calendar)


def _rank_as_calendar(series: Series, hours: int) -> tuple[bool, ...]:
    """Rank a series as the common calendar. The best is in UTC and begins at the site's own midnight."""
    return series.is_utc, series.hours_ahead != 0, bool(series.year), len(series.values) == hours


def _in_solar_zone(profile: Profile, calendar: Series) -> Series | None:
    """Return a solar series in the zone of its longitude, if its stamps are local time and the calendar's are not."""
    series, longitude = profile.series, profile.origin.longitude
    if longitude is None or series.start is None or series.is_utc or not calendar.is_utc:
        return None
    hours = ((longitude + 180) % 360 - 180) / 15
    day = np.roll(series.values, -series.hours_ahead).reshape(-1, 24).mean(axis=0)
    peaks_at_noon = day[6:19].sum() > 0.9 * day.sum()
    # Legal time differs from solar time by up to 1.6 hours, as in western Spain.
    if not peaks_at_noon or abs(hours - calendar.hours_ahead) < 1.75:
        return None
    return replace(series, start=series.start - round(hours) * HOUR, is_utc=True)


def _cut_to(series: Series, hours: int) -> Series:
    return series if len(series.values) == hours else series.without_leap_day()


def _aligned(calendar: Series, series: Series) -> Floats:
    dates = month_and_day(calendar.local_times)
    first_midnight = int(np.argmax(dates == month_and_day(series.local_times[:1])))
    zone_shift = calendar.hours_ahead if series.is_utc == calendar.is_utc else 0
    return np.roll(series.values, first_midnight + zone_shift - series.hours_ahead)


def _report_assumptions(profile: Profile, leader: Profile, hours: int) -> None:
    own, led_by, warn = profile.series, leader.series, profile.block.warn
    if len(own.values) > hours:
        warn(None, "profile-leap-day", "29 February is left out, as another profile has none", severity="note")
    if own.start is None and (led_by.is_utc or led_by.year):
        message = f"this has no time stamps, so it is taken to begin on 1 January at 00:00{_zone(led_by)}"
        warn(None, "profile-time", message, severity="note")
    elif local := _in_solar_zone(profile, led_by):
        message = f"its time stamps name no zone, so they are read as{_zone(local)}, from the longitude that it states"
        warn(None, "profile-time", message, f"add its time_zone, such as{_zone(local)}")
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

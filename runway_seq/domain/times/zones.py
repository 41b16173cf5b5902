"""Time zones: by name, by offset, and from the offsets that a file shows."""

import re
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from datetime import UTC, datetime, timedelta, timezone, tzinfo
from functools import lru_cache
from zoneinfo import ZoneInfo, available_timezones

from runway_seq.domain.errors import InputError
from runway_seq.domain.messages import Mention, Message
from runway_seq.domain.times import DAY_S
from runway_seq.domain.wording import quoted

_EPOCH = datetime(1970, 1, 1)
_OFFSET = re.compile(r"(?:UTC|GMT|Z)? ?([+-]) ?(\d\d?)(?::?([0-5]\d)(?::00)?)?")
# Hours ahead of UTC. Abbreviations with several meanings (CST, IST, AST) are left out.
_ABBREVIATIONS = {
    **dict.fromkeys(["Z", "UTC", "UT", "GMT", "ZULU", "WET"], 0),
    **dict.fromkeys(["BST", "WEST", "CET", "MEZ"], 1),
    **dict.fromkeys(["CEST", "MESZ", "EET", "SAST"], 2),
    **{"EEST": 3, "MSK": 3, "HKT": 8, "SGT": 8, "AWST": 8, "JST": 9, "KST": 9},
    **{"AEST": 10, "AEDT": 11, "NZST": 12, "NZDT": 13, "HST": -10, "AKST": -9, "AKDT": -8},
    **{"EDT": -4, "EST": -5, "CDT": -5, "MDT": -6, "MST": -7, "PDT": -7, "PST": -8},
}
# One zone for each common way of changing the clocks.
_CHANGING = """Europe/London Europe/Berlin Europe/Athens America/New_York America/Chicago
    America/Denver America/Los_Angeles America/Anchorage America/Halifax America/St_Johns
    Atlantic/Azores Australia/Sydney Australia/Adelaide Pacific/Auckland America/Santiago
    Asia/Jerusalem Africa/Cairo Asia/Beirut America/Havana"""


def offset_named(text: str) -> int | None:
    """Seconds ahead of UTC for `Z`, `+01:00`, `UTC-5` or `CEST`, in capitals."""
    if text in _ABBREVIATIONS:
        return _ABBREVIATIONS[text] * 3600
    match = _OFFSET.fullmatch(text)
    if not match or int(match[2]) > 14:
        return None
    return int(f"{match[1]}1") * (int(match[2]) * 3600 + int(match[3] or 0) * 60)


def fixed_zone(offset_s: int) -> tzinfo:
    return timezone(timedelta(seconds=offset_s)) if offset_s else UTC


@lru_cache(maxsize=64)
def zone_named(text: str) -> tzinfo:
    name = text.strip()
    offset_s = offset_named(name.upper())
    # As zones, CET and its like change their clocks, which is what a planner means by them.
    if offset_s is not None and name.upper() not in ("CET", "EET", "WET"):
        return fixed_zone(offset_s)
    try:
        return ZoneInfo(name)
    except (KeyError, ValueError, OSError):
        for known in available_timezones():
            if known.casefold() == name.casefold().replace(" ", "_"):
                return ZoneInfo(known)
    raise InputError(
        Message(
            f"unknown time zone {quoted(text)}; give ",
            Mention("timezone"),
            " a name such as Europe/London or UTC, or an offset such as +01:00",
        )
    )


def zone_showing(times_s: Sequence[int], offsets_s: Sequence[int]) -> tzinfo:
    """A zone in which these times have these offsets; failing that, the first time's offset."""
    if len(set(offsets_s)) > 1:
        seen = {(t - t % 1800, offset_s) for t, offset_s in zip(times_s, offsets_s, strict=True)}
        for zone in map(ZoneInfo, _CHANGING.split()):
            if all(offset_at(zone, time_s) == offset_s for time_s, offset_s in seen):
                return zone
    return fixed_zone(offsets_s[times_s.index(min(times_s))])


def offset_at(zone: tzinfo | None, time_s: int) -> int:
    return _offset_at(zone, time_s - time_s % 900) if zone else 0


def changes_its_clocks(zone: tzinfo | None) -> bool:
    return zone is not None and zone.utcoffset(None) is None


def changes_of_offset(zone: tzinfo | None, from_s: int, until_s: int) -> Iterator[int]:
    """The first second of each new offset, after `from_s` and before `until_s`."""
    for day_s in range(from_s, until_s, DAY_S) if changes_its_clocks(zone) else ():
        day, before_s = range(day_s, min(day_s + DAY_S + 1, until_s)), offset_at(zone, day_s)
        if offset_at(zone, day[-1]) != before_s:
            yield day[bisect_left(day, True, key=lambda s: offset_at(zone, s) != before_s)]


def instants(wall_s: int, zone: tzinfo | None) -> tuple[int, ...]:
    """When a zone's clocks show this time: once, or around a clock change twice or never."""
    if zone is None:
        return (wall_s,)
    first_s, second_s = _offsets_on_the_wall(zone, wall_s - wall_s % 900)
    if first_s == second_s:
        return (wall_s - first_s,)
    return (wall_s - first_s, wall_s - second_s) if first_s > second_s else ()


# Clocks change on the quarter hour, so one look-up serves all the flights in it.
@lru_cache(maxsize=1 << 16)
def _offset_at(zone: tzinfo, time_s: int) -> int:
    return _offset_s((_EPOCH + timedelta(seconds=time_s)).replace(tzinfo=UTC).astimezone(zone))


@lru_cache(maxsize=1 << 16)
def _offsets_on_the_wall(zone: tzinfo, wall_s: int) -> tuple[int, int]:
    moment = (_EPOCH + timedelta(seconds=wall_s)).replace(tzinfo=zone)
    return _offset_s(moment), _offset_s(moment.replace(fold=1))


def _offset_s(moment: datetime) -> int:
    return int((moment.utcoffset() or timedelta()).total_seconds())

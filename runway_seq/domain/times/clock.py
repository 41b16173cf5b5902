"""How whole seconds relate to the times that a planner reads and writes."""

from dataclasses import dataclass
from datetime import UTC, date, datetime, time, timedelta, tzinfo
from functools import lru_cache
from typing import Literal

from runway_seq.domain.errors import InputError
from runway_seq.domain.messages import Mention, Message
from runway_seq.domain.times import DAY_S as DAY_S
from runway_seq.domain.times.dates import YEARS
from runway_seq.domain.times.moments import Moment, seconds_of_day, spell_moment
from runway_seq.domain.times.zones import changes_its_clocks, fixed_zone, instants, offset_at

_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
_SECOND = timedelta(seconds=1)
_MOST_SECONDS = 10**10
# A season's export spells half a million times, and datetime is slow at that.
_MINUTES = [f"{minute // 60:02}:{minute % 60:02}" for minute in range(DAY_S // 60)]
_SECONDS = [f":{second:02}" for second in range(60)]
# Before and after every time that can be planned, yet within any calendar's years.
DAWN_S, FOREVER_S = -6 * 10**10, 25 * 10**10


def wall_seconds(moment: datetime) -> int:
    """Seconds since 1970 on the moment's own clock."""
    return (moment.replace(tzinfo=UTC) - _EPOCH) // _SECOND


def _spelt_offset(zone: tzinfo, time_s: int) -> tuple[int, str]:
    moment = (_EPOCH + timedelta(seconds=time_s)).astimezone(zone)
    spelt = moment.isoformat()[len("1970-01-01T00:00:00") :]
    return wall_seconds(moment) - time_s, "Z" if spelt == "+00:00" else spelt


@lru_cache(maxsize=1024)
def _offset_all_day(zone: tzinfo, day: int) -> tuple[int, str] | None:
    first, last = (_spelt_offset(zone, day * DAY_S + second) for second in (0, DAY_S - 1))
    return first if first == last else None


@lru_cache(maxsize=1024)
def _date_text(day: int) -> str:
    return (_EPOCH + timedelta(days=day)).date().isoformat()


@dataclass(frozen=True)
class Clock:
    """The meaning of every time in one set of arrivals.

    dated:   seconds since 1970 UTC, shown in `zone`. With no zone they are shown bare.
    clock:   seconds since the midnight that starts the first day; the input had no dates.
             `zone` is that of the times, if it is known.
    seconds: plain numbers, as in a batch or an OR-Library file.
    """

    kind: Literal["dated", "clock", "seconds"] = "seconds"
    zone: tzinfo | None = None

    def local(self, time_s: int) -> datetime:
        """The date and time on the airport's clock; undated times fall in January 1970."""
        moment = _EPOCH + timedelta(seconds=time_s)
        if self.kind == "dated" and self.zone is not None:
            return moment.astimezone(self.zone)
        return moment.replace(tzinfo=None)

    def text(self, time_s: int) -> str:
        """The time as exports spell it."""
        if self.kind == "seconds":
            return str(time_s)
        if self.kind == "clock":
            return self.short(time_s)
        offset_s, suffix = self._offset(time_s)
        day, second = divmod(time_s + offset_s, DAY_S)
        return f"{_date_text(day)}T{_MINUTES[second // 60]}{_SECONDS[second % 60]}{suffix}"

    def short(self, time_s: int) -> str:
        """The time as a sentence spells it."""
        if self.kind == "seconds":
            return f"{time_s} s"
        second = (time_s + self._offset(time_s)[0]) % DAY_S
        return _MINUTES[second // 60] + _SECONDS[second % 60]

    def _offset(self, time_s: int) -> tuple[int, str]:
        if self.kind != "dated" or self.zone is None:
            return 0, ""
        return _offset_all_day(self.zone, time_s // DAY_S) or _spelt_offset(self.zone, time_s)

    def period(self, start_s: int, end_s: int) -> str:
        """`from 10:00:00 to 10:20:00`."""
        if end_s >= FOREVER_S:
            since = f"from {self.short(start_s)} until further notice"
            return "at all times" if start_s <= DAWN_S else since
        until = self.text(end_s) if end_s - start_s >= DAY_S else self.short(end_s)
        return f"until {until}" if start_s <= DAWN_S else f"from {self.short(start_s)} to {until}"

    def on_day(self, day: date, of_day: time) -> int:
        zone = self.zone if self.kind == "dated" else None
        return (datetime.combine(day, of_day, zone or UTC) - _EPOCH) // _SECOND

    def zone_for(self, moment: datetime | time) -> tzinfo | None:
        """The zone whose offset lies between the moment and this clock's seconds."""
        if self.kind == "dated":
            return moment.tzinfo or self.zone
        zones = moment.tzinfo or self.zone or UTC, self.zone or UTC
        if zones[0] == zones[1]:
            return None
        if any(map(changes_its_clocks, zones)):
            raise InputError(
                Message(
                    f"{spell_moment(moment)} has a time zone, but with no dates the arrivals' "
                    "offset from it is unknown; leave the zone out, or give ",
                    Mention("date"),
                )
            )
        return fixed_zone((offset_at(zones[0], 0) - offset_at(zones[1], 0)) % DAY_S)

    def require_kind(self, moment: Moment) -> None:
        if isinstance(moment, int) and self.kind != "seconds":
            raise InputError(f"{moment} is not a time; write it as 10:00 or with its date")
        if isinstance(moment, datetime) and self.kind != "dated":
            raise InputError(
                f"{moment.isoformat()} has a date, but the arrivals have none; "
                f"write it as {moment:%H:%M:%S}"
            )

    def seconds(self, moment: Moment, near_s: int) -> int:
        """The moment in this clock's seconds. If it comes again, the pass nearest to `near_s`."""
        self.require_kind(moment)
        if isinstance(moment, int):
            if abs(moment) > _MOST_SECONDS:
                raise InputError(f"{moment} is too far off; give up to {_MOST_SECONDS:,} seconds")
            return moment
        if isinstance(moment, datetime) and moment.year not in YEARS:
            raise InputError(
                f"{moment.isoformat()} is too far off; give a year from {YEARS[0]} to {YEARS[-1]}"
            )
        if isinstance(moment, datetime) and moment.tzinfo:
            return (moment - _EPOCH) // _SECOND
        zone = self.zone_for(moment)
        if isinstance(moment, datetime):
            walls_s = [wall_seconds(moment)]
        else:
            shown_s = near_s + offset_at(zone, near_s)
            today_s = shown_s - shown_s % DAY_S + seconds_of_day(moment)
            walls_s = [today_s, today_s - DAY_S, today_s + DAY_S]
        passes = [
            (time_s, bool(instants(wall_s, zone)))
            for wall_s in walls_s
            for time_s in instants(wall_s, zone) or [wall_s - offset_at(zone, wall_s)]
        ]
        time_s, exists = min(passes, key=lambda found: abs(found[0] - near_s))
        if not exists:
            raise InputError(f"the clocks of {zone} skip {spell_moment(moment)}; give another time")
        return time_s

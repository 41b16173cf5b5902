"""How whole seconds relate to the times that a planner reads and writes."""

import re
from dataclasses import dataclass
from datetime import UTC, date, datetime, time, timedelta, tzinfo
from typing import Literal

from runway_seq.domain.errors import InputError

DAY_S = 86_400
_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
_CLOCK_TIME = re.compile(r"(\d{1,2})(?::(\d\d)(?::(\d\d))?|(?<=\d\d)(\d\d))[Zz]?")

# A time in a scenario or an option: a date and time, a time of day, or plain seconds.
Moment = datetime | time | int


def parse_moment(value: object) -> Moment:
    """Read `2026-03-02T10:00:00Z`, `10:00`, `10:00:30` or a number of seconds."""
    if isinstance(value, datetime | time) or type(value) is int:
        return value
    if isinstance(value, str):
        text = value.strip()
        try:
            if match := _CLOCK_TIME.fullmatch(text):
                hour, minute = int(match[1]), int(match[2] or match[4])
                second = int(match[3] or 0)
                return (
                    time() if (hour, minute, second) == (24, 0, 0) else time(hour, minute, second)
                )
            if len(text) > len("2026-03-02"):
                return datetime.fromisoformat(text)
        except ValueError:
            pass
    raise ValueError(f"{value!r} is not a time; write it as 10:00 or 2026-03-02T10:00:00Z")


def seconds_of_day(moment: time | datetime) -> int:
    return moment.hour * 3600 + moment.minute * 60 + moment.second


@dataclass(frozen=True)
class Clock:
    """The meaning of every time in one set of arrivals.

    dated:   seconds since 1970 UTC, shown in `zone`. With no zone they are shown bare.
    clock:   seconds since the midnight that starts the first day; the input had no dates.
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
        return self.local(time_s).isoformat().replace("+00:00", "Z")

    def short(self, time_s: int) -> str:
        """The time as a sentence spells it."""
        return f"{time_s} s" if self.kind == "seconds" else f"{self.local(time_s):%H:%M:%S}"

    def on_day(self, day: date, of_day: time) -> int:
        return self._stamp(datetime.combine(day, of_day))

    def seconds(self, moment: Moment, near_s: int) -> int:
        """The moment in this clock's seconds. A time of day is the one nearest to `near_s`."""
        if isinstance(moment, time):
            day = self.local(near_s).date()
            options = [self.on_day(day + timedelta(days=step), moment) for step in (0, -1, 1)]
            return min(options, key=lambda time_s: abs(time_s - near_s))
        if isinstance(moment, int):
            if self.kind != "seconds":
                raise InputError(f"{moment} is not a time; write it as 10:00 or with its date")
            return moment
        if self.kind != "dated":
            raise InputError(
                f"{moment.isoformat()} has a date, but the arrivals have none; "
                f"write it as {moment:%H:%M:%S}"
            )
        return self._stamp(moment)

    def _stamp(self, moment: datetime) -> int:
        if moment.tzinfo is None:
            zone = self.zone if self.kind == "dated" else None
            moment = moment.replace(tzinfo=zone or UTC)
        return (moment - _EPOCH) // timedelta(seconds=1)

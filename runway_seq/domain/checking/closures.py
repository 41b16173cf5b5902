"""Which closures or periods hold at an instant, by a look at the clock, not at a list of spans."""

from collections.abc import Iterable
from datetime import MAXYEAR, UTC, datetime, time, timedelta, tzinfo
from math import inf

from runway_seq.domain.times.clock import DAY_S, Clock
from runway_seq.domain.times.moments import Moment, seconds_of_day

_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
_SECOND = timedelta(seconds=1)


class Timetable:
    """Each end of a stretch is held against what a clock in its own zone shows."""

    def __init__(self, stretches: Iterable[tuple[Moment, Moment]], clock: Clock) -> None:
        self._clock = clock
        self._zones: dict[tzinfo | None, int] = {}
        self._stretches = [
            (isinstance(start, time), *self._edge(start), *self._edge(end))
            for start, end in stretches
        ]

    def covering(self, time_s: int) -> list[int]:
        """The places of the stretches that hold then."""
        shown_s = [self._shown_s(time_s, zone) for zone in self._zones]
        return [
            place
            for place, (is_daily, here, start_s, there, end_s) in enumerate(self._stretches)
            if (
                (shown_s[here] - start_s) % DAY_S <= (shown_s[there] - end_s) % DAY_S
                if is_daily
                else start_s <= shown_s[here] and shown_s[there] < end_s
            )
        ]

    def _edge(self, moment: Moment) -> tuple[int, float]:
        zone = None if isinstance(moment, int) else moment.tzinfo
        if isinstance(moment, int):
            shown_s: float = moment
        elif isinstance(moment, time):
            shown_s = seconds_of_day(moment)
        else:
            shown_s = (moment.replace(tzinfo=zone or UTC) - _EPOCH) // _SECOND
            shown_s, zone = inf if moment.year == MAXYEAR else shown_s, zone and UTC
        return self._zones.setdefault(zone, len(self._zones)), shown_s

    def _shown_s(self, time_s: int, zone: tzinfo | None) -> int:
        own = self._clock.zone or UTC
        if zone is None and (self._clock.kind != "dated" or own is UTC):
            return time_s
        now = _EPOCH + timedelta(seconds=time_s)
        now = now if self._clock.kind == "dated" else now.replace(tzinfo=own)
        return (now.astimezone(zone or own).replace(tzinfo=UTC) - _EPOCH) // _SECOND

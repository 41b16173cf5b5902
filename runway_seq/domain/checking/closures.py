"""Whether a runway is closed at an instant, by a look at the clock and not at a list of spans."""

from datetime import MAXYEAR, UTC, datetime, time, timedelta

from runway_seq.domain.times.clock import DAY_S, Clock
from runway_seq.domain.times.moments import Moment, seconds_of_day

_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)


def is_within(start: Moment, end: Moment, time_s: int, clock: Clock) -> bool:
    if isinstance(start, int) and isinstance(end, int):
        return start <= time_s < end
    now = _EPOCH + timedelta(seconds=time_s)
    if clock.kind == "dated":
        now = now.astimezone(clock.zone or UTC)
    else:
        now = now.replace(tzinfo=clock.zone or UTC)
    if isinstance(start, time) and isinstance(end, time):
        since_start_s, since_end_s = (
            (seconds_of_day(now.astimezone(edge.tzinfo or now.tzinfo)) - seconds_of_day(edge))
            % DAY_S
            for edge in (start, end)
        )
        return since_start_s <= since_end_s
    assert isinstance(start, datetime)
    assert isinstance(end, datetime)
    shown = now.astimezone(UTC) if start.tzinfo else now.replace(tzinfo=None)
    has_begun = start.replace(microsecond=0) <= shown
    return has_begun and (end.year == MAXYEAR or shown < end.replace(microsecond=0))

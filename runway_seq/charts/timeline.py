"""Stretches of a plan's time, and the axis that shows them."""

from bisect import bisect_left
from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import cached_property
from typing import NamedTuple

from runway_seq.charts.style import Spec
from runway_seq.domain.inputs.arrivals import Batch
from runway_seq.domain.results.figures import HOUR_S
from runway_seq.domain.results.plan import Plan
from runway_seq.domain.times.clock import DAY_S, Clock

QUARTER_S = 900
_TICK_STEPS_S = (300, 600, 900, 1800, HOUR_S, 2 * HOUR_S, 3 * HOUR_S, 6 * HOUR_S, DAY_S)


class Window(NamedTuple):
    start_s: int
    end_s: int

    @property
    def length_s(self) -> int:
        return self.end_s - self.start_s

    def holds(self, time_s: int) -> bool:
        return self.start_s <= time_s < self.end_s

    def part(self, start_s: int, length_s: int) -> "Window":
        """The stretch of this length from `start_s`, slid or cut to lie within this window."""
        start_s = max(self.start_s, min(start_s, self.end_s - length_s))
        return Window(start_s, min(start_s + length_s, self.end_s))


def whole(plan: Plan) -> Window:
    """From the first ETA or landing to the end of the last landing's spacing."""
    landings = plan.landings + plan.baseline_landings
    times_s = [plan.origin_s, *(landing.time_s for landing in landings)]
    times_s += [landing.flight.eta_s for landing in plan.landings]
    longest_s = max(min(row) for row in plan.airport.separation.seconds)
    start_s, end_s = min(times_s), max(times_s) + longest_s
    if plan.clock.kind == "seconds":
        return Window(start_s, end_s)
    return Window(start_s - start_s % 300, end_s + -end_s % 300)


def busiest(plan: Plan, length_s: int = HOUR_S) -> Window:
    """The first stretch, of those that start on a round five minutes, with the most ETAs."""
    times_s = sorted(landing.flight.eta_s for landing in plan.landings)
    if isinstance(plan.arrivals, Batch) or not times_s:
        return whole(plan).part(0, length_s)
    start_s = max(
        sorted({time_s - time_s % 300 for time_s in times_s}),
        key=lambda start_s: (
            bisect_left(times_s, start_s + length_s) - bisect_left(times_s, start_s)
        ),
    )
    return whole(plan).part(start_s, length_s)


@dataclass(frozen=True)
class TimeAxis:
    """Plotly's dates have no zone, so times are drawn at the window's first offset from UTC."""

    clock: Clock
    window: Window
    unit_s: int = 1  # of an axis without a clock

    @classmethod
    def of(cls, plan: Plan, window: Window) -> "TimeAxis":
        return cls(plan.clock, window, 60 if isinstance(plan.arrivals, Batch) else 1)

    @cached_property
    def _start(self) -> datetime:
        return self.clock.local(self.window.start_s).replace(tzinfo=None)

    def at(self, time_s: float) -> str | float:
        if self.clock.kind == "seconds":
            return time_s / self.unit_s
        return (self._start + timedelta(seconds=time_s - self.window.start_s)).isoformat()

    def length(self, seconds: float) -> float:
        return seconds / self.unit_s if self.clock.kind == "seconds" else seconds * 1000

    def layout(self, drawn: Window | None = None) -> Spec:
        """The axis, showing the window. `drawn` is how far a reader can scroll."""
        axis: Spec = {"range": [self.at(time_s) for time_s in self.window], "showgrid": True}
        if self.clock.kind == "seconds":
            unit = " min" if self.unit_s == 60 else " s"
            return axis | {"type": "linear", "ticksuffix": unit, "exponentformat": "none"}
        days = self.clock.kind == "dated" and self.window.length_s > 1.5 * DAY_S
        spelling = "%d %b %H:%M" if days else "%H:%M"
        within_a_minute = {"dtickrange": [None, 59_000], "value": "%H:%M:%S"}  # tick to tick, in ms
        axis |= {"type": "date", "tickformat": spelling, "tickformatstops": [within_a_minute]}
        drawn = drawn or self.window
        if len({self.clock.local(time_s).utcoffset() for time_s in drawn}) == 1:
            return axis
        # The clocks change on the way: name each tick by the true local time.
        step_s = next((s for s in _TICK_STEPS_S if 12 * s >= self.window.length_s), 7 * DAY_S)
        ticks_s = range(drawn.start_s + -drawn.start_s % step_s, drawn.end_s + 1, step_s)
        return axis | {
            "tickvals": [self.at(time_s) for time_s in ticks_s],
            "ticktext": [self.clock.local(time_s).strftime(spelling) for time_s in ticks_s],
        }

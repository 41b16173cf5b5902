"""The answer: who lands where and when, and how good that is."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal, NamedTuple

from runway_seq.domain.inputs.arrivals import Arrivals, Flight, FlightList, SeparationClass, Slot
from runway_seq.domain.inputs.scenario import Objective, Scenario
from runway_seq.domain.rules.airport import Airport
from runway_seq.domain.times.clock import Clock

Status = Literal["optimal", "feasible", "infeasible", "unknown"]
Value = int | float  # a float only where costs are fractions


class Landing(NamedTuple):
    """A landing or a take-off.

    In a batch, `flight` is made from its row: it has no name, and its ETA is 0.
    """

    flight: Flight
    category: str  # the wake class that it was spaced as
    runway: str
    time_s: int  # in the seconds of the plan's clock
    gap_s: int | None = None  # behind the aircraft ahead on its runway
    required_gap_s: int | None = None
    shift: int = 0  # places later than in its queue; negative is earlier
    held_by: str = ""  # "its ETA", "wake of BAW12", "closure of 27L", ...

    @property
    def separation_class(self) -> SeparationClass:
        return SeparationClass.of(self.flight, self.category)

    @property
    def delay_s(self) -> int:
        return self.time_s - self.flight.eta_s


class Run(NamedTuple):
    """A stretch of a batch's landing order: `sequence`, `repeat` times over."""

    sequence: tuple[str, ...]
    repeat: int


class RunwayLoad(NamedTuple):
    name: str
    landings: int
    last_landing_s: int | None  # from the plan's origin; None if idle
    pattern: tuple[Run, ...] | None = None  # batches only
    takeoffs: int = 0
    last_takeoff_s: int | None = None

    @property
    def last_movement_s(self) -> int | None:
        ends_s = (self.last_landing_s, self.last_takeoff_s)
        return max((end_s for end_s in ends_s if end_s is not None), default=None)


class Move(NamedTuple):
    flight: Flight
    before: Slot
    after: Slot


class Changes(NamedTuple):
    """How a replan differs from the previous plan."""

    moved: tuple[Move, ...]
    new: tuple[Flight, ...]
    gone: tuple[Flight, ...]
    frozen: int
    # The rest is about the flights that are in both plans.
    moved_far: int  # by more than a minute
    reordered: int  # that have another place in the landing order
    delay_before_s: int
    delay_after_s: int


STOPPED_EARLY = "the search was stopped early; this is the best plan so far"


class Progress(NamedTuple):
    """A report from a running solver, in the objective's units."""

    stage: Literal["compiling", "searching"]
    elapsed_s: float
    time_limit_s: float
    value: Value | None = None
    bound: Value | None = None


# Called a few times a second on the planning thread. Returning True stops the search,
# which then gives its best plan so far.
OnProgress = Callable[[Progress], bool | None]


@dataclass(frozen=True)
class Plan:
    status: Status
    objective: Objective
    arrivals: Arrivals = field(repr=False)
    scenario: Scenario = field(repr=False)
    airport: Airport = field(repr=False)
    value: Value | None = None  # None if there is no plan
    bound: Value | None = None  # no plan is better than this
    baseline: Value | None = None  # the value of first come, first served, if that keeps the rules
    landings: tuple[Landing, ...] = field(default=(), repr=False)  # take-offs too, in order of time
    baseline_landings: tuple[Landing, ...] = field(default=(), repr=False)
    runways: tuple[RunwayLoad, ...] = field(default=(), repr=False)
    warnings: tuple[str, ...] = ()  # the reader's included
    reason: str | None = None  # why there is no plan
    guarantee: float | None = None  # `approx`: the factor proved for this batch
    changes: Changes | None = field(default=None, repr=False)

    @property
    def clock(self) -> Clock:
        return self.arrivals.clock if isinstance(self.arrivals, FlightList) else Clock()

    @cached_property
    def has_departures(self) -> bool:
        traffic = self.arrivals
        rows = traffic.flights if isinstance(traffic, FlightList) else traffic.rows
        return any(row.operation == "departure" for row in rows)

    @cached_property
    def origin_s(self) -> int:
        """The earliest ETA, from which exports count seconds."""
        if isinstance(self.arrivals, FlightList):
            return min(flight.eta_s for flight in self.arrivals.flights)
        return 0

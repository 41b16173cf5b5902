"""How much of the gain over first come, first served is left to one who sees only so far."""

from collections.abc import Sequence
from typing import NamedTuple

from runway_seq.domain.errors import InputError
from runway_seq.domain.inputs.arrivals import Flight, FlightList, Slot
from runway_seq.domain.inputs.scenario import Scenario
from runway_seq.domain.rules.problem import build_problem

DEFAULT_FREEZE_S = 300
MAX_LOOK_AHEAD_S = 86_400
_LADDER_S = (300, 600, 1200, 2400, 3600)


class Sight(NamedTuple):
    look_ahead_s: int
    freeze_s: int

    @classmethod
    def checked(cls, look_ahead_s: int | None, freeze_s: int | None) -> "Sight | None":
        if look_ahead_s is None:
            if freeze_s is not None:
                raise InputError("a freeze belongs to rolling replans; give a look-ahead too")
            return None
        for name, seconds in (("look-ahead", look_ahead_s), ("freeze", freeze_s or 0)):
            if not 0 <= seconds <= MAX_LOOK_AHEAD_S or seconds != int(seconds):
                raise InputError(
                    f"the {name} is {seconds}; give whole seconds from 0 to {MAX_LOOK_AHEAD_S}"
                )
        return cls(int(look_ahead_s), DEFAULT_FREEZE_S if freeze_s is None else int(freeze_s))

    @property
    def ladder(self) -> list["Sight"]:
        """This look-ahead among the usual ones, each with this freeze."""
        return [Sight(s, self.freeze_s) for s in sorted({self.look_ahead_s, *_LADDER_S})]

    @property
    def told(self) -> str:
        return (
            f"Rolling replans know a flight {self.look_ahead_s} s before its ETA, and freeze it "
            f"{min(self)} s before its planned time."
        )


class Rolled(NamedTuple):
    delay_s: int | None  # None if a replan found no plan
    unproved: int = 0  # replans that the time limit cut short
    departures_s: int = 0  # their part of the delay


class Gain(NamedTuple):
    """The day with exact ETAs, under one look-ahead."""

    look_ahead_s: int | None  # None: the whole day is known
    total_delay_s: int | None
    gain_percent: float | None  # over first come, first served

    @classmethod
    def of(cls, look_ahead_s: int | None, delay_s: int | None, fcfs_s: int | None) -> "Gain":
        if delay_s is None or fcfs_s is None:
            return cls(look_ahead_s, delay_s, None)
        return cls(look_ahead_s, delay_s, round(100 * (1 - delay_s / fcfs_s), 1) if fcfs_s else 0.0)


def rolled(arrivals: FlightList, scenario: Scenario, sight: Sight) -> Rolled:
    from runway_seq.planning.replans.rolling import live_day

    problem = build_problem(arrivals, scenario)
    slots, unproved = live_day(problem, *sight)
    if slots is None:
        return Rolled(None, unproved)
    delay_s, departures_s = delays_s(problem.flights, slots)
    return Rolled(delay_s, unproved, departures_s)


def delays_s(flights: Sequence[Flight], slots: Sequence[Slot]) -> tuple[int, int]:
    """Of all the flights, and of the departures among them."""
    late_s = [max(0, slot.time_s - f.eta_s) for f, slot in zip(flights, slots, strict=True)]
    return sum(late_s), sum(s for s, f in zip(late_s, flights, strict=True) if f.departs)

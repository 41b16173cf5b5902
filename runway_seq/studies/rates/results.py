"""What a capacity study finds."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import pairwise
from typing import TYPE_CHECKING, Any, NamedTuple

from runway_seq.domain.formats import JSON_FORMAT
from runway_seq.domain.results.plan import Run

if TYPE_CHECKING:
    import pandas as pd

Mix = Mapping[str, int]  # wake class -> aircraft


class Pair(NamedTuple):
    leader: str
    follower: str
    gap_s: int
    share: float  # of all gaps, in random order
    lost_s: float  # what it adds to the mean gap, over the shortest gap of the mix


class Repeat(NamedTuple):
    """A pattern of a few aircraft that is flown again and again."""

    aircraft: int
    per_hour: float
    period_s: int
    pattern: tuple[Run, ...]
    is_best: bool  # proved, for these aircraft


class RunwayCapacity(NamedTuple):
    name: str
    random_order_per_hour: float
    best_order_per_hour: float
    pattern: tuple[Run, ...] = ()  # cycles which, in long runs, reach the best order's rate
    pairs: tuple[Pair, ...] = ()  # costliest first
    repeats: tuple[Repeat, ...] = ()


class PeriodCapacity(NamedTuple):
    name: str
    random_order_per_hour: float
    best_order_per_hour: float


class Corner(NamedTuple):
    arrivals_per_hour: float
    departures_per_hour: float


class Hour(NamedTuple):
    """The movements that are due in one hour of the clock."""

    start: str
    arrivals: int
    departures: int


class Envelope(NamedTuple):
    corners: tuple[Corner, ...]  # from arrivals alone to departures alone
    is_exact: bool  # long runs come as close to it as one likes; else it is only a bound
    movements: tuple[int, int]  # the traffic's arrivals and departures
    hours: tuple[Hour, ...] = ()

    @property
    def in_proportion(self) -> Corner:
        """The most, with arrivals and departures in the traffic's own proportion."""
        arrivals, departures = (count / sum(self.movements) for count in self.movements)
        most = self._room(arrivals, departures)
        return Corner(round(arrivals * most, 3), round(departures * most, 3))

    def holds(self, hour: Hour) -> bool:
        return self._room(hour.arrivals, hour.departures) >= 1 - 1e-9

    def _room(self, arrivals: float, departures: float) -> float:
        """How many times these fit into an hour."""
        sides = [(1.0, 0.0, self.corners[0][0]), (0.0, 1.0, self.corners[-1][1])]
        sides += [
            (d2 - d1, a1 - a2, a1 * d2 - a2 * d1) for (a1, d1), (a2, d2) in pairwise(self.corners)
        ]
        return min(
            most / used for x, y, most in sides if (used := x * arrivals + y * departures) > 0
        )


@dataclass(frozen=True)
class Capacity:
    mix: Mix  # of the arrivals
    runways: tuple[RunwayCapacity, ...]
    warnings: tuple[str, ...] = ()
    periods: tuple[PeriodCapacity, ...] = ()
    envelope: Envelope | None = None  # only with departures

    @property
    def random_order_per_hour(self) -> float:
        return sum(runway.random_order_per_hour for runway in self.runways)

    @property
    def best_order_per_hour(self) -> float:
        return sum(runway.best_order_per_hour for runway in self.runways)

    def table(self) -> pd.DataFrame:
        """Each runway's pairs, with its two rates beside them; with departures, the corners."""
        from runway_seq.studies.tables import frame

        if self.envelope:
            return frame([corner._asdict() for corner in self.envelope.corners])
        return frame(
            [
                {"runway": runway.name, **rates_of(runway), **pair}
                for runway in self.runways
                for pair in [pair._asdict() for pair in runway.pairs] or [{}]
            ]
        )

    def as_json(self) -> dict[str, Any]:
        runways = [
            {
                "name": runway.name,
                **rates_of(runway),
                "pattern": _runs(runway.pattern),
                "repeats": [r._asdict() | {"pattern": _runs(r.pattern)} for r in runway.repeats],
                "pairs": [pair._asdict() for pair in runway.pairs],
            }
            for runway in self.runways
        ]
        rest = {"mix": dict(self.mix), "runways": runways, "warnings": list(self.warnings)}
        document: dict[str, Any] = {"format": JSON_FORMAT, **rates_of(self), **rest}
        if self.periods:
            document["periods"] = [period._asdict() for period in self.periods]
        if envelope := self.envelope:
            document["envelope"] = [corner._asdict() for corner in envelope.corners]
            document["envelope_is_exact"] = envelope.is_exact
            document["in_proportion"] = envelope.in_proportion._asdict()
            document["hours"] = [
                hour._asdict() | {"is_within": envelope.holds(hour)} for hour in envelope.hours
            ]
        return document


def _runs(pattern: tuple[Run, ...]) -> list[dict[str, Any]]:
    return [{"sequence": list(sequence), "repeat": repeat} for sequence, repeat in pattern]


Rated = Capacity | RunwayCapacity | PeriodCapacity


def rates_of(rated: Rated) -> dict[str, float]:
    return {
        "random_order_per_hour": rated.random_order_per_hour,
        "best_order_per_hour": rated.best_order_per_hour,
    }

"""The gaps and the mode in force on a runway: its usual ones, and those of each period."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise, product
from typing import Any, NamedTuple

from runway_seq.domain.errors import located
from runway_seq.domain.inputs.arrivals import Operation
from runway_seq.domain.inputs.scenario import FORMULA_KEYS, Mode, Period, Runway, Scenario
from runway_seq.domain.rules.classes import Wake, with_worst_cases
from runway_seq.domain.rules.intervals import separation_of
from runway_seq.domain.rules.tables import in_categories_of
from runway_seq.domain.times.clock import Clock
from runway_seq.domain.times.spans import Span, resolve
from runway_seq.domain.wake.separation import Separation

_MATRIX_KEYS = ("separation", *FORMULA_KEYS)


@dataclass(frozen=True, eq=False)
class Regime:
    """All that a period can change."""

    mode: Mode
    min_spacing_s: int
    separation: Separation  # between landings, with each worst-case class that occurs
    radar_pairs: frozenset[tuple[str, str]]  # whose gap is the radar minimum's, not a wake's
    departure_interval_s: int
    same_route_s: int
    arrival_departure_s: int
    departure_arrival_s: int

    def allows(self, operation: Operation) -> bool:
        return self.mode in ("mixed", f"{operation}s")


class InForce(NamedTuple):
    start_s: int
    end_s: int
    regime: Regime


class Regimes:
    """Makes a scenario's regimes, each once."""

    def __init__(self, scenario: Scenario, wake: Wake, clock: Clock, calendar: Span) -> None:
        self.scenario, self.wake = scenario, wake
        self.spans: list[list[Span]] = []  # for each period
        for number, period in enumerate(scenario.period, 1):
            with located(f"period {number}"):
                self.spans.append(resolve([(period.start, period.end)], clock, calendar))
                self.matrix(period.changes)
        self._made: dict[object, Regime] = {}

    def usual(self, runway: Runway) -> Regime:
        return self._regime(_spaced(dict(runway)))

    def by_time(self, runway: Runway) -> Iterator[InForce]:
        """In order and apart. Where periods overlap, the later in the file wins, key by key."""
        edges: dict[int, set[int]] = defaultdict(set)
        for number, period in enumerate(self.scenario.period):
            for span in self.spans[number] if period.covers(runway.name) else ():
                for edge_s in span:
                    edges[edge_s].add(number)
        current: set[int] = set()
        for start_s, end_s in pairwise(sorted(edges)):
            current ^= edges[start_s]
            if current:
                settings = _spaced(dict(runway))
                for number in sorted(current):
                    settings |= _spaced(self.scenario.period[number].changes)
                yield InForce(start_s, end_s, self._regime(settings))

    def matrix(self, changes: Mapping[str, Any]) -> Separation:
        return matrix_under(changes, self.scenario, self.wake)

    def _regime(self, changes: Mapping[str, Any]) -> Regime:
        settings = {key: changes[key] for key in Period.model_fields if key in changes}
        if (known := frozenset(settings.items())) not in self._made:
            own = dict(self.scenario) | settings
            plain = {key: own[key] for key in Regime.__annotations__ if key in own}
            plain |= {"separation": self.matrix(settings), "radar_pairs": self._radar_pairs(own)}
            self._made[known] = Regime(**plain)
        return self._made[known]

    def _radar_pairs(self, settings: Mapping[str, Any]) -> frozenset[tuple[str, str]]:
        scheme, members = self.wake.scheme, self.wake.members
        if scheme is None or settings["separation"]:
            return frozenset()
        return frozenset(
            (leader, follower)
            for leader, follower in product(members, members)
            if all(
                scheme.wake_minima_nm[a][b] < settings["radar_minimum_nm"]
                for a, b in product(members[leader], members[follower])
            )
        )


def matrix_under(changes: Mapping[str, Any], scenario: Scenario, wake: Wake) -> Separation:
    """The gaps between landings, when a period makes these changes."""
    changes = {key: changes[key] for key in _MATRIX_KEYS if key in changes}
    if "separation" in changes:
        return with_worst_cases(in_categories_of(changes["separation"], wake), wake.members)
    if not changes or wake.scheme is None:
        return wake.separation
    return with_worst_cases(separation_of(scenario.model_copy(update=changes)), wake.members)


def _spaced(settings: Mapping[str, Any]) -> dict[str, Any]:
    """An acceptance rate is a minimum spacing."""
    spaced = dict(settings)
    if rate := spaced.pop("rate_per_hour", None):
        least_s = math.ceil(3600 / Fraction(str(rate)))
        spaced["min_spacing_s"] = max(least_s, spaced.get("min_spacing_s", 0))
    return spaced

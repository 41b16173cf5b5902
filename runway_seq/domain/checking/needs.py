"""The gap that one movement needs behind another, worked out from the scenario itself."""

from fractions import Fraction
from functools import cache
from math import ceil
from typing import Any, NamedTuple

from runway_seq.domain.checking.closures import Timetable
from runway_seq.domain.inputs.arrivals import SeparationClass
from runway_seq.domain.inputs.scenario import Dependency
from runway_seq.domain.rules.problem import Problem
from runway_seq.domain.rules.regimes import matrix_under

# A runway's name, and the places in the scenario of the periods that hold on it.
Situation = tuple[str, tuple[int, ...]]


class Need(NamedTuple):
    seconds: int
    rule: str
    why: str


class Needs:
    def __init__(self, problem: Problem) -> None:
        self._scenario, self._airport = problem.scenario, problem.airport
        periods = self._scenario.period
        self._periods = Timetable(((p.start, p.end) for p in periods), problem.arrivals.clock)
        self.settings, self.behind = cache(self._settings), cache(self._behind)
        names = self._scenario.runway_names
        # For each runway, those on which a leader can bind it.
        self.ahead_of = {b: [a for a in names if a == b or self._links(a, b)] for b in names}

    def situation(self, runway: str, time_s: int) -> Situation:
        if not (periods := self._scenario.period):
            return runway, ()
        return runway, tuple(p for p in self._periods.covering(time_s) if periods[p].covers(runway))

    def _settings(self, situation: Situation) -> dict[str, Any]:
        name, places = situation
        runway = self._scenario.runway[self._scenario.runway_names.index(name)]
        changes: dict[str, Any] = {}
        for layer in (dict(runway), *(self._scenario.period[place].changes for place in places)):
            changes |= layer
            if rate := layer.get("rate_per_hour"):
                by_rate_s = ceil(3600 / Fraction(str(rate)))
                changes["min_spacing_s"] = max(by_rate_s, layer.get("min_spacing_s", 0))
        matrix = matrix_under(changes, self._scenario, self._airport.wake)
        return dict(self._scenario) | changes | {"separation": matrix}

    def _links(self, here: str, there: str) -> list[Dependency]:
        pairs = (link for link in self._scenario.dependency if set(link.runways) == {here, there})
        return [link for link in pairs if not link.one_way or link.runways[0] == here]

    def _behind(
        self, leader: SeparationClass, here: str, follower: SeparationClass, situation: Situation
    ) -> Need:
        """The situation is the follower's."""
        settings, is_one_runway = self.settings(situation), here == situation[0]
        links = [] if is_one_runway else [dict(link) for link in self._links(here, situation[0])]
        if leader.operation != follower.operation:
            key = "arrival_departure_s" if leader.operation == "arrival" else "departure_arrival_s"
            gap_s = max([0, *(each[key] for each in ([settings] if is_one_runway else links))])
            pair = "a take-off behind a landing"
            pair = pair if leader.operation == "arrival" else "a landing behind a take-off"
            return Need(gap_s, key.removesuffix("_s").replace("_", "-"), f"{pair} needs {gap_s} s")
        are_landings, needs = leader.operation == "arrival", [Need(0, "", "")]
        if not is_one_runway:
            key = "stagger_s" if are_landings else "departure_stagger_s"
            needs += [Need(link[key], "stagger", f"the stagger is {link[key]} s") for link in links]
        elif are_landings:
            least_s = settings["min_spacing_s"]
            needs += [Need(least_s, "min-spacing", f"the runway's minimum spacing is {least_s} s")]
        if is_one_runway or any(link["wake"] for link in links):
            table = settings["separation"] if are_landings else self._airport.departure_separation
            assert table is not None
            wake_s = table.gap_s(leader.category, follower.category)
            why = f"{follower.category} behind {leader.category} needs {wake_s} s"
            needs += [Need(wake_s, "separation" if is_one_runway else "wake-dependency", why)]
            needs += [] if are_landings else self._intervals(leader.route, follower.route, settings)
        return max(needs, key=lambda need: need.seconds)

    def _intervals(self, first: str, second: str, settings: dict[str, Any]) -> list[Need]:
        least_s = settings["departure_interval_s"]
        route_s = settings["same_route_s"] if first and first == second else 0
        if table := self._scenario.route_separation:
            spelt = {name.upper(): name for name in table.classes}
            if first in spelt and second in spelt:
                route_s = table.gap_s(spelt[first], spelt[second])
        return [
            Need(least_s, "departure-interval", f"the departure interval is {least_s} s"),
            Need(route_s, "route", f"route {second} behind {first} needs {route_s} s"),
        ]

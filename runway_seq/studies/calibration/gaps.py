"""The gaps between successive movements on a runway, each under the figure that models it."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import product
from typing import NamedTuple

from runway_seq.domain.inputs.arrivals import SeparationClass
from runway_seq.domain.inputs.scenario import Scenario
from runway_seq.domain.rules.classes import Wake
from runway_seq.domain.rules.tables import departure_wake
from runway_seq.studies.calibration.result import Gap

_CONSTANTS = ("departure_interval_s", "same_route_s", "arrival_departure_s", "departure_arrival_s")


class Movement(NamedTuple):
    time_s: int
    runway: str
    spaced_as: SeparationClass


class Observation(NamedTuple):
    gap: Gap
    gap_s: int
    # If the leader has the other operation: the gap that the follower also keeps behind the last
    # of its own, and how long before the leader that one moved.
    behind_own: tuple[Gap, int] | None = None


class Model:
    """A scenario's gaps, and which of them sets the spacing of two movements."""

    def __init__(self, scenario: Scenario, wake: Wake, has_takeoffs: bool) -> None:
        tables = {"separation": wake.separation}
        if has_takeoffs:
            tables["departure_separation"] = departure_wake(scenario, wake)
        self.seconds = {
            Gap(key, *pair): table.gap_s(*pair)
            for key, table in tables.items()
            for pair in product(wake.categories, repeat=2)
        }
        if has_takeoffs:
            self.seconds |= {Gap(key): getattr(scenario, key) for key in _CONSTANTS}
        routes = scenario.route_separation
        self._tabled_routes = {name.upper() for name in routes.classes} if routes else set()

    def gap(self, leader: SeparationClass, follower: SeparationClass) -> Gap | None:
        """None if a category is in doubt, a table of routes decides, or wake and route both may."""
        if leader.operation != follower.operation:
            return Gap(f"{leader.operation}_{follower.operation}_s")
        key = "separation" if leader.operation == "arrival" else "departure_separation"
        wake = Gap(key, leader.category, follower.category)
        if wake not in self.seconds or {leader.route, follower.route} <= self._tabled_routes:
            return None
        if leader.operation == "arrival":
            return wake
        if leader.route == follower.route != "":
            return None if self.seconds[wake] else Gap("same_route_s")
        return wake if self.seconds[wake] else Gap("departure_interval_s")


def observed(movements: Sequence[Movement], model: Model) -> Iterator[Observation]:
    """Movements come in order of time. One with an unknown type still parts its neighbours."""
    last: dict[str, Movement] = {}
    last_own: dict[tuple[str, str], Movement] = {}
    for follower in movements:
        runway, spaced_as = follower.runway, follower.spaced_as
        leader, own = last.get(runway), last_own.get((runway, spaced_as.operation))
        last[runway] = last_own[runway, spaced_as.operation] = follower
        if leader is None or not (gap := model.gap(leader.spaced_as, spaced_as)):
            continue
        behind_own = None
        if own and own is not leader and (other := model.gap(own.spaced_as, spaced_as)):
            behind_own = other, leader.time_s - own.time_s
        yield Observation(gap, follower.time_s - leader.time_s, behind_own)


def held_by_leader(seen: Observation, seconds: Mapping[Gap, float]) -> bool:
    """A landing behind a take-off may be waiting for the wake of the landing before that."""
    if seen.behind_own is None:
        return True
    other, earlier_s = seen.behind_own
    return seconds[other] - earlier_s <= seconds[seen.gap]

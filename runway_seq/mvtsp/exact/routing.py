"""The one problem behind every exact method, and the best answer to it so far."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from runway_seq.mvtsp.instance import Matrix
from runway_seq.mvtsp.tour import Tour
from runway_seq.mvtsp.watch import Watch

Owners = tuple[tuple[int, ...], ...]  # for each city, the agent that takes each of its lots


@dataclass(frozen=True)
class Agent:
    """A depot is the price of beginning and of ending at each city."""

    cost: Matrix
    cities: frozenset[int]  # those that it may visit
    start: tuple[int, ...]
    end: tuple[int, ...]

    @classmethod
    def free(cls, cost: Matrix) -> "Agent":
        nothing = (0,) * len(cost)
        return cls(cost, frozenset(range(len(cost))), nothing, nothing)

    def load(self, tour: Tour) -> int:
        if not tour.runs:
            return 0
        first, last = tour.runs[0].vertices[0], tour.runs[-1].vertices[-1]
        return self.start[first] + tour.cost(self.cost) + self.end[last]


@dataclass(frozen=True)
class Routing:
    requests: tuple[int, ...]  # each at least 1
    agents: tuple[Agent, ...]
    closed: bool  # tours return to their first city; they have no start or end costs
    use_all: bool = False
    minmax: bool = False  # the dearest tour counts, not the sum
    # For each city, its request in parts that agents may not share. One part each: disjoint.
    lots: tuple[tuple[int, ...], ...] | None = None

    @cached_property
    def kinds(self) -> list[int]:
        """For each agent, the first one that is just like it."""
        return [self.agents.index(agent) for agent in self.agents]

    @cached_property
    def same_arcs(self) -> bool:
        """Whether all agents may go everywhere, at the same costs. Their depots may differ."""
        cost, size = self.agents[0].cost, len(self.requests)
        return all(agent.cost == cost and len(agent.cities) == size for agent in self.agents)

    def load(self, agent: Agent, tour: Tour) -> int:
        return agent.load(tour)

    def value(self, tours: Sequence[Tour]) -> int:
        loads = [self.load(agent, tour) for agent, tour in zip(self.agents, tours, strict=True)]
        return max(loads) if self.minmax else sum(loads)


class Best:
    """The best tours found, and the best bound proved. A watch given here reports them.

    Given `within`, any tours that cost no more will do. It starts as if the optimum were known to
    be that or one more, so it ends proved with such tours, or proved with none.
    """

    def __init__(
        self, routing: Routing, watch: Watch | None = None, within: int | None = None
    ) -> None:
        self.routing = routing
        self.tours: tuple[Tour, ...] = ()
        self.owners: Owners = ()
        self.value = 0 if within is None else within + 1
        self.bound = within or 0
        self.is_relaxed = False  # whether the problem was too large to be searched whole
        self._watch, self._has_value = watch, within is not None

    @property
    def proved(self) -> bool:
        return self.bound >= self.value

    def offer(self, tours: Sequence[Tour], owners: Owners | None = None) -> None:
        """Keep the tours if they are better, and keep the rules on visits, idling and lots."""
        routing = self.routing
        tours = (*tours, *[Tour((), routing.closed)] * (len(routing.agents) - len(tours)))
        if routing.use_all and not all(tour.runs for tour in tours):
            return
        visits = sum((tour.visits() for tour in tours), Counter[int]())
        if visits != Counter(dict(enumerate(routing.requests))):
            return
        if owners is None:
            owners = _sole_owners(routing, tours)
        value = routing.value(tours)
        if owners is not None and (not self._has_value or value < self.value):
            self.tours, self.owners, self.value, self._has_value = tours, owners, value, True
            self._report()

    def prove(self, bound: int) -> None:
        self.bound = max(self.bound, min(bound, self.value))
        self._report()

    def _report(self) -> None:
        if self._watch:
            self._watch.value, self._watch.bound = self.value, self.bound


def _sole_owners(routing: Routing, tours: Sequence[Tour]) -> Owners | None:
    """The owners of the lots, if no two tours share a city."""
    if routing.lots is None:
        return ()
    pairs = [(city, agent) for agent, tour in enumerate(tours) for city in tour.visits()]
    if len(pairs) > len(routing.lots):
        return None
    return tuple((agent,) * len(routing.lots[city]) for city, agent in sorted(pairs))

"""A routing problem as an integer program over arc counts, and its solutions as tours."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from runway_seq.mvtsp.cycles import OUTSIDE, Arc, RepeatedCycle, attach, decompose, split_into
from runway_seq.mvtsp.exact.routing import Routing
from runway_seq.mvtsp.lp.certificate import UNBOUNDED, BigInts
from runway_seq.mvtsp.lp.mincut import cut_below, network_of
from runway_seq.mvtsp.lp.refinement import RefinedProgram
from runway_seq.mvtsp.lp.simplex import Floats, Row, row
from runway_seq.mvtsp.tour import Tour, through
from runway_seq.mvtsp.transport import Reduction, reduce_requests
from runway_seq.mvtsp.watch import Watch

Indices = NDArray[np.int64]

_MAX_COLUMNS = 100_000
# Past this a request, as a weight in a row, would let a visit hide in the tolerance.
_MAX_WEIGHT = 10**5
_VIOLATION = 1e-3


class Columns(NamedTuple):
    """Where each variable is. The first index is the fleet: one agent, or all of them as one."""

    arcs: Indices
    starts: Indices  # of a closed tour: its lowest city
    ends: Indices
    visits: Indices
    present: Indices  # whether the agent visits the city at all
    sizes: Indices  # all its visits: of no use to the model, but good to branch on
    totals: Indices  # each arc over all fleets, where they share cycles: likewise
    longest: int

    def of(self, fleet: int) -> list[int]:
        blocks = (self.arcs, self.starts, self.ends, self.visits, self.present, self.sizes)
        return [column for block in blocks for column in np.ravel(block[fleet]).tolist()]


def _shares_cycles(routing: Routing) -> bool:
    """Whether any agent can take over a cycle from another, at no change in the objective."""
    return routing.same_arcs and not routing.minmax and not routing.lots


def _is_aggregated(routing: Routing) -> bool:
    """Whether one circulation can stand for all the agents."""
    alike = not any(routing.kinds)
    return _shares_cycles(routing) and alike and not (routing.closed and routing.use_all)


def can_formulate(routing: Routing) -> bool:
    fleets = 1 if _is_aggregated(routing) else len(routing.agents)
    return fleets * len(routing.requests) ** 2 <= _MAX_COLUMNS


def _max_cost(routing: Routing) -> int:
    return max(max(*map(max, a.cost), *a.start, *a.end) for a in routing.agents)


class Formulation:
    """Connectivity is left out, and added as cuts when a solution lacks it."""

    def __init__(self, routing: Routing, watch: Watch) -> None:
        self.routing = routing
        self.shares_cycles = _shares_cycles(routing)
        self.fleets = routing.agents[:1] if _is_aggregated(routing) else routing.agents
        self.requests, self.bulk = self._reduce()
        self.bulk_cost = sum(cycle.cost(self.fleets[0].cost) for cycle in self.bulk)
        self.columns = _lay_out(len(self.fleets), len(self.requests), self.shares_cycles)
        size = (sum(self.requests) + 1) * (_max_cost(routing) + 1 if routing.minmax else 1)
        self.program = RefinedProgram(self._cost(), self._most(), size, watch)
        self.program.add(list(self._rows()))

    def _reduce(self) -> Reduction:
        routing = self.routing
        if not self.shares_cycles:
            return Reduction(routing.requests, [])
        # A skeleton is a spanning forest, and for each agent that needs one a path or a cycle.
        walks = 0 if routing.closed and not routing.use_all else len(routing.agents)
        return reduce_requests(
            self.fleets[0].cost, routing.requests, (walks + 1) * len(routing.requests)
        )

    def _load(self, fleet: int) -> Row:
        """What the fleet pays, less the `longest` column."""
        agent, columns = self.fleets[fleet], self.columns
        return row(
            None,
            0,
            (agent.cost, columns.arcs[fleet]),
            (agent.start, columns.starts[fleet]),
            (agent.end, columns.ends[fleet]),
            (-1, columns.longest),
        )

    def _cost(self) -> NDArray[np.int64]:
        cost = np.zeros(self.columns.longest + 1, dtype=np.int64)
        for fleet in range(0 if self.routing.minmax else len(self.fleets)):
            load = self._load(fleet)
            cost[load.columns] = load.weights
        cost[self.columns.longest] = self.routing.minmax
        return cost

    def _most(self) -> BigInts:
        columns = self.columns
        most = np.full(columns.longest + 1, UNBOUNDED, dtype=object)
        most[columns.present] = int(not self.shares_cycles)
        if self.shares_cycles:
            most[columns.visits[1:]] = 1  # the first fleet can hold everyone's further cycles
        if self.routing.closed:
            most[columns.ends] = 0
        for fleet, agent in enumerate(self.fleets):
            barred = [city for city in range(len(self.requests)) if city not in agent.cities]
            most[columns.visits[fleet, barred]] = most[columns.present[fleet, barred]] = 0
        return most

    def _rows(self) -> Iterator[Row]:
        routing, columns = self.routing, self.columns
        agents = len(routing.agents) // len(self.fleets)
        for city, request in enumerate(self.requests):
            yield row(request, request, (1, columns.visits[:, city]))
            if not self.shares_cycles:
                most = len(routing.lots[city]) if routing.lots else None
                yield row(1, most, (1, columns.present[:, city]))
        for (u, v), total in np.ndenumerate(columns.totals):
            yield row(0, 0, (1, columns.arcs[:, u, v]), (-1, total))
        for fleet in range(len(self.fleets)):
            yield row(agents * routing.use_all, agents, (1, columns.starts[fleet]))
            yield row(0, 0, (1, columns.visits[fleet]), (-1, columns.sizes[fleet]))
            if routing.minmax:
                yield self._load(fleet)
            for city in range(len(self.requests)):
                yield from self._city_rows(fleet, city)

    def _city_rows(self, fleet: int, city: int) -> Iterator[Row]:
        columns, closed = self.columns, self.routing.closed
        arcs, starts = columns.arcs[fleet], columns.starts[fleet]
        visits, present = columns.visits[fleet, city], columns.present[fleet, city]
        yield row(0, 0, (1, arcs[:, city]), (int(not closed), starts[city]), (-1, visits))
        yield row(0, 0, (1, arcs[city]), (1, columns.ends[fleet, city]), (-1, visits))
        if closed:
            yield row(None, 0, (1, starts[city]), (-1, visits))
        if self.shares_cycles:
            return
        yield row(None, 0, (1, present), (-1, visits))
        yield row(None, 0, (1, starts[city]), (-1, present))
        yield row(None, 0, (1, columns.ends[fleet, city]), (-1, present))
        yield self._cut([fleet], [city], city)
        if closed:
            yield row(None, 1, (1, starts[city + 1 :]), (1, present))
        # For a larger request, branching alone keeps an absent agent away.
        if self.requests[city] <= _MAX_WEIGHT:
            yield row(None, 0, (1, visits), (-self.requests[city], present))

    def cuts(self, values: Floats) -> list[Row]:
        """Rows that these values break: some set of cities is visited but never entered."""
        columns, size = self.columns, len(self.requests)
        everyone = list(range(len(self.fleets)))
        cuts = []
        for fleets in [everyone] if self.shares_cycles else [[fleet] for fleet in everyone]:
            # Arcs run backwards here, so that the smallest side of a cut is the city's.
            network = [*network_of(np.minimum(values[columns.arcs[fleets]].sum(axis=0).T, 1)), {}]
            starts = values[columns.starts[fleets]].sum(axis=0).tolist()
            needs = (
                [1] * size if self.shares_cycles else values[columns.present[fleets[0]]].tolist()
            )
            covered: set[int] = set()
            for city in range(0 if self.routing.closed else size):
                network[city][size] = starts[city]
            for city, need in enumerate(needs):
                network[city][size] = starts[city]
                if city not in covered and (
                    inside := cut_below(network, city, size, need - _VIOLATION)
                ):
                    covered |= inside
                    cuts.append(self._cut(fleets, sorted(inside), city))
        return cuts

    def _cut(self, fleets: list[int], inside: list[int], city: int) -> Row:
        """To visit the city, enter this set round it or start there."""
        columns = self.columns
        outside = sorted(set(range(len(self.requests))) - set(inside))
        firsts = [v for v in inside if v <= city or not self.routing.closed]
        entries = (1, columns.arcs[fleets][:, outside][:, :, inside])
        starts = (1, columns.starts[fleets][:, firsts])
        if self.shares_cycles:
            return row(1, None, entries, starts)
        return row(0, None, entries, starts, (-1, columns.present[fleets[0], city]))

    def tours(self, whole: BigInts) -> list[Tour]:
        """The tours of a whole, connected solution."""
        by_fleet = [decompose(self._arcs(whole, fleet)) for fleet in range(len(self.fleets))]
        start = None if self.routing.closed else OUTSIDE
        if self.shares_cycles:
            by_fleet = self._regroup(by_fleet)
        return [through(cycles, start) for cycles in by_fleet]

    def _arcs(self, whole: BigInts, fleet: int) -> Counter[Arc]:
        columns = self.columns
        counts = whole[columns.arcs[fleet]]
        arcs = Counter({(u, v): counts[u, v] for u, v in np.argwhere(counts).tolist()})
        for city in range(0 if self.routing.closed else len(self.requests)):
            arcs[OUTSIDE, city] = whole[columns.starts[fleet, city]]
            arcs[city, OUTSIDE] = whole[columns.ends[fleet, city]]
        return arcs

    def _regroup(self, by_fleet: Sequence[list[RepeatedCycle]]) -> list[list[RepeatedCycle]]:
        """Only the fleets together are connected, so hand each cycle to a tour that it meets."""
        routing = self.routing
        unattached = [
            b for cycles in by_fleet for b in cycles if OUTSIDE not in b.vertices
        ] + self.bulk
        if routing.closed:
            return split_into(unattached, len(routing.agents) * routing.use_all)
        tours: list[list[RepeatedCycle]] = []
        for cycles in by_fleet:
            paths = [
                [RepeatedCycle(c, 1)] for c, copies in cycles if OUTSIDE in c for _ in range(copies)
            ]
            tours += paths or [[]]
        attach(tours, unattached)
        return tours


def _lay_out(fleets: int, cities: int, shares_cycles: bool) -> Columns:
    summed = cities if shares_cycles and fleets > 1 else 0
    shapes = [(fleets, cities, cities), *[(fleets, cities)] * 4, (fleets,), (summed, summed)]
    blocks, used = [], 0
    for shape in shapes:
        blocks.append(used + np.arange(np.prod(shape)).reshape(shape))
        used += blocks[-1].size
    arcs, starts, ends, visits, present, sizes, totals = blocks
    return Columns(arcs, starts, ends, visits, present, sizes, totals, longest=used)

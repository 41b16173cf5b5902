"""Optimal tours over all pairs: by neighbours if that will do, else over the agents' states."""

import math
from bisect import bisect_right
from collections import Counter
from collections.abc import Mapping, Sequence

import numpy as np

from runway_seq.mvtsp.allpairs.beam import by_beam
from runway_seq.mvtsp.allpairs.branching import FlowSearch
from runway_seq.mvtsp.allpairs.clock import SpacedRouting, neighbours_suffice
from runway_seq.mvtsp.allpairs.flows import Fleet, Flows
from runway_seq.mvtsp.allpairs.lots import LotSearch
from runway_seq.mvtsp.allpairs.network import closed_network, open_network
from runway_seq.mvtsp.allpairs.states import States, explore
from runway_seq.mvtsp.allpairs.table import table_steps, tabulate
from runway_seq.mvtsp.exact.construct import patched
from runway_seq.mvtsp.exact.routing import Best, Routing
from runway_seq.mvtsp.exact.search import first_tours, improve
from runway_seq.mvtsp.lp.certificate import BigInts
from runway_seq.mvtsp.watch import StoppedError, Watch

_GRAPH_SIZES = (6_000, 60_000)  # in arcs: a part of a large graph is often enough
_FEW_ARCS = 150
# Of the table: what is done at once, and what is done if the search by neighbours is slow.
_QUICK_STEPS = 10**8
_SLOW_STEPS = 3 * 10**9
_STEPS_A_SECOND = 10**9
_LEAST_S = 0.1


def optimise(
    routing: Routing, watch: Watch, report: bool = True, within: int | None = None
) -> Best | None:
    """The best tours found before the watch stops, with their bound. None if there are none.

    Given `within`, it only asks for tours that cost no more (see `Best`).
    """
    best = Best(SpacedRouting.of(routing), watch if report else None, within)
    if not first_tours(best):
        return None
    with watch.share():
        watch.check()
        if all(neighbours_suffice(routing.agents[kind]) for kind in set(routing.kinds)):
            _without_reach(best, watch)
        else:
            _with_reach(best, watch)
    return best


def _without_reach(best: Best, watch: Watch) -> None:
    routing = best.routing
    if len(routing.agents) > 1 and not routing.closed and math.prod(routing.requests) < _SLOW_STEPS:
        states = _states(routing, _GRAPH_SIZES[0], watch)
        if (steps := table_steps(routing, states)) <= _SLOW_STEPS:
            with watch.share(1 / 4, _table_s(steps)):
                _by_neighbours(best, watch)
            if not best.proved:
                tabulate(best, states, watch)
    _by_neighbours(best, watch)


def _with_reach(best: Best, watch: Watch) -> None:
    routing = best.routing
    for arcs in _GRAPH_SIZES:
        states = _states(routing, arcs, watch)
        steps = table_steps(routing, states)
        if steps > _QUICK_STEPS and arcs == _GRAPH_SIZES[0] and _reach_is_slight(routing, watch):
            # With many agents, packing is more likely to finish than branching is.
            with watch.share(2 / 3 if len(routing.agents) > 2 else 1 / 5, _table_s(steps)):
                _by_neighbours(best, watch)
        complete = all(each.complete for each in states.values())
        if not complete and arcs == _GRAPH_SIZES[0] and not best.proved:
            with watch.share(1 / 4):
                by_beam(best, watch)
        is_last = steps > _SLOW_STEPS and (complete or arcs == _GRAPH_SIZES[-1])
        if steps > _QUICK_STEPS and not best.proved:
            with watch.share(1 if is_last else 1 / 4, _table_s(steps)):
                _by_flows(best, states, watch)
        if steps <= _SLOW_STEPS and not best.proved:
            tabulate(best, states, watch)
        if complete or best.proved:
            return
    best.is_relaxed = True


def _table_s(steps: float) -> float:
    """About what the table would take, which a search that may be quicker gets first."""
    return _LEAST_S + steps / _STEPS_A_SECOND if steps <= _SLOW_STEPS else math.inf


def _states(routing: Routing, arcs: int, watch: Watch) -> dict[int, States]:
    most = arcs // len(routing.requests) // len(set(routing.kinds))
    return {kind: explore(routing.agents[kind], most, watch) for kind in sorted(set(routing.kinds))}


def _reach_is_slight(routing: Routing, watch: Watch) -> bool:
    """Whether a good tour by neighbours loses no more than a few gaps to the other pairs."""
    for agent in (routing.agents[kind] for kind in set(routing.kinds)):
        visits = Counter({city: routing.requests[city] for city in agent.cities})
        tour = patched(agent, visits, routing.closed, watch)
        if routing.load(agent, tour) - agent.load(tour) > max(map(max, agent.cost)):
            return False
    return True


def _by_neighbours(best: Best, watch: Watch) -> None:
    """Spacing only neighbours is a relaxation, so its bound holds."""
    if not best.proved:
        improve(_ByNeighbours(best), watch)


class _ByNeighbours(Best):
    """Passes on all that it learns."""

    def __init__(self, best: Best) -> None:
        routing = best.routing
        assert isinstance(routing, SpacedRouting)
        super().__init__(routing.by_neighbours(), within=best.value - 1)
        self._best, self.bound = best, best.bound

    def _report(self) -> None:
        if self.tours and self.value < self._best.value:
            self._best.offer(self.tours, self.owners)
        self._best.prove(self.bound)


def _by_flows(best: Best, states: Mapping[int, States], watch: Watch) -> None:
    """First with the agents that are alike counted together, which is often enough."""
    routing = best.routing
    fleets = [_fleet(routing, kind, each, watch) for kind, each in states.items()]
    search = FlowSearch(Flows(routing, fleets, watch), best, best.value, watch)
    root, point = search.relax(search.root)
    best.prove(min(root.bound, search.cutoff))
    if point is None:
        return
    floors = search.bounds_if_used()
    search.round(root)
    if len(fleets) < len(routing.agents):
        with watch.share(1 / 2 if routing.minmax or routing.lots else 1):
            _ever_wider(best, fleets, floors, watch, apart=False)
    _ever_wider(best, fleets, floors, watch, apart=True)


def _fleet(routing: Routing, kind: int, states: States, watch: Watch) -> Fleet:
    agents = tuple(agent for agent, its in enumerate(routing.kinds) if its == kind)
    if routing.closed:
        return Fleet(closed_network(states, watch), agents)
    return Fleet(open_network(states, may_idle=not routing.use_all), agents)


def _ever_wider(
    best: Best, fleets: Sequence[Fleet], floors: Sequence[BigInts], watch: Watch, apart: bool
) -> None:
    """Search among the arcs that solutions below a cutoff can use, and raise the cutoff."""
    routing, arcs = best.routing, _FEW_ARCS
    ranked = sorted(np.concatenate(floors))
    by_lots = apart and routing.lots and len(routing.agents) > 1
    while not best.proved:
        arcs = len(ranked) if by_lots else max(arcs, bisect_right(ranked, best.bound))
        cutoff = min([best.value, *ranked[arcs : arcs + 1]])
        parts = [
            Fleet(fleet.network.only(floor < cutoff), agents)
            for fleet, floor in zip(fleets, floors, strict=True)
            for agents in ([(agent,) for agent in fleet.agents] if apart else [fleet.agents])
        ]
        search = FlowSearch(Flows(routing, parts, watch), best, cutoff, watch)
        if by_lots:
            LotSearch(search, lambda alone: _solve(alone, watch)).run()
        else:
            search.run(search.root)
        if best.bound < cutoff:
            return
        arcs *= 2


def _solve(routing: Routing, watch: Watch) -> Best:
    """Solve a problem that is known to have tours."""
    watch.check()
    best = None
    with watch.share(1 / 4):
        best = optimise(routing, watch, report=False)
    if best is None:
        raise StoppedError
    return best

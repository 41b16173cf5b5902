"""Lower bounds on a makespan under closures and dependencies, from tours that keep part of them."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import product

import numpy as np

from runway_seq.mvtsp.allpairs.search import optimise
from runway_seq.mvtsp.exact.routing import Agent
from runway_seq.mvtsp.watch import Watch
from runway_seq.planning.batches.model import BatchModel


def bound_under_rules(model: BatchModel, bound_s: int, watch: Watch) -> int:
    """Raise a bound that is known to hold."""
    runways = range(len(model.airport.runways))
    for relaxed in (
        (_with_closures(model, runway, bound_s) for runway in runways),
        (_as_one(model, group, watch) for group in _dependent_groups(model)),
    ):
        with watch.share(1 / 2):
            watch.check()
            if (agents := tuple(relaxed)) != model.routing.agents:
                routing = replace(model.routing, agents=agents, use_all=False, lots=None)
                best = optimise(routing, watch, report=False)
                bound_s = max(bound_s, best.bound if best else 0)
    return bound_s


def _with_closures(model: BatchModel, runway: int, bound_s: int) -> Agent:
    """A closure that is over before the batch is costs its length, less one gap that spans it."""
    agent = model.routing.agents[runway]
    widest_s = max(*map(max, agent.cost), *agent.start)
    opens_s = lost_s = 0
    for start_s, end_s in model.airport.runways[runway].closures:
        if start_s <= 0:
            opens_s = max(opens_s, end_s)
        elif end_s <= bound_s:
            lost_s += max(0, end_s - start_s - widest_s)
    # Any later, and the runway is as good as idle.
    opens_s = min(opens_s, model.aircraft * widest_s)
    return replace(agent, start=tuple(max(wait_s, opens_s) + lost_s for wait_s in agent.start))


def _dependent_groups(model: BatchModel) -> list[list[int]]:
    """The runways in groups, within which every two depend on each other."""
    import networkx as nx

    names = model.scenario.runway_names
    independent = nx.complete_graph(names)
    independent.remove_edges_from(link.runways for link in model.airport.dependencies if link.binds)
    colour = nx.greedy_color(independent, strategy=lambda *_: names)
    return [
        [runway for runway, name in enumerate(names) if colour[name] == group]
        for group in sorted(set(colour.values()))
    ]


def _as_one(model: BatchModel, group: Sequence[int], watch: Watch) -> Agent:
    """Movements on dependent runways form one sequence, spaced as the best pair of them allows."""
    agents = [model.routing.agents[runway] for runway in group]
    if len(agents) == 1:
        return agents[0]
    names = model.scenario.runway_names
    never_s = model.airport.longest_gap_s
    gaps_s = np.full((len(model.cities),) * 2, never_s)
    for here, there in product(group, repeat=2):
        watch.check()
        pairs = np.ix_(*(sorted(model.routing.agents[k].cities) for k in (here, there)))
        gaps_s[pairs] = np.minimum(gaps_s, model.least_gaps_s(names[here], names[there]))[pairs]
    return Agent(
        tuple(map(tuple, gaps_s.tolist())),
        frozenset().union(*(agent.cities for agent in agents)),
        start=tuple(map(min, zip(*(agent.start for agent in agents), strict=True))),
        end=agents[0].end,
    )

"""Lower bounds on a makespan under closures and dependencies, from tours that keep part of them."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import product

from runway_seq.domain.inputs.arrivals import SeparationClass
from runway_seq.mvtsp.exact.routing import Agent
from runway_seq.mvtsp.exact.search import optimise
from runway_seq.mvtsp.watch import Watch
from runway_seq.planning.batches.model import BatchModel


def bound_under_rules(model: BatchModel, bound_s: int, watch: Watch) -> int:
    """Raise a bound that is known to hold."""
    runways = range(len(model.airport.runways))
    for agents in (
        tuple(_with_closures(model, runway, bound_s) for runway in runways),
        tuple(_as_one(model, group) for group in _dependent_groups(model)),
    ):
        if agents != model.routing.agents:
            with watch.share(1 / 2):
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
    independent.remove_edges_from(
        link.runways for link in model.airport.dependencies if link.wake or link.stagger_s
    )
    colour = nx.greedy_color(independent, strategy=lambda *_: names)
    return [
        [runway for runway, name in enumerate(names) if colour[name] == group]
        for group in sorted(set(colour.values()))
    ]


def _as_one(model: BatchModel, group: Sequence[int]) -> Agent:
    """Landings on dependent runways form one sequence, spaced as the best pair of them allows."""
    agents = [model.routing.agents[runway] for runway in group]
    names = [model.scenario.runway_names[runway] for runway in group]

    def gap_s(leader: str, follower: str) -> int:
        pairs = product(names, repeat=2)
        return min(
            model.airport.gap_s(SeparationClass(leader), here, SeparationClass(follower), there)
            for here, there in pairs
        )

    return Agent(
        tuple(tuple(gap_s(u, v) for v in model.cities) for u in model.cities),
        frozenset().union(*(agent.cities for agent in agents)),
        start=tuple(map(min, zip(*(agent.start for agent in agents), strict=True))),
        end=agents[0].end,
    )

"""Closures as tours: each stretch in which a runway is open is an agent of its own.

Wakes across a closure are left out. So a makespan that the stretches cannot meet is impossible,
and one that they meet is reached unless a closure is shorter than a wake.
"""

from collections.abc import Iterator
from dataclasses import replace

from runway_seq.mvtsp.allpairs.search import optimise
from runway_seq.mvtsp.exact.routing import Agent
from runway_seq.mvtsp.tour import Run, tour_of
from runway_seq.mvtsp.watch import Watch
from runway_seq.planning.batches.model import BatchModel, Orders
from runway_seq.planning.batches.tours import with_rows

_MAX_STRETCHES = 10


def between_closures(
    model: BatchModel, least_s: int, below_s: int, watch: Watch
) -> Iterator[Orders | int]:
    """By bisection: ever higher bounds on the makespan, and orders for ever lower ones."""
    runways = range(len(model.airport.runways))
    while least_s < below_s:
        limit_s = (least_s + below_s - 1) // 2
        stretches = [(k, agent) for k in runways for agent in _stretches(model, k, limit_s)]
        if len(stretches) > _MAX_STRETCHES:
            return
        agents = tuple(agent for _, agent in stretches)
        routing = replace(model.routing, agents=agents, use_all=False, lots=None)
        watch.check()
        best = optimise(routing, watch, report=False, within=limit_s) if agents else None
        if best and best.tours:
            runs: list[list[Run]] = [[] for _ in runways]
            for (runway, _), tour in zip(stretches, best.tours, strict=True):
                runs[runway] += tour.runs
            below_s = limit_s
            yield with_rows(model, [tour_of(each, closed=False) for each in runs], ())
        elif best is None or best.proved:
            yield (least_s := limit_s + 1)
        else:
            return


def _stretches(model: BatchModel, runway: int, limit_s: int) -> Iterator[Agent]:
    """One that ends before the limit starts later by as much, so that all end together."""
    agent = model.routing.agents[runway]
    shortest_s = min(map(min, agent.cost))
    opens_s = 0
    for start_s, end_s in (*model.airport.runways[runway].closures, (limit_s + 1, limit_s + 1)):
        if 0 < start_s <= limit_s and end_s - start_s < shortest_s:
            continue  # it can fall between any two aircraft
        if opens_s <= (last_s := min(start_s - 1, limit_s)):
            waits_s = (max(wait_s, opens_s) + limit_s - last_s for wait_s in agent.start)
            yield replace(agent, start=tuple(waits_s))
        opens_s = max(opens_s, end_s)
        if opens_s > limit_s:
            return

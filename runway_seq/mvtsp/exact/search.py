"""Optimal tours: quick ones first, then easier problems for their bounds, then the search."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from runway_seq.mvtsp.cutting import cut_evenly
from runway_seq.mvtsp.cycles import decompose, split_into
from runway_seq.mvtsp.exact.balance import balance
from runway_seq.mvtsp.exact.branching import branch_and_cut
from runway_seq.mvtsp.exact.construct import in_blocks, patched, share_out, transport_bound
from runway_seq.mvtsp.exact.routing import Best, Routing
from runway_seq.mvtsp.tour import Tour, through
from runway_seq.mvtsp.watch import Watch

# In steps of the packing search.
_HEAD_START = 20_000
_STEPS_A_NODE = 300


def optimise(
    routing: Routing, watch: Watch, report: bool = True, hint: Sequence[Tour] = (), bound: int = 0
) -> Best | None:
    """The best tours found before the watch stops, with their bound. None if there are none.

    `hint` and `bound` are what is known already.
    """
    best = Best(routing, watch if report else None)
    if not first_tours(best):
        return None
    if hint:
        best.offer(hint)
    best.prove(bound)
    with watch.share():
        improve(best, watch)
    return best


def first_tours(best: Best) -> bool:
    """Offer tours that take no search, and prove the first bound. False if there are no tours."""
    routing = best.routing
    if (shared := share_out(routing)) is None:
        return False
    pairs = zip(routing.agents, shared[0], strict=True)
    best.offer([in_blocks(agent, visits, routing.closed) for agent, visits in pairs], shared[1])
    best.prove(transport_bound(routing))
    return True


def improve(best: Best, watch: Watch) -> None:
    """Go on from the first tours until they are proved, or the watch stops."""
    routing = best.routing
    watch.check()
    packing = balance(best, watch) if routing.minmax else iter(())
    _take_turns(best, [packing], _HEAD_START)
    if not best.proved and (shared := share_out(routing)):
        pairs = zip(routing.agents, shared[0], strict=True)
        best.offer([patched(a, visits, routing.closed, watch) for a, visits in pairs], shared[1])
    for relax in (_one_path_cut, _without_balance, _without_lots, _with_idling):
        if not best.proved and len(routing.agents) > 1:
            with watch.share(1 / 4):
                relax(best, watch)
    watch.check()
    _take_turns(best, [packing, (_STEPS_A_NODE for _ in branch_and_cut(best, watch))])


def _take_turns(best: Best, searches: list[Iterator[int]], most_steps: float = math.inf) -> None:
    """Advance the search that has worked least. Steps, not seconds, keep the result repeatable.

    Packing is the better at large requests, where fractions hide the hard part; branching at
    small ones, where there are many profiles to refute.
    """
    worked = dict.fromkeys(searches, 0)
    while worked and not best.proved and sum(worked.values()) < most_steps:
        search = min(worked, key=worked.__getitem__)
        if (steps := next(search, None)) is None:
            del worked[search]
        else:
            worked[search] += steps


def _solve(routing: Routing, watch: Watch) -> Best:
    """Solve a problem that is known to have tours."""
    watch.check()
    best = optimise(routing, watch, report=False)
    assert best is not None
    return best


def _one_path_cut(best: Best, watch: Watch) -> None:
    """The best single path, cut evenly, is within one arc of the min-max optimum."""
    routing = best.routing
    agent, count = routing.agents[0], len(routing.agents)
    if routing.minmax and not (routing.closed or routing.lots or any(routing.kinds)):
        single = _solve(replace(routing, agents=(agent,), minmax=False), watch)
        best.offer(cut_evenly(single.tours[0], agent.cost, count))


def _without_balance(best: Best, watch: Watch) -> None:
    """The dearest tour costs at least the mean."""
    routing = best.routing
    if routing.minmax and routing.same_arcs:
        total = _solve(replace(routing, minmax=False, lots=None), watch)
        best.prove(-(-total.bound // len(routing.agents)))


def _without_lots(best: Best, watch: Watch) -> None:
    """Tours that may share cities often do not: P3 always answers P4."""
    if best.routing.lots and not best.routing.minmax:
        shared = _solve(replace(best.routing, lots=None), watch)
        best.offer(shared.tours)
        best.prove(shared.bound)


def _with_idling(best: Best, watch: Watch) -> None:
    """P3's tours answer P1 if they come apart into m cycles, as they do if a city has m visits."""
    routing = best.routing
    closed_sum = routing.closed and not routing.minmax and routing.same_arcs
    if closed_sum and routing.use_all and not routing.lots:
        fewer = _solve(replace(routing, use_all=False), watch)
        cycles = [cycle for tour in fewer.tours for cycle in decompose(tour.edges())]
        best.offer([through(group) for group in split_into(cycles, len(routing.agents))])
        best.prove(fewer.bound)

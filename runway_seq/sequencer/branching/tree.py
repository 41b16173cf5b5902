"""A second prover, for small blocks in which flights may land early on several runways.

There the label search must try every combination of early seconds. This one never lists times.
It adds the flights one by one, branches on each one's runway and then on whatever rule the
cheapest times break, and lets `timing` find those times. It solves the last flight alone, then the
last two, and so on, so that the optimum of the flights not yet added bounds every node. That holds
under a shift limit too: a plan that keeps one also keeps it among any few of its flights.
"""

import numpy as np

from runway_seq.sequencer.branching.choice import choose
from runway_seq.sequencer.branching.descent import descend, leave_unassigned
from runway_seq.sequencer.branching.nodes import DEAD, FLIGHT, RUNWAY, SOLVED, SearchTree, Share
from runway_seq.sequencer.branching.planting import dearest_first, plant
from runway_seq.sequencer.compiled import Ints, Records, entry_point
from runway_seq.sequencer.instance import Landings
from runway_seq.sequencer.model.arrays import Model, copy
from runway_seq.sequencer.model.prepare import in_landing_order

# Past this, the label search always wins.
MAX_BRANCHING_FLIGHTS = 20
# A crowd that lacks no more than so many flights is slow to solve, and bounds few nodes.
_LEFT_OUT = 2
_WHOLE = Share()


def solve_by_branching(
    model: Model,
    cutoff: int,
    nodes: int,
    stop: Ints,
    plan: Records,
    share: Share = _WHOLE,
    is_crowd: bool = False,
) -> tuple[int, int]:
    """Look for a plan cheaper than `cutoff`, and write it to `plan` in landing order.

    Returns its cost, or `cutoff` if none was found, and a lower bound on every plan in the share.
    Lags cannot change with the time, so a model with periods is left to the label search.
    Flights are added in queue order, or the dearest first in a crowd, where all hinder each other.
    """
    if model.timetable.holes:
        return cutoff, 0
    order = dearest_first(model) if is_crowd else np.arange(len(plan))
    tree, found = plant(model, order, share), np.zeros((2, len(plan)), np.int64)
    in_order = model._replace(flights=model.flights[order])
    for first in reversed(range(len(plan))):
        if is_crowd and 0 < first <= _LEFT_OUT:
            tree.optimum_from[first] = tree.optimum_from[first + 1]
            continue
        cost, nodes = branch(in_order, tree, first, cutoff, nodes, stop, found)
        if nodes:
            tree.optimum_from[first] = cost
        if not nodes or cost == cutoff:
            break
    if first == 0 and cost < cutoff:
        plan[:] = in_landing_order(model, Landings(*found[:, np.argsort(order)]))
        cutoff = cost
    return cutoff, int(tree.optimum_from.max())


@entry_point
def branch(
    model: Model, tree: SearchTree, first: int, cutoff: int, budget: int, stop: Ints, found: Ints
) -> tuple[int, int]:
    """Look for a plan under `cutoff` for the flights from `first` on, in at most `budget` nodes.

    Writes runways and times to the rows of `found`. Returns its cost, or `cutoff`, and what is
    left of the budget: if anything is, there is no cheaper plan.
    """
    root = tree.nodes[0]
    root.flight = root.added = root.assigned = first
    root.choice = FLIGHT if tree.defers_runways else RUNWAY
    depth = root.tried = root.lags = root.cost = 0
    while depth >= 0:
        node, child = tree.nodes[depth], tree.nodes[depth + 1]
        children = model.runways if node.choice == RUNWAY else 1 + (node.choice != FLIGHT)
        if node.tried == children:
            if node.choice == RUNWAY:
                leave_unassigned(model, tree, node.flight)
            depth -= 1
            continue
        budget -= 1
        if budget <= 0 or stop[0]:
            return cutoff, 0
        node.tried += 1
        if not descend(model, tree, first, depth, cutoff):
            continue
        choose(model, tree, first, child, tree.time[depth + 1, 1:])
        if child.choice == SOLVED:
            cutoff = child.cost
            copy(tree.runway, found[0])
            copy(tree.time[depth + 1, 1:], found[1])
        elif child.choice != DEAD:
            depth += 1
    return cutoff, budget

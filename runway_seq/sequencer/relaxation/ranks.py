"""Which flight of its own class a path may land behind another, in a class that has ranks.

It is one of lower rank, one that was not yet past its target, or one without a rank. Each flight
of such a class is a chain of its own.
"""

from runway_seq.sequencer.compiled import Ints, Record, inline
from runway_seq.sequencer.instance import NEVER
from runway_seq.sequencer.model.arrays import Model, fill, lower
from runway_seq.sequencer.relaxation.tables import Relaxation, lower_to_paths, path_from


@inline
def is_ranked(model: Model, relaxed: Relaxation, wake_class: int) -> bool:
    return bool(model.flights[relaxed.by_class[relaxed.class_from[wake_class + 1] - 1]].rank > 0)


@inline
def _passed_until(flight: Record) -> int:
    """Until when flights of lower rank may land ahead of this one."""
    return int(flight.target if flight.rank else NEVER)


@inline
def fill_behind_ranks(
    model: Model, relaxed: Relaxation, kind: int, wake_class: int, begin: int, gap: int, best: Ints
) -> None:
    """Put in each flight's cells of a stretch the best path behind it that starts in its class.

    `best` is scratch, as long as the stretch. One pass gathers the higher ranks, one the lower.
    """
    members = relaxed.by_class[relaxed.class_from[wake_class] : relaxed.class_from[wake_class + 1]]
    end, afar = begin + len(best), 0
    for index in members:
        term = relaxed.terms[index]
        if term.stored_from >= end + gap:
            afar = min(afar, relaxed.paths[kind, term.offset + term.stored_from])
    fill(best, afar)
    if relaxed.strays.shape[1]:
        lower(best, relaxed.strays[kind, wake_class, begin + gap - relaxed.start :])
    for turn in range(2 * len(members)):
        is_first_pass = turn < len(members)
        index = members[turn if is_first_pass else 2 * len(members) - 1 - turn]
        term = relaxed.terms[index]
        if turn == len(members):
            fill(best, 0)
        if term.stored_from >= end + gap or term.stored_until < begin:
            continue
        low = min(max(begin, term.stored_from), end)
        high = max(low, min(end, term.stored_until + 1))
        cells = relaxed.paths[kind, term.offset + low : term.offset + high]
        if is_first_pass:
            fill(cells, 0)
        lower(cells, best[low - begin :])
        until = min(end, term.stored_until + 1 - gap)
        if is_first_pass:
            until = min(until, _passed_until(model.flights[index]))
        if until > begin:
            lower_to_paths(relaxed, kind, index, begin + gap, best[: until - begin])


@inline
def best_behind_rank(
    model: Model, relaxed: Relaxation, kind: int, leader: int, time: int, ready: int
) -> tuple[int, int]:
    """The same for one landing: the best path's value, and its first flight. Strays aside."""
    value, follower, is_lower = 0, 0, False
    own = model.flights[leader].wake_class
    for index in relaxed.by_class[relaxed.class_from[own] : relaxed.class_from[own + 1]]:
        if index == leader:
            is_lower = True
        elif is_lower or time < _passed_until(model.flights[index]):
            behind = path_from(model, relaxed, kind, index, ready)
            if behind < value:
                value, follower = behind, index
    return value, follower

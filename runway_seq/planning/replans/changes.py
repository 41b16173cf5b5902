"""How a plan differs from the previous one."""

from collections.abc import Mapping, Sequence

from runway_seq.domain.inputs.arrivals import Schedule, Slot
from runway_seq.domain.results.plan import Changes, Landing, Move
from runway_seq.domain.rules.problem import Problem

_FAR_S = 60


def changes(
    landings: Sequence[Landing],
    problem: Problem,
    previous: Schedule,
    matches: Mapping[int, int],
) -> Changes:
    """`matches` has each flight's index in the previous plan."""
    before = {problem.flights[new].row: previous.slots[old] for new, old in matches.items()}
    both = [landing for landing in landings if landing.flight.row in before]
    pairs = (Move(x.flight, before[x.flight.row], Slot(x.runway, x.time_s)) for x in both)
    moved = tuple(move for move in pairs if move.before != move.after)
    old, stayed = previous.arrivals.flights, set(matches.values())
    # Flights that land in the same second, before and after, have not passed each other.
    order = sorted(both, key=lambda x: (x.time_s, before[x.flight.row].time_s))
    former_order = sorted(order, key=lambda x: before[x.flight.row].time_s)
    return Changes(
        moved=moved,
        new=tuple(landing.flight for landing in landings if landing.flight.row not in before),
        gone=tuple(flight for index, flight in enumerate(old) if index not in stayed),
        frozen=len(problem.frozen),
        moved_far=sum(abs(move.after.time_s - move.before.time_s) > _FAR_S for move in moved),
        reordered=sum(now is not was for now, was in zip(order, former_order, strict=True)),
        delay_before_s=sum(max(0, previous.slots[i].time_s - old[i].eta_s) for i in stayed),
        delay_after_s=sum(max(0, landing.delay_s) for landing in both),
    )

"""Warnings about a plan that keeps every rule, but may not be what the planner had in mind."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import islice

from runway_seq.domain.inputs.arrivals import Slot
from runway_seq.domain.messages import Mention, Message, Remedy
from runway_seq.domain.results.plan import Landing
from runway_seq.domain.rules.pins import spelling
from runway_seq.domain.rules.problem import Problem
from runway_seq.domain.rules.windows import window_s
from runway_seq.domain.wording import listed, printable

FAR_SHIFT = 10
_FAR_AHEAD_S = 120
_FAR_BEHIND_S = 120


def remarks(problem: Problem, landings: Sequence[Landing]) -> tuple[str, ...]:
    return (
        *_far_moves(problem, landings),
        *_idle_for_a_pin(problem, landings),
        *_ahead(problem, landings),
        *_wakes_left_out(problem, landings),
    )


def idle_for_the_order(
    problem: Problem, landings: Sequence[Landing], former: Mapping[int, Slot]
) -> Iterator[str]:
    """The first flight that has fallen far behind, while others wait at an empty runway."""
    was_s = {problem.flights[index].row: slot.time_s for index, slot in former.items()}
    last: dict[str, Landing] = {}
    for place, late in enumerate(landings):
        flight = late.flight
        slip_s = flight.eta_s - was_s.get(flight.row, flight.eta_s)
        if slip_s > _FAR_BEHIND_S and flight.fixed_s is None and not flight.frozen:
            behind = (x for x in landings[place + 1 : place + 2] if x.flight.fixed_s is None)
            if any(_fits_before(problem, x, late, last.get(x.runway)) for x in behind):
                yield Message(
                    f"the runway stands idle while the kept order holds flights behind "
                    f"{flight.label}, which is now due {slip_s} s after its old slot; "
                    "to let them pass, release it (",
                    *(Remedy("release", spelling(flight, problem.arrivals)), ")"),
                    rows=[flight.row],
                )
                return
        last[late.runway] = late


def _wakes_left_out(problem: Problem, landings: Sequence[Landing]) -> Iterator[str]:
    """A runway that has left the scenario may be the same strip under another name."""
    airport = problem.airport
    for gone in problem.gone:
        runway, time_s = gone.slot
        if runway not in airport.runway and any(
            0 <= x.time_s - time_s < airport.longest_gap_s for x in landings
        ):
            yield (
                f"{gone.label} landed at {problem.arrivals.clock.short(time_s)} on runway "
                f"{printable(runway)}, which is not in this scenario, so nobody is spaced behind "
                "it; if its wake matters, keep that runway, closed and with a dependency"
            )


def _far_moves(problem: Problem, landings: Sequence[Landing]) -> Iterator[str]:
    if problem.scenario.max_shift is not None or problem.scenario.max_delay_s is not None:
        return
    if far := [x for x in landings if abs(x.shift) > FAR_SHIFT and x.flight.fixed_s is None]:
        worst = max(far, key=lambda landing: abs(landing.shift))
        others = f", and {len(far) - 1} more by over {FAR_SHIFT}" if far[1:] else ""
        yield Message(
            f"{worst.flight.label} is moved {abs(worst.shift)} places from its turn{others}; ",
            *("to limit that, set ", Mention("max_shift"), " or ", Mention("max_delay_s")),
            rows=[landing.flight.row for landing in far],
        )


def _ahead(problem: Problem, landings: Sequence[Landing]) -> Iterator[str]:
    if ahead := [x for x in landings if x.flight.frozen and x.delay_s < -_FAR_AHEAD_S]:
        told = listed(f"{x.flight.label} by {-x.delay_s} s" for x in ahead[::-1])
        yield Message(
            f"frozen ahead of the new ETA: {told}; to plan a flight again, name it with ",
            Mention("release"),
            rows=[landing.flight.row for landing in ahead],
            offers=[Remedy("release", spelling(x.flight, problem.arrivals)) for x in ahead[:5]],
        )


def _idle_for_a_pin(problem: Problem, landings: Sequence[Landing]) -> Iterator[str]:
    limit = problem.scenario.max_shift
    if limit is None or problem.scenario.requeue_pins:
        return
    last: dict[str, Landing] = {}
    for place, pinned in enumerate(landings):
        if pinned.flight.fixed_s is not None and pinned.delay_s > 0 and not pinned.flight.frozen:
            later = map(landings.__getitem__, range(place + 1, len(landings)))
            behind = islice(
                (x for x in later if x.flight.departs == pinned.flight.departs), limit + 1
            )
            if any(_fits_before(problem, x, pinned, last.get(x.runway)) for x in behind):
                yield Message(
                    f"the runway stands idle while the shift limit holds flights behind "
                    f"{pinned.flight.label}, which is pinned late; to let them pass, set ",
                    Remedy("requeue_pins", True),
                    rows=[pinned.flight.row],
                )
                return
        last[pinned.runway] = pinned


def _fits_before(problem: Problem, own: Landing, late: Landing, ahead: Landing | None) -> bool:
    """Whether a flight that waits behind a late one had the time to land before it."""

    def gap_s(leader: Landing, follower: Landing) -> int:
        return problem.airport.gap_s(
            leader.separation_class,
            leader.runway,
            follower.separation_class,
            follower.runway,
            follower.time_s,
        )

    from_s = max(own.flight.eta_s, window_s(own.flight, problem.scenario)[0])
    if ahead:
        from_s = max(from_s, ahead.time_s + gap_s(ahead, own))
    if problem.arrivals.freeze_s is not None:
        from_s = max(from_s, problem.arrivals.freeze_s)
    for start_s, end_s in problem.airport.runway[own.runway].closures:
        from_s = end_s if start_s <= from_s < end_s else from_s
    return from_s + max(1, gap_s(own, late)) <= late.time_s

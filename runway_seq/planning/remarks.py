"""Warnings about a plan that keeps every rule, but may not be what the planner had in mind."""

from collections.abc import Iterator, Sequence

from runway_seq.domain.messages import Mention, Message, Remedy
from runway_seq.domain.results.plan import Landing
from runway_seq.domain.rules.problem import Problem
from runway_seq.domain.rules.windows import window_s
from runway_seq.domain.wording import listed

FAR_SHIFT = 10
_FAR_AHEAD_S = 120


def remarks(problem: Problem, landings: Sequence[Landing]) -> tuple[str, ...]:
    return (*_far_moves(problem, landings), *_idle_for_a_pin(problem, landings), *_ahead(landings))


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


def _ahead(landings: Sequence[Landing]) -> Iterator[str]:
    if ahead := [x for x in landings if x.flight.frozen and x.delay_s < -_FAR_AHEAD_S]:
        told = listed(f"{x.flight.label} by {-x.delay_s} s" for x in ahead[::-1])
        yield Message(
            f"frozen ahead of the new ETA: {told}; to plan a flight again, name it with ",
            Mention("release"),
            rows=[landing.flight.row for landing in ahead],
        )


def _idle_for_a_pin(problem: Problem, landings: Sequence[Landing]) -> Iterator[str]:
    limit = problem.scenario.max_shift
    if limit is None or problem.scenario.requeue_pins:
        return
    last: dict[str, Landing] = {}
    for place, pinned in enumerate(landings):
        if pinned.flight.fixed_s is not None and pinned.delay_s > 0 and not pinned.flight.frozen:
            behind = landings[place + 1 : place + 2 + limit]
            if any(_fits_before(problem, x, pinned, last.get(x.runway)) for x in behind):
                yield Message(
                    f"the runway stands idle while the shift limit holds flights behind "
                    f"{pinned.flight.label}, which is pinned late; to let them pass, set ",
                    Remedy("requeue_pins", True),
                    rows=[pinned.flight.row],
                )
                return
        last[pinned.runway] = pinned


def _fits_before(problem: Problem, own: Landing, pinned: Landing, ahead: Landing | None) -> bool:
    """Whether a flight that waits behind a pinned one had the time to land before it."""

    def gap_s(leader: Landing, follower: Landing) -> int:
        return problem.airport.gap_s(
            leader.category, leader.runway, follower.category, follower.runway
        )

    from_s = max(own.flight.eta_s, window_s(own.flight, problem.scenario)[0])
    if ahead:
        from_s = max(from_s, ahead.time_s + gap_s(ahead, own))
    if problem.arrivals.freeze_s is not None:
        from_s = max(from_s, problem.arrivals.freeze_s)
    for start_s, end_s in problem.airport.runway[own.runway].closures:
        from_s = end_s if start_s <= from_s < end_s else from_s
    return from_s + max(1, gap_s(own, pinned)) <= pinned.time_s

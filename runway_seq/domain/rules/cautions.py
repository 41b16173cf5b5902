"""Warns of rules that can be kept to the letter and still give a plan that nobody could fly."""

import re
from collections.abc import Iterator
from contextlib import suppress
from datetime import datetime, time
from itertools import combinations, product

from runway_seq.domain.errors import InputError
from runway_seq.domain.inputs.scenario import FORMULA_KEYS, Scenario
from runway_seq.domain.messages import Mention, Message
from runway_seq.domain.rules.airport import Airport
from runway_seq.domain.rules.intervals import separation_of
from runway_seq.domain.rules.tables import scheme_behind
from runway_seq.domain.times.clock import DAY_S, Clock
from runway_seq.domain.times.moments import Moment, spell_moment
from runway_seq.domain.times.spans import Span
from runway_seq.domain.wake.separation import Separation
from runway_seq.domain.wording import listed, printable

_LONG_DELAY_S = 3 * 3600

_DESIGNATOR = re.compile(r"(?:R(?:UN)?WA?Y?\W*)?(\d\d?)\W*([LCR]?)", re.IGNORECASE)
_FROM_THE_OTHER_END = {"L": "R", "R": "L", "C": "C", "": ""}


def opposite_ends(scenario: Scenario) -> Iterator[str]:
    linked = [set(link.runways) for link in scenario.dependency if link.binds]
    ends = [match for name in scenario.runway_names if (match := _DESIGNATOR.fullmatch(name))]
    for one, other in combinations(ends, 2):
        is_opposite = abs(int(one[1]) - int(other[1])) == 18
        is_one_strip = _FROM_THE_OTHER_END[one[2].upper()] == other[2].upper()
        if is_opposite and is_one_strip and {one[0], other[0]} not in linked:
            yield Message(
                f"runways {one[0]} and {other[0]} are the two ends of one strip, but no rule keeps "
                "their traffic apart; link them with ",
                Mention("wake_dependency"),
                ", and with ",
                Mention("stagger"),
                " for the time that a change of direction takes",
            )


def short_gaps(scenario: Scenario) -> Iterator[str]:
    """Cells of the scenario's own matrix that may be slips of the keyboard."""
    if (matrix := scenario.separation) is None:
        return
    pairs = list(product(matrix.classes, matrix.classes))

    def cells(least_s: dict[tuple[str, str], float]) -> str:
        short = sorted(
            (pair for pair in pairs if matrix.gap_s(*pair) < least_s[pair]),
            key=lambda pair: matrix.gap_s(*pair) / least_s[pair],
        )
        return listed(
            f"{printable(follower)} behind {printable(leader)} has "
            f"{matrix.gap_s(leader, follower)} s for {least_s[leader, follower]:g}"
            for leader, follower in short
        )

    scheme, minima_s = _scheme_minima_s(matrix, scenario)
    if scheme and (told := cells(minima_s)):
        yield f"the matrix is below the minima of {scheme}, and was used as it is: {told}"
    elif told := cells(dict.fromkeys(pairs, scenario.occupancy_s)):
        yield f"the matrix is below the runway occupancy, and was used as it is: {told}"


def _scheme_minima_s(
    matrix: Separation, scenario: Scenario
) -> tuple[str, dict[tuple[str, str], float]]:
    scheme, known = scheme_behind(matrix.classes, scenario)
    if scheme:
        speeds_kt = scenario.speeds_kt if scheme.name == scenario.scheme else {}
        # Wind and buffer are the planner's own margins, not part of a minimum.
        bare = scenario.replace(scheme=scheme.name, speeds_kt=speeds_kt, buffer_s=0)
        with suppress(InputError):
            minima = separation_of(bare.replace(headwind_kt=min(0, scenario.headwind_kt)))
            pairs = product(known, known)
            return scheme.name, {(a, b): minima.gap_s(known[a], known[b]) for a, b in pairs}
    return "", {}


def about_periods(scenario: Scenario, airport: Airport, span_s: Span) -> Iterator[str]:
    """`span_s` runs from the first time of the traffic to its last."""
    for number, period in enumerate(scenario.period, 1):
        idle = [key for key in FORMULA_KEYS if key in period.changes]
        if idle and (period.separation or airport.wake.scheme is None):
            yield (
                f"period {number}: {listed(idle)} has no effect on a matrix of your own; give the "
                "period its own separation, or min_spacing_s"
            )
        if period.separation:
            under = scenario.model_copy(update={"separation": period.separation})
            yield from (f"period {number}: {told}" for told in short_gaps(under))
        spans = airport.period_spans[number - 1]
        # A date that is one day off must not pass for a period that late flights may reach.
        until_s = span_s[1] + (_LONG_DELAY_S if isinstance(period.start, datetime) else DAY_S)
        if not any(start_s <= until_s and end_s > span_s[0] for start_s, end_s in spans):
            yield f"period {number} lies outside the traffic's time; check its dates"


def zones_unknown(moments: list[Moment], clock: Clock) -> Iterator[str]:
    zoned = [moment for moment in moments if isinstance(moment, datetime | time) and moment.tzinfo]
    if zoned and clock.zone is None and clock.kind != "seconds":
        yield Message(
            f"{spell_moment(zoned[0])} has a time zone and the arrivals have none, so theirs was "
            "taken to be UTC; if it is not, give ",
            Mention("timezone"),
        )


def moments_of(scenario: Scenario) -> list[Moment]:
    return [
        *(end for runway in scenario.runway for period in runway.closed for end in period),
        *(runway.last_landed.time for runway in scenario.runway if runway.last_landed),
        *(end for period in scenario.period for end in (period.start, period.end)),
        *(pin.time for pin in scenario.pin if pin.time is not None),
    ]

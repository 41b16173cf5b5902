"""What lies in a runway's lane, however it is drawn: movements, closures and periods."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import pairwise
from typing import NamedTuple

from runway_seq.charts import style
from runway_seq.charts.timeline import Window
from runway_seq.domain.inputs.arrivals import Batch
from runway_seq.domain.inputs.scenario import Period
from runway_seq.domain.results.in_words import period_title
from runway_seq.domain.results.plan import Landing, Plan
from runway_seq.domain.rules.intervals import separation_of

# A movement that needs no gap behind it must still be seen.
_THINNEST_S = 1


class Stretch(NamedTuple):
    """A time during which the same periods hold on a runway."""

    start_s: int
    end_s: int
    periods: tuple[Period, ...]

    @property
    def title(self) -> str:
        return " + ".join(dict.fromkeys(map(period_title, self.periods)))


def spaced(plan: Plan, landings: Sequence[Landing], window: Window) -> list[tuple[Landing, int]]:
    """The movements in the window, each with the spacing that it imposes on the next."""
    found, airport = [], plan.airport
    gap, behind = cache(airport.gap), dict[str, Landing]()
    for landing in reversed(landings):
        runway, follower = landing.runway, behind.get(landing.runway)
        behind[runway] = landing
        if not window.start_s - airport.longest_gap_s - _THINNEST_S < landing.time_s < window.end_s:
            continue
        own, regime = (
            landing.separation_class,
            airport.runway[runway].at((follower or landing).time_s),
        )
        if follower:
            spacing_s = gap(own, runway, follower.separation_class, runway, regime).seconds
        else:
            alike = (own._replace(category=name, route="") for name in airport.separation.classes)
            spacing_s = min(gap(own, runway, each, runway, regime).seconds for each in alike)
        if landing.time_s + max(spacing_s, _THINNEST_S) > window.start_s:
            found.append((landing, spacing_s))
    return found[::-1]


def wake_colours(plan: Plan) -> dict[str, str]:
    """A colour for each wake class. One that stands for several categories is grey."""
    own = None if isinstance(plan.arrivals, Batch) else plan.arrivals.separation
    colours = style.category_colours((own or separation_of(plan.scenario)).classes)
    return {name: colours.get(name, style.GREY) for name in plan.airport.separation.classes}


def stretches(plan: Plan, runway: str, window: Window) -> Iterator[Stretch]:
    """Whole, though only part of one may lie in the window."""
    periods = plan.scenario.period
    edges: dict[int, set[int]] = defaultdict(set)
    for number, spans in enumerate(plan.airport.period_spans):
        for start_s, end_s in spans if periods[number].covers(runway) else ():
            if start_s < window.end_s and end_s > window.start_s:
                edges[start_s].add(number)
                edges[end_s].add(number)
    current: set[int] = set()
    for start_s, end_s in pairwise(sorted(edges)):
        current ^= edges[start_s]
        if current and start_s < window.end_s and end_s > window.start_s:
            yield Stretch(start_s, end_s, tuple(periods[number] for number in sorted(current)))

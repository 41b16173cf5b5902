"""Which runways are open together, and for what."""

from bisect import bisect_right
from itertools import product
from operator import itemgetter

from runway_seq.domain.inputs.arrivals import Operation
from runway_seq.domain.rules.airport import Airport, RunwayRules
from runway_seq.domain.times.spans import Span

Opening = frozenset[tuple[str, Operation]]
_OPERATIONS: tuple[Operation, ...] = ("arrival", "departure")


def open_at(airport: Airport, time_s: int | None) -> Opening:
    """With no time: outside all closures and periods."""
    return frozenset(
        (runway.name, operation)
        for runway, operation in product(airport.runways, _OPERATIONS)
        if runway.at(time_s).allows(operation) and not _is_closed(runway, time_s)
    )


def widest_openings(airport: Airport, span_s: Span) -> list[Opening]:
    """The largest parts of the usual opening that hold at one time within the span."""
    usual = open_at(airport, None)
    spans = [span for runway in airport.runways for span in runway.closures]
    spans += [(p.start_s, p.end_s) for runway in airport.runways for p in runway.periods]
    edges_s = {edge_s for span in spans for edge_s in span if span_s[0] < edge_s <= span_s[1]}
    found = dict.fromkeys(usual & open_at(airport, s) for s in sorted({span_s[0], *edges_s}))
    return [one for one in found if one and not any(one < other for other in found)] or [usual]


def _is_closed(runway: RunwayRules, time_s: int | None) -> bool:
    if time_s is None:
        return False
    begun = bisect_right(runway.closures, time_s, key=itemgetter(0))
    return begun > 0 and time_s < runway.closures[begun - 1][1]

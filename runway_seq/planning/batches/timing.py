"""Times a batch's orders over all pairs of aircraft."""

from collections.abc import Iterator

from runway_seq.mvtsp.allpairs.clock import AgentClock, SpacedRouting
from runway_seq.mvtsp.tour import renamed
from runway_seq.planning.batches.model import BatchModel, Orders


def times_s(model: BatchModel, orders: Orders) -> list[Iterator[int]]:
    """For each runway: each aircraft as soon as the earlier ones and the closures allow."""

    def on(runway: int) -> Iterator[int]:
        clock = AgentClock(model.routing.agents[runway])
        closures = list(model.airport.runways[runway].closures[::-1])
        for city in renamed(orders[runway], model.city_of):
            time_s = clock.free_at(city)
            while closures and closures[-1][0] <= time_s:
                time_s = max(time_s, closures.pop()[1])
            yield clock.visit(city, time_s)

    return list(map(on, range(len(orders))))


def value_s(model: BatchModel, orders: Orders) -> int:
    """On runways that are always open."""
    tours = [renamed(order, model.city_of) for order in orders]
    return SpacedRouting.of(model.routing).value(tours)

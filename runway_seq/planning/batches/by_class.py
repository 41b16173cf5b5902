"""A batch's plan as the many-visits tours that it is."""

from typing import NamedTuple

from runway_seq.domain.inputs.arrivals import Batch, SeparationClass
from runway_seq.domain.results.labels import pattern_labels
from runway_seq.domain.results.plan import Plan
from runway_seq.mvtsp.allpairs.clock import AgentClock
from runway_seq.mvtsp.tour import Run, Tour
from runway_seq.planning.batches.model import build_model


class ClassTours(NamedTuple):
    classes: list[SeparationClass]
    requests: tuple[int, ...]
    tours: list[Tour]  # for each runway
    periods_s: list[int]  # after which each repeats; only for the objective `cycle`


def class_tours(plan: Plan) -> ClassTours:
    assert isinstance(plan.arrivals, Batch)
    model = build_model(plan.arrivals, plan.scenario)
    routing = model.routing
    city = dict(zip(pattern_labels(model.batch.rows, model.classes), model.city_of, strict=True))
    tours = [
        Tour(
            tuple(Run(tuple(map(city.__getitem__, labels)), n) for labels, n in load.pattern or ()),
            routing.closed,
        )
        for load in plan.runways
    ]
    pairs = zip(routing.agents, tours, strict=True)
    periods_s = [AgentClock(agent).period(tour) for agent, tour in pairs if routing.closed]
    return ClassTours(model.cities, routing.requests, tours, periods_s)

"""Plans a small batch aircraft by aircraft, as a flight list in which every ETA is 0."""

from collections.abc import Sequence
from dataclasses import replace

from runway_seq.domain import checker
from runway_seq.domain.arrivals import Slot
from runway_seq.domain.plan import Landing, OnProgress, Plan
from runway_seq.mvtsp.tour import Run, tour_of
from runway_seq.planning.batches.answer import Answer, slots_of
from runway_seq.planning.batches.model import BatchModel, Orders
from runway_seq.planning.flights import plan_flights
from runway_seq.planning.retime import keep_order

_LEAST_TIME_S = 0.01


def sequence(
    model: BatchModel,
    method: str,
    time_limit_s: float,
    on_progress: OnProgress | None = None,
    threads: int | None = None,
) -> Plan:
    """The sequencer's plan. Its flights are numbered from 0, and named for its explanations."""
    problem = model.problem
    named = [
        f"{row.label} no. {number + 1} of row {row.row}"
        for row in model.batch.rows
        for number in range(row.aircraft)
    ]
    flights = tuple(
        flight._replace(row=place, name=named[place])
        for place, flight in enumerate(problem.flights)
    )
    scenario = problem.scenario.replace(
        objective="makespan",
        method=method,
        time_limit_s=max(time_limit_s, _LEAST_TIME_S),
        segregate=False,
        use_all_runways=False,
    )
    arrivals = replace(problem.arrivals, flights=flights)
    problem = replace(problem, arrivals=arrivals, scenario=scenario, flights=flights)
    return plan_flights(problem, on_progress=on_progress, threads=threads)


def answer_of(model: BatchModel, landings: Sequence[Landing]) -> Answer | None:
    """The sequencer's landings, if it has any, as the batch's."""
    ordered = sorted(landings, key=lambda landing: landing.flight.row)
    return _answer(model, [Slot(x.runway, x.time_s) for x in ordered]) if landings else None


def retimed(model: BatchModel, orders: Orders) -> Answer | None:
    """The tours' order, held back wherever a rule demands; None if it breaks one even so."""
    slots = keep_order(model.problem, slots_of(model, orders))
    return None if checker.check(model.problem, slots) else _answer(model, slots)


def _answer(model: BatchModel, slots: Sequence[Slot]) -> Answer:
    rows = [place for place, row in enumerate(model.batch.rows) for _ in range(row.aircraft)]
    landings = sorted(zip(slots, rows, strict=True))
    orders = [
        tour_of((Run((row,), 1) for slot, row in landings if slot.runway == name), closed=False)
        for name in model.scenario.runway_names
    ]
    return Answer(orders, max(slot.time_s for slot in slots), slots)

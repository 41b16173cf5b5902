"""Plans a small batch aircraft by aircraft, as a flight list in which every ETA is 0."""

from collections.abc import Iterable, Sequence
from itertools import accumulate, count

from runway_seq.domain.checking import checker
from runway_seq.domain.inputs.arrivals import FlightList, Slot
from runway_seq.domain.results.plan import Landing, OnProgress, Plan
from runway_seq.domain.rules.problem import Problem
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
    queue: Iterable[int] | None = None,
    on_progress: OnProgress | None = None,
    threads: int | None = None,
) -> Plan:
    """The sequencer's plan. `queue` has the row of each aircraft in turn; by default, file order.

    Its flights are numbered as in `model.problem`, and named for the sake of explanations.
    """
    problem, rows = model.problem, model.batch.rows
    firsts = [0, *accumulate(row.aircraft for row in rows)]
    numbers = [count(1) for _ in rows]
    flights = []
    for place in _file_order(model) if queue is None else queue:
        row, number = rows[place], next(numbers[place])
        name = f"{row.label} no. {number} of row {row.row}"
        index = firsts[place] + number - 1
        flights.append(problem.flights[index]._replace(row=index, name=name))
    scenario = problem.scenario.replace(
        objective="makespan",
        method=method,
        time_limit_s=max(time_limit_s, _LEAST_TIME_S),
        segregate=False,
        use_all_runways=False,
    )
    arrivals = FlightList(tuple(flights))
    classes = tuple(problem.classes[flight.row] for flight in flights)
    problem = Problem(arrivals, scenario, arrivals.flights, classes, model.airport)
    return plan_flights(problem, on_progress=on_progress, threads=threads)


def _file_order(model: BatchModel) -> list[int]:
    return [place for place, row in enumerate(model.batch.rows) for _ in range(row.aircraft)]


def answer_of(model: BatchModel, landings: Sequence[Landing]) -> Answer | None:
    """The sequencer's landings, if it has any, as the batch's."""
    ordered = sorted(landings, key=lambda landing: landing.flight.row)
    return _answer(model, [Slot(x.runway, x.time_s) for x in ordered]) if landings else None


def retimed(model: BatchModel, orders: Orders) -> Answer | None:
    """The tours' order, held back wherever a rule demands; None if it breaks one even so."""
    slots = slots_of(model, orders)
    if not checker.check(model.problem, slots):
        return _answer(model, slots)
    slots = keep_order(model.problem, slots)
    return None if checker.check(model.problem, slots) else _answer(model, slots)


def _answer(model: BatchModel, slots: Sequence[Slot]) -> Answer:
    landings = sorted(zip(slots, _file_order(model), strict=True))
    orders = [
        tour_of((Run((row,), 1) for slot, row in landings if slot.runway == name), closed=False)
        for name in model.scenario.runway_names
    ]
    return Answer(orders, max(slot.time_s for slot in slots), slots)

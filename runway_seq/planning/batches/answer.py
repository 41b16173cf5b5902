"""From landing orders to a checked plan."""

from collections import Counter
from collections.abc import Sequence
from itertools import accumulate
from typing import NamedTuple

from runway_seq.domain.checking import checker
from runway_seq.domain.checking.patterns import Ends, PatternAudit
from runway_seq.domain.errors import InternalError
from runway_seq.domain.inputs.arrivals import Operation, Slot
from runway_seq.domain.limits import MAX_LISTED_LANDINGS
from runway_seq.domain.results.labels import pattern_labels
from runway_seq.domain.results.plan import Landing, Plan, Run, RunwayLoad
from runway_seq.mvtsp.solver import ratio_of
from runway_seq.planning.batches import timing
from runway_seq.planning.batches.model import BatchModel, Orders
from runway_seq.planning.landings import describe


class Answer(NamedTuple):
    orders: Orders
    value_s: int
    # For each flight of `BatchModel.problem`. None: each lands as soon as its runway allows.
    slots: Sequence[Slot] | None = None


def timed(model: BatchModel, orders: Orders) -> Answer:
    return Answer(orders, timing.value_s(model, orders))


def slots_of(model: BatchModel, orders: Orders) -> list[Slot]:
    """The orders written out. The aircraft of one row land in their order in the queue."""
    landings = sorted(
        (time_s, runway, row)
        for runway, times_s in enumerate(timing.times_s(model, orders))
        for row, time_s in zip(orders[runway], times_s, strict=True)
    )
    names = model.scenario.runway_names
    next_of = [0, *accumulate(row.aircraft for row in model.batch.rows)]
    slots = [Slot("", 0)] * len(landings)
    for time_s, runway, row in landings:
        slots[next_of[row]] = Slot(names[runway], time_s)
        next_of[row] += 1
    return slots


def no_plan(model: BatchModel, reason: str, proved: bool, bound_s: int | None = None) -> Plan:
    return Plan(
        "infeasible" if proved else "unknown",
        model.objective,
        model.batch,
        model.scenario,
        model.airport,
        bound=bound_s,
        warnings=model.warnings,
        reason=reason,
    )


def checked_plan(model: BatchModel, answer: Answer, bound_s: int, baseline: Answer | None) -> Plan:
    if bound_s > answer.value_s:
        raise InternalError(f"a plan of {answer.value_s} s is below its bound of {bound_s} s")
    ends_s, landings = _audit(model, answer)
    baseline_landings = landings if baseline is answer else ()
    if baseline is not None and baseline is not answer:
        _, baseline_landings = _audit(model, baseline)
    labels = pattern_labels(model.batch.rows, model.classes)
    loads = []
    for name, order in zip(model.scenario.runway_names, answer.orders, strict=True):
        moved = Counter[Operation]()
        for row, aircraft in order.visits().items():
            moved[model.batch.rows[row].operation] += aircraft
        pattern = tuple(Run(tuple(labels[row] for row in rows), n) for rows, n in order.runs)
        landed_s, left_s = ends_s.get((name, "arrival")), ends_s.get((name, "departure"))
        loads.append(
            RunwayLoad(name, moved["arrival"], landed_s, pattern, moved["departure"], left_s)
        )
    return Plan(
        "optimal" if bound_s == answer.value_s else "feasible",
        model.objective,
        model.batch,
        model.scenario,
        model.airport,
        value=answer.value_s,
        bound=bound_s,
        baseline=None if baseline is None else baseline.value_s,
        landings=landings,
        baseline_landings=baseline_landings,
        runways=tuple(loads),
        warnings=model.warnings,
        guarantee=ratio_of(answer.value_s, bound_s) if model.scenario.method == "approx" else None,
    )


def _audit(model: BatchModel, answer: Answer) -> tuple[Ends, tuple[Landing, ...]]:
    """Each runway's last landing and take-off, and all of them if they are few enough to list."""
    audit = PatternAudit(model.batch, model.classes, model.airport, model.scenario)
    patterns = [order.runs for order in answer.orders]
    _withhold(list(audit.faults(patterns)))
    if answer.slots is None:
        ends_s, value_s = audit.ends_s(patterns), audit.value(patterns, model.objective)
    else:
        ends_s = _ends_s(model, answer.slots)
        value_s = int(checker.value_of(model.problem, answer.slots, "makespan"))
    if value_s != answer.value_s:
        _withhold([f"its value is {value_s} s, not {answer.value_s} s"])
    if (cap_s := model.scenario.max_delay_s) is not None and value_s > cap_s:
        _withhold([f"it takes {value_s} s, and max_delay_s is {cap_s} s"])
    if model.aircraft > MAX_LISTED_LANDINGS:
        return ends_s, ()
    slots = answer.slots or slots_of(model, answer.orders)
    _withhold([violation.message for violation in checker.check(model.problem, slots)])
    if _ends_s(model, slots) != ends_s:
        _withhold(["its landings do not end when its patterns do"])
    return ends_s, describe(model.problem, slots)


def _withhold(faults: Sequence[str]) -> None:
    if faults:
        raise InternalError(f"the batch's plan failed its check: {'; '.join(faults[:5])}")


def _ends_s(model: BatchModel, slots: Sequence[Slot]) -> Ends:
    ends_s: Ends = {}
    for flight, (runway, time_s) in zip(model.problem.flights, slots, strict=True):
        ends_s[runway, flight.operation] = max(time_s, ends_s.get((runway, flight.operation), 0))
    return ends_s

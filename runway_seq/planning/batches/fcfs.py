"""First come, first served for a batch: rows in file order, each where it can land first."""

from runway_seq.mvtsp.allpairs.clock import AgentClock
from runway_seq.mvtsp.exact.construct import apportion
from runway_seq.mvtsp.tour import Run, tour_of
from runway_seq.planning.batches.model import BatchModel, Orders


def first_come(model: BatchModel) -> Orders | None:
    """None if that leaves a runway idle which must be used. Every row needs a runway."""
    runways = model.routing.agents
    clocks = [AgentClock(runway) for runway in runways]
    runs: list[list[Run]] = [[] for _ in runways]
    for place, (row, city) in enumerate(zip(model.batch.rows, model.city_of, strict=True)):
        able = [k for k, runway in enumerate(runways) if city in runway.cities]
        free_s = [clocks[k].free_at(city) for k in able]
        if model.scenario.segregate or row.aircraft == 1:
            shares = {able[free_s.index(min(free_s))]: row.aircraft}
        else:
            # After the first of a row, each runway takes the others at a steady rate.
            # Time is cut finer, so that a gap of 0 is a step too.
            ticks = row.aircraft + 1
            steps = [runways[k].cost[city][city] * ticks or 1 for k in able]
            firsts = [time_s * ticks for time_s in free_s]
            shares = dict(zip(able, apportion(firsts, steps, row.aircraft), strict=True))
        for runway, aircraft in shares.items():
            clocks[runway].repeat([city], aircraft)
            runs[runway].append(Run((place,), aircraft))
    orders = [tour_of(each, closed=False) for each in runs]
    if model.scenario.use_all_runways and not all(order.runs for order in orders):
        return None
    return orders

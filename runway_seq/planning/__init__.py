"""From the domain to a solver and back."""

from runway_seq.domain.errors import InputError
from runway_seq.domain.inputs.arrivals import Arrivals, Batch, Schedule
from runway_seq.domain.inputs.scenario import Scenario
from runway_seq.domain.results.plan import OnProgress, Plan
from runway_seq.domain.rules.problem import build_problem
from runway_seq.domain.times.clock import Moment


def plan(
    arrivals: Arrivals,
    scenario: Scenario,
    *,
    previous: Schedule | None = None,
    freeze_until: Moment | None = None,
    on_progress: OnProgress | None = None,
    threads: int | None = None,
) -> Plan:
    """The best plan within the scenario's time limit, checked against every rule."""
    if freeze_until is not None and previous is None:
        raise InputError("--freeze-until needs the plan to freeze: give it with --previous")
    if isinstance(arrivals, Batch):
        from runway_seq.planning.batches import plan_batch

        if previous is not None:
            raise InputError("a batch has no times, so it cannot be replanned; drop --previous")
        return plan_batch(arrivals, scenario, on_progress=on_progress, threads=threads)

    from runway_seq.planning.flights import plan_flights
    from runway_seq.planning.replanning import replan

    problem = build_problem(arrivals, scenario)
    if previous is None:
        return plan_flights(problem, on_progress=on_progress, threads=threads)
    return replan(problem, previous, freeze_until, on_progress=on_progress, threads=threads)

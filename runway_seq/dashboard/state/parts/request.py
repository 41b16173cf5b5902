"""What a plan depends on, and the job that makes it."""

from typing import NamedTuple

from runway_seq import planning
from runway_seq.dashboard.state.parts.jobs import Job, Jobs, Report
from runway_seq.dashboard.state.parts.work import Replan
from runway_seq.domain.inputs.arrivals import Arrivals
from runway_seq.domain.inputs.scenario import Scenario
from runway_seq.domain.results.plan import Plan


class Request(NamedTuple):
    arrivals: Arrivals
    scenario: Scenario
    replan: Replan | None = None


def solve(jobs: Jobs, request: Request, known: planning.Known | None = None) -> Job[Plan]:
    """The job that plans this request, started if need be, and the only one left running."""
    jobs.abandon_running(but=request)
    return jobs.get(request, lambda report: planned(request, report, known))


def planned(request: Request, report: Report, known: planning.Known | None = None) -> Plan:
    replan = request.replan
    return planning.plan(
        request.arrivals,
        request.scenario,
        previous=replan.previous if replan else None,
        freeze_until=replan.freeze_until if replan else None,
        keep_order=bool(replan and replan.keep_order),
        release=replan.release if replan else (),
        known=known,
        on_progress=report,
    )

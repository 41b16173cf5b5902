"""What is said of a plan besides its figures: its traffic, its aim, and the last change."""

from runway_seq.dashboard.state.parts.edits import FLIGHT_OBJECTIVES
from runway_seq.dashboard.state.parts.flight_edits import CANCELLED
from runway_seq.dashboard.state.parts.request import Request
from runway_seq.dashboard.state.session import Session
from runway_seq.domain.inputs.arrivals import Batch, FlightList
from runway_seq.domain.results.figures import duration, figures
from runway_seq.domain.results.plan import Plan
from runway_seq.domain.wording import counted


def summary(session: Session, request: Request, plan: Plan | None) -> str:
    """`plan` is the request's own, if it has one."""
    arrivals = plan.arrivals if plan else request.arrivals
    source = arrivals.source
    if isinstance(arrivals, Batch):
        parts = [f"A batch of {counted(len(arrivals.rows), 'type')}, all ready to land"]
    else:
        parts = [counted(len(arrivals.flights), "flight")]
        if leaving := sum(flight.departs for flight in arrivals.flights):
            parts = [counted(len(arrivals.flights) - leaving, "arrival")]
            parts.append(counted(leaving, "departure"))
        if arrivals.clock.kind == "dated":
            etas_s = [one.eta_s for one in arrivals.flights]
            days = (arrivals.clock.local(time_s) for time_s in (min(etas_s), max(etas_s)))
            parts.append(" to ".join(dict.fromkeys(f"{d.day} {d:%b %Y}" for d in days)))
            parts += [f"times in {arrivals.clock.zone}"] if arrivals.clock.zone else []
        if not session.sample and source.columns:
            used = [
                source.columns[key] for key in ("eta", "type", "category") if key in source.columns
            ]
            parts.append(f"from columns {', '.join(used)}")
    skipped = sum(each.reason != CANCELLED for each in source.skipped)
    parts += [f"{counted(skipped, 'row')} skipped"] if skipped else []
    parts += [counted(len(session.edits), "edit")] if session.edits else []
    parts += ["replanned"] if request.replan else []
    return " · ".join(parts + _aim(plan))


def _aim(plan: Plan | None) -> list[str]:
    """What the verdict is about, where that is not the total delay on show, and why."""
    if plan is None or not isinstance(plan.arrivals, FlightList):
        return []
    if plan.objective != "delay":
        return [f"aim: {FLIGHT_OBJECTIVES[plan.objective].lower()}"]
    if plan.scenario.priority:
        return [f"aim: least delay, weighed by {plan.scenario.priority}"]
    if plan.value == figures(plan.landings).total_delay_s:
        return []
    if all(f.late_cost in (None, 1) and f.early_cost in (None, 1) for f in plan.arrivals.flights):
        return ["time early counts as much as time late"]
    against = "" if plan.baseline is None else f" (first come: {plan.baseline:,.10g})"
    return [f"by the file's own costs: {plan.value:,.10g}{against}"]


def last_change(before: Plan, after: Plan) -> str:
    """Both are plans of one file, so a row is the same flight in both."""
    slots = {each.flight.row: (each.runway, each.time_s) for each in before.landings}
    now = ((each.flight.row, (each.runway, each.time_s)) for each in after.landings)
    moved = sum(slots.get(row, slot) != slot for row, slot in now)
    was_s, is_s = (figures(plan.landings).total_delay_s for plan in (before, after))
    delay = f"went from {duration(was_s)} to {duration(is_s)}"
    delay = f"is still {duration(is_s)}" if duration(was_s) == duration(is_s) else delay
    return f"moved {counted(moved, 'flight') if moved else 'no flight'}. Total delay {delay}."

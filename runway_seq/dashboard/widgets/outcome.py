"""Waits for the plan that the settings ask for, and says so when there is none."""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import Any, NamedTuple

import streamlit as st

from runway_seq.dashboard.state import keeping
from runway_seq.dashboard.state.parts.jobs import Job
from runway_seq.dashboard.state.parts.request import Request, planned, solve
from runway_seq.dashboard.state.session import Session
from runway_seq.dashboard.widgets import controls, markup, overrides, remedies
from runway_seq.domain.errors import InputError
from runway_seq.domain.inputs.arrivals import FlightList
from runway_seq.domain.messages import Message, Remedy, message_of
from runway_seq.domain.results.figures import duration
from runway_seq.domain.results.plan import STOPPED_EARLY, Plan, Progress

_UNNOTICED_S = 0.7  # a shorter wait shows no progress bar
_POLL_S = 0.25
_PROVISIONAL = (
    "It keeps every rule, but may not be the best. The search is being prepared, which only a "
    "first run needs, and its plan will replace this one."
)


class ShownPlan(NamedTuple):
    plan: Plan | None  # if there is trouble, the last good one
    trouble: tuple[str, str] | None = None  # heading, message
    stopped: bool = False
    as_saved: bool = False  # and not proved optimal, so that a new search may do better
    awaited: Job[Plan] | None = None  # the search that will replace this provisional plan

    @property
    def stale(self) -> bool:
        return self.trouble is not None


def watch(
    job: Job[Any],
    wording: Callable[..., tuple[float, str]],
    until: Callable[[], bool] = lambda: False,
) -> None:
    """Block until the job ends. Any click restarts the page, which finds the same job again."""
    slot = st.empty()
    if until() or job.done(_UNNOTICED_S):
        return
    with slot.container(
        border=True, horizontal=True, vertical_alignment="center", gap="medium", key="progress"
    ):
        # First, since at the far end it would come to lie under a click that was meant for Export.
        st.button(
            "Stop",
            icon=":material/stop_circle:",
            on_click=job.stop,
            disabled=job.stopped,
            help="Keep the best result so far",
        )
        bar = st.progress(*wording(*job.progress))
    while not (until() or job.done(_POLL_S)):
        share, text = wording(*job.progress)
        bar.progress(share, "Stopping…" if job.stopped else text)
    slot.empty()


def describe(progress: Progress | None = None) -> tuple[float, str]:
    if progress is None:
        return 0.0, "Planning…"
    if progress.stage == "compiling":
        return 0.0, "Preparing the solver. This takes a while, but only the first time…"
    text = f"Planning… {progress.elapsed_s:.0f} s of at most {progress.time_limit_s:.0f} s"
    if progress.value is not None:
        text += f" · best so far {duration(progress.value)}"
    if progress.bound:
        text += f" · none can beat {duration(progress.bound)}"
    return min(1.0, max(0.0, progress.elapsed_s / progress.time_limit_s)), text


def _is_compiling(job: Job[Plan]) -> bool:
    return any(progress.stage == "compiling" for progress in job.progress)


def _provisional(job: Job[Plan], request: Request) -> Plan | None:
    """While the job waits for the compiler, the plan that its search will start from."""
    start = planned(request, lambda progress: True)
    warnings = tuple(warning for warning in start.warnings if warning != STOPPED_EARLY)
    return replace(start, warnings=warnings) if start.landings and not job.done() else None


def settle(session: Session, request: Request, *, at_once: bool = False) -> ShownPlan:
    """With `at_once`, a first run gets a provisional plan rather than a wait."""
    job = keeping.plan_job(session, request)
    if not job.done():
        session.side_plans.abandon_running()
    # One slot, solved or not: a second would shift the page, which redraws it and drops the focus.
    watch(job, describe, until=lambda: at_once and _is_compiling(job))
    if not job.done():
        if start := _provisional(job, request):
            return ShownPlan(start, awaited=job)
        watch(job, describe)
    last = session.last_good[1] if session.last_good else None
    try:
        plan = job.result()
    except InputError as fault:
        return ShownPlan(last, ("These settings do not fit the arrivals", message_of(fault)))
    if plan.status == "infeasible":
        return ShownPlan(last, ("No plan can keep these rules", plan.reason or ""))
    if plan.value is None:
        advice = plan.reason or "One may still exist. Search for longer, or ease a rule."
        if plan.scenario.method != "optimal" or plan.bound is None:  # no search ran out
            return ShownPlan(last, ("No plan was found", advice), job.stopped)
        size = len(plan.arrivals.flights) if isinstance(plan.arrivals, FlightList) else 0
        longer = Remedy("time_limit_s", math.ceil(3 * plan.scenario.time_limit_for(size)))
        trouble = "No plan was found in time", Message(advice, offers=[longer])
        return ShownPlan(last, trouble, job.stopped)
    if plan is not last:
        session.good_before = last
    session.last_good = request, plan
    is_open = plan.status != "optimal" and plan.scenario.method == "optimal"
    return ShownPlan(plan, None, is_open and job.stopped, is_open and job is session.taken_up)


def report_trouble(session: Session, request: Request, outcome: ShownPlan) -> None:
    """The conflict in words, and the ways out of it."""
    with st.container(key="trouble"):
        if outcome.awaited:
            markup.notice("note", "This plan is provisional", [_PROVISIONAL])
            if ready(outcome.awaited):
                st.rerun()
        if outcome.trouble:
            markup.notice("bad", outcome.trouble[0], [outcome.trouble[1]])
        if outcome.trouble or outcome.stopped or outcome.as_saved:
            with st.container(horizontal=True, vertical_alignment="center"):
                _ways_out(session, request, outcome)
        if outcome.trouble:
            overrides.show(session)


def _ways_out(session: Session, request: Request, outcome: ShownPlan) -> None:
    if outcome.stopped or outcome.as_saved:
        why = "You stopped the search." if outcome.stopped else "This is the plan as it was saved."
        markup.line(why, quiet=True)
        again = controls.action(session, keeping.search_again, session, request)
        st.button("Search again", icon=":material/refresh:", on_click=again)
        return
    remedies.buttons(session, outcome.trouble[1:] if outcome.trouble else (), "trouble")
    if session.last_good:
        undo = controls.action(session, _go_back, session, session.last_good[0])
        st.button("Go back to the last good plan", icon=":material/undo:", on_click=undo)
    if request.scenario.max_shift is not None and _has_plan_in_free_order(session, request):
        lift_button(session)


def lift_button(session: Session) -> None:
    lift = controls.action(session, lambda: session.change(max_shift=None))
    st.button("Lift the shift limit", on_click=lift)


def _go_back(session: Session, request: Request) -> None:
    """As one more step, so that Undo returns to the conflict."""
    for work in reversed(session.workspace.contents.undo):
        if Session.on(work, session.reading).request() == request:
            session.restore(replace(work, versions=session.versions))
            return
    session.settings, session.replan = request.scenario, request.replan


def without_shift_limit(session: Session, request: Request) -> Job[Plan]:
    """A short look at the same traffic in free order."""
    limit_s = min(5.0, request.scenario.time_limit_s or 5.0)
    free = request.scenario.replace(max_shift=None, time_limit_s=limit_s)
    return solve(session.side_plans, request._replace(scenario=free))


def _has_plan_in_free_order(session: Session, request: Request) -> bool:
    job = without_shift_limit(session, request)
    if not ready(job):
        return False
    try:
        return job.result().value is not None
    except InputError:
        return False


def ready(job: Job[Any]) -> bool:
    """Whether a side job has ended. If not, the page goes on, and is drawn again when it has."""
    if job.done(0.2):
        return True

    @st.fragment(run_every=0.5)
    def poll() -> None:
        if job.done():
            st.rerun()

    poll()
    return False


def need_arrivals(session: Session) -> Request | None:
    """The request, or else a pointer to the page where the file can be sorted out."""
    request = session.request()
    if request is None:
        why = [message_of(fault)] if (fault := session.reading.fault) else []
        remedies.notice(session, "bad", "The arrivals could not be read", why)
        controls.go_to(session, "arrivals", "Sort it out", type="primary")
    return request

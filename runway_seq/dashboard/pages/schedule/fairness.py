"""What the shift limit costs, from a second plan made without it."""

import streamlit as st

from runway_seq.dashboard.state.parts.request import Request
from runway_seq.dashboard.state.session import Session
from runway_seq.dashboard.widgets import markup, outcome
from runway_seq.domain.results.figures import duration, figures
from runway_seq.domain.results.plan import Plan
from runway_seq.domain.wording import counted

_MAX_FLIGHTS = 5000  # past this, a second plan is too dear to make unasked
# A pin can hold up everyone behind it. A price this high is a warning, with a way out.
_STEEP_PERCENT = 50


def show(session: Session, request: Request, plan: Plan) -> None:
    limit = plan.scenario.max_shift
    if limit is None or plan.scenario.method != "optimal":
        return
    lead = f"The shift limit of {counted(limit, 'place')}"
    if len(plan.landings) > _MAX_FLIGHTS:
        markup.line("keeps the order fair. Compare shows what that costs.", lead, quiet=True)
        return
    job = outcome.without_shift_limit(session, request)
    if not outcome.ready(job):
        markup.line("keeps the order fair. Working out what that costs…", lead, quiet=True)
        return
    percent, words = _price(plan, job.result())
    if percent < _STEEP_PERCENT:
        markup.line(words, lead, quiet=True)
        return
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        markup.notice("warn", "", [f"{lead} {words}"])
        outcome.lift_button(session)


def _price(plan: Plan, free: Plan) -> tuple[float, str]:
    proved = free.status == "optimal"
    if free.value is None or plan.value is None or free.value >= plan.value:
        return 0, "costs nothing here." if proved else "costs nothing that a short search found."
    ours, theirs = figures(plan.landings), figures(free.landings)
    percent = 100 * (plan.value - free.value) / plan.value
    return percent, (
        f"has a price. A plan without it is {percent:.1f} % better: "
        f"total delay {duration(theirs.total_delay_s)} instead of {duration(ours.total_delay_s)}, "
        f"worst delay {duration(theirs.worst_delay_s)} instead of {duration(ours.worst_delay_s)}."
    )

"""A batch that was loaded as the traffic: its chart and its patterns."""

import streamlit as st

from runway_seq.charts.gantt import gantt
from runway_seq.charts.patterns import pattern_text
from runway_seq.dashboard.state import batch
from runway_seq.dashboard.state.parts.request import Request
from runway_seq.dashboard.state.session import Session
from runway_seq.dashboard.widgets import controls, markup, navigator
from runway_seq.domain.results.plan import Plan


def show(session: Session, request: Request, plan: Plan, *, stale: bool) -> None:
    controls.chart(gantt(plan, navigator.row(session, plan)), "batch_gantt")
    markup.section("The order on each runway")
    for load in plan.runways:
        markup.line(pattern_text(load.pattern or ()), f"Runway {load.name}:")
    st.button(
        "Compare the methods on the Batch page",
        on_click=controls.action(session, batch.take_over, session, request.arrivals),
        disabled=stale,
    )

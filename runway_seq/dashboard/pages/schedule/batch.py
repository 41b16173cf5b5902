"""A batch's plan: its chart, its patterns, and the methods side by side."""

import math

import pandas as pd
import streamlit as st

from runway_seq.charts.gantt import gantt
from runway_seq.charts.patterns import pattern_text
from runway_seq.dashboard.state.session import Request, Session, solve
from runway_seq.dashboard.widgets import controls, headline, markup, navigator, outcome
from runway_seq.domain.errors import InputError
from runway_seq.domain.messages import message_of
from runway_seq.domain.results.figures import duration, verdict
from runway_seq.domain.results.plan import Plan, Value

_METHODS = {"optimal": "Exact search", "approx": "Quick approximation (many-visits tours)"}


def show(session: Session, request: Request, plan: Plan, *, stale: bool) -> None:
    controls.chart(gantt(plan, navigator.row(session, plan)), "batch_gantt")
    methods = st.container()
    markup.section("Landing order")
    patterns = pd.DataFrame(
        {
            "Runway": load.name,
            "Landings": f"{load.landings:,}",
            "Last landing": duration(load.last_landing_s or 0) if load.landings else "",
            "Pattern": pattern_text(load.pattern or ()),
        }
        for load in plan.runways
    )
    st.dataframe(patterns, hide_index=True, column_config={"Pattern": {"width": "large"}})
    if not stale:
        with methods:
            _methods(session, request, plan)


def _methods(session: Session, request: Request, plan: Plan) -> None:
    markup.section("How the methods compare")
    plans: dict[str, Plan | str] = {}
    for method, name in _METHODS.items():
        if method == plan.scenario.method:
            plans[name] = plan
            continue
        job = solve(
            session.side_plans, request._replace(scenario=request.scenario.replace(method=method))
        )
        if not outcome.ready(job):
            plans[name] = "Working…"
            break
        try:
            plans[name] = job.result()
        except InputError as fault:
            plans[name] = markup.sentence(message_of(fault))
    bound = max((one.bound or 0 for one in plans.values() if isinstance(one, Plan)), default=0)
    rows: list[tuple[str, Value | None, str]] = [("Lower bound", bound, "No plan can be better")]
    rows += [(name, *_result(one)) for name, one in plans.items()]
    rows.append(("In file order", plan.baseline, "Row by row, with no sequencing"))
    table = pd.DataFrame(
        {
            "Method": name,
            headline.BATCH_VALUES[plan.objective]: "" if value is None else duration(value),
            "In seconds": "" if value is None else f"{value:,}",
            "Above the bound": f"{100 * (value - bound) / bound:.1f} %" if value and bound else "",
            "What is known": known,
        }
        for name, value, known in rows
    )
    st.dataframe(table, hide_index=True)


def _result(plan: Plan | str) -> tuple[Value | None, str]:
    if isinstance(plan, str):
        return None, plan
    known = verdict(plan)
    if plan.guarantee and plan.status != "optimal":
        # Rounded up, because it is a promise.
        known = f"guaranteed within {math.ceil(1000 * (plan.guarantee - 1)) / 10:g} % of the best"
    return plan.value, known[0].upper() + known[1:]

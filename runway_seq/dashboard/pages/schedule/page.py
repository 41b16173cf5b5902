"""The plan: who lands where and when."""

import pandas as pd
import streamlit as st

from runway_seq.charts import traffic
from runway_seq.charts.gantt import gantt
from runway_seq.charts.style import corner_note
from runway_seq.charts.timeline import Window
from runway_seq.dashboard.pages.schedule import batch, fairness, flight
from runway_seq.dashboard.state.edits import FLIGHT_OBJECTIVES
from runway_seq.dashboard.state.session import Request, Session
from runway_seq.dashboard.widgets import controls, export, headline, markup, navigator, remedies
from runway_seq.dashboard.widgets import outcome as outcomes
from runway_seq.domain.inputs.arrivals import Batch
from runway_seq.domain.results.figures import figures
from runway_seq.domain.results.plan import Landing, Plan
from runway_seq.domain.wording import counted

_HOW_TO_READ = (
    "Each bar runs from touchdown to the end of the spacing behind it, coloured by wake category. "
    "Hover for details; click to pin."
)


def show(session: Session) -> None:
    request = outcomes.need_arrivals(session)
    if request is None:
        return
    outcome = outcomes.settle(session, request)
    plan = outcome.plan
    with st.container(horizontal=True, vertical_alignment="center"):
        markup.title(session.name, _summary(session, request) + _aim(plan), headline.badge(outcome))
        if plan and plan.warnings:
            with st.popover(counted(len(plan.warnings), "warning"), icon=":material/warning:"):
                remedies.notice(session, "warn", "", plan.warnings)
        export.menu(session, outcome)
    outcomes.report_trouble(session, request, outcome)
    if plan is None:
        return
    with st.container(key="out_of_date" if outcome.stale else "up_to_date"):
        headline.show(plan, faded=outcome.stale)
        if isinstance(plan.arrivals, Batch):
            batch.show(session, request, plan, stale=outcome.stale)
        else:
            _flights(session, plan, None if outcome.stale else request)


def _summary(session: Session, request: Request) -> str:
    arrivals, source = request.arrivals, request.arrivals.source
    if isinstance(arrivals, Batch):
        parts = [f"A batch of {counted(len(arrivals.rows), 'type')}, all ready to land"]
    else:
        parts = [counted(len(arrivals.flights), "flight")]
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
    parts += [f"{counted(len(source.skipped), 'row')} skipped"] if source.skipped else []
    parts += ["replanned"] if request.replan else []
    return " · ".join(parts)


def _aim(plan: Plan | None) -> str:
    """What the verdict is about, where that is not the total delay on show."""
    if plan is None or isinstance(plan.arrivals, Batch):
        return ""
    if plan.objective != "delay":
        return f" · aim: {FLIGHT_OBJECTIVES[plan.objective].lower()}"
    if plan.value == figures(plan.landings).total_delay_s:
        return ""
    if plan.scenario.priority == "fuel":
        return " · aim: least delay, weighed by fuel"
    against = "" if plan.baseline is None else f" (first come: {plan.baseline:,.10g})"
    return f" · aim: least weighted cost, {plan.value:,.10g}{against}"


def _flights(session: Session, plan: Plan, request: Request | None) -> None:
    view = session.view
    shown = navigator.stretch(plan, view)
    of_day = [landing for landing in plan.landings if shown.day.holds(landing.time_s)]
    with st.container(horizontal=True, vertical_alignment="center"):
        navigator.show(session, plan, shown)
        st.toggle(
            "First come, first served beneath",
            disabled=not plan.baseline_landings,
            width="stretch",
            **controls.bound(
                session, "baseline", view.baseline, lambda on: setattr(view, "baseline", on)
            ),
        )
        flight.finder(session, of_day, plan)
    figure = gantt(plan, shown.zoomed, baseline=view.baseline, selected_row=view.row)
    controls.chart(figure, "gantt", lambda row: flight.select(session, row))
    with st.container():
        if not flight.panel(session, plan):
            markup.line(_HOW_TO_READ, quiet=True)
        if request:
            outcomes.pins(session)
    price = st.container()
    overview = traffic.demand(plan, shown.day, shown.zoomed)
    if shown.zoomed != shown.day:
        overview.add_annotation(corner_note("Click to move the window"))
    controls.chart(overview, "overview", lambda time_s: navigator.centre_on(view, shown, time_s))
    markup.section("Delay", "Each flight at its ETA")
    controls.chart(
        traffic.delays(plan, shown.day),
        "delays",
        lambda row: flight.select(session, row),
    )
    markup.section("Landings", "Sort by any column; tick a flight to see it in the chart")
    _table(session, plan, of_day, shown.day)
    if request:
        with price:
            fairness.show(session, request, plan)


def _table(session: Session, plan: Plan, landings: list[Landing], day: Window) -> None:
    table = pd.DataFrame(
        {
            "Lands": plan.clock.short(one.time_s),
            "Runway": one.runway,
            "Flight": one.flight.label,
            "Type": one.flight.type,
            "Wake": one.category,
            "ETA": plan.clock.short(one.flight.eta_s),
            "Delay (s)": one.delay_s,
            "Gap (s)": one.gap_s,
            "Needs (s)": one.required_gap_s,
            "Shift": one.shift,
            "Held by": one.held_by,
        }
        for one in landings
    )
    # Ticks are positions, so another plan or another day gets another table.
    key = f"landings_{id(plan)}_{day.start_s}"

    def ticked() -> None:
        places = st.session_state[key]["selection"]["rows"]
        flight.select(session, landings[places[0]].flight.row if places else None)

    hints = {
        "Delay (s)": "Time to lose; below zero, time to gain",
        "Gap (s)": "Behind the aircraft ahead on its runway",
        "Needs (s)": "The least gap allowed",
        "Shift": "Places later than first come, first served",
    }
    st.dataframe(
        table,
        key=key,
        hide_index=True,
        placeholder="",
        on_select=ticked,
        selection_mode="single-row",
        column_config={
            name: st.column_config.NumberColumn(help=hint, format="%d")
            for name, hint in hints.items()
        },
    )

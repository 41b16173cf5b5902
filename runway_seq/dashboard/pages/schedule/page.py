"""The plan: who lands where and when."""

import pandas as pd
import streamlit as st

from runway_seq.charts import traffic
from runway_seq.charts.gantt import gantt
from runway_seq.charts.style import corner_note
from runway_seq.charts.timeline import Window, whole
from runway_seq.dashboard.pages.schedule import batch, fairness, flight, heading, season
from runway_seq.dashboard.state.parts.request import Request
from runway_seq.dashboard.state.session import Session
from runway_seq.dashboard.widgets import (
    controls,
    export,
    headline,
    markup,
    navigator,
    overrides,
    remedies,
)
from runway_seq.dashboard.widgets import outcome as outcomes
from runway_seq.domain.inputs.arrivals import Batch
from runway_seq.domain.results.plan import Landing, Plan
from runway_seq.domain.rules.departures import taxi_s
from runway_seq.domain.wording import counted

_HOW_TO_READ = (
    "Each bar runs from touchdown to the end of the spacing behind it, coloured by wake category. "
    "Hover for details; click to pin or edit."
)
_TAKE_OFFS = " Take-offs are hollow and stand higher; theirs start with the roll."


def show(session: Session) -> None:
    request = outcomes.need_arrivals(session)
    if request is None:
        return
    outcome = outcomes.settle(session, request, at_once=True)
    plan = outcome.plan
    with st.container(horizontal=True, vertical_alignment="center"):
        summary = heading.summary(session, request, None if outcome.stale else plan)
        markup.title(session.name, summary, headline.badge(outcome))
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


def _flights(session: Session, plan: Plan, request: Request | None) -> None:
    view = session.view
    shown = navigator.stretch(plan, view)
    of_day = [landing for landing in plan.landings if shown.day.holds(landing.time_s)]
    with st.container():
        if plan.clock.kind == "dated" and shown.day != whole(plan):
            season.show(session, plan, shown)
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
    if not flight.panel(session, plan):
        markup.line(_HOW_TO_READ + _TAKE_OFFS * plan.has_departures, quiet=True)
    with st.container():
        if request:
            overrides.show(session)
            if before := session.good_before:
                markup.line(heading.last_change(before, plan), "The last change", quiet=True)
    price = st.container()
    overview = traffic.demand(plan, shown.day, shown.zoomed)
    if shown.zoomed != shown.day:
        overview.add_annotation(corner_note("Click to move the window"))
    controls.chart(overview, "overview", lambda time_s: navigator.centre_on(view, shown, time_s))
    markup.section("Delay", "Each flight at its ETA")
    controls.chart(
        view.once("delays", plan, shown.day, lambda: traffic.delays(plan, shown.day)),
        "delays",
        lambda row: flight.select(session, row),
    )
    with st.container(horizontal=True, vertical_alignment="center", key="above_table"):
        noun = "Movements" if plan.has_departures else "Landings"
        markup.section(noun, "Sort by any column; tick a flight to pin or edit it")
        flight.adder(session, plan)
    _table(session, plan, of_day, shown.day)
    if request:
        with price:
            fairness.show(session, request, plan)


def _with_take_offs(table: pd.DataFrame, plan: Plan, landings: list[Landing]) -> pd.DataFrame:
    def cells(one: Landing) -> dict[str, str | None]:
        own, at = one.flight, plan.clock.short
        if not own.departs:
            return {}
        return {
            "Route": own.route or None,
            "CTOT": None if own.ctot_s is None else at(own.ctot_s),
            "Off-block": at(one.time_s - taxi_s(own, plan.scenario)),
        }

    table.insert(1, "Is a", ["Take-off" if one.flight.departs else "Landing" for one in landings])
    more = pd.DataFrame(map(cells, landings)).dropna(axis="columns", how="all")
    return table.rename(columns={"Lands": "Time", "ETA": "Due"}).join(more)


def _rows(plan: Plan, landings: list[Landing]) -> pd.DataFrame:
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
    return _with_take_offs(table, plan, landings) if plan.has_departures and landings else table


def _table(session: Session, plan: Plan, landings: list[Landing], day: Window) -> None:
    table = session.view.once("table", plan, day, lambda: _rows(plan, landings))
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

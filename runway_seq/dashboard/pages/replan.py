"""Replanning: keep what is about to land, plan the rest again, and list what moved."""

from dataclasses import replace
from functools import partial
from typing import Any

import pandas as pd
import streamlit as st
from streamlit.runtime.uploaded_file_manager import UploadedFile

from runway_seq.charts.gantt import gantt
from runway_seq.charts.timeline import busiest, whole
from runway_seq.dashboard.pages.schedule import flight
from runway_seq.dashboard.state.parts import edits
from runway_seq.dashboard.state.parts.reading import Reading
from runway_seq.dashboard.state.parts.request import Request
from runway_seq.dashboard.state.parts.work import Replan
from runway_seq.dashboard.state.session import Session
from runway_seq.dashboard.widgets import (
    controls,
    export,
    headline,
    markup,
    navigator,
    overrides,
    plain,
    remedies,
)
from runway_seq.dashboard.widgets import outcome as outcomes
from runway_seq.dashboard.widgets.markup import Figure
from runway_seq.domain.errors import InputError
from runway_seq.domain.inputs.arrivals import FlightList
from runway_seq.domain.results.figures import duration
from runway_seq.domain.results.plan import Changes, Plan
from runway_seq.domain.rules.pins import spelling
from runway_seq.domain.settings import SETTINGS
from runway_seq.domain.times.clock import DAY_S
from runway_seq.files.export import render
from runway_seq.files.reading import Upload

_MOST_TO_RELEASE = 200
_PURPOSE = "Keep what is about to land, plan the rest again, and see what moved"


def show(session: Session) -> None:
    if session.is_batch:
        markup.title("Replan", _PURPOSE)
        markup.notice(
            "note", "", ["A batch has no times to freeze. Choose a list of flights to replan"]
        )
    elif request := outcomes.need_arrivals(session):
        outcome = outcomes.settle(session, request)
        with st.container(horizontal=True, vertical_alignment="center"):
            markup.title("Replan", _PURPOSE, headline.badge(outcome) if request.replan else None)
            if request.replan:
                export.menu(session, outcome)
        outcomes.report_trouble(session, request, outcome)
        _steps(session, request, None if outcome.stale else outcome.plan)
        if request.replan and outcome.plan and outcome.plan.warnings and not outcome.stale:
            remedies.notice(session, "warn", "", outcome.plan.warnings)
        if outcome.plan:
            with st.container(key="out_of_date" if outcome.stale else "up_to_date"):
                _result(session, outcome.plan, faded=outcome.stale)


def _steps(session: Session, request: Request, plan: Plan | None) -> None:
    first, second = st.columns(2, border=True)
    with first:
        _freeze(session, request.replan, plan)
    with second:
        markup.section("2. Bring the news", "New ETAs, an edit, a closure, a pin")
        controls.uploader(
            session,
            "Upload the updated arrivals, or change any setting",
            "updated_file",
            lambda file: session.offer(file, session.reading.options, partial(_update, session)),
            disabled=request.replan is None,
        )
        if request.replan:
            _choices(session, request.replan, plan)


def _choices(session: Session, replan: Replan, plan: Plan | None) -> None:
    def change(**choice: Any) -> None:
        session.replan = replace(replan, **choice)

    frozen = []
    if plan and isinstance(plan.arrivals, FlightList):
        latest = [x.flight for x in reversed(plan.landings) if x.flight.frozen][:_MOST_TO_RELEASE]
        frozen = [spelling(each, plan.arrivals) for each in latest]
    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.multiselect(
            plain.label_of("release"),
            list(dict.fromkeys([*replan.release, *frozen])),
            placeholder="No frozen flight",
            help="Plan these frozen flights again.",
            **controls.bound(
                session, "release", list(replan.release), lambda new: change(release=tuple(new))
            ),
        )
        keep = SETTINGS["keep_order"]
        plain.control(session, keep, replan.keep_order, lambda on: change(keep_order=on))


def _update(session: Session, reading: Reading) -> None:
    session.renew(reading)
    if session.arrivals is None:
        session.next_page = "arrivals"


def _freeze(session: Session, replan: Replan | None, plan: Plan | None) -> None:
    markup.section("1. Freeze the plan", "Earlier landings keep runway and time")
    clock = session.clock
    if replan:
        suggested = edits.moment_text(replan.freeze_until)
    else:
        suggested = _suggested(plan) if plan else ""

    def freeze(text: str, earlier: UploadedFile | None) -> None:
        until = edits.read_moment(text, clock)
        if earlier:
            file = Upload(earlier.name, earlier.getvalue())
        elif plan:
            file = Upload("previous.csv", render(plan, ".csv"))
        elif replan:
            file = replan.file
        else:
            raise InputError("there is no plan to freeze; upload an earlier one")
        keeps = bool(replan and replan.keep_order)
        session.replan = Replan(file, until, keeps, timezone=session.reading.options.timezone)
        _ = session.replan.previous  # refuses a file that holds no schedule
        session.uploads += 1
        navigator.lead_up_to(session, until)

    keys = (f"freeze_{suggested}", f"previous_{session.uploads}")
    with (
        st.form("freeze", border=False),
        st.container(horizontal=True, vertical_alignment="bottom"),
    ):
        st.text_input(
            "Freeze until", suggested, key=keys[0], width=170 if len(suggested) > 8 else 110
        )
        st.form_submit_button(
            "Freeze again" if replan else "Freeze",
            type="secondary" if replan else "primary",
            icon=":material/ac_unit:",
            on_click=controls.submitted(session, freeze, *keys),
        )
        if replan:
            thaw = controls.action(session, setattr, session, "replan", None)
            st.form_submit_button("Unfreeze", on_click=thaw)
        with st.popover("From a saved plan", type="tertiary"):
            st.file_uploader(
                "A schedule exported earlier, to freeze in place of the present one", key=keys[1]
            )


def _suggested(plan: Plan) -> str:
    length_s = whole(plan).length_s
    time_s = busiest(plan).start_s + min(20, length_s // 180) * 60
    return plan.clock.text(time_s) if length_s > DAY_S else plan.clock.short(time_s)


def _result(session: Session, plan: Plan, *, faded: bool) -> None:
    changes = plan.changes
    if changes is None or not isinstance(plan.arrivals, FlightList):
        _chart(session, plan, None, faded=faded)
        return
    markup.figures(
        [
            Figure("Frozen", f"{changes.frozen:,}"),
            Figure(
                "Moved",
                f"{len(changes.moved):,}",
                f"{changes.moved_far:,} by over a minute, {changes.reordered:,} changed place",
            ),
            Figure("New", f"{len(changes.new):,}"),
            Figure("Gone", f"{len(changes.gone):,}"),
            Figure(
                "Delay of the same flights",
                duration(changes.delay_after_s),
                f"was {duration(changes.delay_before_s)}",
                *headline.change(changes.delay_after_s, changes.delay_before_s),
            ),
        ],
        faded=faded,
    )
    _chart(session, plan, plan.arrivals.freeze_s, faded=faded)
    table = _changes(plan, changes)
    if table.empty:
        markup.notice("good", "", ["Nothing has moved"])
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        markup.section("What changed")
        export.table_buttons(table, "changes")
    st.dataframe(table, hide_index=True, placeholder="")


def _chart(session: Session, plan: Plan, freeze_s: int | None, *, faded: bool) -> None:
    shown = navigator.stretch(plan, session.view)
    with st.container(horizontal=True, vertical_alignment="center"):
        navigator.show(session, plan, shown)
        st.space("stretch")
        flight.adder(session, plan)
        flight.finder(session, [x for x in plan.landings if shown.day.holds(x.time_s)], plan)
    figure = gantt(plan, shown.zoomed, selected_row=session.view.row, frozen_until_s=freeze_s)
    controls.chart(figure, "replan_gantt", lambda row: flight.select(session, row))
    if not flight.panel(session, plan):
        markup.line(
            "Click a flight to change its time or type, or to pin, release or cancel it.",
            quiet=True,
        )
    if not faded:
        overrides.show(session)


def _changes(plan: Plan, changes: Changes) -> pd.DataFrame:
    short = plan.clock.short
    rows: list[dict[str, object]] = [
        {
            "Flight": moved.label,
            "Change": "Moved",
            "Was": f"{short(before.time_s)} on {before.runway}",
            "Now": f"{short(after.time_s)} on {after.runway}",
            "Later by (s)": after.time_s - before.time_s,
        }
        for moved, before, after in changes.moved
    ]
    new = {each.row for each in changes.new}
    rows += [
        {"Flight": one.flight.label, "Change": "New", "Now": f"{short(one.time_s)} on {one.runway}"}
        for one in plan.landings
        if one.flight.row in new
    ]
    rows += [{"Flight": each.label, "Change": "Gone"} for each in changes.gone]
    table = pd.DataFrame(rows, columns=["Flight", "Change", "Was", "Now", "Later by (s)"])
    return table.astype({"Later by (s)": "Int64"})

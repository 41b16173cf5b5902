"""The controls above the Gantt chart, which choose the stretch of time that it shows."""

from contextlib import suppress
from datetime import date, time, timedelta
from typing import NamedTuple

import streamlit as st

from runway_seq.charts.timeline import Window, busiest, whole
from runway_seq.dashboard.state.parts.view import View
from runway_seq.dashboard.state.session import Session
from runway_seq.dashboard.widgets.controls import bound
from runway_seq.domain.errors import InputError
from runway_seq.domain.inputs.arrivals import Batch
from runway_seq.domain.results.figures import HOUR_S
from runway_seq.domain.results.plan import Plan
from runway_seq.domain.times.clock import DAY_S
from runway_seq.domain.times.moments import Moment

_ALL = 2 * DAY_S
_SHORT_S = 75 * 60  # a plan this short is shown whole, and its labels still fit
_LENGTHS = {HOUR_S // 2: "30 min", HOUR_S: "1 h", 3 * HOUR_S: "3 h", _ALL: "All"}


class Stretch(NamedTuple):
    day: Window  # the overview: the whole plan, or one day of a long one
    zoomed: Window
    length_s: int  # as chosen


def stretch(plan: Plan, view: View) -> Stretch:
    everything = whole(plan)
    # A batch's labels all read alike; its shape says more.
    # Take-offs follow more closely than landings, and need more room for their labels.
    closer = 2 if plan.has_departures else 1
    longest_s = 8 * HOUR_S if isinstance(plan.arrivals, Batch) else _SHORT_S // closer
    length_s = view.length_s or (_ALL if everything.length_s <= longest_s else HOUR_S // closer)
    if view.start_s is None:
        view.start_s = busiest(plan).start_s
    selected = [one.time_s for one in plan.landings if view.follow and one.flight.row == view.row]
    view.follow = False
    day = _day_around(plan, view.start_s, everything)
    if selected and not day.part(view.start_s, length_s).holds(selected[0]):
        day = _day_around(plan, selected[0], everything)
        view.start_s = _centred(selected[0], day, length_s)
    return Stretch(day, day.part(view.start_s, length_s), length_s)


def centre_on(view: View, shown: Stretch, time_s: int) -> None:
    view.length_s = HOUR_S if shown.length_s == _ALL else shown.length_s
    view.start_s = _centred(time_s, shown.day, view.length_s)


def _centred(time_s: int, day: Window, length_s: int) -> int:
    return day.part((time_s - length_s // 2) // 300 * 300, length_s).start_s


def _day_around(plan: Plan, time_s: int, everything: Window) -> Window:
    if everything.length_s <= 1.5 * DAY_S:
        return everything
    today = plan.clock.local(everything.part(time_s, 1).start_s).date()
    start_s, end_s = (plan.clock.on_day(today + timedelta(step), time()) for step in (0, 1))
    return Window(max(start_s, everything.start_s), min(end_s, everything.end_s))


def lead_up_to(session: Session, moment: Moment) -> None:
    """Turn the view to just before a time that the planner has named."""
    if session.last_good:
        near_s = sum(stretch(session.last_good[1], session.view).day) // 2
        with suppress(InputError):  # a closure may start at any time, even one that is skipped
            session.view.start_s = session.clock.seconds(moment, near_s) // 300 * 300 - 600


def row(session: Session, plan: Plan) -> Window | None:
    """The controls on a row of their own, if the plan is long enough to need them."""
    if not plan.landings:
        return None
    shown = stretch(plan, session.view)
    with st.container(horizontal=True, vertical_alignment="center"):
        if whole(plan).length_s > _SHORT_S or session.view.length_s:
            show(session, plan, shown)
    return shown.zoomed


def show(session: Session, plan: Plan, shown: Stretch) -> None:
    """Draws into the present container, which lays its widgets in a row."""
    view, everything = session.view, whole(plan)
    if shown.day != everything and plan.clock.kind == "dated":
        _day_picker(session, plan, shown, everything)
    zoomed = shown.zoomed
    step_s = zoomed.length_s if zoomed == shown.day else zoomed.length_s // 2
    moves = (
        ("Earlier", "chevron_left", zoomed.start_s - step_s, zoomed.start_s <= everything.start_s),
        ("Later", "chevron_right", _later(shown, step_s), zoomed.end_s >= everything.end_s),
    )
    for label, icon, start_s, at_end in moves:
        st.button(
            label,
            key=label.lower(),
            icon=f":material/{icon}:",
            disabled=at_end,
            on_click=setattr,
            args=(view, "start_s", start_s),
        )

    def zoom(length_s: int) -> None:
        view.length_s, view.follow = length_s, True
        if zoomed != shown.day:
            view.start_s = _centred(sum(zoomed) // 2, shown.day, length_s)

    st.segmented_control(
        "Time shown",
        list(_LENGTHS),
        format_func=_LENGTHS.__getitem__,
        required=True,
        label_visibility="collapsed",
        **bound(session, "length", shown.length_s, zoom),
    )


def _later(shown: Stretch, step_s: int) -> int:
    """At the end of a day, the next step starts the next one."""
    return (
        shown.day.end_s if shown.zoomed.end_s >= shown.day.end_s else shown.zoomed.start_s + step_s
    )


def _day_picker(session: Session, plan: Plan, shown: Stretch, everything: Window) -> None:
    clock = plan.clock
    start = clock.local(shown.zoomed.start_s)

    def turn_to(day: date) -> None:
        session.view.start_s = clock.on_day(day, start.time())

    st.date_input(
        "Day shown",
        min_value=clock.local(everything.start_s).date(),
        max_value=clock.local(everything.end_s).date(),
        format="YYYY-MM-DD",
        label_visibility="collapsed",
        width=120,
        **bound(session, "day_shown", start.date(), turn_to),
    )

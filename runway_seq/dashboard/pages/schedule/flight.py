"""The selected flight: why it moves when it does, its pin and its edits; and a new flight."""

from dataclasses import replace

import streamlit as st

from runway_seq.dashboard.state import editing
from runway_seq.dashboard.state.parts import edits
from runway_seq.dashboard.state.session import Session
from runway_seq.dashboard.widgets import controls, markup, navigator
from runway_seq.dashboard.widgets.controls import action, close_menu, menu_key, prefilled, submitted
from runway_seq.domain.inputs.arrivals import Flight, FlightList, Operation
from runway_seq.domain.results.figures import duration
from runway_seq.domain.results.plan import Landing, Plan
from runway_seq.domain.rules.pins import spelling
from runway_seq.domain.times.clock import Clock


def select(session: Session, row: int | None) -> None:
    session.view.row, session.view.follow = row, True


def finder(session: Session, landings: list[Landing], plan: Plan) -> None:
    labels = {
        one.flight.row: f"{one.flight.label} · {plan.clock.short(one.time_s)}" for one in landings
    }
    row = session.view.row if session.view.row in labels else None
    st.selectbox(
        "Find a flight",
        list(labels),
        index=None,
        format_func=labels.__getitem__,
        placeholder="Find, pin or edit a flight",
        label_visibility="collapsed",
        width=215,
        # A new plan has new times, which the box shows only under a new key.
        **controls.bound(session, f"find_{id(plan)}", row, lambda new: select(session, new)),
    )


def panel(session: Session, plan: Plan) -> bool:
    """Returns whether a flight is selected."""
    landing = next((one for one in plan.landings if one.flight.row == session.view.row), None)
    if landing is None:
        return False
    flight, clock = landing.flight, plan.clock
    with st.container(key="flight", horizontal=True, vertical_alignment="bottom"):
        with st.container(gap=None):
            kind = " · ".join(filter(None, [flight.type, f"wake {landing.category}"]))
            where = f"{flight.verb} {clock.short(landing.time_s)} on runway {landing.runway}"
            markup.line(f"{kind} · {where}", flight.label)
            facts = [f"{editing.time_name(flight)} {clock.short(flight.eta_s)}"]
            facts += [f"delay {duration(landing.delay_s)}"]
            facts += [f"held by {landing.held_by}"] if landing.held_by else []
            markup.line(" · ".join(facts), quiet=True)
        given = editing.flight_in(session, flight.row) if session.view.editing else None
        with (
            st.form("edit" if given else "pin", border=False, width="content"),
            st.container(horizontal=True, vertical_alignment="bottom", width="content"),
        ):
            if given:
                _edit_form(session, given)
            else:
                _pin_form(session, plan, landing)
            st.form_submit_button(
                "Pin…" if given else "Edit…",
                type="tertiary",
                on_click=setattr,
                args=(session.view, "editing", not given),
            )
            st.form_submit_button("Close", type="tertiary", on_click=select, args=(session, None))
    return True


def _typed(clock: Clock, time_s: int, near_s: int) -> str:
    """The shortest text that is read back as this time."""
    text = clock.short(time_s)
    # Not so in the hour that comes twice when the clocks go back.
    is_plain = clock.seconds(edits.read_moment(text, clock), near_s) == time_s
    return text if is_plain else clock.text(time_s)


def _pin_form(session: Session, plan: Plan, landing: Landing) -> None:
    flight, clock, arrivals = landing.flight, plan.clock, plan.arrivals
    assert isinstance(arrivals, FlightList)
    pin = edits.pin_on(session.scenario, arrivals, flight)
    runway, when = landing.runway, _typed(clock, landing.time_s, flight.eta_s)
    if pin:
        runway, when = pin.runway or "", "" if pin.time is None else edits.moment_text(pin.time)
    replan = session.replan if flight.frozen else None

    def set_pin(name: str, text: str) -> None:
        at = edits.read_moment(text, clock) if text.strip() else None
        session.adopt(edits.with_pin(session.settings, arrivals, flight, name or None, at))
        select(session, flight.row)

    def release() -> None:
        session.adopt(edits.without_pin(session.settings, pin))
        if replan:
            session.replan = replace(replan, release=(*replan.release, spelling(flight, arrivals)))
        select(session, flight.row)

    names = ["", *session.scenario.runway_names]
    keys = [
        prefilled(session, f"pin_runway_{flight.row}", runway if runway in names else ""),
        prefilled(session, f"pin_time_{flight.row}", when),
    ]
    st.selectbox("Pin to runway", names, format_func=lambda n: n or "Any", key=keys[0], width=105)
    st.text_input("Pin to time", key=keys[1], placeholder="Any", width=105)
    pinned = submitted(session, set_pin, *keys)
    st.form_submit_button("Pin", type="primary", icon=":material/push_pin:", on_click=pinned)
    st.form_submit_button(
        "Release", disabled=not (pin or replan), on_click=action(session, release)
    )


def _edit_form(session: Session, flight: Flight) -> None:
    def change(time: str, kind: str) -> None:
        editing.change(session, flight, time, kind)
        select(session, flight.row)

    def cancel() -> None:
        editing.cancel(session, flight)
        select(session, None)

    when = _typed(session.clock, flight.eta_s, flight.eta_s)
    keys = [
        prefilled(session, f"edit_time_{flight.row}", when),
        prefilled(session, f"edit_type_{flight.row}", flight.type),
    ]
    st.text_input(editing.time_name(flight), key=keys[0], width=105)
    st.text_input("Type", key=keys[1], width=105)
    st.form_submit_button("Change", type="primary", on_click=submitted(session, change, *keys))
    st.form_submit_button("Cancel flight", on_click=action(session, cancel))


def adder(session: Session, plan: Plan) -> None:
    near_s = sum(navigator.stretch(plan, session.view).zoomed) // 2
    keys = ["new_name", "new_type", "new_time"]

    def add(
        name: str, kind: str, time: str, operation: Operation = "arrival", route: str = ""
    ) -> None:
        select(session, editing.add(session, name, kind, time, operation, route, near_s))
        st.session_state.update(dict.fromkeys(keys[:3], ""))
        close_menu("adding")

    with (
        st.popover("Add a flight", icon=":material/add:", key=menu_key("adding")),
        st.form("new_flight", border=False),
    ):
        st.text_input("Flight", key=keys[0], placeholder="ABC123")
        st.text_input("Aircraft type", key=keys[1], placeholder="A320")
        st.text_input("Due at the runway", key=keys[2], placeholder=plan.clock.short(near_s))
        if session.scenario.departures:
            keys += ["new_operation", "new_route"]
            kinds = ["arrival", "departure"]
            st.radio("It is", kinds, format_func=str.capitalize, key=keys[3], horizontal=True)
            st.text_input("Route, if it departs", key=keys[4])
        st.form_submit_button("Add", type="primary", on_click=submitted(session, add, *keys))

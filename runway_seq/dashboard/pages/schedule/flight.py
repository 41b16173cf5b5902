"""The selected flight: why it lands when it does, and its pin."""

import streamlit as st

from runway_seq.dashboard.state import edits
from runway_seq.dashboard.state.session import Session
from runway_seq.dashboard.widgets import controls, markup
from runway_seq.domain.inputs.arrivals import FlightList
from runway_seq.domain.results.figures import duration
from runway_seq.domain.results.plan import Landing, Plan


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
        placeholder="Find or pin a flight",
        label_visibility="collapsed",
        width=210,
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
            markup.line(
                f"{kind} · lands {clock.short(landing.time_s)} on runway {landing.runway}",
                flight.label,
            )
            facts = [f"ETA {clock.short(flight.eta_s)}", f"delay {duration(landing.delay_s)}"]
            facts += [f"held by {landing.held_by}"] if landing.held_by else []
            markup.line(" · ".join(facts), quiet=True)
        _pin_form(session, plan, landing)
    return True


def _pin_form(session: Session, plan: Plan, landing: Landing) -> None:
    flight, clock, arrivals = landing.flight, plan.clock, plan.arrivals
    assert isinstance(arrivals, FlightList)
    pin = edits.pin_on(session.scenario, arrivals, flight)
    runway, when = landing.runway, clock.short(landing.time_s)
    if clock.seconds(edits.read_moment(when, clock), flight.eta_s) != landing.time_s:
        when = clock.text(landing.time_s)  # the hour that comes twice when the clocks go back
    if pin:
        runway, when = pin.runway or "", "" if pin.time is None else edits.moment_text(pin.time)

    def set_pin(name: str, text: str) -> None:
        at = edits.read_moment(text, clock) if text.strip() else None
        session.adopt(edits.with_pin(session.settings, arrivals, flight, name or None, at))
        select(session, flight.row)

    def release() -> None:
        session.adopt(edits.without_pin(session.settings, pin))
        select(session, flight.row)

    names = ["", *session.scenario.runway_names]
    keys = [f"pin_{part}_{flight.row}_{runway}_{when}" for part in ("runway", "time")]
    with (
        st.form("pin", border=False, width="content"),
        st.container(horizontal=True, vertical_alignment="bottom", width="content", wrap=False),
    ):
        place = names.index(runway) if runway in names else 0
        st.selectbox(
            "Pin to runway", names, place, lambda name: name or "Any", key=keys[0], width=105
        )
        st.text_input("Pin to time", when, key=keys[1], placeholder="Any", width=105)
        st.form_submit_button(
            "Pin",
            type="primary",
            icon=":material/push_pin:",
            on_click=controls.submitted(session, set_pin, *keys),
        )
        st.form_submit_button(
            "Release", disabled=pin is None, on_click=controls.action(session, release)
        )
        st.form_submit_button("Close", type="tertiary", on_click=select, args=(session, None))

"""What a planner has set by hand for single flights, each with a way to take it back."""

import streamlit as st

from runway_seq.dashboard.state import editing
from runway_seq.dashboard.state.parts import edits
from runway_seq.dashboard.state.session import Session
from runway_seq.dashboard.widgets import controls
from runway_seq.domain.inputs.arrivals import FlightList
from runway_seq.domain.rules.pins import pin_label

_ICONS = {"change": "edit", "add": "add_circle", "cancel": "cancel"}


def show(session: Session) -> None:
    """Every pin and every edit, even while there is no plan."""
    scenario = session.scenario
    with st.container(horizontal=True, vertical_alignment="center", key="pins"):
        for place, pin in enumerate(scenario.pin):
            held = [f"runway {pin.runway}"] if pin.runway else []
            held += [] if pin.time is None else [f"at {edits.moment_text(pin.time)}"]
            release = controls.action(session, session.adopt, edits.without_pin(scenario, pin))
            controls.entry(
                f"pin_{place}", "push_pin", pin_label(pin), " ".join(held), "Release", release
            )
        for place, edit in enumerate(session.edits * isinstance(session.as_read, FlightList)):
            text = editing.described(session, edit)
            back = controls.action(session, editing.take_back, session, edit)
            controls.entry(
                f"edit_{place}", _ICONS[edit.action], edit.label, text, "Take back", back
            )

"""A button for each remedy that messages carry."""

from collections.abc import Iterable, Sequence

import streamlit as st

from runway_seq.dashboard.state import remedies
from runway_seq.dashboard.state.remedies import Target
from runway_seq.dashboard.state.session import Session
from runway_seq.dashboard.widgets import controls, markup, plain
from runway_seq.domain.messages import Remedy
from runway_seq.domain.settings import SETTINGS, Traffic


def notice(
    session: Session,
    tone: markup.Tone,
    heading: str,
    messages: Sequence[str],
    target: Target | None = None,
) -> None:
    """Messages from the layers below go through here, so that each remedy has its button."""
    markup.notice(tone, heading, messages)
    if remedies.offered(target or remedies.loaded(session), messages):
        with st.container(horizontal=True, vertical_alignment="center"):
            buttons(session, messages, tone, target)


def buttons(
    session: Session, messages: Iterable[str], key: str, target: Target | None = None
) -> None:
    target = target or remedies.loaded(session)
    for place, remedy in enumerate(remedies.offered(target, messages)):
        take = controls.action(session, target.take, remedy)
        name = f"remedy_{key}_{place}"
        while name in session.drawn:  # a page may have several notices of one tone
            name += "_"
        session.drawn.add(name)
        if label := _button_label(remedy, target.traffic or plain.traffic_of(session)):
            st.button(label, key=name, icon=":material/build:", on_click=take)
        else:
            lead = SETTINGS[remedy.key].label
            controls.entry(name, "build", lead, str(remedy.value), "Apply", take)


def _button_label(remedy: Remedy, traffic: Traffic) -> str | None:
    """None if the value may be users' text, which a button would read as Markdown."""
    setting, value = SETTINGS[remedy.key], remedy.value
    if isinstance(value, bool):
        return f"Switch {'on' if value else 'off'} “{setting.label}”"
    if not isinstance(value, str):
        return f"Set “{setting.label}” to {value} {setting.unit}".rstrip()
    choice = setting.labels(traffic).get(value)
    return choice and f"Set “{setting.label}” to “{choice}”"

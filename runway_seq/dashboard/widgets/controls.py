"""Widgets tied to the session.

The session is the only truth. A widget is given its value on every run and reports changes
through a callback, so a loaded scenario shows everywhere and a refused change springs back.
"""

import logging
from collections.abc import Callable
from functools import partial
from typing import Any

import plotly.graph_objects as go
import streamlit as st
from streamlit.runtime.scriptrunner import get_script_run_ctx

from runway_seq.dashboard.state.session import Session
from runway_seq.dashboard.widgets import markup
from runway_seq.domain.errors import InputError
from runway_seq.domain.messages import message_of
from runway_seq.files.reading import Upload

UNEXPECTED = "the details are in the terminal that runs the dashboard"


def action(session: Session, change: Callable[..., object], *values: Any) -> Callable[[], None]:
    """A callback that makes a change and saves it as one step to undo, or notes why it cannot."""

    def attempt() -> None:
        session.refusal, session.refused, session.is_touched = "", None, True
        session.offers.withdraw()  # not only as the page starts: saving a change can take long
        try:
            with session.step():
                change(*values)
        except InputError as fault:
            session.refusal = message_of(fault)
        except Exception:
            logging.getLogger(__name__).exception("A change failed")
            session.refusal = f"something went wrong; {UNEXPECTED}"

    return attempt


def bound(
    session: Session, key: str, value: Any, change: Callable[[Any], object]
) -> dict[str, Any]:
    """Keywords for a widget that shows `value`, and calls `change` with a new one."""
    # Sending a value wipes what is being typed, so it goes only to a widget that may lack it.
    # On a new page any may: the browser can still be loading it when a second run replaces it.
    may_lack = key not in session.on_screen or not session.is_touched
    if (shown := st.session_state.get(key, ...)) != value:
        st.session_state[f"{key}_replaced"] = shown
    if may_lack or shown != value:
        st.session_state[key] = value
    session.drawn.add(key)

    def changed() -> None:
        if _is_a_poll() and st.session_state[key] == st.session_state.get(f"{key}_replaced"):
            st.session_state[key] = value
        else:
            action(session, change, st.session_state[key])()

    return {"key": key, "on_change": changed}


def _is_a_poll() -> bool:
    """A page that waits for a job asks by a timer, and sends all its controls' values along.

    Just after an undo or in another workspace, a slow browser still has the old ones, which are
    no changes. Any other value is a real change that the timer happened to carry.
    """
    context = get_script_run_ctx()
    return bool(context and context.fragment_ids_this_run)


def prefilled(session: Session, key: str, value: Any) -> str:
    """The key of a form's field that starts from `value`. A new key would lose the focus."""
    given = f"{key}_given"
    if key not in session.on_screen or st.session_state.get(given) != value:
        st.session_state[key] = st.session_state[given] = value
    session.drawn.add(key)
    return key


def submitted(session: Session, change: Callable[..., object], *keys: str) -> Callable[[], None]:
    """A form's callback: calls `change` with the values of these widgets."""
    return action(session, lambda: change(*(st.session_state[key] for key in keys)))


def uploader(
    session: Session, label: str, key: str, take: Callable[[Upload], object], **looks: Any
) -> None:
    """Hands over each file once and empties itself, so it never shows a file not in use."""
    key = f"{key}_{session.uploads}"

    def receive() -> None:
        if file := st.session_state[key]:
            session.uploads += 1
            take(Upload(file.name, file.getvalue()))

    st.file_uploader(label, key=key, on_change=action(session, receive), **looks)


def download(label: str, name: str, data: Callable[[], bytes], **looks: Any) -> None:
    """A button whose file is made on the click. With no key, a new name makes it a new button."""
    looks.setdefault("icon", ":material/download:")
    offers, button = st.session_state["session"].offers, looks.get("key", (label, name))
    make = partial(offers.make, button)
    st.download_button(label, make, name, "application/octet-stream", on_click="ignore", **looks)
    offers.add(button, data)  # last, as a run that has been replaced ends in the call above


def menu_key(name: str) -> str:
    """For a popover that `close_menu` closes, by making it a new one.

    A popover that reports its state would do so just after a click on another page, and undo it.
    """
    return f"{name}_{st.session_state.get(f'{name}_closed', 0)}"


def close_menu(name: str) -> None:
    st.session_state[f"{name}_closed"] = st.session_state.get(f"{name}_closed", 0) + 1


def go_to(session: Session, page: str, label: str, **looks: Any) -> None:
    st.button(label, on_click=setattr, args=(session, "next_page", page), **looks)


def entry(key: str, icon: str, lead: str, text: str, verb: str, remove: Callable[[], None]) -> None:
    """One rule in a list, with the button that removes it."""
    with st.container(
        horizontal=True, vertical_alignment="center", width="content", gap=None, key=f"chip_{key}"
    ):
        markup.chip(text, lead, icon)
        st.button(verb, key=f"remove_{key}", type="tertiary", on_click=remove)


def chart(figure: go.Figure, key: str, on_click: Callable[[Any], object] | None = None) -> None:
    """`on_click` gets the `customdata` of the bar or point: a changed figure forgets the rest."""

    def clicked() -> None:
        points = st.session_state[key]["selection"]["points"]
        if on_click and (found := [p["customdata"] for p in points if p.get("customdata")]):
            data = found[0]
            on_click(next(iter(data.values())) if isinstance(data, dict) else data[0])

    st.plotly_chart(
        figure,
        key=key,
        on_select=clicked if on_click else "ignore",
        selection_mode="points",
        config={"displayModeBar": False, "showTips": False},
    )

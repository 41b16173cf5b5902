"""Undo and redo, and what a planner must know about the saving of the work."""

from collections.abc import Callable

import streamlit as st

from runway_seq.dashboard.state import keeping
from runway_seq.dashboard.state.parts.work import difference
from runway_seq.dashboard.state.saving.workspace import Workspace
from runway_seq.dashboard.state.session import FIRST_SCENARIO, Session
from runway_seq.dashboard.widgets import controls, markup
from runway_seq.domain.errors import InputError


def catch_up(session: Session) -> None:
    """Save what no control has reported, and take in what another tab has saved."""
    with session.step():
        if newer := session.workspace.newer():
            session.enter(newer)
            session.news.append("Another tab has changed this workspace. You see its changes.")


def bar(session: Session) -> None:
    workspace = session.workspace
    work, _, undo, redo = workspace.contents
    with st.container(horizontal=True, vertical_alignment="center", gap="small", key="history"):
        for label, steps, move in (("Undo", undo, session.undo), ("Redo", redo, session.redo)):
            st.button(
                label,
                key=label.lower(),
                icon=f":material/{label.lower()}:",
                type="tertiary",
                help=f"{label}: {difference(steps[-1], work)}" if steps else None,
                disabled=not steps,
                on_click=controls.action(session, move),
            )
        if workspace.store is None or workspace.unsaved:
            markup.line("Not saved", quiet=True)
        elif workspace.id:
            markup.line("Saved", quiet=True)


def notices(session: Session) -> None:
    workspace = session.workspace
    with st.container(key="saving"):
        if session.not_opened and not workspace.contents.undo:
            told = [session.not_opened, "This is a fresh start. No other workspace is affected"]
            markup.notice("warn", "The workspace in the address cannot be opened", told)
        if workspace.unsaved:
            markup.notice("warn", "Your work is not saved", [workspace.unsaved])
            again = controls.action(session, lambda: workspace.save(workspace.contents))
            st.button("Save again", icon=":material/refresh:", on_click=again)
        elif workspace.copied_from:
            told = ["Your change went into a copy, so that neither tab's work is lost"]
            markup.notice("warn", "Another tab changed this workspace first", told)
            st.button("Go on in the copy", on_click=setattr, args=(workspace, "copied_from", None))
        if session.carried:
            _carried(session)
        if session.token and session.page == "schedule" and workspace.id is None:
            _last_work(session)


def _carried(session: Session) -> None:
    def reset() -> None:
        session.adopt(FIRST_SCENARIO)
        session.carried = ()

    with st.container(horizontal=True, vertical_alignment="center", key="carried"):
        markup.line(" · ".join(session.carried), "Carried over to this traffic.")
        st.button("Keep them", on_click=setattr, args=(session, "carried", ()))
        st.button("Use the default rules", on_click=controls.action(session, reset))


def _last_work(session: Session) -> None:
    """The launcher's address opens on the sample, so the way back to work is one click."""
    if (store := session.workspace.store) and (saved := store.listing()):
        go_on = opener(session, saved[0].id)
        controls.entry("last_work", "history", "Your last work", saved[0].title, "Continue", go_on)


def opener(session: Session, id: str) -> Callable[[], None]:
    def enter() -> None:
        assert session.workspace.store
        try:
            keeping.take_up(session, Workspace.load(session.workspace.store, id))
        except InputError as fault:
            raise InputError(f"that workspace cannot be opened: {fault}") from None
        session.next_page = "schedule"

    return controls.action(session, enter)

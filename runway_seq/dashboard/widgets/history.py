"""Undo and redo, and what a planner must know about the saving of the work."""

import streamlit as st

from runway_seq.dashboard.state.session import Session
from runway_seq.dashboard.state.work import difference
from runway_seq.dashboard.widgets import controls, markup


def catch_up(session: Session) -> None:
    """Save what no control has reported, and take in what another tab has saved."""
    with session.step():
        if newer := session.workspace.newer():
            session.enter(newer)
            session.news.append("This workspace was changed in another tab. You see it as it is.")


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

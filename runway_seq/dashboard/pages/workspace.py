"""The work as a whole: its versions, its file, and the other saved workspaces."""

import re
from collections.abc import Callable
from datetime import datetime
from functools import partial

import streamlit as st

from runway_seq.dashboard import launch
from runway_seq.dashboard.state import keeping
from runway_seq.dashboard.state.parts.work import difference
from runway_seq.dashboard.state.saving import archive
from runway_seq.dashboard.state.saving.store import Store
from runway_seq.dashboard.state.session import Session
from runway_seq.dashboard.widgets import controls, history, markup
from runway_seq.dashboard.widgets.controls import action
from runway_seq.files.reading import Upload

_LONGEST_NAME = 60
_FIRST_LISTED = 12


def show(session: Session) -> None:
    workspace = session.workspace
    store, contents = workspace.store, workspace.contents
    with st.container(horizontal=True, vertical_alignment="center"):
        markup.title("Workspace", _state(session))
        if store and workspace.id:
            st.button("New workspace", icon=":material/add:", on_click=_afresh(session))
            _forget_button(session, store, workspace.id)
    left, right = st.columns(2, border=True)
    with left:
        _versions(session)
    with right:
        markup.section("This workspace")

        def rename(name: str) -> None:
            workspace.save(workspace.contents._replace(name=name.strip()))

        st.text_input(
            "Name",
            placeholder=contents.title,
            max_chars=_LONGEST_NAME,
            **controls.bound(session, "workspace_name", contents.name, rename),
        )
        _file(session)
    if store:
        _others(session, store)


def _state(session: Session) -> str:
    workspace = session.workspace
    if workspace.store is None:
        return "This dashboard saves nothing. Download the workspace to keep it"
    if workspace.id is None:
        return "Your traffic, rules, edits and plan are saved from your first change on"
    return "Saved on this machine after every change. This page's address opens it again"


def _afresh(session: Session) -> Callable[[], None]:
    def start() -> None:
        session.enter(Session.start(launch.hosting.first_file, session.workspace.store).workspace)
        session.next_page = "schedule"

    return action(session, start)


def _forget_button(session: Session, store: Store, id: str) -> None:
    def forget() -> None:
        store.forget(id)
        if id == session.workspace.id:
            _afresh(session)()
        session.news.append("The workspace is forgotten.")

    with st.popover("Forget", icon=":material/delete:", key=f"forget_{id}"):
        markup.line("Its files, versions and history are deleted. Undo cannot bring them back.")
        st.button(
            "Forget it for good", key=f"sure_{id}", type="primary", on_click=action(session, forget)
        )


def _versions(session: Session) -> None:
    markup.section("Versions", "Name a state to come back to, or to compare")
    with (
        st.form("version", border=False, clear_on_submit=True),
        st.container(horizontal=True, vertical_alignment="bottom"),
    ):
        st.text_input(
            "Version name", key="version_name", placeholder="27L closed", max_chars=_LONGEST_NAME
        )
        save = controls.submitted(session, partial(keeping.save_version, session), "version_name")
        st.form_submit_button("Save version", type="primary", on_click=save)
    now = session.work
    for place, (name, version) in enumerate(session.versions.items()):
        differs = difference(version, now, of_versions=False)
        with st.container(horizontal=True, vertical_alignment="center", key=f"row_version_{place}"):
            with st.container(gap=None):
                markup.line("", name)
                markup.line(f"Differs in: {differs}" if differs else "As it is now", quiet=True)
            restore = action(session, keeping.restore_version, session, name)
            st.button("Restore", key=f"restore_{place}", disabled=not differs, on_click=restore)
            delete = action(session, lambda name: session.versions.pop(name, None), name)
            st.button("Delete", key=f"delete_{place}", type="tertiary", on_click=delete)
    if session.versions:

        def compare() -> None:
            session.asked["question"], session.next_page = "versions", "compare"

        st.button("Compare versions", icon=":material/compare_arrows:", on_click=compare)


def _file(session: Session) -> None:
    contents = session.workspace.contents
    stem = re.sub(r"[^\w -]+", "", contents.name or contents.title.rsplit(".", 1)[0]) or "my"
    data = partial(archive.archive, keeping.with_plan(session), contents.name)
    with st.container(horizontal=True, vertical_alignment="center"):
        controls.download(
            "Download workspace", stem + archive.SUFFIX, data, key="workspace_download"
        )
        markup.line("Traffic, rules, edits, plan and versions", quiet=True)

    def take(file: Upload) -> None:
        keeping.open_file(session, file)
        session.next_page = "schedule"

    controls.uploader(session, "Open a workspace file", "workspace_file", take)


def _others(session: Session, store: Store) -> None:
    if not session.token:
        told = "To list your saved workspaces, use the address that was printed in the terminal."
        markup.line(told, quiet=True)
        return
    saved = store.listing()
    used = f"{sum(each.size_bytes for each in saved) / 10**6:,.1f}"
    markup.section("Saved workspaces", f"{used} of {store.most_bytes // 10**6:,} MB in use")
    others = [each for each in saved if each.id != session.workspace.id]
    if not others:
        markup.line("There is no other.", quiet=True)
    shown = others if session.asked.get("all_workspaces") else others[:_FIRST_LISTED]
    for each in shown:
        with st.container(horizontal=True, vertical_alignment="center", key=f"row_{each.id}"):
            when = datetime.fromtimestamp(each.saved_s)
            size = f"{max(1, round(each.size_bytes / 1000)):,} kB"
            markup.line(f"· {when.day} {when:%b %Y, %H:%M} · {size}", each.title)
            st.button("Open", key=f"open_{each.id}", on_click=history.opener(session, each.id))
            _forget_button(session, store, each.id)
    if len(shown) < len(others):
        more = {"all_workspaces": True}
        st.button(f"Show all {len(others):,}", on_click=session.asked.update, args=(more,))

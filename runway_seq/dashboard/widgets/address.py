"""The address of a tab: the workspace that it shows, and the token that lets it list them all."""

import secrets
from pathlib import Path

import streamlit as st

from runway_seq.dashboard.launch import Hosting
from runway_seq.dashboard.state import keeping
from runway_seq.dashboard.state.saving.store import Store
from runway_seq.dashboard.state.saving.workspace import Workspace
from runway_seq.dashboard.state.session import Session
from runway_seq.domain.errors import InputError

_WORKSPACE, _TOKEN = "w", "token"


def session_for(first_file: Path | None, hosting: Hosting) -> Session:
    """The session of a tab that has just opened, or has been reloaded."""
    store = Store.of_user() if hosting.save else None
    id, why = st.query_params.get(_WORKSPACE), "this dashboard was started without saving"
    session = None
    if id and store:
        try:
            workspace = Workspace.load(store, id)
            session = Session.on(workspace.work)
            keeping.take_up(session, workspace)
        except InputError as fault:
            why = str(fault)
    if session is None:
        session = Session.start(first_file or hosting.first_file, store)
        session.not_opened = why if id else ""
    if secrets.compare_digest(st.query_params.get(_TOKEN, "").encode(), hosting.token.encode()):
        session.token = hosting.token
    return session


def query(session: Session) -> dict[str, str]:
    parts = {_WORKSPACE: session.workspace.id, _TOKEN: session.token}
    return {key: value for key, value in parts.items() if value}


def show(session: Session) -> None:
    """Streamlit empties the query on every change of page."""
    if st.query_params.to_dict() != query(session):
        st.query_params.from_dict(query(session))

"""The frame around every page: navigation, the sidebar, and a last guard against tracebacks."""

import logging
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import streamlit as st

from runway_seq.dashboard import launch, races
from runway_seq.dashboard.pages.index import PAGES
from runway_seq.dashboard.state import keeping
from runway_seq.dashboard.state.parts.reading import Refused
from runway_seq.dashboard.state.session import Session
from runway_seq.dashboard.widgets import address, controls, history, markup, remedies, sidebar
from runway_seq.domain.errors import InputError
from runway_seq.domain.messages import message_of
from runway_seq.files.reading import ColumnNeeded

_HERE = Path(__file__).parent


def main(first_file: Path | None = None) -> None:
    """One run of the page. A tab with no workspace opens on `first_file`, or else on a sample."""
    launch.stay_offline()
    races.mend()
    icon = str(_HERE / "icon.svg")
    about = "**runway-seq** chooses runways and landing times that keep wake separation."
    st.set_page_config("runway-seq", icon, "wide", 270, {"About": about})
    st.logo(str(_HERE / "logo.svg"), icon_image=icon)
    st.html(_HERE / "style.css")
    if "session" not in st.session_state:
        st.session_state["session"] = address.session_for(first_file, launch.hosting)
    session: Session = st.session_state["session"]
    _stay(session, id(session))
    session.offers.withdraw()
    history.catch_up(session)
    pages, groups = {}, dict[str, list[Any]]()
    for name, page in PAGES.items():
        pages[name] = st.Page(partial(_show, session, name), title=page.title, url_path=name)
        groups.setdefault(page.group, []).append(pages[name])
    current = st.navigation(groups, position="top")
    wanted, session.next_page = session.next_page, None
    if wanted and pages[wanted] is not current:
        st.switch_page(pages[wanted], query_params=address.query(session))
    address.show(session)
    session.on_screen, session.drawn = session.drawn if session.finished else set(), set()
    session.finished = False
    # Drawn outside the page, the sidebar's widgets stay the same ones from page to page.
    with st.sidebar:
        _guarded(sidebar.show, session)
    current.run()
    session.finished = True
    session.offers.complete()
    _guarded(keeping.save_the_rest, session)


@st.cache_resource(scope="session", on_release=Session.leave, show_spinner=False)
def _stay(_session: Session, identity: int) -> Session:
    """Streamlit releases this when the tab is closed or loses its connection."""
    return _session


def _show(session: Session, name: str) -> None:
    if session.page != name:
        session.page, session.refusal, session.on_screen = name, "", set()
        session.is_touched, session.refused = False, None
    with st.container(key="refusal"):
        if session.refusal:
            remedies.notice(session, "bad", "That change was not made", [session.refusal])
        if session.refused:
            _refused(session, session.refused)
    history.notices(session)
    while session.news:
        st.toast(session.news.pop(0), duration="long")
    _guarded(PAGES[name].show, session)


def _refused(session: Session, refused: Refused) -> None:
    fault = refused.fault
    why = fault.problem if isinstance(fault, ColumnNeeded) else message_of(fault)
    stays = f"You are still working on {session.name}, and nothing has changed"
    way_on = ["“Sort it out” leads to the settings for reading it"] if refused.take else []
    with st.container(horizontal=True, vertical_alignment="center", key="refused"):
        markup.notice("bad", f"{refused.name} could not be read", [why, *way_on, stays])
        if refused.take:
            st.button(
                "Sort it out",
                key="sort_out_refused",
                type="primary",
                help="Turn to it and answer the questions. Your present work is kept.",
                on_click=controls.action(session, refused.take),
            )
        st.button("Dismiss", on_click=setattr, args=(session, "refused", None))


def _guarded(show: Callable[[Session], None], session: Session) -> None:
    try:
        show(session)
    except InputError as fault:
        remedies.notice(session, "bad", "This cannot be shown", [message_of(fault)])
    except Exception:
        logging.getLogger(__name__).exception("The page failed")
        advice = f"your settings are kept; {controls.UNEXPECTED}"
        markup.notice("bad", "Something went wrong", [advice])

"""The frame around every page: navigation, the sidebar, and a last guard against tracebacks."""

import logging
from collections.abc import Callable
from functools import partial
from pathlib import Path

import streamlit as st

from runway_seq.dashboard.launch import stay_offline
from runway_seq.dashboard.pages import capacity, compare, replan, runways, separation, stress
from runway_seq.dashboard.pages.arrivals import page as arrivals
from runway_seq.dashboard.pages.schedule import page as schedule
from runway_seq.dashboard.state.session import Session
from runway_seq.dashboard.widgets import controls, markup, sidebar
from runway_seq.domain.errors import InputError
from runway_seq.domain.messages import message_of
from runway_seq.domain.wording import counted

_HERE = Path(__file__).parent
PAGES: dict[str, Callable[[Session], None]] = {
    "schedule": schedule.show,
    "arrivals": arrivals.show,
    "runways": runways.show,
    "separation": separation.show,
    "replan": replan.show,
    "compare": compare.show,
    "capacity": capacity.show,
    "stress": stress.show,
}


def main(first_file: Path | None = None) -> None:
    """One run of the page. A new tab opens on `first_file`, or else on a sample."""
    stay_offline()
    icon = str(_HERE / "icon.svg")
    about = "**runway-seq** chooses runways and landing times that keep wake separation."
    st.set_page_config("runway-seq", icon, "wide", 270, {"About": about})
    st.logo(str(_HERE / "logo.svg"), icon_image=icon)
    st.html(_HERE / "style.css")
    if "session" not in st.session_state:
        st.session_state["session"] = Session.start(first_file)
    session: Session = st.session_state["session"]
    pages = {
        name: st.Page(partial(_show, session, name), title=name.title(), url_path=name)
        for name in PAGES
    }
    current = st.navigation(list(pages.values()), position="top")
    wanted, session.next_page = session.next_page, None
    if wanted and pages[wanted] is not current:
        st.switch_page(pages[wanted])
    session.on_screen, session.drawn = session.drawn if session.finished else set(), set()
    session.finished = False
    # Drawn outside the page, the sidebar's widgets stay the same ones from page to page.
    with st.sidebar:
        _guarded(sidebar.show, session)
    current.run()
    session.finished = True


def _show(session: Session, name: str) -> None:
    if session.page != name:
        session.page, session.refusal, session.on_screen = name, "", set()
    with st.container(key="refusal"):
        if session.refusal:
            markup.notice("bad", "That change was not made", [session.refusal])
    if lost := session.pins_lost:
        session.pins_lost = 0
        st.toast(f"Released {counted(lost, 'pin')} on flights that are not in this file.")
    _guarded(PAGES[name], session)


def _guarded(show: Callable[[Session], None], session: Session) -> None:
    try:
        show(session)
    except InputError as fault:
        markup.notice("bad", "This cannot be shown", [message_of(fault)])
    except Exception:
        logging.getLogger(__name__).exception("The page failed")
        advice = f"your settings are kept; {controls.UNEXPECTED}"
        markup.notice("bad", "Something went wrong", [advice])

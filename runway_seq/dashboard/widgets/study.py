"""What the pages of the long studies share: start, watch, stop, and keep the result."""

from collections.abc import Callable, Sequence
from typing import Any, TypeVar

import streamlit as st

from runway_seq.dashboard.state.parts.jobs import Report
from runway_seq.dashboard.state.parts.request import Request
from runway_seq.dashboard.state.session import Session
from runway_seq.dashboard.widgets import controls, markup, remedies
from runway_seq.dashboard.widgets.outcome import watch
from runway_seq.domain.inputs.arrivals import Batch
from runway_seq.domain.wording import counted

Result = TypeVar("Result")
# Up to this many landings in all, a study starts as its page opens.
_UNASKED_LANDINGS = 6000


def run(
    session: Session,
    request: Request,
    question: object,
    work: Callable[[Report], Result],
    plans: int,
) -> Result | None:
    """The result for the present settings, never for earlier ones; None until it is started."""
    jobs, question = session.studies, (request.arrivals, question)
    jobs.abandon_running(but=question)
    arrivals = request.arrivals
    size = len(arrivals.rows if isinstance(arrivals, Batch) else arrivals.flights)
    if not jobs.has(question) and plans * max(size, 30) > _UNASKED_LANDINGS:
        with st.container(horizontal=True, vertical_alignment="center"):
            start = controls.action(session, jobs.get, question, work)
            st.button("Run the study", type="primary", icon=":material/play_arrow:", on_click=start)
            markup.line(f"{counted(plans, 'plan')} to make. You can stop at any time.", quiet=True)
        return None
    job = jobs.get(question, work)
    watch(job, _describe)
    if job.stopped:
        with st.container(horizontal=True, vertical_alignment="center"):
            st.button("Run again", icon=":material/refresh:", on_click=jobs.forget, args=(job,))
            markup.line("You stopped the study, so it is incomplete.", quiet=True)
    return job.result()


def _describe(done: int = 0, total: int = 0) -> tuple[float, str]:
    return (done / total, f"Planning… {done:,} of {total:,} done") if total else (0.0, "Starting…")


def asked(session: Session, name: str, default: Any) -> dict[str, Any]:
    """Keywords for a widget whose value belongs to a study, and outlasts a change of page."""
    value = session.asked.setdefault(name, default)
    return controls.bound(
        session, f"asked_{name}", value, lambda new: session.asked.update({name: new})
    )


def warnings(session: Session, messages: Sequence[str]) -> None:
    if messages:
        with st.expander(counted(len(messages), "warning"), icon=":material/warning:"):
            remedies.notice(session, "warn", "", messages)

"""The few settings that every page shares, and the rest folded away."""

from functools import partial

import streamlit as st

from runway_seq.dashboard.state import shelf
from runway_seq.dashboard.state.parts import edits
from runway_seq.dashboard.state.parts.reading import Reading, file_at
from runway_seq.dashboard.state.session import OWN_MATRIX, OWN_MATRIX_SCHEME, Session
from runway_seq.dashboard.widgets import controls, export, history, markup, plain
from runway_seq.dashboard.widgets.controls import bound
from runway_seq.domain.errors import InputError
from runway_seq.domain.inputs.scenario import Scenario
from runway_seq.domain.limits import MAX_RUNWAYS
from runway_seq.domain.messages import Message, message_of
from runway_seq.domain.settings import SETTINGS, Group
from runway_seq.domain.wording import counted
from runway_seq.files import samples
from runway_seq.files.reading import ReadOptions, Upload
from runway_seq.files.scenario import load_scenario, parse_scenario

# Any other group is folded away under its own title.
_MORE = (Group.FLIGHTS, Group.BATCHES, Group.SEARCH)
_ON_PAGES = (Group.RUNWAYS, Group.SEPARATION, Group.READING, Group.RUN)
_OWN_FILE, _OWN_MATRIX = "own file", "own matrix"
_MAX_SCENARIO_MB = 5
_BATCH_AIMS = """
**Everyone down soonest:** the last landing, on any runway, is as early as it can be.

**Least runway time in all:** the runways' busy times add up to as little as they can.

**Shortest repeating pattern:** the same, if the batch arrives again and again.
"""


def show(session: Session) -> None:
    history.bar(session)
    _arrivals(session)
    _airport(session)
    if session.is_batch:
        _batch_rules(session)
    else:
        _shift_limit(session)
    with st.expander("More settings"):
        _more(session)
    for group in Group:
        if group not in _MORE + _ON_PAGES and (settings := plain.settings_in(session, group)):
            with st.expander(group.title):
                for setting in settings:
                    plain.scenario_control(session, setting)
    with st.expander("Save or load settings"):
        _scenario_files(session)
    markup.line("A planning aid, not certified for live air traffic control.", quiet=True)


def _arrivals(session: Session) -> None:
    choices = {} if session.sample else {_OWN_FILE: session.name}
    choices |= {_aside(n): f"Back to {each.file.name}" for n, each in enumerate(session.aside)}
    choices |= {sample.title: sample.title for sample in samples.ARRIVALS}
    # A new key for each upload, or the box would go on showing the last file's name.
    key = f"source_{session.uploads}"
    chosen = bound(session, key, session.sample or _OWN_FILE, lambda new: _choose(session, new))
    st.selectbox("Arrivals", list(choices), format_func=choices.__getitem__, **chosen)
    controls.uploader(
        session,
        "Upload your arrivals (CSV or Excel)",
        "arrivals_file",
        lambda file: session.offer(file, ReadOptions(), partial(_take_file, session)),
    )


def _aside(place: int) -> str:
    return f"earlier file {place + 1}"


def _choose(session: Session, choice: str) -> None:
    session.uploads += 1
    for place, traffic in enumerate(session.aside):
        if choice == _aside(place):
            session.come_back_to(traffic)
    for sample in samples.ARRIVALS:
        if sample.title == choice:
            session.open(Reading(file_at(sample.path), ReadOptions()), sample.title)
            if sample.has_departures:
                session.change(departures=True)


def _take_file(session: Session, reading: Reading) -> None:
    """A file that was read without a doubt goes straight to its schedule."""
    session.open(reading)
    session.next_page = "arrivals" if session.needs_review() else "schedule"


def _airport(session: Session) -> None:
    scenario = session.scenario

    count = bound(session, "runways", len(scenario.runway), partial(shelf.set_runways, session))
    st.number_input(SETTINGS["runways"].label, 1, MAX_RUNWAYS, step=1, **count)
    titles = SETTINGS["scheme"].labels()
    if scenario.separation or session.kept(OWN_MATRIX, {}):
        titles |= {_OWN_MATRIX: "Your own matrix"}

    def choose(name: str) -> None:
        if name == _OWN_MATRIX:
            its_scheme = session.kept(OWN_MATRIX_SCHEME, session.settings.scheme)
            classed = edits.with_scheme(session.settings, its_scheme)
            session.adopt(classed.replace(separation=session.kept(OWN_MATRIX, {})))
        else:
            session.adopt(edits.with_scheme(session.settings, name))

    scheme = bound(
        session,
        "scheme",
        _OWN_MATRIX if scenario.separation else scenario.scheme,
        choose,
    )
    st.selectbox(
        SETTINGS["scheme"].label,
        list(titles),
        format_func=titles.__getitem__,
        disabled=bool(session.own_separation),
        **scheme,
    )


def _batch_rules(session: Session) -> None:
    plain.scenario_control(session, SETTINGS["objective"], help=_BATCH_AIMS)
    plain.scenario_control(session, SETTINGS["use_all_runways"])
    plain.scenario_control(session, SETTINGS["segregate"])


def _shift_limit(session: Session) -> None:
    scenario = session.scenario
    limits = [*sorted({*range(21), 25, 30, 40, 50, scenario.max_shift or 0}), -1]
    st.selectbox(
        SETTINGS["max_shift"].label,
        limits,
        format_func=lambda places: "No limit" if places < 0 else counted(places, "place"),
        help="How many places a flight may move from first come, first served. "
        "With no limit, one flight may be kept waiting long to save others a little.",
        **bound(
            session,
            "max_shift",
            -1 if scenario.max_shift is None else scenario.max_shift,
            lambda places: session.change(max_shift=None if places < 0 else places),
        ),
    )


def _more(session: Session) -> None:
    if not session.is_batch:
        plain.scenario_control(session, SETTINGS["objective"], help=None)
    plain.scenario_control(session, SETTINGS["method"], help=None)
    for setting in plain.settings_in(session, *_MORE):
        plain.scenario_control(session, setting)


def _scenario_files(session: Session) -> None:
    export.scenario_button(session, SETTINGS["save_scenario"].label, "save_scenario")
    controls.uploader(
        session,
        SETTINGS["scenario"].label,
        "scenario_file",
        lambda file: session.adopt(uploaded_scenario(file)),
        type="toml",
        max_upload_size=_MAX_SCENARIO_MB,
    )
    paths = {sample.title: sample.path for sample in samples.SCENARIOS}
    example = bound(
        session, "example", None, lambda title: session.adopt(load_scenario(paths[title]))
    )
    st.selectbox("Or try an example", list(paths), index=None, placeholder="Choose one", **example)


def uploaded_scenario(file: Upload) -> Scenario:
    try:
        # With no folder, a scenario that names a file is refused: the server reads none for it.
        return parse_scenario(file.data, None)
    except InputError as fault:
        raise InputError(Message(f"{file.name}: ", message_of(fault))) from None

"""The separation matrix: what it is, what it comes from, and how to change it."""

from collections.abc import Sequence
from functools import partial
from itertools import product

import streamlit as st

from runway_seq.charts.matrix import heat_map
from runway_seq.dashboard.state.session import Session
from runway_seq.dashboard.widgets import controls, markup, plain, remedies
from runway_seq.dashboard.widgets.controls import action, bound
from runway_seq.domain.errors import InputError
from runway_seq.domain.inputs.scenario import Scenario
from runway_seq.domain.limits import MAX_SEPARATION_S
from runway_seq.domain.messages import message_of
from runway_seq.domain.results.in_words import departure_rules
from runway_seq.domain.rules.intervals import distances_nm, separation_of, speeds_kt
from runway_seq.domain.rules.tables import departure_wake_of
from runway_seq.domain.settings import SETTINGS, Group
from runway_seq.domain.wake.schemes import SCHEMES
from runway_seq.domain.wake.separation import Separation
from runway_seq.domain.wording import counted
from runway_seq.files.export import render_table
from runway_seq.files.export.frames import matrix_frame
from runway_seq.files.reading import read_separation

_CELLS_NAMED = 5
# All that a calibration can replace.
_SCHEMES_GAPS = {
    key: Scenario.model_fields[key].default
    for key in (
        "separation",
        "departure_separation",
        "departure_interval_s",
        "same_route_s",
        "arrival_departure_s",
        "departure_arrival_s",
    )
}


def show(session: Session) -> None:
    scenario = session.scenario
    if session.own_separation:
        markup.title("Separation", "This file brings its own matrix, in seconds")
        _seconds(session.own_separation)
        return
    matrix = separation_of(scenario)
    with st.container(horizontal=True, vertical_alignment="center"):
        name = "Your own matrix" if scenario.separation else SCHEMES[scenario.scheme].title
        markup.title("Separation", f"{name} · the least spacing of a follower behind a leader")
        if scenario.separation or scenario.departure_separation:
            st.button(
                "Back to the scheme",
                icon=":material/undo:",
                on_click=action(session, lambda: session.change(**_SCHEMES_GAPS)),
                help="Resets the gaps of landings and take-offs. A table of routes stays.",
            )
        controls.download(
            "Matrix", "separation.csv", partial(render_table, matrix_frame(matrix), ".csv")
        )
    with st.container():
        if scenario.separation:
            markup.notice(
                "note",
                "",
                ["Wind, buffer and radar minimum do not change these seconds"],
            )
            _own(session, matrix)
        else:
            _scheme(session, matrix)
    with st.expander(
        "Edit the seconds, or upload your own matrix", expanded=scenario.separation is not None
    ):
        _editor(session, matrix)
    with st.expander("Take-offs", expanded=scenario.departures):
        _take_offs(session)
    if more := [s for s in plain.settings_in(session, Group.SEPARATION) if not s.shapes_scheme]:
        with st.expander("More separation settings"), st.container(horizontal=True):
            for setting in more:
                plain.scenario_control(session, setting)


def _take_offs(session: Session) -> None:
    scenario = session.scenario
    markup.line(f"{departure_rules(scenario)}.", "At least")
    left, right = st.columns(2, gap="large")
    with left:
        markup.section("Wake between take-offs", "seconds; 0 is no wake minimum")
        try:
            wake = departure_wake_of(scenario)
        except InputError as fault:
            remedies.notice(session, "warn", "", [message_of(fault)])
        else:
            controls.chart(heat_map(wake.classes, wake.seconds, "s"), "take_off_wake")
            table = partial(render_table, matrix_frame(wake), ".csv")
            controls.download("Table", "departure-separation.csv", table)
    with right:
        markup.section("Between routes", "seconds")
        if routes := scenario.route_separation:
            controls.chart(heat_map(routes.classes, routes.seconds, "s"), "routes")
        else:
            markup.line("There is no table, so only take-offs on one route wait for each other.")
    markup.line("Change these under Departures, in the sidebar.", quiet=True)


def _own(session: Session, matrix: Separation) -> None:
    """If it has the scheme's categories, the cells that depart from the scheme are framed."""
    scheme, names = separation_of(session.scenario.replace(separation=None)), matrix.classes
    pairs = product(names, repeat=2) if set(names) == set(scheme.classes) else ()
    edited = [pair for pair in pairs if matrix.gap_s(*pair) != scheme.gap_s(*pair)]
    _seconds(matrix, [(names.index(leader), names.index(follower)) for leader, follower in edited])
    if edited:
        cells = (
            f"{pair[1]} behind {pair[0]} {matrix.gap_s(*pair)} s, was {scheme.gap_s(*pair)} s"
            for pair in edited[:_CELLS_NAMED]
        )
        differ = f"{counted(len(edited), 'cell')} differ{'s' * (len(edited) == 1)}"
        lead = f"{differ} from {SCHEMES[session.scenario.scheme].label}:"
        markup.line("; ".join(cells) + ("; …" if len(edited) > _CELLS_NAMED else "."), lead)


def _seconds(matrix: Separation, marked: Sequence[tuple[int, int]] = ()) -> None:
    markup.section("Time", "seconds")
    controls.chart(heat_map(matrix.classes, matrix.seconds, "s", marked), "seconds")


def _scheme(session: Session, matrix: Separation) -> None:
    with st.container(border=True, horizontal=True):
        for setting in plain.settings_in(session, Group.SEPARATION):
            if setting.shapes_scheme:
                plain.scenario_control(session, setting)
    left, right = st.columns(2, gap="large")
    with left:
        markup.section("Distance", "nautical miles")
        distances = [list(row.values()) for row in distances_nm(session.scenario).values()]
        controls.chart(heat_map(matrix.classes, distances, "NM"), "distances")
    with right:
        _seconds(matrix)
    speeds = speeds_kt(session.scenario)

    def set_speed(category: str, speed_kt: float) -> None:
        session.change(speeds_kt=speeds | {category: speed_kt})

    with st.expander(SETTINGS["speeds_kt"].label), st.container(horizontal=True):
        for category, speed_kt in speeds.items():
            tie = bound(session, f"speed_{category}", float(speed_kt), partial(set_speed, category))
            st.number_input(f"{category} (kt)", step=1.0, format="%g", width=90, **tie)


def _editor(session: Session, matrix: Separation) -> None:
    # Edits are kept by position, so another matrix gets another editor.
    key = f"matrix_{hash(matrix)}"

    def apply() -> None:
        rows = matrix.to_mapping()
        for place, cells in st.session_state[key]["edited_rows"].items():
            if None in cells.values():
                raise InputError("a separation cannot be blank; give whole seconds")
            rows[matrix.classes[int(place)]] |= {name: int(gap_s) for name, gap_s in cells.items()}
        session.change(separation=rows)

    left, right = st.columns([2, 1], gap="large")
    with left, st.form("matrix", border=False):
        cell = st.column_config.NumberColumn(
            min_value=1, max_value=MAX_SEPARATION_S, step=1, required=True
        )
        st.data_editor(
            matrix_frame(matrix),
            key=key,
            disabled=["_index"],
            column_config=dict.fromkeys(matrix.classes, cell),
        )
        st.form_submit_button("Use these seconds", on_click=action(session, apply))
    with right:
        controls.uploader(
            session,
            SETTINGS["separation"].label,
            "matrix_file",
            lambda file: session.change(separation=read_separation(file)),
        )
        markup.line(
            "A row for each leader and a column for each follower, as in the download above.",
            quiet=True,
        )

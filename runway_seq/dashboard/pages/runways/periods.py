"""Other rules for a while: a table of them, and two ready choices."""

from collections.abc import Callable
from typing import Any

import pandas as pd
import streamlit as st

from runway_seq.dashboard.state import periods
from runway_seq.dashboard.state.parts import edits
from runway_seq.dashboard.state.session import Session
from runway_seq.dashboard.widgets import markup, navigator, plain
from runway_seq.dashboard.widgets.controls import action, close_menu, menu_key, submitted
from runway_seq.domain.errors import InputError
from runway_seq.domain.limits import MAX_SEPARATION_S
from runway_seq.domain.results.figures import HOUR_S
from runway_seq.domain.results.in_words import DEPARTURE_GAPS
from runway_seq.domain.settings import SETTINGS
from runway_seq.domain.times.moments import Moment

Example = Callable[[int], str]  # a time so many seconds into the traffic

_LANDING_KEYS = (
    "radar_minimum_nm",
    "headwind_kt",
    "runway.rate_per_hour",
    "runway.min_spacing_s",
    "buffer_s",
    "occupancy_s",
)
_SWAP, _MOVE = "Landings and take-offs swap runways", "All traffic moves"


def show(session: Session, example: Example) -> None:
    with st.container(border=True):
        with st.container(horizontal=True, vertical_alignment="center"):
            markup.section("Periods", "Other rules for a while")
            _low_visibility(session, example)
            _runway_change(session, example)
        count = len(session.scenario.period)
        with st.expander("Table of periods", expanded=count > 0, type="compact"):
            _table(session)


def _moment(session: Session, text: str) -> Moment:
    if not text.strip():
        raise InputError("give the time")
    return edits.read_moment(text, session.clock)


def _low_visibility(session: Session, example: Example) -> None:
    has_own_matrix = bool(session.own_separation or session.scenario.separation)

    def add(*texts: str) -> None:
        start, end = (_moment(session, text) for text in texts)
        settings = session.settings
        session.adopt(
            periods.with_low_visibility(settings, start, end, has_own_matrix=has_own_matrix)
        )
        navigator.lead_up_to(session, start)
        close_menu("fog")

    keys = ("fog_from", "fog_until")
    gap = f"{periods.LOW_VISIBILITY_S} s" if has_own_matrix else f"{periods.LOW_VISIBILITY_NM} NM"
    with (
        st.popover("Low visibility", icon=":material/foggy:", key=menu_key("fog")),
        st.form("low_visibility", border=False),
    ):
        markup.line(f"At least {gap} between landings. The table can change that.", quiet=True)
        st.text_input("Begins at", key=keys[0], placeholder=example(0))
        st.text_input("Ends at", key=keys[1], placeholder=example(HOUR_S))
        st.form_submit_button("Add period", type="primary", on_click=submitted(session, add, *keys))


def _runway_change(session: Session, example: Example) -> None:
    def change(kind: str, old: str, new: str | None, text: str, pause_s: int) -> None:
        given = session.settings, old, (new or "").strip(), (at := _moment(session, text))
        session.adopt(
            periods.with_swap(*given) if kind == _SWAP else periods.with_move(*given, pause_s)
        )
        navigator.lead_up_to(session, at)
        close_menu("changing")

    names = session.scenario.runway_names
    keys = ("change_kind", "change_old", "change_new", "change_at", "change_pause")
    with (
        st.popover("Runway change", icon=":material/swap_horiz:", key=menu_key("changing")),
        st.form("runway_change", border=False, width=380),
    ):
        captions = [
            "Closes each runway for its part of the day, and links the two.",
            "For parallels: one lands and one departs, then the other way round.",
        ]
        st.radio("What changes", [_MOVE, _SWAP], captions=captions, key=keys[0])
        with st.container(horizontal=True):
            st.selectbox("Landing on", names, key=keys[1])
            st.selectbox(
                "Then on",
                names,
                1 if len(names) > 1 else None,
                key=keys[2],
                placeholder="Type its name",
                accept_new_options=True,
            )
        with st.container(horizontal=True):
            st.text_input("Changes at", key=keys[3], placeholder=example(0))
            told = (
                "When all traffic moves: from the last movement on one to the first on the other."
            )
            st.number_input("Pause (s)", 0, MAX_SEPARATION_S, 300, 60, key=keys[4], help=told)
        st.form_submit_button(
            "Add change", type="primary", on_click=submitted(session, change, *keys)
        )


def _table(session: Session) -> None:
    scenario = session.scenario
    # Edits are kept by position, so other periods get another editor.
    key = f"periods_{hash((scenario.period, scenario.runway_names))}"

    def apply() -> None:
        state = st.session_state[key]
        edited = {int(place): cells for place, cells in state["edited_rows"].items()}
        changes = edited, state["added_rows"], state["deleted_rows"]
        session.adopt(periods.with_table(session.settings, session.clock, *changes))

    columns = _columns(session)
    table = pd.DataFrame(list(map(periods.cells_of, scenario.period)), columns=list(columns))
    kinds = dict.fromkeys(columns, "float64") | {"runways": "object", "separation": "bool"}
    kinds |= dict.fromkeys(("name", "start", "end", "mode"), "string")
    with st.form("periods", border=False):
        st.data_editor(
            table.astype({name: kinds[name] for name in columns}),
            key=key,
            num_rows="dynamic",
            hide_index=True,
            placeholder="",
            column_config=columns,
        )
        with st.container(horizontal=True, vertical_alignment="center"):
            st.form_submit_button("Use these periods", on_click=action(session, apply))
            markup.line(
                "A blank cell keeps the usual rule. A time alone recurs daily. Where periods "
                "overlap, the later row wins. To delete a row, tick it and press Delete.",
                quiet=True,
            )


def _columns(session: Session) -> dict[str, Any]:
    """A rule for take-offs, or an own matrix, has a column only where it matters."""
    scenario, config = session.scenario, st.column_config
    used = {key for period in scenario.period for key in period.changes}
    columns: dict[str, Any] = {
        "name": config.TextColumn("Name"),
        "start": config.TextColumn("From"),
        "end": config.TextColumn("Until"),
        "runways": config.MultiselectColumn(
            "Runways", options=scenario.runway_names, help="Blank is all of them"
        ),
        "mode": config.SelectboxColumn("Used for", options=list(periods.MODES.values())),
    }
    departing = (key for key in DEPARTURE_GAPS if scenario.departures or key in used)
    for setting in map(SETTINGS.__getitem__, (*_LANDING_KEYS, *departing)):
        step = 1 if setting.kind == "whole" else None
        label = plain.label_of(setting.key)
        columns[setting.name] = config.NumberColumn(label, help=setting.help, step=step)
    if "separation" in used:
        columns["separation"] = config.CheckboxColumn("Own matrix", disabled=True)
    return columns

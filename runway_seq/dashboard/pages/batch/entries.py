"""The counts, the matrix, the runways and the aim. Each entry is saved and planned at once."""

from collections.abc import Callable
from functools import partial
from typing import Any

import pandas as pd
import streamlit as st

from runway_seq.dashboard.state import batch, shelf
from runway_seq.dashboard.state.batch import Typed
from runway_seq.dashboard.state.session import Session
from runway_seq.dashboard.widgets import controls, markup
from runway_seq.dashboard.widgets.controls import action, bound
from runway_seq.domain.errors import InputError
from runway_seq.domain.limits import MAX_RUNWAYS, MAX_SEPARATION_S
from runway_seq.domain.settings import SETTINGS
from runway_seq.domain.wording import listed
from runway_seq.files.reading import ReadOptions, Upload, read_arrivals

Records = list[dict[str, Any]]
_TABLE_PX = 248
_AIM_HELP = "Pins, priorities and the limits on shift and delay are for flights, and do not apply."


def counts(session: Session) -> None:
    def records() -> Records:
        return [row._asdict() for row in batch.rows(session)]

    def save(changed: Records) -> None:
        cells = ({key: str(row[key]).strip() for key in row if row[key]} for row in changed)
        batch.set_rows(session, [Typed(**row) for row in cells])

    markup.section("Counts", "The last row adds one")
    text = st.column_config.TextColumn
    columns = {
        "type": text("Type", help="Such as A320, 77W or Boeing 737-800"),
        "category": text("Or class", help="A class of the matrix"),
        "aircraft": text("How many"),
        "operation": st.column_config.SelectboxColumn(
            "Operation", options=["arrival", "departure"], default="arrival"
        ),
        "route": text("Route", help="Of a departure"),
    }
    frame = partial(pd.DataFrame, columns=Typed._fields, dtype=str)
    _table(session, "batch_counts", records, save, frame, num_rows="dynamic", column_config=columns)
    with st.container(horizontal=True):
        loaded = session.arrivals
        st.button(
            "Count the loaded traffic",
            on_click=action(session, batch.take, session, loaded),
            disabled=loaded is None,
        )
        with st.popover("Upload counts"):
            label = "A table of types and counts, or a list of flights"
            controls.uploader(session, label, "batch_file", partial(_upload, session))


def _upload(session: Session, file: Upload) -> None:
    batch.take(session, read_arrivals(file, ReadOptions(departures=True)))


def matrix(session: Session) -> None:
    classes = batch.matrix(session).classes

    def records() -> Records:
        return list(batch.matrix(session).to_mapping().values())

    def save(changed: Records) -> None:
        if any(None in row.values() for row in changed):
            raise InputError("a separation cannot be blank; give whole seconds")
        whole = [{name: int(gap_s) for name, gap_s in row.items()} for row in changed]
        batch.set_matrix(session, dict(zip(classes, whole, strict=True)))

    is_own = batch.MATRIX in session.data
    whose = "This page's own" if is_own else "The airport's"
    markup.section("Matrix", f"{whose}: seconds behind each row's class")
    cell = st.column_config.NumberColumn(min_value=1, max_value=MAX_SEPARATION_S, step=1)
    frame = partial(pd.DataFrame, index=classes)
    looks = {"disabled": ["_index"], "column_config": dict.fromkeys(classes, cell)}
    _table(session, "batch_matrix", records, save, frame, **looks)
    with st.container(horizontal=True):
        typed = bound(session, "batch_class", "", partial(batch.add_class, session))
        hint: dict[str, Any] = {"placeholder": "Name a new class", "width": 170}
        st.text_input("New class", label_visibility="collapsed", max_chars=20, **hint, **typed)
        if is_own:
            st.button(
                "Back to the airport's", on_click=action(session, session.keep, batch.MATRIX, None)
            )


def _table(
    session: Session,
    name: str,
    records: Callable[[], Records],
    save: Callable[[Records], None],
    frame: Callable[[Records], pd.DataFrame],
    **looks: Any,
) -> None:
    """An editor keeps its edits against the rows that it began with, and a new one loses the focus.

    So it begins again only if what is saved has changed in another way, or was refused.
    """
    state = st.session_state.setdefault(f"{name}_editor", {"number": 0})
    if f"{name}_{state['number']}" not in st.session_state or state["saved"] != records():
        state.update(number=state["number"] + 1, first=records(), saved=records())
    key = f"{name}_{state['number']}"

    def apply() -> None:
        edits, state["saved"] = st.session_state[key], None
        kept = [
            row | edits["edited_rows"].get(place, {})
            for place, row in enumerate(state["first"])
            if place not in edits["deleted_rows"]
        ]
        save(kept + edits["added_rows"])
        state["saved"] = records()

    st.data_editor(
        frame(state["first"]),
        key=key,
        on_change=action(session, apply),
        height=_TABLE_PX,
        hide_index="num_rows" in looks,
        placeholder="",
        **looks,
    )


def rules(session: Session) -> None:
    settings = session.settings
    with st.container(horizontal=True, vertical_alignment="bottom", gap="medium"):
        runways = partial(shelf.set_runways, session)
        count = bound(session, "batch_runways", len(settings.runway), runways)
        st.number_input("Runways in use", 1, MAX_RUNWAYS, step=1, width=130, **count)
        aim = bound(session, "batch_aim", batch.aim(session), partial(batch.set_aim, session))
        st.selectbox(
            "Plan for",
            list(batch.AIMS),
            format_func=batch.AIMS.__getitem__,
            width=240,
            help=_AIM_HELP,
            **aim,
        )
        for key in ("use_all_runways", "segregate"):
            change = partial(_change, session, key)
            tie = bound(session, f"batch_{key}", getattr(settings, key), change)
            st.toggle(SETTINGS[key].label, help=SETTINGS[key].help, **tie)
        if timed := list(batch.timed_rules(settings)):
            is_on = session.kept(batch.KEEPS_TIMES, False)
            tie = bound(session, "batch_timed", is_on, partial(session.keep, batch.KEEPS_TIMES))
            st.toggle(
                f"Keep the airport's {listed(timed)}", help="The batch starts at 00:00.", **tie
            )


def _change(session: Session, key: str, value: object) -> None:
    session.change(**{key: value})

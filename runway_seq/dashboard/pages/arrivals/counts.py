"""A batch as a table to type in. It becomes a small file, and is read like any other."""

import pandas as pd
import streamlit as st

from runway_seq.dashboard.state.session import COUNTS_FILE, Reading, Session
from runway_seq.dashboard.widgets import controls, markup
from runway_seq.domain.inputs.arrivals import Batch
from runway_seq.files.reading import ReadOptions, Upload


def editor(session: Session, batch: Batch) -> None:
    # Counts are text, since they may be larger than a browser's numbers are exact.
    rows = [
        {"type": row.type, "category": row.category, "count": str(row.aircraft)}
        for row in batch.rows
    ]
    # Edits are kept by position, so each new batch gets a new editor.
    key = f"counts_{hash(batch.rows)}"

    def apply() -> None:
        changes = st.session_state[key]
        if not any(changes[kind] for kind in ("edited_rows", "added_rows", "deleted_rows")):
            session.next_page = "schedule"
            return
        kept = [
            row | changes["edited_rows"].get(place, {})
            for place, row in enumerate(rows)
            if place not in changes["deleted_rows"]
        ]
        table = pd.DataFrame(kept + changes["added_rows"], columns=list(rows[0]))
        reading = Reading(Upload(COUNTS_FILE, table.to_csv(index=False).encode()), ReadOptions())
        if reading.fault:
            raise reading.fault
        session.open(reading)
        session.uploads += 1
        session.next_page = "schedule"

    with st.form("counts"):
        markup.section("Types and counts", "Type in a cell; the last row adds one")
        st.data_editor(
            pd.DataFrame(rows),
            key=key,
            num_rows="dynamic",
            hide_index=True,
            placeholder="",
            column_config={
                "type": st.column_config.TextColumn(
                    "Aircraft type", help="Such as A320, 77W or Boeing 737-800"
                ),
                "category": st.column_config.TextColumn("Or wake category"),
                "count": st.column_config.TextColumn("How many", validate=r"^\d+$"),
            },
        )
        st.form_submit_button(
            "Plan these counts", type="primary", on_click=controls.action(session, apply)
        )

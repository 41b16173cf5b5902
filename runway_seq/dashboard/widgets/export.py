"""The downloads."""

import os
from functools import partial

import pandas as pd
import streamlit as st

from runway_seq.dashboard.state.command import (
    SCENARIO_FILE,
    command_line,
    edited_file,
    schedule_stem,
)
from runway_seq.dashboard.state.session import Session
from runway_seq.dashboard.widgets import controls, markup
from runway_seq.dashboard.widgets.outcome import ShownPlan
from runway_seq.domain.formats import EXPORT_FORMATS, TABLE_SUFFIXES
from runway_seq.files.export import render, render_table
from runway_seq.files.scenario import scenario_text


def menu(session: Session, outcome: ShownPlan) -> None:
    """An out-of-date plan cannot be exported."""
    plan = None if outcome.stale else outcome.plan
    with st.popover("Export", icon=":material/download:", type="primary", disabled=plan is None):
        if plan is None:
            return
        markup.line("", "The schedule")
        with st.container(horizontal=True):
            for suffix, export in EXPORT_FORMATS.items():
                controls.download(
                    export.label, schedule_stem(session) + suffix, partial(render, plan, suffix)
                )
        markup.line("(PowerShell)" * (os.name == "nt"), "The same plan from the command line")
        st.code(command_line(session), language=None, wrap_lines=True)
        with st.container(horizontal=True):
            scenario_button(session, "Scenario", "export_scenario")
            file = session.reading.file
            if session.edits:
                edited = partial(render, plan, ".csv")
                controls.download("Arrivals with edits", edited_file(session), edited)
            else:
                controls.download("Arrivals file", file.name, lambda: file.data)
            if replan := session.replan:
                controls.download("Previous plan", replan.file.name, lambda: replan.file.data)
        if plan.status != "optimal" and plan.scenario.method == "optimal":
            markup.line(
                "This search ended early, so another run may find a different plan.", quiet=True
            )


def scenario_button(session: Session, label: str, key: str) -> None:
    scenario = session.reading.options.saved_in(session.scenario)
    controls.download(label, SCENARIO_FILE, lambda: scenario_text(scenario).encode(), key=key)


def table_buttons(table: pd.DataFrame, stem: str) -> None:
    with st.container(horizontal=True, horizontal_alignment="right", width="content"):
        for suffix in TABLE_SUFFIXES:
            data = partial(render_table, table, suffix)
            controls.download(EXPORT_FORMATS[suffix].label, stem + suffix, data, key=stem + suffix)

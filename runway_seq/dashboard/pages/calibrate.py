"""The gaps that the airport really flies, beside the modelled ones."""

from dataclasses import replace
from functools import partial

import pandas as pd
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from runway_seq import studies
from runway_seq.charts.calibration import observed_and_modelled
from runway_seq.dashboard.state.parts.reading import file_at
from runway_seq.dashboard.state.remedies import Target, is_for_reading, loaded
from runway_seq.dashboard.state.session import Session
from runway_seq.dashboard.widgets import controls, export, markup, remedies
from runway_seq.dashboard.widgets.controls import action, bound
from runway_seq.dashboard.widgets.markup import Figure
from runway_seq.domain.errors import InputError
from runway_seq.domain.messages import Remedy, message_of
from runway_seq.files import samples
from runway_seq.files.reading import ReadOptions, Upload, preview, read_landed
from runway_seq.studies.calibration.result import Cell, mean_gaps_s

_FILE, _COLUMNS, _RUNWAY = "landed", "landed_columns", "landed_runway"
_ANSWERS = "landed_answers"
_FIELDS = {"time": "Actual time", "runway": "Runway", "type": "Aircraft type"}


def show(session: Session) -> None:
    markup.title("Calibrate", "A scheme's gaps are minima; learn those that your airport flies")
    if session.own_separation:
        markup.notice("note", "", ["This file brings its own matrix. Choose other arrivals"])
        return
    file = session.files.get(_FILE)
    with st.container(border=True):
        controls.uploader(
            session,
            "Actual landings, and take-offs if you have them: type, runway and time to the second",
            "landed_file",
            partial(_use, session),
        )
        if file is None:
            sample = action(session, lambda: _use(session, file_at(samples.LANDED)))
            st.button("Try a synthetic sample", on_click=sample)
            return
        choices = st.container(horizontal=True, vertical_alignment="bottom")
    try:
        options = _options(session).under(session.scenario)
        with st.spinner("Learning…"):
            result = _calibration(session, file, options, choices)
    except InputError as fault:
        heading = "Nothing can be learnt from this file yet"
        remedies.notice(session, "bad", heading, [message_of(fault)], _target(session))
        return
    _result(session, result, file.name)


def _use(session: Session, file: Upload) -> None:
    session.files[_FILE] = file
    session.keep(_COLUMNS, None)
    session.keep(_RUNWAY, None)
    session.keep(_ANSWERS, None)


def _options(session: Session) -> ReadOptions:
    options = ReadOptions(columns=session.kept(_COLUMNS, dict[str, str]()))
    for answer in session.kept(_ANSWERS, list[object]()):
        match answer:
            case [str(key), str() | bool() as value] if is_for_reading(key):
                options = replace(options, **options.answered(key, value))
    return options


def _target(session: Session) -> Target:
    """An answer about reading is for the landings, and leaves the planned day alone."""
    airport = loaded(session)

    def would_change(remedy: Remedy) -> bool:
        if not is_for_reading(remedy.key):
            return airport.would_change(remedy)
        return list(remedy) not in session.kept(_ANSWERS, list[object]())

    def take(remedy: Remedy) -> None:
        if remedy.key == "column":  # where the pickers show it, and can take it back
            session.keep(_COLUMNS, _options(session).answered(*remedy)["columns"])
        elif is_for_reading(remedy.key):
            session.keep(_ANSWERS, [*session.kept(_ANSWERS, list[object]()), list(remedy)])
        else:
            airport.take(remedy)

    return Target(would_change, take)


def _calibration(
    session: Session, file: Upload, options: ReadOptions, choices: DeltaGenerator
) -> studies.Calibration:
    """Draws each picker as soon as it can, so that a refusal leaves the means to mend it."""
    # Among the quick jobs, so that no long study is forgotten for these.
    jobs, scenario = session.side_plans, session.scenario
    headers = jobs.get((_COLUMNS, file), lambda _: preview(file).headers).result()
    with choices:
        _columns(session, headers, dict(options.columns))
    landed = jobs.get((_FILE, file, options), lambda _: read_landed(file, options)).result()
    names = sorted({slot.runway for slot in landed.slots})
    runway = next((name for name in names if name == session.kept(_RUNWAY, "")), None)
    with choices:
        tie = bound(session, _RUNWAY, runway, partial(session.keep, _RUNWAY))
        st.selectbox("Learn from", names, None, placeholder="All runways", width=190, **tie)
    return jobs.get(
        (file, options, scenario, runway),
        lambda _: studies.calibrate(landed, scenario, runway=runway),
    ).result()


def _columns(session: Session, headers: tuple[str, ...], chosen: dict[str, str]) -> None:
    def choose(field: str, header: str | None) -> None:
        session.keep(_COLUMNS, {key: h for key, h in (chosen | {field: header}).items() if h})

    for field, label in _FIELDS.items():
        tie = bound(session, f"landed_{field}_column", chosen.get(field), partial(choose, field))
        st.selectbox(f"{label} column", headers, None, placeholder="Automatic", width=190, **tie)


def _result(session: Session, result: studies.Calibration, name: str) -> None:
    in_use = result.adopted(session.settings) == session.settings
    with st.container(horizontal=True, vertical_alignment="center"):
        markup.section("What was learnt", name)
        st.button(
            "These gaps are in use" if in_use else "Plan with these gaps",
            type="primary",
            icon=":material/check:",
            disabled=in_use,
            on_click=action(session, lambda: session.change(**result.settings)),
            help="They replace the scheme's gaps. Undo takes them back.",
        )
    markup.figures(_figures(result))
    if result.warnings:
        remedies.notice(session, "warn", "", result.warnings, _target(session))
    markup.section("Observed against modelled", "When the follower was waiting; commonest first")
    controls.chart(observed_and_modelled(result), "calibration")
    with st.container(horizontal=True, vertical_alignment="center"):
        markup.section("Every gap", "The download is the matrix of landings")
        export.table_buttons(result.table(), "learnt-separation")
    rows = map(_row, sorted(result.cells, key=lambda cell: -cell.waiting))
    st.dataframe(pd.DataFrame(rows), hide_index=True, placeholder="")


def _figures(result: studies.Calibration) -> list[Figure]:
    takeoffs = f"and {result.takeoffs:,} take-offs" if result.takeoffs else "No take-offs"
    learnt = [cell for cell in result.cells if cell.mean_s is not None]
    waiting = sum(cell.waiting for cell in learnt)
    items = [
        Figure("Landings", f"{result.landings:,}", takeoffs),
        Figure("Gaps learnt", f"{len(learnt):,}", f"from {waiting:,} waiting followers"),
    ]
    if means_s := mean_gaps_s(result.between_landings):
        observed_s, modelled_s = means_s
        rates = f"{3600 / observed_s:.1f}", f"Modelled: {3600 / modelled_s:.1f}"
        items += [
            Figure("Mean gap", f"{observed_s:.1f} s", f"Modelled: {modelled_s:.1f} s"),
            Figure("Landings an hour at that gap", *rates),
        ]
    return items


def _row(cell: Cell) -> dict[str, object]:
    interval = f"{cell.low_s} to {cell.high_s}" if cell.mean_s else "too few to learn from"
    return {
        "Gap": cell.gap.title,
        "To plan with (s)": cell.seconds,
        "Modelled (s)": cell.modelled_s,
        "95 % interval (s)": interval,
        "Waiting": cell.waiting,
        "Seen": cell.seen,
    }

"""The reading options as pickers: columns, sheet, airport, day and time zone."""

from dataclasses import replace
from functools import cache, partial
from typing import Any
from zoneinfo import available_timezones

import pandas as pd
import streamlit as st

from runway_seq.dashboard.pages.arrivals import doubts
from runway_seq.dashboard.state.session import Session
from runway_seq.dashboard.widgets import controls, markup, plain, remedies
from runway_seq.dashboard.widgets.controls import action, bound
from runway_seq.domain.errors import InputError
from runway_seq.domain.messages import message_of
from runway_seq.domain.settings import Group
from runway_seq.files.reading import FIELDS, ColumnNeeded, Preview, ReadOptions, Upload

_MAIN_FIELDS = {
    "eta": "ETA",
    "type": "Aircraft type",
    "category": "Wake category",
    "flight": "Flight name",
}
_QUESTIONS = {
    "eta": "Which column says when each flight is due to land?",
    "type": "Which column gives the aircraft type?",
}


def _label(field: str) -> str:
    return _MAIN_FIELDS.get(field, field.replace("_", " ").capitalize())


def _preview(session: Session) -> Preview | None:
    try:
        return session.reading.preview()
    except InputError:
        return None  # no table at all; the reader's own message is on the page


def _use_column(session: Session, field: str, header: str | None) -> None:
    session.update(columns={**session.reading.options.columns, field: header or ""})


def _set_option(session: Session, key: str, value: Any) -> None:
    session.update(**{key: value})


def _example(seen: Preview | None, header: str) -> str:
    values = [value for value in seen.values.get(header, ()) if value] if seen else []
    return values[0][:28] if values else "empty"


def needed_column(session: Session, fault: ColumnNeeded) -> None:
    """A question in place of the refusal that `--column` would settle."""
    seen, field = _preview(session), fault.field
    with st.container(key="question"):
        markup.section(_QUESTIONS.get(field, f"Which column holds “{_label(field)}”?"))
        st.selectbox(
            "Choose the column",
            fault.headers,
            index=None,
            format_func=lambda header: f"{header}  ({_example(seen, header)})",
            placeholder="Choose a column",
            label_visibility="collapsed",
            width=460,
            **bound(session, f"needed_{field}", None, partial(_use_column, session, field)),
        )
        problem = markup.sentence(fault.problem)
        markup.line(f"{problem} If none fits, add such a column to the file.", quiet=True)
        if field == "type" and seen and "count" not in seen.columns:
            st.selectbox(
                "Or take every flight for one category",
                session.categories,
                index=None,
                width=460,
                **bound(session, "all_one", None, lambda name: session.change(unknown_type=name)),
            )
        with st.container(horizontal=True):
            remedies.buttons(session, [message_of(fault)], "needed")


def show(session: Session) -> None:
    seen = _preview(session)
    if seen is None or not seen.headers:
        if any(session.reading.options.given().values()):
            afresh = action(session, partial(session.update, **vars(ReadOptions())))
            st.button("Forget my choices for this file", on_click=afresh)
        _plain_settings(session)
        return
    with st.container(border=True):
        markup.section(plain.label_of("column"), "Change any that is wrong")
        for column, field in zip(st.columns(len(_MAIN_FIELDS)), _MAIN_FIELDS, strict=True):
            with column:
                _column(session, seen, field)
        _rows(session, seen)
        others = [header for field, header in seen.columns.items() if field not in _MAIN_FIELDS]
        if others:
            markup.line(f"Also used: {', '.join(dict.fromkeys(others))}", quiet=True)
        doubts.answers(session)
        with st.expander("Other columns and filters", type="compact"):
            _ledger(seen)
            _any_column(session, seen)
            _filters(session, seen)
            _plain_settings(session)
        with st.expander("Departures from a second file or sheet", type="compact"):
            _departures(session, seen)
    if session.arrivals is None:
        markup.section("What the columns hold")
        _ledger(seen)


def _ledger(seen: Preview) -> None:
    table = pd.DataFrame(
        {
            "Column": header,
            "Taken for": seen.uses[header],
            "Commonest values": "  ·  ".join(values[:4]),
        }
        for header, values in seen.values.items()
    )
    st.dataframe(table, hide_index=True)


def _plain_settings(session: Session) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        for setting in plain.settings_in(session, Group.READING):
            value = getattr(session.reading.options, setting.key) or setting.default
            plain.control(session, setting, value, partial(_set_option, session, setting.key))


def _any_column(session: Session, seen: Preview) -> None:
    """Two pickers serve every other field."""
    left, right = st.columns(2)
    fields = [field for field in FIELDS if field not in _MAIN_FIELDS]
    field = left.selectbox(
        "Another field",
        fields,
        format_func=lambda name: f"{_label(name)}: {seen.columns.get(name, 'not used')}",
        key="other_field",
    )
    with right:
        _column(session, seen, field)
    chosen = session.reading.options.columns
    with st.container(horizontal=True, gap="small"):
        for name, header in chosen.items():
            rest = {each: value for each, value in chosen.items() if each != name}
            forget = action(session, partial(session.update, columns=rest))
            controls.entry(
                f"field_{name}", "check", _label(name), header or "not used", "Take back", forget
            )


def _departures(session: Session, seen: Preview) -> None:
    options = session.reading.options

    def take(file: Upload | None = None, sheet: str | None = None) -> None:
        session.update(departures_file=file, departures_from=sheet)
        if file or sheet:
            session.change(departures=True)

    def offer(file: Upload) -> None:
        both = replace(options, departures_file=file, departures_from=None)
        session.offer(file, both, lambda _: take(file))

    if given := options.given()["departures_from"]:
        label = plain.label_of("departures_from")
        controls.entry("second", "flight_takeoff", label, given, "Remove", action(session, take))
    elif sheets := [sheet for sheet in seen.sheets if sheet != seen.sheet]:
        pick = bound(session, "departures_sheet", None, lambda sheet: take(sheet=sheet))
        st.selectbox("A sheet of departures", sheets, index=None, width=460, **pick)
    controls.uploader(session, "A file of departures", "departures_file", offer)


def _column(session: Session, seen: Preview, field: str) -> None:
    header = session.reading.options.columns.get(field) or seen.columns.get(field) or ""
    st.selectbox(
        _label(field),
        list(dict.fromkeys(("", *seen.headers, header))),
        format_func=lambda name: name or "Not used",
        **bound(session, f"column_{field}", header, partial(_use_column, session, field)),
    )


def _rows(session: Session, seen: Preview) -> None:
    options, places = session.reading.options, iter(st.columns(4))
    if len(seen.sheets) > 1:
        afresh = partial(session.update, columns={}, where=(), date=None)
        turn = bound(session, "sheet", seen.sheet, lambda name: afresh(sheet=name))
        next(places).selectbox(plain.label_of("sheet"), seen.sheets, **turn)
    if seen.airport_header:
        with next(places):
            _airport(session, seen, seen.airport_header)
    if seen.is_series:
        with next(places):
            _days_of_a_series(session)
    elif len(seen.days) > 1 or options.date:
        day = str(options.date or "")
        days = list(dict.fromkeys(("", *map(str, seen.days), day)))
        pick = bound(session, "date", day, lambda new: session.update(date=new or None))
        next(places).selectbox(
            plain.label_of("date"), days, format_func=lambda text: text or "All days", **pick
        )
    if not session.is_batch:
        name = options.timezone or ""
        zone = bound(session, "timezone", name, lambda new: session.update(timezone=new or None))
        next(places).selectbox(
            plain.label_of("timezone"),
            _zones(),
            format_func=lambda name: name or "As in the file",
            **zone,
        )


def _days_of_a_series(session: Session) -> None:
    def pick(text: str) -> None:
        session.update(date=text.strip() or None)

    st.text_input(
        plain.label_of("date"),
        placeholder="2026-03-30",
        help="One day, or the first and the last: 2026-03-30/2026-04-05",
        **bound(session, "series_date", str(session.reading.options.date or ""), pick),
    )


@cache
def _zones() -> list[str]:
    return ["", "UTC", *sorted(name for name in available_timezones() if "/" in name)]


def _airport(session: Session, seen: Preview, header: str) -> None:
    where, prefix = session.reading.options.where, f"{header}="
    chosen = next((rule.removeprefix(prefix) for rule in where if rule.startswith(prefix)), "")
    airports = list(dict.fromkeys(("", *seen.values.get(header, ()), chosen)))

    def pick(airport: str) -> None:
        others = [rule for rule in where if not rule.startswith(prefix)]
        session.update(where=(*others, *([prefix + airport] if airport else [])))

    st.selectbox(
        "Airport",
        airports,
        format_func=lambda name: name or "All airports",
        **bound(session, "airport", chosen, pick),
    )


def _filters(session: Session, seen: Preview) -> None:
    where = session.reading.options.where

    def add(header: str, sign: str, value: str) -> None:
        session.update(where=tuple(dict.fromkeys((*where, f"{header}{sign}{value}"))))

    keys = ("where_header", "where_sign", "where_value")
    with st.form("where", border=False), st.container(horizontal=True, vertical_alignment="bottom"):
        st.selectbox(plain.label_of("where"), seen.headers, key=keys[0])
        st.selectbox(
            "Test",
            ["=", "!="],
            format_func={"=": "is", "!=": "is not"}.__getitem__,
            key=keys[1],
            label_visibility="hidden",
            width=110,
        )
        st.text_input("Value", key=keys[2], label_visibility="hidden", placeholder="Value")
        st.form_submit_button("Add filter", on_click=controls.submitted(session, add, *keys))
    for place, rule in enumerate(where):
        others = tuple(other for other in where if other != rule)
        remove = action(session, partial(session.update, where=others))
        controls.entry(f"where_{place}", "filter_alt", rule, "", "Remove", remove)

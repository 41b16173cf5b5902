"""What was understood of the file, and the means to correct it."""

from collections import Counter
from collections.abc import Sequence

import pandas as pd
import streamlit as st

from runway_seq.dashboard.pages.arrivals import doubts, pickers
from runway_seq.dashboard.state.session import Session
from runway_seq.dashboard.widgets import controls, markup, remedies
from runway_seq.dashboard.widgets.controls import bound
from runway_seq.dashboard.widgets.markup import Figure
from runway_seq.domain.errors import InputError
from runway_seq.domain.inputs.arrivals import Arrivals, Batch, BatchRow, Flight, FlightList
from runway_seq.domain.messages import message_of
from runway_seq.domain.rules.classes import Wake, classify
from runway_seq.domain.settings import SETTINGS
from runway_seq.domain.wake.aircraft import types_named
from runway_seq.domain.wording import counted, listed, quoted, rows_named
from runway_seq.files.reading import ColumnNeeded
from runway_seq.files.reading.columns.values import is_category

_TEMPLATE = b"flight,type,eta\nABC101,A320,07:00\nABC202,B77W,07:01\nABC303,E190,07:01:30\n"
_ROWS_SHOWN = 1000


def show(session: Session) -> None:
    arrivals, fault = session.arrivals, session.reading.fault
    wake = None
    try:
        wake = classify(arrivals, session.scenario) if arrivals else None
    except InputError as refusal:
        fault = refusal
    with st.container(horizontal=True, vertical_alignment="center"):
        markup.title("Arrivals", session.name)
        controls.download(
            "Template",
            "arrivals-template.csv",
            lambda: _TEMPLATE,
            help="A list of flights to fill in",
        )
        arrow = {"icon": ":material/arrow_forward:", "icon_position": "right"}
        controls.go_to(
            session, "schedule", "See the schedule", type="primary", disabled=bool(fault), **arrow
        )
    with st.container():
        if isinstance(fault, ColumnNeeded):
            pickers.needed_column(session, fault)
        elif fault:
            remedies.notice(session, "bad", "This file cannot be planned yet", [message_of(fault)])
        if arrivals:
            doubts.show(session, arrivals.source.doubts)
        if arrivals and wake:
            _summary(session, arrivals, wake)
    pickers.show(session)
    if arrivals:
        _details(session, arrivals, wake)


def _summary(session: Session, arrivals: Arrivals, wake: Wake) -> None:
    source = arrivals.source
    if isinstance(arrivals, Batch):
        total = sum(row.aircraft for row in arrivals.rows)
        items = [Figure("Aircraft", f"{total:,}", f"in {counted(len(arrivals.rows), 'row')}")]
    else:
        left_out = f"{source.filtered:,} filtered out" if source.filtered else "None filtered out"
        if leaving := sum(flight.departs for flight in arrivals.flights):
            left_out = f"{leaving:,} of them departures"
        items = [Figure("Flights", f"{len(arrivals.flights):,}", left_out), _span(arrivals)]
    reasons = Counter(skipped.reason for skipped in source.skipped)
    commonest = (
        f"Most often: {reasons.most_common(1)[0][0][:40]}" if reasons else "Every row is used"
    )
    strange = unknown_types(arrivals, wake)
    unknown = listed((name[:20] or "blank" for name in strange), 3)
    items += [
        Figure("Skipped rows", f"{len(source.skipped):,}", commonest),
        Figure("Unknown types", f"{len(strange):,}", unknown or "Every type is known"),
    ]
    markup.figures(items)
    if reasons["departure"] and not session.scenario.departures:
        with st.container(horizontal=True, vertical_alignment="center"):
            turn_on = controls.action(session, lambda: session.change(departures=True))
            st.button("Plan the departures too", icon=":material/flight_takeoff:", on_click=turn_on)
            markup.line(f"Skipped so far: {counted(reasons['departure'], 'departure')}.")
    if warnings := [w for w in source.warnings + wake.warnings if w not in source.doubts]:
        remedies.notice(session, "warn", "", warnings)


def unknown_types(arrivals: Arrivals, wake: Wake) -> list[str]:
    """Also those that a category beside them stands in for."""
    rows = arrivals.rows if isinstance(arrivals, Batch) else arrivals.flights
    written = dict.fromkeys(row.type for row in rows if row.type) if wake.scheme else {}
    codes = [text for text in written if not types_named(text) and not is_category(text)]
    return list(dict.fromkeys([*wake.unknown_types, *codes]))


def _span(arrivals: FlightList) -> Figure:
    clock, etas_s = arrivals.clock, [flight.eta_s for flight in arrivals.flights]
    if clock.kind == "seconds":
        return Figure("ETAs", f"{min(etas_s):,} to {max(etas_s):,} s", "No clock times")
    first, last = clock.local(min(etas_s)), clock.local(max(etas_s))
    if clock.kind == "dated" and first.date() != last.date():
        days = counted((last.date() - first.date()).days + 1, "day")
        return Figure("ETAs", days, f"{first:%d %b %H:%M} to {last:%d %b %Y %H:%M}")
    day = f"{first.day} {first:%b %Y}" if clock.kind == "dated" else "No dates"
    return Figure("ETAs", f"{first:%H:%M} to {last:%H:%M}", day)


def _details(session: Session, arrivals: Arrivals, wake: Wake | None) -> None:
    skipped = arrivals.source.skipped
    left, right = st.columns([2, 3], gap="medium")
    with left:
        _types(session, arrivals, wake)
    with right:
        if skipped:
            markup.section("Skipped rows", "Numbered as in a spreadsheet")
            rows = [(_line(row), reason) for row, reason in skipped]
            table = pd.DataFrame(rows, columns=["Row", "Reason"])
            st.dataframe(table, hide_index=True, column_config={"Reason": {"width": "large"}})
    if isinstance(arrivals, FlightList):
        with st.container() if skipped else right:
            _flights(arrivals)


def _line(row: int) -> str:
    return rows_named([row]).removeprefix("row ")


def _flights(arrivals: FlightList) -> None:
    is_mixed = any(flight.departs for flight in arrivals.flights)
    cut = len(arrivals.flights) > _ROWS_SHOWN
    markup.section("Flights as read", f"The first {_ROWS_SHOWN:,}" if cut else "")
    table = pd.DataFrame(
        {
            "Row": _line(flight.row),
            "Flight": flight.name,
            "Operation": flight.operation if is_mixed else "",
            "Type": flight.type,
            "Category": flight.category,
            "ETA": arrivals.clock.text(flight.eta_s).replace("T", " ")
            + " off block" * flight.is_off_block,
            "Route": flight.route,
        }
        for flight in arrivals.flights[:_ROWS_SHOWN]
    )
    st.dataframe(table.loc[:, (table != "").any()], hide_index=True)


def _types(session: Session, arrivals: Arrivals, wake: Wake | None) -> None:
    markup.section("Aircraft types")
    chosen = session.scenario.unknown_type
    if wake is None or wake.unknown_types or chosen:
        st.selectbox(
            SETTINGS["unknown_type"].label,
            list(dict.fromkeys(("", *session.categories, chosen or ""))),
            format_func=lambda name: f"Category {name}" if name else "The worst case (safest)",
            **bound(
                session,
                "unknown_type",
                chosen or "",
                lambda name: session.change(unknown_type=name or None),
            ),
        )
    if wake is None:
        return
    tally: Counter[tuple[str, str]] = Counter()
    rows: Sequence[Flight | BatchRow] = (
        arrivals.rows if isinstance(arrivals, Batch) else arrivals.flights
    )
    for row, wake_class in zip(rows, wake.classes, strict=True):
        tally[row.type, wake_class] += getattr(row, "aircraft", 1)
    unknown = set(unknown_types(arrivals, wake))
    _class_a_code(session, sorted(unknown - {""}))
    table = pd.DataFrame(
        {
            "Type": (name or "blank") + " (unknown)" * (name in unknown),
            "Spaced as": wake_class,
            "Aircraft": f"{count:,}",
        }
        for (name, wake_class), count in sorted(
            tally.most_common(), key=lambda entry: entry[0][0] not in unknown
        )
    )
    st.dataframe(table, hide_index=True)


def _class_a_code(session: Session, codes: list[str]) -> None:
    def teach(code: str, meant: str) -> None:
        if not (types_named(meant) or is_category(meant) or meant in session.categories):
            raise InputError(f"{quoted(meant)} is no aircraft type or category; try A320 or M")
        session.update(types={**session.reading.options.types, code: meant})

    keys = ("type_code", "type_meant")
    if codes:
        with (
            st.form("type", border=False),
            st.container(horizontal=True, vertical_alignment="bottom"),
        ):
            st.selectbox("The code", codes, key=keys[0], width=130)
            st.text_input(
                "Is the type or category", key=keys[1], placeholder="A320 or M", width=170
            )
            st.form_submit_button("Use", on_click=controls.submitted(session, teach, *keys))

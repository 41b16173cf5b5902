"""The airport's runways, closures, dependencies and periods, with the plan that they give."""

from datetime import time
from functools import partial
from itertools import combinations, permutations
from typing import Any

import streamlit as st

from runway_seq.charts.gantt import gantt
from runway_seq.charts.timeline import busiest
from runway_seq.dashboard.pages.runways import periods
from runway_seq.dashboard.state import shelf
from runway_seq.dashboard.state.parts import edits
from runway_seq.dashboard.state.session import Session
from runway_seq.dashboard.widgets import controls, headline, markup, navigator, plain
from runway_seq.dashboard.widgets import outcome as outcomes
from runway_seq.dashboard.widgets.controls import action, bound, submitted
from runway_seq.domain.errors import InputError
from runway_seq.domain.inputs.scenario import Runway
from runway_seq.domain.limits import MAX_RUNWAYS, MAX_SEPARATION_S
from runway_seq.domain.results.figures import HOUR_S
from runway_seq.domain.results.in_words import dependency_text
from runway_seq.domain.settings import SETTINGS, Group

_COLUMNS = (1.1, 2.2, 2.1, 1.6, 1.6, 0.9)
_MODE = SETTINGS["runway.mode"]
_WITH_TAKE_OFFS = ("departure_stagger_s", "arrival_departure_s", "departure_arrival_s")


def show(session: Session) -> None:
    top = st.container()
    _runways(session)
    left, right = st.columns(2, border=True)
    with left:
        _closures(session)
    with right:
        _dependencies(session)
    periods.show(session, partial(_example, session))
    _more(session)
    result = st.container()
    # The controls come first, so that they answer while a long search runs.
    with top:
        request = session.request()
        outcome = outcomes.settle(session, request) if request else outcomes.ShownPlan(None)
        markup.title("Runways", "Every change is planned at once", headline.badge(outcome))
        if request:
            outcomes.report_trouble(session, request, outcome)
        if outcome.plan:
            headline.show(outcome.plan, faded=outcome.stale)
    if outcome.plan:
        with result, st.container(key="out_of_date" if outcome.stale else "up_to_date"):
            window = navigator.row(session, outcome.plan)
            controls.chart(gantt(outcome.plan, window), "runways_gantt")


def _runways(session: Session) -> None:
    runways = session.scenario.runway
    with st.container(border=True):
        for place, runway in enumerate(runways):
            _runway(session, place, runway)
        st.button(
            "Add a runway",
            icon=":material/add:",
            type="tertiary",
            disabled=len(runways) >= MAX_RUNWAYS,
            on_click=action(session, shelf.set_runways, session, len(runways) + 1),
        )


def _more(session: Session) -> None:
    scenario = session.scenario
    names = {
        "runway": [f"Runway {name}" for name in scenario.runway_names],
        "dependency": [" and ".join(link.runways) for link in scenario.dependency],
    }
    for table, titles in names.items():
        settings = [s for s in plain.settings_in(session, Group.RUNWAYS, table=table) if s != _MODE]
        if titles and settings:
            with st.expander(f"More {table} settings"):
                for place, title in enumerate(titles):
                    markup.line("", title)
                    with st.container(horizontal=True, vertical_alignment="bottom"):
                        for setting in settings:
                            plain.entry_control(session, setting, place)


def _runway(session: Session, place: int, runway: Runway) -> None:
    def change(**changes: Any) -> None:
        session.adopt(edits.with_runway(session.settings, place, **changes))

    def field(name: str, value: Any, convert: Any = lambda new: new) -> dict[str, Any]:
        tie = bound(
            session, f"runway_{place}_{name}", value, lambda new: change(**{name: convert(new)})
        )
        return tie | {"label_visibility": "collapsed" if place else "visible"}

    name, mode, takes, spacing, last, remove = st.columns(_COLUMNS, vertical_alignment="bottom")
    name.text_input("Name", **field("name", runway.name, str.strip))
    modes = _MODE.labels()
    mode.selectbox(
        _MODE.label, list(modes), format_func=modes.__getitem__, **field("mode", runway.mode)
    )
    chosen = list(runway.categories or ())
    takes.multiselect(
        plain.label_of("runway.categories"),
        list(dict.fromkeys((*session.categories, *chosen))),
        placeholder="All" if runway.categories is None else "None",
        **field("categories", chosen, lambda new: new or None),
    )
    spacing.number_input(
        plain.label_of("runway.min_spacing_s"),
        0,
        MAX_SEPARATION_S,
        step=10,
        help="An acceptance rate: 90 s is 40 landings an hour. Wake separation still applies.",
        **field("min_spacing_s", runway.min_spacing_s),
    )
    with last:
        _last_landed(session, place, runway)
    others = [other for other in session.scenario.runway_names if other != runway.name]
    remove.button(
        "Remove",
        key=f"remove_runway_{place}",
        type="tertiary",
        disabled=not others,
        on_click=action(session, shelf.set_runways, session, others),
    )


def _last_landed(session: Session, place: int, runway: Runway) -> None:
    last = runway.last_landed

    def set_last(category: str | None, text: str) -> None:
        landed = None
        if category:
            landed = {"category": category, "time": edits.read_moment(text, session.clock)}
        session.adopt(edits.with_runway(session.settings, place, last_landed=landed))

    keys = [f"last_{part}_{place}_{last}" for part in ("category", "time")]
    categories = list(dict.fromkeys((*session.categories, *([last.category] if last else []))))
    with (
        st.popover(
            plain.label_of("runway.last_landed"),
            icon=":material/check:" if last else None,
            width="stretch",
        ),
        st.form(f"last_landed_{place}", border=False),
    ):
        markup.line("The aircraft that the first planned flight must follow.", quiet=True)
        index = categories.index(last.category) if last else None
        st.selectbox("Wake category", categories, index, placeholder="None", key=keys[0])
        st.text_input(
            "Landed at",
            edits.moment_text(last.time) if last else "",
            key=keys[1],
            placeholder=_example(session, 0),
        )
        with st.container(horizontal=True):
            st.form_submit_button("Apply", on_click=submitted(session, set_last, *keys))
            st.form_submit_button(
                "Clear", disabled=not last, on_click=action(session, set_last, None, "")
            )


def _example(session: Session, after_s: int) -> str:
    """A time within the traffic, to show how one is written."""
    if session.clock.kind == "seconds":
        return f"e.g. {600 + after_s}"
    start_s = busiest(session.last_good[1]).start_s + 900 if session.last_good else 7 * HOUR_S
    return f"e.g. {session.clock.short(start_s + after_s)[:5]}"


def _closures(session: Session) -> None:
    markup.section(plain.label_of("runway.closed"), "No movement from the start until the end")
    scenario = session.scenario

    def close(name: str, start: str, end: str) -> None:
        if not start.strip() or not end.strip():
            raise InputError("give the closure a start and an end")
        period = [edits.read_moment(text, session.clock) for text in (start, end)]
        navigator.lead_up_to(session, period[0])
        session.adopt(edits.with_closure(session.settings, name, *period))

    def reopen(place: int, period: object) -> None:
        closed = [other for other in scenario.runway[place].closed if other != period]
        session.adopt(edits.with_runway(session.settings, place, closed=closed))

    keys = ("closed_runway", "closed_from", "closed_until")
    with (
        st.form("closure", border=False),
        st.container(horizontal=True, vertical_alignment="bottom", wrap=False),
    ):
        st.selectbox("Runway", scenario.runway_names, key=keys[0])
        st.text_input("From", key=keys[1], placeholder=_example(session, 0))
        st.text_input("Until", key=keys[2], placeholder=_example(session, 900))
        st.form_submit_button("Close runway", on_click=submitted(session, close, *keys))
    if session.clock.kind == "dated":
        markup.line("A time alone recurs daily. Put a date before it to close once.", quiet=True)
    for place, runway in enumerate(scenario.runway):
        for number, period in enumerate(runway.closed):
            text = " to ".join(map(edits.moment_text, period))
            text += ", every day" * isinstance(period[0], time)
            controls.entry(
                f"closure_{place}_{number}",
                "block",
                f"Runway {runway.name}",
                text,
                "Reopen",
                action(session, reopen, place, period),
            )


def _dependencies(session: Session) -> None:
    markup.section("Dependent runways", "Spacing across a pair")
    scenario, names = session.scenario, session.scenario.runway_names
    if len(names) < 2:
        markup.line(
            "Add a second runway to set a stagger or wake separation between the two.", quiet=True
        )
        return

    rules = ["stagger_s", "wake", *[*_WITH_TAKE_OFFS, "one_way"] * scenario.departures]

    def link(pair: tuple[str, str], *values: int) -> None:
        given = dict(zip(rules, values, strict=True))
        session.adopt(edits.with_dependency(session.settings, pair, **given))

    # One way has a direction, so each pair is then offered in both orders.
    pairs = list((permutations if scenario.departures else combinations)(names, 2))
    with (
        st.form("dependency", border=False),
        st.container(horizontal=True, vertical_alignment="bottom", wrap=scenario.departures),
    ):
        st.selectbox("Pair", pairs, format_func=" and ".join, key="linked_pair")
        for setting in (SETTINGS[f"dependency.{rule}"] for rule in rules):
            label, key = plain.label_of(setting.key), f"linked_{setting.name}"
            if setting.kind == "switch":
                st.checkbox(label, key=key, help=setting.help)
            else:
                first_s, width = (40, 85) if setting.name == "stagger_s" else (0, 195)
                st.number_input(label, 0, MAX_SEPARATION_S, first_s, 5, key=key, width=width)
        keys = ["linked_pair", *(f"linked_{rule}" for rule in rules)]
        st.form_submit_button("Link", on_click=submitted(session, link, *keys))
    for number, dependency in enumerate(scenario.dependency):
        others = [other for other in scenario.dependency if other is not dependency]
        unlink = action(session, lambda kept: session.change(dependency=kept), others)
        controls.entry(
            f"dependency_{number}",
            "link",
            "\N{NO-BREAK SPACE}and\N{NO-BREAK SPACE}".join(dependency.runways),
            dependency_text(dependency),
            "Unlink",
            unlink,
        )

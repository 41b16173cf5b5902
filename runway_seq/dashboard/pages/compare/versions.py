"""Named versions side by side. Each has its own traffic, edits, rules and freeze."""

from collections import Counter
from collections.abc import Iterator, Mapping
from typing import NamedTuple

import pandas as pd
import streamlit as st

from runway_seq import studies
from runway_seq.charts import studies as charts
from runway_seq.dashboard.state import keeping
from runway_seq.dashboard.state.parts.jobs import Report
from runway_seq.dashboard.state.parts.reading import Reading
from runway_seq.dashboard.state.parts.request import Request, planned
from runway_seq.dashboard.state.parts.wording import rules_in_words
from runway_seq.dashboard.state.parts.work import Work
from runway_seq.dashboard.state.remedies import Target, loaded, offered
from runway_seq.dashboard.state.saving import plans
from runway_seq.dashboard.state.session import Session
from runway_seq.dashboard.widgets import controls, export, markup, outcome, remedies, study
from runway_seq.domain.errors import InputError
from runway_seq.domain.inputs.arrivals import FlightList
from runway_seq.domain.messages import Remedy, message_of
from runway_seq.domain.results.figures import duration, figures, saving_percent, verdict
from runway_seq.domain.results.plan import Landing, Plan
from runway_seq.domain.wording import counted


class _Side(NamedTuple):
    plan: Plan | None
    why: str = ""  # there is none


def show(session: Session, request: Request) -> None:
    if not session.versions:
        told = "Save a version on the Workspace page, change something, and compare the two here"
        markup.notice("note", "There is no version yet", [told])
        controls.go_to(session, "workspace", "Save a version", type="primary")
        return
    outcome.settle(session, request)
    everything = {**session.versions, keeping.PRESENT: keeping.with_plan(session)}
    left_out = session.asked.get("versions_left_out", [])

    def choose(names: list[str]) -> None:
        session.asked["versions_left_out"] = [name for name in everything if name not in names]

    works = {name: work for name, work in everything.items() if name not in left_out}
    st.multiselect(
        "Versions", list(everything), **controls.bound(session, "versions", list(works), choose)
    )
    if not works:
        return
    reading = session.reading
    sides = study.run(
        session, request, list(works.items()), lambda report: _sides(works, reading, report), 0
    )
    if sides:
        _result(works, sides)
        for name, side in sides.items():
            if side.why:
                _remedies(session, name, works[name], side.why)


def _remedies(session: Session, name: str, work: Work, why: str) -> None:
    """A version stays as it was saved, so its remedy acts on the work restored from it."""
    target, told = loaded(session), "has no plan."
    if name != keeping.PRESENT:

        def take(remedy: Remedy) -> None:
            keeping.restore_version(session, name)
            loaded(session).take(remedy)

        target = Target(loaded(Session.on(work, session.reading)).would_change, take)
        told += " Restore it and:"
    if offered(target, [why]):
        with st.container(horizontal=True, vertical_alignment="center"):
            markup.line(told, name)
            remedies.buttons(session, [why], "version", target)


def _sides(works: Mapping[str, Work], reading: Reading, report: Report) -> dict[str, _Side]:
    sides: dict[str, _Side] = {}
    for name, work in works.items():
        if report(len(sides), len(works)):
            break
        try:
            version = Session.on(work, reading)
            if (request := version.request()) is None:
                raise version.reading.fault or InputError("its traffic cannot be read")
            known = plans.known(work.plan, work)
            plan = planned(request, lambda _: report(len(sides), len(works)), known)
            has_plan = plan.value is not None
            sides[name] = _Side(plan) if has_plan else _Side(None, plan.reason or verdict(plan))
        except InputError as fault:
            sides[name] = _Side(None, message_of(fault))
    return sides


def _result(works: Mapping[str, Work], sides: Mapping[str, _Side]) -> None:
    rules = {name: rules_in_words(works[name]) for name in sides}
    columns = {name: dict(_figures(side)) for name, side in sides.items()}
    for label in dict.fromkeys(label for each in rules.values() for label in each):
        if len({each.get(label) for each in rules.values()}) > 1:
            for name in sides:
                columns[name][label] = rules[name].get(label, "None")
    labels = list(dict.fromkeys(label for column in columns.values() for label in column))
    table = pd.DataFrame(
        {" ": labels}
        | {name: [c.get(label, "") for label in labels] for name, c in columns.items()}
    )
    with st.container(horizontal=True, vertical_alignment="center"):
        markup.section("Side by side", "The figures, then what differs")
        export.table_buttons(table, "versions")
    st.dataframe(table, hide_index=True, height="content")
    made = {name: side.plan for name, side in sides.items() if side.plan}
    if len({plan.objective for plan in made.values()}) == 1:
        cases = tuple(map(_case, made.values()))
        controls.chart(charts.comparison(studies.Comparison(cases), list(made)), "versions_chart")
    _flights({name: plan for name, plan in made.items() if _has_flights(plan)})


def _case(plan: Plan) -> studies.CaseResult:
    saving = saving_percent(plan)
    return studies.CaseResult(
        {}, plan.status, value=plan.value, baseline=plan.baseline, saving_percent=saving
    )


def _has_flights(plan: Plan) -> bool:
    return isinstance(plan.arrivals, FlightList)


def _figures(side: _Side) -> Iterator[tuple[str, str]]:
    if (plan := side.plan) is None:
        yield "Result", markup.sentence(side.why)
        return
    yield "Result", verdict(plan).capitalize()
    if _has_flights(plan):
        ours = figures(plan.landings)
        yield "Flights", f"{len(plan.landings):,}"
        yield "Total delay", duration(ours.total_delay_s)
        yield "Worst delay", duration(ours.worst_delay_s)
    else:
        yield "Planned", duration(plan.value or 0)
    saving = saving_percent(plan)
    yield "Saving on first come", "" if saving is None else f"{saving:.1f} %"


def _flights(made: Mapping[str, Plan]) -> None:
    """The flights whose runway or time is not the same in all."""
    if len(made) < 2:
        return
    slots = {name: dict(_slots(plan)) for name, plan in made.items()}
    flights = dict.fromkeys(flight for each in slots.values() for flight in each)
    moved = [one for one in flights if len({each.get(one) for each in slots.values()}) > 1]
    markup.section("Flights that differ", f"{len(moved):,} of {counted(len(flights), 'flight')}")
    if moved:
        cells = {name: [each.get(one, "") for one in moved] for name, each in slots.items()}
        labels = {" ": [label for label, *_ in moved]}
        st.dataframe(pd.DataFrame(labels | cells), hide_index=True)


def _slots(plan: Plan) -> Iterator[tuple[tuple[str, str, int], str]]:
    """Namesakes are told apart by their rows."""
    names = Counter((each.flight.label, each.flight.operation) for each in plan.landings)

    def who(landing: Landing) -> tuple[str, str, int]:
        flight = landing.flight
        return (
            flight.label,
            flight.operation,
            flight.row * (names[flight.label, flight.operation] > 1),
        )

    for each in plan.landings:
        yield who(each), f"{plan.clock.short(each.time_s)} on {each.runway}"

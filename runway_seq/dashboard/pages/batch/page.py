"""Counts with no times: the optimum, the paper's algorithm and first come, side by side."""

from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

import pandas as pd
import streamlit as st

from runway_seq import planning
from runway_seq.charts.batches import MOST_CLASSES, on_one_axis, tours_drawing
from runway_seq.charts.patterns import pattern_text
from runway_seq.dashboard.pages.batch import entries
from runway_seq.dashboard.state import batch
from runway_seq.dashboard.state.command import SCENARIO_FILE
from runway_seq.dashboard.state.parts.jobs import Report
from runway_seq.dashboard.state.parts.request import Request
from runway_seq.dashboard.state.remedies import Target, loaded
from runway_seq.dashboard.state.session import Session
from runway_seq.dashboard.widgets import controls, headline, markup, outcome, remedies
from runway_seq.dashboard.widgets.markup import Figure
from runway_seq.domain.errors import InputError
from runway_seq.domain.formats import EXPORT_FORMATS
from runway_seq.domain.messages import Remedy, message_of
from runway_seq.domain.results.figures import duration
from runway_seq.domain.results.plan import Plan
from runway_seq.files.export import render
from runway_seq.files.scenario import scenario_text
from runway_seq.planning.batches.by_class import ClassTours, class_tours
from runway_seq.planning.batches.tours import papers_algorithm

_FIRST_COME = "First come, first served"
_PAPER = (
    "K. Bérczi, M. Mnich and R. Vincze, “Efficient Approximations for Many-Visits Multiple "
    "Traveling Salesman Problems”"
)


class _Plans(NamedTuple):
    """A method that gave no plan has its reason instead."""

    best: Plan
    papers: Plan | str
    first_come: Plan | str


def show(session: Session) -> None:
    top = st.container(horizontal=True, vertical_alignment="center")
    left, right = st.columns([6, 5], gap="medium")
    with left:
        entries.counts(session)
    with right:
        entries.matrix(session)
    entries.rules(session)
    with st.container():
        if notes := session.kept(batch.NOTES, list[str]()):
            markup.notice("warn", "About the counts that were read", map(str, notes))
        plans = _planned(session)
    with top:
        badge = headline.badge(outcome.ShownPlan(plans and plans.best))
        markup.title("Batch", "How soon can so many aircraft of each kind be through?", badge)
        _export(plans)
    if plans:
        with st.container(key="batch_results"):
            _results(session, plans)


def _planned(session: Session) -> _Plans | None:
    try:
        if (request := batch.request(session)) is None:
            markup.notice("note", "", ["Type a kind of aircraft, and how many there are"])
            return None
        session.studies.abandon_running(but=request)
        job = session.studies.get(request, partial(_by_each_method, request))
        outcome.watch(job, outcome.describe)
        plans = job.result()
    except InputError as fault:
        _notice(session, "bad", "This batch cannot be planned yet", [message_of(fault)])
        return None
    if job.stopped and plans.best.status != "optimal":
        st.button("Search again", on_click=session.studies.forget, args=(job,))
    if plans.best.value is None:
        _notice(session, "bad", "There is no plan", [plans.best.reason or ""])
        return None
    return plans


def _notice(session: Session, tone: markup.Tone, heading: str, messages: Sequence[str]) -> None:
    remedies.notice(session, tone, heading, messages, _target(session))


def _target(session: Session) -> Target:
    """The page has its own aim and counts, and shows every method as it is."""
    airport = loaded(session)

    def would_change(remedy: Remedy) -> bool:
        if remedy.key == "objective":
            return remedy.value != batch.aim(session)
        if remedy.key in ("use_all_runways", "segregate"):
            return bool(remedy.value != getattr(session.settings, remedy.key))
        return remedy.key == "scheme" and airport.would_change(remedy)

    def take(remedy: Remedy) -> None:
        if remedy.key == "objective":
            batch.set_aim(session, str(remedy.value))
        else:
            airport.take(remedy)

    return Target(would_change, take, "batches")


def _by_each_method(request: Request, report: Report) -> _Plans:
    def by(method: str) -> Plan:
        scenario = request.scenario.replace(method=method)
        return planning.plan(request.arrivals, scenario, on_progress=report)

    def if_it_can(method: str) -> Plan | str:
        try:
            plan = by(method)
        except InputError as fault:
            return message_of(fault)
        return plan if plan.value is not None else plan.reason or ""

    first_come, papers = if_it_can("fcfs"), if_it_can("approx")
    return _Plans(by("optimal"), papers, first_come)


def _export(plans: _Plans | None) -> None:
    with st.popover("Export", icon=":material/download:", type="primary", disabled=not plans):
        if plans is None:
            return
        plan = plans.best
        markup.line("", "The best plan")
        with st.container(horizontal=True):
            for suffix, export in EXPORT_FORMATS.items():
                controls.download(export.label, f"batch{suffix}", partial(render, plan, suffix))
        markup.line("With its settings, the command line plans an export again.", quiet=True)
        controls.download("Scenario", SCENARIO_FILE, lambda: scenario_text(plan.scenario).encode())


def _results(session: Session, plans: _Plans) -> None:
    best, algorithm = plans.best, papers_algorithm(plans.best.scenario)
    named = {
        "Optimum" if best.status == "optimal" else "Best plan found": best,
        f"The paper's Algorithm {algorithm.number}": plans.papers,
        _FIRST_COME: plans.first_come,
    }
    found = {name: plan for name, plan in named.items() if isinstance(plan, Plan)}
    markup.figures([_figure(name, plan, best) for name, plan in named.items()])
    for (name, plan), chart in zip(found.items(), on_one_axis(list(found.values())), strict=True):
        markup.line(_length(plan), f"{name}:")
        controls.chart(chart, f"batch_{plan.scenario.method}")
    for name, why in named.items():
        if isinstance(why, str):
            markup.line(markup.sentence(why), f"{name} has no plan:", quiet=True)
            remedies.buttons(session, [why], "method", _target(session))
    markup.line(_about_the_paper(plans), quiet=True)
    if best.warnings:
        _notice(session, "warn", "", best.warnings)
    tours = class_tours(best)
    markup.section("The best plan as tours", "Each arc says how often one class follows another")
    if len(tours.classes) <= MOST_CLASSES:
        controls.chart(tours_drawing(best, tours), "batch_tours")
    else:
        markup.line(f"Tours are drawn for up to {MOST_CLASSES} classes.", quiet=True)
    _patterns(best, tours)


def _figure(name: str, plan: Plan | str, best: Plan) -> Figure:
    if isinstance(plan, str):
        return Figure(name, "No plan", "The reason is below the charts")
    value = plan.value or 0
    if plan is not best:
        return Figure(
            name, duration(value), f"{value:,} s", *headline.change(value, best.value or 0)
        )
    bound = "" if plan.status == "optimal" else f"; no plan can beat {plan.bound:,} s"
    return Figure(name, duration(value), f"{value:,} s{bound}")


def _length(plan: Plan) -> str:
    """How the chart's lanes make up the figure."""
    whole = duration(plan.value or 0)
    if plan.objective == "makespan":
        return f"the last aircraft is through after {whole}."
    if plan.objective == "cycle":
        verb, parts_s = "repeat", class_tours(plan).periods_s
    else:
        verb, parts_s = "end", [load.last_movement_s or 0 for load in plan.runways]
    if len(parts := [duration(part_s) for part_s in parts_s if part_s]) < 2:
        return f"the runway's pattern {verb}s after {whole}."
    return f"the runways' patterns {verb} after {' + '.join(parts)}, which is {whole} in all."


def _about_the_paper(plans: _Plans) -> str:
    number, variant, factor = papers_algorithm(plans.best.scenario)
    told = (
        f"Algorithm {number}, for variant {variant}, is from {_PAPER}. Its closed tours are "
        f"within a factor of {factor} of the optimum if gaps are symmetric and keep the triangle "
        "inequality."
    )
    if isinstance(plans.papers, Plan) and plans.papers.guarantee:
        rounded_up = -(-plans.papers.guarantee * 1000 // 1) / 1000
        told += f" For this batch, timed over all pairs, it proves a factor of {rounded_up:g}."
    return told


def _patterns(plan: Plan, tours: ClassTours) -> None:
    table = pd.DataFrame(
        {
            "Runway": load.name,
            "Aircraft": f"{load.landings + load.takeoffs:,}",
            "The last at": "" if load.last_movement_s is None else duration(load.last_movement_s),
            **({"Repeats after": duration(tours.periods_s[place])} if tours.periods_s else {}),
            "Pattern": pattern_text(load.pattern or ()),
        }
        for place, load in enumerate(plan.runways)
    )
    st.dataframe(table, hide_index=True, column_config={"Pattern": {"width": "large"}})

"""The same traffic under other settings."""

from collections.abc import Callable, Mapping
from typing import Any

import pandas as pd
import streamlit as st

from runway_seq import studies
from runway_seq.charts import studies as charts
from runway_seq.dashboard.pages.compare import versions
from runway_seq.dashboard.state.parts.edits import moment_text, without_foreign_settings
from runway_seq.dashboard.state.parts.request import Request
from runway_seq.dashboard.state.session import Session
from runway_seq.dashboard.widgets import controls, export, markup, outcome, remedies, study
from runway_seq.dashboard.widgets.sidebar import uploaded_scenario
from runway_seq.domain.limits import MAX_RUNWAYS
from runway_seq.domain.results.figures import duration
from runway_seq.domain.settings import SETTINGS
from runway_seq.domain.wording import counted
from runway_seq.files.reading import Upload

_VIEWS = {
    "gains": "A runway or a scheme",
    "fairness": "The price of fairness",
    "vary": "Vary settings",
    "saved": "Scenario files",
    "versions": "Versions",
}
_NO_LIMIT = -1
_COMPARED = "compare/"  # leads the keys of the scenario files that the workspace keeps
_SPELLINGS: dict[str, Callable[[Any], str]] = {
    "runways": lambda number: counted(number, "runway"),
    "scheme": lambda name: SETTINGS["scheme"].labels().get(name, name),
    "max_shift": lambda limit: (
        "No shift limit" if limit in (None, _NO_LIMIT) else f"Shift limit {limit}"
    ),
    "headwind_kt": lambda knots: f"Wind {knots:g} kt",
    "growth_percent": lambda percent: f"Traffic {percent:+g} %",
    "scenario": str,
}
_VARIED: dict[str, tuple[str, list[Any], list[Any]]] = {
    "runways": (SETTINGS["runways"].label, list(range(1, MAX_RUNWAYS + 1)), [1, 2]),
    "scheme": (SETTINGS["scheme"].label, list(SETTINGS["scheme"].labels()), []),
    "max_shift": (SETTINGS["max_shift"].label, [*range(21), 25, 30, 40, 50, _NO_LIMIT], []),
    "headwind_kt": (SETTINGS["headwind_kt"].label, list(range(-10, 45, 5)), []),
    "growth_percent": ("Traffic growth", [-20, -10, 0, 5, 10, 15, 20, 30, 50, 100], []),
}
_MEASURES = {
    "delay": "Total delay",
    "max-delay": "Worst delay",
    "makespan": "Time to the last landing",
    "total": "Runway time in all",
    "cycle": "Length of the repeating pattern",
}
_STATUSES = {
    "optimal": "Proved optimal",
    "feasible": "Best found",
    "infeasible": "No plan exists",
    "unknown": "None found in time",
}


def show(session: Session) -> None:
    markup.title(
        "Compare",
        "The same traffic under other settings, each against its own first come, first served",
    )
    request = outcome.need_arrivals(session)
    if request is None:
        return
    views = [view for view in _VIEWS if view != "fairness" or not session.is_batch]
    if session.asked.get("question", "gains") not in views:
        del session.asked["question"]
    view = st.segmented_control(
        "Question",
        views,
        format_func=_VIEWS.__getitem__,
        required=True,
        label_visibility="collapsed",
        **study.asked(session, "question", "gains"),
    )
    if view == "versions":
        versions.show(session, request)
        return
    with st.container():
        request = _with_freeze(session, request)
        cases = _cases(session, request, view or "gains")
    result = study.run(
        session,
        request,
        cases,
        lambda report: studies.compare(request.arrivals, cases, on_progress=report),
        len(cases),
    )
    if result:
        _result(session, result, view or "gains")


def _with_freeze(session: Session, request: Request) -> Request:
    """What has been frozen stays so in every case, as it does on the Schedule page."""
    if request.replan is None:
        return request
    until = moment_text(request.replan.freeze_until)
    with st.container(horizontal=True, vertical_alignment="center"):
        if st.toggle("Keep the freeze", **study.asked(session, "keep_freeze", True)):
            shown = outcome.settle(session, request)
            if shown.plan and not shown.stale:
                told = f"Flights before {until} keep their runway and time in every case."
                told += " The rest may change their order." * request.replan.keep_order
                markup.line(told, quiet=True)
                return request._replace(arrivals=shown.plan.arrivals)
        told = "The whole day is planned afresh, so the figures differ from the Schedule page's."
        markup.line(told, quiet=True)
    return request


def _cases(session: Session, request: Request, view: str) -> list[studies.Case]:
    if view == "gains":
        return studies.gains(request.scenario)
    if view == "fairness":
        return studies.fairness(request.scenario)
    if view == "saved":
        return _saved(session, request)
    values = {}
    with st.container(border=True, horizontal=True):
        for key, (label, options, default) in _VARIED.items():
            if key == "max_shift" and session.is_batch:
                continue
            chosen = st.multiselect(
                label,
                options,
                format_func=_SPELLINGS[key],
                placeholder="As it is",
                wrap=True,
                **study.asked(session, key, default),
            )
            if chosen:
                values[key] = [None if value == _NO_LIMIT else value for value in chosen]
    return studies.vary(request.scenario, values)


def _saved(session: Session, request: Request) -> list[studies.Case]:
    files = {key: file for key, file in session.files.items() if key.startswith(_COMPARED)}
    saved = {file.name: uploaded_scenario(file) for file in files.values()}

    def add(file: Upload) -> None:
        uploaded_scenario(file)
        session.files[_COMPARED + file.name] = file

    controls.uploader(
        session, "Add a scenario file to compare with", "compared_file", add, type="toml"
    )
    with st.container(horizontal=True):
        for place, name in enumerate(saved):
            remove = controls.action(session, lambda key: session.files.pop(key), _COMPARED + name)
            controls.entry(f"scenario_{place}", "description", name, "", "Remove", remove)
    scenarios = {"As it is": request.scenario} | saved
    return [
        studies.Case({"scenario": name}, without_foreign_settings(scenario, request.arrivals))
        for name, scenario in scenarios.items()
    ]


def _title(settings: Mapping[str, Any]) -> str:
    return " · ".join(_SPELLINGS[key](value) for key, value in settings.items()) or "As it is"


def _result(session: Session, result: studies.Comparison, view: str) -> None:
    titles = [_title(case.settings) for case in result.cases]
    if view == "gains":
        titles[0] += " (as it is)"
    if view == "fairness":
        panels = {"total_delay_s": "Total delay", "worst_delay_s": "Worst delay"}
        for column, (figure, heading) in zip(
            st.columns(2, gap="large"), panels.items(), strict=True
        ):
            with column:
                markup.section(heading)
                controls.chart(charts.fairness(result, figure), figure)
    else:
        aims = dict.fromkeys(_MEASURES[case.objective] for case in result.cases if case.objective)
        markup.section(" or ".join(aims) or "No case has a plan", "Less is better")
        controls.chart(charts.comparison(result, titles), "comparison")
    with st.container(horizontal=True, vertical_alignment="center"):
        markup.section("Cases")
        export.table_buttons(result.table(), "comparison")
    table = pd.DataFrame(
        _row(title, case) for title, case in zip(titles, result.cases, strict=True)
    )
    st.dataframe(table.dropna(axis="columns", how="all"), hide_index=True, placeholder="")
    with st.container(horizontal=True, vertical_alignment="center"):
        remedies.buttons(session, [case.reason for case in result.cases if case.reason], "cases")
    study.warnings(session, result.warnings)


def _row(title: str, case: studies.CaseResult) -> dict[str, object]:
    def spelt(seconds: float | None) -> str | None:
        return None if seconds is None else duration(seconds)

    return {
        "Case": title,
        "Flights": None if case.flights is None else f"{case.flights:,}",
        "Planned": spelt(case.value),
        "First come": spelt(case.baseline),
        "Saving": None if case.saving_percent is None else f"{case.saving_percent:.1f} %",
        "Worst delay": spelt(case.figures.worst_delay_s if case.figures else None),
        **{f"Delay of {name}": spelt(own.total_delay_s) for name, own in case.queues.items()},
        "Result": _STATUSES.get(case.status, case.status.title()),
        "No plan can beat": spelt(case.bound) if case.status == "feasible" else None,
        "Why": markup.sentence(case.reason) if case.reason else None,
    }

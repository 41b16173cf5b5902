"""What becomes of the plan when ETAs are off."""

import streamlit as st

from runway_seq import studies
from runway_seq.charts import studies as charts
from runway_seq.dashboard import controls, export, markup, outcome, study
from runway_seq.dashboard.markup import Figure
from runway_seq.dashboard.session import Session
from runway_seq.domain.figures import duration


def show(session: Session) -> None:
    markup.title("Stress", "ETAs are never exact: the same day, lived many times with errors")
    if session.is_batch:
        markup.notice("note", "", ["A batch has no ETAs to get wrong. Choose a list of flights"])
        return
    request = outcome.need_arrivals(session)
    if request is None:
        return
    with st.container(border=True, horizontal=True):
        sigma_s = st.number_input(
            "ETAs are off by (s)",
            0,
            3600,
            step=30,
            width=190,
            help="The standard deviation of each flight's error.",
            **study.asked(session, "sigma_s", 60),
        )
        runs = st.number_input(
            "Runs", 1, 10_000, step=10, width=190, **study.asked(session, "runs", 50)
        )
        seed = st.number_input(
            "Seed",
            0,
            step=1,
            width=190,
            help="The same seed gives the same errors.",
            **study.asked(session, "seed", 0),
        )
    result = study.run(
        session,
        request,
        (request.scenario, sigma_s, runs, seed),
        lambda report: studies.stress(
            request.arrivals,
            request.scenario,
            sigma_s=sigma_s,
            runs=runs,
            seed=seed,
            on_progress=report,
        ),
        runs,
    )
    if result is None:
        return
    if result.planned_delay_s is None:
        markup.notice("bad", "There is no plan to put under stress", [result.reason or ""])
        return
    _result(result, result.planned_delay_s)


def _result(result: studies.Stress, planned_delay_s: int) -> None:
    planned = Figure("Total delay as planned", duration(planned_delay_s), "With exact ETAs")
    markup.figures([planned, *map(_figure, result.spreads)])
    with st.container(horizontal=True, vertical_alignment="center"):
        markup.section("Spread of total delay", "A dot is a run; the box holds the middle half")
    controls.chart(charts.stress(result), "stress")
    markup.line(result.noise_model, "The noise.", quiet=True)
    study.warnings(result.warnings)
    for heading, table, stem in (
        ("Spreads", result.table(), "stress"),
        ("Runs", result.runs_table(), "stress-runs"),
    ):
        with st.container(horizontal=True, vertical_alignment="center"):
            markup.section(heading, "Total delay in seconds")
            export.table_buttons(table, stem)
        shown = table.dropna(axis="columns", how="all").replace({"policy": studies.POLICIES})
        st.dataframe(shown.rename(columns=_HEADINGS), hide_index=True, placeholder="")


_HEADINGS = {
    "policy": "Policy",
    "runs": "Runs",
    "median_s": "Median",
    "p90_s": "90th percentile",
    "mean_s": "Mean",
    "least_s": "Least",
    "most_s": "Most",
    "run": "Run",
    "status": "Replan",
    "reason": "Why",
    "kept_overdue": "Past a deadline if kept",
} | {f"{policy}_s": title for policy, title in studies.POLICIES.items()}


def _figure(spread: studies.Spread) -> Figure:
    label = studies.POLICIES[spread.policy]
    if spread.median_s is None or spread.p90_s is None:
        return Figure(label, "No plan", "in any run")
    return Figure(
        label, duration(spread.median_s), f"9 runs in 10 within {duration(spread.p90_s)}", "median"
    )

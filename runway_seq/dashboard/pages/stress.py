"""What becomes of the plan when ETAs are off."""

import pandas as pd
import streamlit as st

from runway_seq import studies
from runway_seq.charts import studies as charts
from runway_seq.dashboard.state.session import Session
from runway_seq.dashboard.widgets import controls, export, markup, outcome, remedies, study
from runway_seq.dashboard.widgets.markup import Figure
from runway_seq.domain.results.figures import duration
from runway_seq.studies.look_ahead import DEFAULT_FREEZE_S, MAX_LOOK_AHEAD_S

_RUN_HEADINGS = {
    "run": "Run",
    **{f"{policy}_s": title for policy, title in studies.POLICIES.items()},
    "status": "Replan",
    "reason": "Why",
    "kept_overdue": "Past a deadline if kept",
    "rolling_unproved": "Rolling replans cut short",
}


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
        look_ahead_s, freeze_s = _sight(session)
    if request.replan:
        told = (
            "The freeze of the Replan page does not hold here. Every run lives the whole day "
            "afresh, so the figures may differ from the Schedule page's"
        )
        markup.notice("note", "", [told])
    result = study.run(
        session,
        request,
        (request.scenario, sigma_s, runs, seed, look_ahead_s, freeze_s),
        lambda report: studies.stress(
            request.arrivals,
            request.scenario,
            sigma_s=sigma_s,
            runs=runs,
            seed=seed,
            look_ahead_s=look_ahead_s,
            freeze_s=freeze_s,
            on_progress=report,
        ),
        runs,
    )
    if result is None:
        return
    if result.planned_delay_s is None:
        remedies.notice(
            session, "bad", "There is no plan to put under stress", [result.reason or ""]
        )
        return
    _result(session, result, result.planned_delay_s)


def _sight(session: Session) -> tuple[int | None, int | None]:
    """The look-ahead and the freeze, in seconds."""
    look_ahead_min = st.number_input(
        "Look-ahead (min)",
        0,
        MAX_LOOK_AHEAD_S // 60,
        step=5,
        width=190,
        placeholder="None",
        help="Also replan as the day runs, knowing each flight only so long before its ETA.",
        **study.asked(session, "look_ahead_min", None),
    )
    if look_ahead_min is None:
        return None, None
    freeze_min = st.number_input(
        "Freeze (min)",
        0,
        MAX_LOOK_AHEAD_S // 60,
        step=1,
        width=190,
        help="A flight keeps its runway and time once that is so near.",
        **study.asked(session, "freeze_min", DEFAULT_FREEZE_S // 60),
    )
    return 60 * look_ahead_min, 60 * freeze_min


def _result(session: Session, result: studies.Stress, planned_delay_s: int) -> None:
    planned = Figure("Total delay as planned", duration(planned_delay_s), "With exact ETAs")
    markup.figures([planned, *map(_figure, result.spreads)])
    markup.section("Spread of total delay", "A dot is a run; the box holds the middle half")
    controls.chart(charts.stress(result), "stress")
    markup.line(result.noise_model, "The noise.", quiet=True)
    if result.sight:
        with st.container(horizontal=True, vertical_alignment="center"):
            markup.section("Gain against look-ahead", "The day with exact ETAs")
            export.table_buttons(result.gains_table(), "look-ahead")
        controls.chart(charts.look_ahead(result), "look_ahead")
        markup.line(result.sight.told, "The runs.", quiet=True)
    with st.container(horizontal=True, vertical_alignment="center"):
        markup.section("Total delay by policy")
        export.table_buttons(result.table(), "stress")
    rows = list(map(_row, result.spreads))
    if queues := result.queues:
        parts = {"all": result.spreads, **queues}
        rows = [{"Of": name.capitalize(), **_row(s)} for name, own in parts.items() for s in own]
    st.dataframe(pd.DataFrame(rows), hide_index=True, placeholder="")
    with st.expander("Every run, in seconds"):
        runs = result.runs_table()
        export.table_buttons(runs, "stress-runs")
        shown = runs.dropna(axis="columns", how="all").rename(columns=_RUN_HEADINGS)
        st.dataframe(shown, hide_index=True, placeholder="")
    study.warnings(session, result.warnings)


def _row(spread: studies.Spread) -> dict[str, object]:
    delays_s = {
        "Least": spread.least_s,
        "Median": spread.median_s,
        "Mean": spread.mean_s,
        "90th percentile": spread.p90_s,
        "Most": spread.most_s,
    }
    spelt = {name: None if s is None else duration(s) for name, s in delays_s.items()}
    return {"Policy": studies.POLICIES[spread.policy], "Runs": spread.runs, **spelt}


def _figure(spread: studies.Spread) -> Figure:
    label = studies.POLICIES[spread.policy]
    if spread.median_s is None or spread.p90_s is None:
        return Figure(label, "No plan", "in any run")
    return Figure(
        label, duration(spread.median_s), f"9 runs in 10 within {duration(spread.p90_s)}", "median"
    )

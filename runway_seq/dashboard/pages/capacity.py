"""How many landings an hour this mix of aircraft allows."""

import pandas as pd
import streamlit as st

from runway_seq import studies
from runway_seq.charts import studies as charts
from runway_seq.charts.patterns import pattern_text
from runway_seq.dashboard import controls, export, markup, outcome
from runway_seq.dashboard.markup import Figure
from runway_seq.dashboard.session import Session

_PAIRS_SHOWN = 6


def show(session: Session) -> None:
    markup.title(
        "Capacity", "Landings an hour for this mix of aircraft, if the queue never runs dry"
    )
    request = outcome.need_arrivals(session)
    if request is None:
        return
    result = studies.capacity(request.arrivals, request.scenario)
    random, best = result.random_order_per_hour, result.best_order_per_hour
    aircraft = sum(result.mix.values())
    mix = sorted(result.mix.items(), key=lambda entry: -entry[1])
    shares = [f"{100 * count / aircraft:.0f} % {name}" for name, count in mix]
    markup.figures(
        [
            Figure("In random order", f"{random:.1f} an hour", "Blumstein's formula"),
            Figure("In the best order", f"{best:.1f} an hour", "No order can do better"),
            Figure(
                "Sequencing can gain",
                f"{best - random:.1f} an hour",
                f"{100 * (best / random - 1):.1f} % more" if random else "",
            ),
            Figure("Mix by wake category", shares[0], ", ".join(shares[1:7])),
        ]
    )
    if result.warnings:
        markup.notice("warn", "", result.warnings)
    left, right = st.columns(2, gap="large")
    with left:
        markup.section("Landings an hour")
        controls.chart(charts.capacity(result), "capacity")
    with right:
        _pairs(result)
    with st.container(horizontal=True, vertical_alignment="center"):
        markup.section("The order that reaches it", "By wake category, repeated")
        export.table_buttons(result.table(), "capacity")
    table = pd.DataFrame(
        {
            "Runway": runway.name,
            "Random order": f"{runway.random_order_per_hour:.1f} an hour",
            "Best order": f"{runway.best_order_per_hour:.1f} an hour",
            "Pattern": pattern_text(runway.pattern),
        }
        for runway in result.runways
    )
    st.dataframe(table, hide_index=True, column_config={"Pattern": {"width": "large"}})


def _pairs(result: studies.Capacity) -> None:
    markup.section("The pairs that cost most", "Seconds lost per landing")
    runway = result.runways[0]
    if len({other.pairs for other in result.runways}) > 1:
        by_name = {other.name: other for other in result.runways}
        runway = by_name[st.selectbox("On runway", list(by_name), width=160)]
    if costly := [pair for pair in runway.pairs if pair.lost_s > 0][:_PAIRS_SHOWN]:
        controls.chart(charts.costly_pairs(costly), "pairs")
    else:
        markup.line(
            "Every pair needs the same gap, so no order is better than another.", quiet=True
        )

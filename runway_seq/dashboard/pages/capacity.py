"""How many landings an hour this mix of aircraft allows."""

from collections import Counter

import streamlit as st

from runway_seq import studies
from runway_seq.charts import studies as charts
from runway_seq.charts.patterns import pattern_text
from runway_seq.dashboard.state.session import Session
from runway_seq.dashboard.widgets import controls, export, markup, outcome, remedies
from runway_seq.dashboard.widgets.markup import Figure

_PAIRS_SHOWN = 6


def show(session: Session) -> None:
    top = st.container(horizontal=True, vertical_alignment="center")
    with top:
        markup.title(
            "Capacity", "Landings an hour for this mix of aircraft, if the queue never runs dry"
        )
    request = outcome.need_arrivals(session)
    if request is None:
        return
    result = studies.capacity(request.arrivals, request.scenario)
    with top:
        export.table_buttons(result.table(), "capacity")
    markup.figures(_figures(result))
    left, right = st.columns(2, border=True)
    with left:
        markup.section("Landings an hour")
        controls.chart(charts.capacity(result), "capacity")
        markup.section("The best order", "By wake category, repeated")
        for runway in result.runways:
            markup.line(pattern_text(runway.pattern), f"Runway {runway.name}:")
    with right:
        _pairs(result)
    if result.warnings:
        remedies.notice(session, "warn", "", result.warnings)


def _figures(result: studies.Capacity) -> list[Figure]:
    random, best = result.random_order_per_hour, result.best_order_per_hour
    gain = f"{100 * (best / random - 1):.1f} % more" if random else ""
    aircraft = sum(result.mix.values())
    mix = Counter(result.mix).most_common(7)
    shares = [f"{100 * count / aircraft:.1f} % {name}" for name, count in mix]
    return [
        Figure("In random order", f"{random:.1f} an hour", "Blumstein's formula"),
        Figure("In the best order", f"{best:.1f} an hour", "No order can do better"),
        Figure("Sequencing can gain", f"{best - random:.1f} an hour", gain),
        Figure("Mix by wake category", shares[0], ", ".join(shares[1:])),
    ]


def _pairs(result: studies.Capacity) -> None:
    markup.section("The pairs that cost most", "Seconds lost per landing")
    runway = result.runways[0]
    if len({other.pairs for other in result.runways}) > 1:
        by_name = {other.name: other for other in result.runways}
        runway = by_name[st.selectbox("On runway", list(by_name), width=160)]
    if costly := [pair for pair in runway.pairs if pair.lost_s >= 0.05][:_PAIRS_SHOWN]:
        controls.chart(charts.costly_pairs(costly), "pairs")
    else:
        markup.line("No pair costs much more than another.", quiet=True)

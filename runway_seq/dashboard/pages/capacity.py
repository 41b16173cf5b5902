"""How many movements an hour this mix of aircraft allows."""

from collections import Counter

import pandas as pd
import streamlit as st

from runway_seq import studies
from runway_seq.charts import studies as charts
from runway_seq.charts.envelope import envelope_chart
from runway_seq.charts.patterns import pattern_text
from runway_seq.dashboard.state.session import Session
from runway_seq.dashboard.widgets import controls, export, markup, outcome, remedies
from runway_seq.dashboard.widgets.markup import Figure
from runway_seq.domain.results.figures import duration
from runway_seq.studies.rates.results import Envelope, Repeat

_PAIRS_SHOWN = 6


def show(session: Session) -> None:
    top = st.container(horizontal=True, vertical_alignment="center")
    noun = "Movements" if session.scenario.departures else "Landings"
    with top:
        markup.title(
            "Capacity", f"{noun} an hour for this mix of aircraft, if the queue never runs dry"
        )
    request = outcome.need_arrivals(session)
    if request is None:
        return
    result = studies.capacity(request.arrivals, request.scenario)
    with top:
        export.table_buttons(result.table(), "capacity")
    if result.envelope:
        _envelope(result.envelope)
    if result.mix:
        if result.envelope:
            markup.section("Landings alone")
        _landings(result)
    if result.warnings:
        remedies.notice(session, "warn", "", result.warnings)


def _envelope(envelope: Envelope) -> None:
    arrivals, departures = envelope.in_proportion
    figures = [
        Figure("Arrivals alone", f"{envelope.corners[0].arrivals_per_hour:.1f} an hour"),
        Figure("Departures alone", f"{envelope.corners[-1].departures_per_hour:.1f} an hour"),
        Figure(
            "In this traffic's proportion",
            f"{arrivals + departures:.1f} an hour",
            f"{arrivals:.1f} arrivals, {departures:.1f} departures",
        ),
    ]
    if hours := envelope.hours:
        beyond = sum(not envelope.holds(hour) for hour in hours)
        figures.append(Figure("Hours with more due", f"{beyond:,} of {len(hours):,}"))
    markup.figures(figures)
    with st.container(border=True):
        markup.section("Arrivals against departures", "In the best order, for these two mixes")
        controls.chart(envelope_chart(envelope), "envelope")


def _landings(result: studies.Capacity) -> None:
    markup.figures(_figures(result))
    left, right = st.columns(2, border=True)
    with left:
        markup.section("Landings an hour")
        controls.chart(charts.landing_rates(result), "capacity")
        markup.section("The best order", "By wake category, in runs as long as the traffic allows")
        for runway in result.runways:
            markup.line(pattern_text(runway.pattern) or "No landings", f"Runway {runway.name}:")
    with right:
        _pairs(result)
    _repeats(result)


def _repeats(result: studies.Capacity) -> None:
    alike: dict[tuple[Repeat, ...], list[str]] = {}
    for runway in result.runways:
        alike.setdefault(runway.repeats, []).append(runway.name)
    table = pd.DataFrame(
        {
            "Runway": ", ".join(names),
            "Repeats every": f"{repeat.aircraft} aircraft, {duration(repeat.period_s)}",
            "Landings an hour": f"{repeat.per_hour:.1f}" + " (not proved)" * (not repeat.is_best),
            "Pattern": pattern_text(repeat.pattern),
        }
        for repeats, names in alike.items()
        for repeat in repeats
    )
    markup.section(
        "The best short patterns",
        "For one runway. The mix is rounded to so few aircraft, so a rare category may drop out",
    )
    st.dataframe(table, hide_index=True, column_config={"Pattern": {"width": "large"}})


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
    landing = [runway for runway in result.runways if runway.pairs] or result.runways
    runway = landing[0]
    if len({other.pairs for other in landing}) > 1:
        by_name = {other.name: other for other in landing}
        runway = by_name[st.selectbox("On runway", list(by_name), width=160)]
    if costly := [pair for pair in runway.pairs if pair.lost_s >= 0.05][:_PAIRS_SHOWN]:
        controls.chart(charts.costly_pairs(costly), "pairs")
    else:
        markup.line("No pair costs much more than another.", quiet=True)

"""The days of a long plan: a calendar, and a table with the worst first. A click opens one."""

import pandas as pd
import streamlit as st

from runway_seq.charts.calendar import Day, calendar, days
from runway_seq.dashboard.state.session import Session
from runway_seq.dashboard.widgets import controls, markup, navigator
from runway_seq.domain.results.figures import HOUR_S
from runway_seq.domain.results.plan import Plan


def show(session: Session, plan: Plan, shown: navigator.Stretch) -> None:
    season = session.view.once("days", plan, None, lambda: days(plan))

    def turn_to(day: Day) -> None:
        """At the flight that waits longest."""
        start_s = (day.worst_at_s - min(shown.length_s, HOUR_S) // 2) // 300 * 300
        session.view.start_s = max(start_s, day.window.start_s)

    left, right = st.columns([4, 3], gap="medium")
    with left:
        markup.section("Days", "Darker is more delay; click one to open it")
        figure = calendar(season, shown.zoomed.start_s)
        controls.chart(figure, "calendar", lambda place: turn_to(season[place]))
    worst = sorted(season, key=lambda day: -day.total_delay_s)
    key = f"days_{id(plan)}"

    def clicked() -> None:
        for place, _ in st.session_state[key]["selection"]["cells"]:
            turn_to(worst[place])

    table = pd.DataFrame(
        {
            "Day": day.date,
            "Flights": day.flights,
            "Delay (min)": round(day.total_delay_s / 60),
            "Worst (min)": round(day.worst_delay_s / 60),
        }
        for day in worst
    )
    with right:
        markup.section("The worst first")
        st.dataframe(
            table,
            key=key,
            height=200,
            hide_index=True,
            on_select=clicked,
            selection_mode="single-cell",
            column_config={"Day": st.column_config.DateColumn(format="ddd D MMM YYYY")},
        )

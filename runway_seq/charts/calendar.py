"""A long plan day by day, and as a calendar."""

from bisect import bisect_left
from collections.abc import Sequence
from datetime import date, time, timedelta
from typing import NamedTuple

import plotly.graph_objects as go

from runway_seq.charts import style
from runway_seq.charts.timeline import Window
from runway_seq.domain.results.figures import duration
from runway_seq.domain.results.plan import Plan
from runway_seq.domain.wording import counted

_SCALE = [[0, "rgba(230,159,0,0.14)"], [0.5, "rgba(230,159,0,0.75)"], [1, style.VERMILION]]
_WEEKDAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")


class Day(NamedTuple):
    date: date
    window: Window
    flights: int
    total_delay_s: int
    worst_delay_s: int
    worst_at_s: int  # when the flight with the worst delay moves


def days(plan: Plan) -> list[Day]:
    """Those with traffic, in order. A flight counts on the day of its planned time."""
    clock, landings, found, first = plan.clock, plan.landings, [], 0
    while first < len(landings):
        today = clock.local(landings[first].time_s).date()
        window = Window(*(clock.on_day(today + timedelta(step), time()) for step in (0, 1)))
        end = bisect_left(landings, window.end_s, first + 1, key=lambda each: each.time_s)
        delays_s = [max(0, each.delay_s) for each in landings[first:end]]
        worst = landings[first + delays_s.index(max(delays_s))]
        found.append(Day(today, window, end - first, sum(delays_s), max(delays_s), worst.time_s))
        first = end
    return found


def calendar(season: Sequence[Day], shown_s: int) -> go.Figure:
    """A square a day, darker for more delay. Its `customdata` is its place in `season`."""
    monday = season[0].date - timedelta(season[0].date.weekday())
    weeks = [(day.date - monday).days // 7 for day in season]
    months: dict[str, int] = {}
    for day, week in zip(season, weeks, strict=True):
        months.setdefault(f"{day.date:%b %Y}", week)
    labels = {week: month for month, week in months.items()}
    # One short day must not make all the others look alike.
    delays_s = sorted(day.total_delay_s for day in season)
    least_s = delays_s[len(delays_s) // 10]
    across = max(weeks[-1] + 1, 12)
    trace = {
        "type": "bar",
        "x": weeks,
        "base": [day.date.weekday() - 0.44 for day in season],
        "y": [0.88] * len(season),
        "width": 0.88,
        "marker": {
            "color": [day.total_delay_s for day in season],
            "colorscale": _SCALE,
            "cmin": least_s,
            "cmax": max(least_s + 1, delays_s[-1]),
            "cornerradius": 3,
            "line": {"color": style.ACCENT, "width": [3 * d.window.holds(shown_s) for d in season]},
        },
        "unselected": {"marker": {"opacity": 1}},
        "customdata": [[place] for place in range(len(season))],
        "hovertext": [
            f"<b>{day.date:%a} {day.date.day} {day.date:%b %Y}</b> · "
            f"{counted(day.flights, 'flight')}<br>Total delay {duration(day.total_delay_s)}"
            f" · worst {duration(day.worst_delay_s)}"
            for day in season
        ],
        "hoverinfo": "text",
    }
    bare = {"showgrid": False, "fixedrange": True, "ticks": ""}
    ticks = {"tickvals": list(labels), "ticktext": list(labels.values())}
    return style.figure(
        [trace],
        height=200,
        margin={"t": 4, "b": 4},
        barmode="overlay",
        hovermode="closest",
        showlegend=False,
        xaxis=bare | ticks | {"range": [-0.6, across - 0.4]},
        yaxis=bare | {"tickvals": list(range(7)), "ticktext": _WEEKDAYS, "range": [6.6, -0.6]},
    )

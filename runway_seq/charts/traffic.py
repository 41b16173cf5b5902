"""The day at a glance: demand against landings, and delay."""

from collections import Counter

import plotly.graph_objects as go

from runway_seq.charts import style
from runway_seq.charts.style import Spec, plain
from runway_seq.charts.timeline import QUARTER_S, TimeAxis, Window, whole
from runway_seq.domain.results.figures import duration
from runway_seq.domain.results.plan import Plan

_MAX_PERIODS = 400
_MAX_POINTS = 4000


def demand(plan: Plan, window: Window | None = None, zoomed: Window | None = None) -> go.Figure:
    """Landings and ETAs per quarter hour, with the `zoomed` stretch framed.

    Over many days the periods are longer. A bar's `customdata` is its period's middle.
    """
    window = window or whole(plan)
    period_s = QUARTER_S * -(-window.length_s // (QUARTER_S * _MAX_PERIODS))
    starts_s = range(window.start_s - window.start_s % period_s, window.end_s, period_s)
    axis = TimeAxis.of(plan, window)
    due = Counter(landing.flight.eta_s // period_s * period_s for landing in plan.landings)
    landed = Counter(landing.time_s // period_s * period_s for landing in plan.landings)
    noun, verb = ("Movements", "planned") if plan.has_departures else ("Landings", "land")
    bars = {
        "type": "bar",
        "name": f"{noun} per {period_s // 60} min",
        "x": [axis.at(start_s + period_s / 2) for start_s in starts_s],
        "y": [landed[start_s] for start_s in starts_s],
        "width": axis.length(period_s - min(period_s / 7, window.length_s / 300)),
        "marker": {"color": style.MUTED},
        "unselected": {"marker": {"opacity": 1}},
        "customdata": [[start_s + period_s // 2] for start_s in starts_s],
        "hovertext": [
            f"From {plan.clock.short(start_s)}<br>{due[start_s]} due, {landed[start_s]} {verb}"
            for start_s in starts_s
        ],
        "hoverinfo": "text",
    }
    steps = {
        "type": "scatter",
        "mode": "lines",
        "name": "Demand (ETAs)",
        "x": [axis.at(start_s) for start_s in (*starts_s, starts_s[-1] + period_s)],
        "y": [due[start_s] for start_s in (*starts_s, starts_s[-1])],
        "line": {"color": style.ACCENT, "shape": "hv", "width": 2},
        "hoverinfo": "skip",
    }
    return style.figure(
        [bars, steps],
        height=160,
        margin=style.ROOM_FOR_LEGEND,
        hovermode="x",
        xaxis=axis.layout() | {"fixedrange": True, "showgrid": False},
        yaxis={"rangemode": "tozero", "nticks": 4},
        shapes=_frame(axis, zoomed, window),
    )


def delays(plan: Plan, window: Window | None = None) -> go.Figure:
    """Each flight's delay at its ETA. A point's `customdata` is its flight's row."""
    window = window or whole(plan)
    axis = TimeAxis.of(plan, window)
    series = (
        ("First come, first served", plan.baseline_landings, style.MUTED),
        ("This plan", plan.landings, style.ACCENT),
    )
    traces = []
    for name, landings, colour in series:
        shown = [landing for landing in landings if window.holds(landing.flight.eta_s)]
        if len(shown) > _MAX_POINTS:
            name += f" ({_MAX_POINTS:,} worst)"
            shown = sorted(shown, key=lambda landing: landing.delay_s)[-_MAX_POINTS:]
        trace = {
            "type": "scatter",
            "mode": "markers",
            "name": name,
            "x": [axis.at(landing.flight.eta_s) for landing in shown],
            "y": [landing.delay_s / 60 for landing in shown],
            "marker": {"color": colour, "size": 5 if len(shown) > 150 else 8},
            "unselected": {"marker": {"opacity": 1}},
            "customdata": [[landing.flight.row] for landing in shown],
            "hovertext": [f"{plain(one.flight.label)}: {duration(one.delay_s)}" for one in shown],
            "hoverinfo": "text",
        }
        traces += [trace] if shown else []
    return style.figure(
        traces,
        height=230,
        margin=style.ROOM_FOR_LEGEND,
        showlegend=True,
        xaxis=axis.layout() | {"fixedrange": True},
        yaxis={"ticksuffix": " min", "rangemode": "tozero"},
    )


def _frame(axis: TimeAxis, zoomed: Window | None, window: Window) -> list[Spec]:
    if zoomed is None or zoomed.length_s >= window.length_s:
        return []
    across = {"x0": axis.at(zoomed.start_s), "x1": axis.at(zoomed.end_s), "y0": 0, "y1": 1}
    paint = {"fillcolor": "rgba(47,134,204,0.16)", "line": {"color": style.ACCENT, "width": 1.5}}
    return [{"type": "rect", "yref": "paper", "layer": "below", "opacity": 1} | across | paint]

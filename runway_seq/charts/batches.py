"""A batch's plans on one time axis, and a plan drawn as tours over its classes."""

import cmath
import math
from collections.abc import Sequence

import plotly.graph_objects as go

from runway_seq.charts import style
from runway_seq.charts.gantt import gantt
from runway_seq.charts.lanes import wake_colours
from runway_seq.charts.patterns import pattern_chart
from runway_seq.charts.style import Spec, plain
from runway_seq.charts.timeline import TimeAxis, Window, whole
from runway_seq.domain.inputs.arrivals import SeparationClass
from runway_seq.domain.results.figures import duration
from runway_seq.domain.results.plan import Plan
from runway_seq.planning.batches.by_class import ClassTours, class_tours

MOST_CLASSES = 20  # in a drawing of tours
_MOST_BARS = 1_000
_LANE_PX = 80
_ACROSS = 4  # drawings in a row
_APART = 3.9  # their centres; classes stand on a circle of radius 1
_STEPS = 16  # of a curve


def on_one_axis(plans: Sequence[Plan]) -> list[go.Figure]:
    """Gantt charts of one batch, or patterns if it is too large for bars. The first has the key."""
    if not all(0 < len(plan.landings) <= _MOST_BARS for plan in plans):
        charts = list(map(pattern_chart, plans))
        end = max(max(chart.data[0].x) for chart in charts)
        return [chart.update_xaxes(range=[0, end]) for chart in charts]
    periods_s = [class_tours(plan).periods_s for plan in plans]
    ends_s = [whole(plan).end_s for plan in plans] + [s + 1 for each in periods_s for s in each]
    window, charts = Window(0, max(ends_s)), []
    for plan, repeats_s in zip(plans, periods_s, strict=True):
        top_px = 4 if charts else 30
        chart = gantt(plan, window).update_layout(
            height=top_px + 44 + _LANE_PX * len(plan.runways),
            margin_t=top_px,
            showlegend=not charts,
        )
        if repeats_s:
            chart.add_trace(_repeat_marks(TimeAxis.of(plan, window), repeats_s))
        charts.append(chart)
    return charts


def _repeat_marks(axis: TimeAxis, periods_s: Sequence[int]) -> Spec:
    lanes = [lane for lane, period_s in enumerate(periods_s) if period_s]
    return {
        "type": "scatter",
        "mode": "markers",
        "name": "Starts again",
        "x": [axis.at(periods_s[lane]) for lane in lanes],
        "y": [lane + 0.45 for lane in lanes],
        "marker": {"symbol": "triangle-right", "size": 13, "color": style.GREY},
        "cliponaxis": False,
        "hovertext": [f"Starts again after {duration(periods_s[lane])}" for lane in lanes],
        "hoverinfo": "text",
    }


def tours_drawing(plan: Plan, found: ClassTours) -> go.Figure:
    """For each runway: the classes as vertices, and how often each follows each as arcs."""
    size, colours = len(found.classes), wake_colours(plan)
    around = [1j * cmath.exp(-2j * math.pi * city / size) for city in range(size)]
    traces, notes = [], []
    for place, (load, tour) in enumerate(zip(plan.runways, found.tours, strict=True)):
        centre = _APART * complex(place % _ACROSS, -(place // _ACROSS))
        for (u, v), count in tour.edges().items():
            curve = [centre + point for point in _curve(around[u], around[v])]
            traces.append(_arc(curve))
            notes.append(_note(curve[_STEPS // 2], _short(count)) | _ON_AN_ARC)
        visits = tour.visits()
        fills = [colours[each.category] for each in found.classes]
        traces.append(
            {
                "type": "scatter",
                "mode": "markers+text",
                **_xy([centre + point for point in around]),
                "text": [f"<b>{plain(_name(each)[:9])}</b>" for each in found.classes],
                "textfont": {"color": list(map(style.ink_on, fills)), "size": 11},
                "marker": {
                    "size": 30,
                    "color": fills,
                    "opacity": [1 if visits[city] else 0.3 for city in range(size)],
                },
                "hovertext": [
                    f"{plain(_name(each))}: {visits[city]:,} of {found.requests[city]:,} here"
                    for city, each in enumerate(found.classes)
                ],
                "hoverinfo": "text",
            }
        )
        notes.append(_note(centre + 1.85j, f"<b>Runway {plain(load.name[:12])}</b>"))
    rows, columns = -(-len(plan.runways) // _ACROSS), min(_ACROSS, len(plan.runways))
    hidden = {"visible": False, "fixedrange": True}
    return style.figure(
        traces,
        height=300 * rows,
        margin={"l": 0, "r": 0, "t": 0, "b": 0},
        showlegend=False,
        annotations=notes,
        xaxis=hidden | {"range": [-_APART / 2, _APART * (columns - 0.5)]},
        yaxis=hidden | {"range": [_APART * (0.55 - rows), _APART * 0.53], "scaleanchor": "x"},
    )


_ON_AN_ARC = {"bgcolor": style.tint(style.BLUE), "font": {"color": style.DARK_INK, "size": 11}}


def _name(city: SeparationClass) -> str:
    return city.category + ("↑" + city.route) * (city.operation == "departure")


def _short(count: int) -> str:
    return f"{count:,}" if count < 10**6 else f"{count:.2g}".replace("e+0", "e").replace("e+", "e")


def _curve(tail: complex, head: complex) -> list[complex]:
    """From the edge of one vertex to the edge of another; a loop points away from the centre."""
    steps = [step / _STEPS for step in range(_STEPS + 1)]
    if tail == head:
        return [tail * (1.36 - 0.24 * cmath.exp(1j * (0.75 + 4.8 * t))) for t in steps]
    margin = min(0.4, 0.25 / abs(head - tail))
    steps = [margin + t * (1 - 2 * margin) for t in steps]
    return [tail + (head - tail) * (t + 0.4j * t * (1 - t)) for t in steps]


def _arc(curve: Sequence[complex]) -> Spec:
    return {
        "type": "scatter",
        "mode": "lines+markers",
        **_xy(curve),
        "line": {"color": style.GREY, "width": 1.5},
        "marker": {
            "symbol": "arrow",
            "angleref": "previous",
            "size": [0] * _STEPS + [10],
            "opacity": 1,
            "line": {"width": 0},
        },
        "hoverinfo": "skip",
    }


def _note(at: complex, text: str) -> Spec:
    return {"x": at.real, "y": at.imag, "text": text, "showarrow": False}


def _xy(points: Sequence[complex]) -> Spec:
    return {"x": [point.real for point in points], "y": [point.imag for point in points]}

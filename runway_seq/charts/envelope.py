"""The envelope of arrivals against departures an hour, with the traffic's hours as dots."""

from collections import defaultdict

import plotly.graph_objects as go

from runway_seq.charts import style
from runway_seq.charts.style import Spec
from runway_seq.domain.wording import listed
from runway_seq.studies.rates.results import Envelope, Hour


def envelope_chart(envelope: Envelope) -> go.Figure:
    corners = envelope.corners
    line = {
        "type": "scatter",
        "mode": "lines",
        "name": "The most that any order allows",
        "x": [*(corner.arrivals_per_hour for corner in corners), 0],
        "y": [*(corner.departures_per_hour for corner in corners), 0],
        "line": {"color": style.ACCENT, "width": 2.5},
        "fill": "toself",
        "fillcolor": "rgba(47,134,204,0.10)",
        "hoveron": "points",
        "hovertemplate": "%{x:.1f} arrivals and %{y:.1f} departures an hour<extra></extra>",
    }
    within = [hour for hour in envelope.hours if envelope.holds(hour)]
    beyond = [hour for hour in envelope.hours if not envelope.holds(hour)]
    kinds = (
        ("An hour of this traffic", within, {"color": style.GREY, "size": 8}),
        ("An hour with more due", beyond, {"color": style.VERMILION, "size": 10, "symbol": "x"}),
    )
    points = [*corners, *((hour.arrivals, hour.departures) for hour in envelope.hours)]
    x, y = (
        {"range": [0, 1.06 * max(1, *own)], "fixedrange": True} for own in zip(*points, strict=True)
    )
    return style.figure(
        [line, *(_dots(*kind) for kind in kinds if kind[1])],
        height=420,
        showlegend=True,
        hovermode="closest",
        xaxis=x | {"title": {"text": "Arrivals an hour"}},
        yaxis=y | {"title": {"text": "Departures an hour"}},
    )


def _dots(name: str, hours: list[Hour], marker: Spec) -> Spec:
    starts = defaultdict(list)
    for start, arrivals, departures in hours:
        starts[arrivals, departures].append(start.replace("T", " "))
    return {
        "type": "scatter",
        "mode": "markers",
        "name": name,
        "x": [arrivals for arrivals, _ in starts],
        "y": [departures for _, departures in starts],
        "marker": marker,
        "cliponaxis": False,
        "hovertext": [
            f"From {listed(own, 3)}<br>Due: {arrivals} to land, {departures} to take off"
            for (arrivals, departures), own in starts.items()
        ],
        "hoverinfo": "text",
    }

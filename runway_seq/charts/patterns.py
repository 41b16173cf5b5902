"""A batch too large to list, shown as each runway's repeating pattern."""

from collections.abc import Sequence

import plotly.graph_objects as go

from runway_seq.charts import style
from runway_seq.charts.style import plain
from runway_seq.domain.results.figures import HOUR_S, duration
from runway_seq.domain.results.plan import Plan, Run


def pattern_text(pattern: Sequence[Run], most_runs: int = 12) -> str:
    """The landing order in short, such as `(A320 B77W) x 12, then E190`."""
    parts = []
    for run in pattern[:most_runs]:
        names = " ".join(run.sequence[:24]) + " …" * (len(run.sequence) > 24)
        group = f"({names})" if len(run.sequence) > 1 else names
        parts.append(f"{group} \N{MULTIPLICATION SIGN} {run.repeat:,}" if run.repeat > 1 else names)
    return ", then ".join(parts) + ", …" * (len(pattern) > most_runs) or "idle"


def pattern_chart(plan: Plan) -> go.Figure:
    loads = plan.runways
    bars = {
        "type": "bar",
        "orientation": "h",
        "x": [(load.last_movement_s or 0) / HOUR_S for load in loads],
        "y": list(range(len(loads))),
        "marker": {"color": style.BLUE, "cornerradius": 3},
        "text": [plain(pattern_text(load.pattern or (), 3)) for load in loads],
        "textposition": "inside",
        "insidetextanchor": "start",
        "textfont": {"color": style.ink_on(style.BLUE)},
        "hovertext": [
            f"{load.landings + load.takeoffs:,} aircraft in {duration(load.last_movement_s or 0)}"
            for load in loads
        ],
        "hoverinfo": "text",
    }
    return style.figure(
        [bars],
        height=70 + 70 * max(1, len(loads)),
        xaxis={"ticksuffix": " h", "fixedrange": True, "exponentformat": "power"},
        yaxis={
            "autorange": "reversed",
            "tickvals": list(range(len(loads))),
            "ticktext": [f"RWY <br><b>{plain(load.name[:12])}</b> " for load in loads],
            "showgrid": False,
        },
    )

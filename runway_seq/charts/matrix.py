"""A separation matrix as a heat map."""

from collections.abc import Sequence

import plotly.graph_objects as go

from runway_seq.charts import style
from runway_seq.charts.style import plain

_SCALE = [[0, "rgba(47,134,204,0.1)"], [1, "rgba(47,134,204,0.8)"]]
_MAX_NUMBERED = 16


def heat_map(classes: Sequence[str], cells: Sequence[Sequence[float]], unit: str) -> go.Figure:
    """`cells[leader][follower]`, leaders down the side and followers along the top."""
    names = [plain(name) for name in classes]
    places = list(range(len(names)))
    trace = {
        "type": "heatmap",
        "z": [[float(cell) for cell in row] for row in cells],
        "colorscale": _SCALE,
        "showscale": False,
        "xgap": 3 * (len(names) <= _MAX_NUMBERED),
        "ygap": 3 * (len(names) <= _MAX_NUMBERED),
        "texttemplate": "%{z:.5~g}" if len(names) <= _MAX_NUMBERED else "",
        "textfont": {"size": 14 if len(names) <= 9 else 10, "color": style.DARK_INK},
        "hovertext": [
            [
                f"{follower} behind {leader}: {float(cell):g} {unit}"
                for follower, cell in zip(names, row, strict=True)
            ]
            for leader, row in zip(names, cells, strict=True)
        ],
        "hoverinfo": "text",
    }
    axis = {"tickvals": places, "ticktext": [f"<b>{name}</b> " for name in names], "ticks": ""}
    axis |= {"showgrid": False, "fixedrange": True}
    return style.figure(
        [trace],
        height=min(620, max(320, 70 + 36 * len(names))),
        margin={"t": 50, "b": 4},
        xaxis=axis | {"side": "top", "title": {"text": "Follower"}},
        yaxis=axis | {"autorange": "reversed", "title": {"text": "Leader"}},
    )

"""A separation matrix as a heat map."""

from collections.abc import Collection, Sequence

import plotly.graph_objects as go

from runway_seq.charts import style
from runway_seq.charts.style import plain

_SCALE = [[0, "rgba(47,134,204,0.1)"], [1, "rgba(47,134,204,0.8)"]]
_MAX_NUMBERED = 16
_MAX_FRAMED = 100  # shapes are slow to draw


def heat_map(
    classes: Sequence[str],
    cells: Sequence[Sequence[float]],
    unit: str,
    marked: Collection[tuple[int, int]] = (),
) -> go.Figure:
    """`cells[leader][follower]`, leaders down the side and followers along the top.

    The `marked` ones, as (leader, follower), get a frame.
    """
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
        shapes=[_frame(*cell) for cell in marked] if len(marked) <= _MAX_FRAMED else [],
        margin={"t": 50, "b": 4},
        xaxis=axis | {"side": "top", "title": {"text": "Follower"}},
        yaxis=axis | {"autorange": "reversed", "title": {"text": "Leader"}},
    )


def _frame(row: int, column: int) -> style.Spec:
    box = {"x0": column - 0.46, "x1": column + 0.46, "y0": row - 0.44, "y1": row + 0.44}
    line = {"color": style.VERMILION, "width": 2.5}
    return box | {"type": "rect", "line": line, "fillcolor": style.CLEAR, "opacity": 1}

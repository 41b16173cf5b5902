"""Observed gaps against modelled ones."""

import plotly.graph_objects as go

from runway_seq.charts import style
from runway_seq.charts.style import plain
from runway_seq.studies import Calibration

_MOST_CELLS = 24


def observed_and_modelled(result: Calibration) -> go.Figure:
    """A row for each of the commonest learnt cells: its mean and interval, and the model's gap."""
    learnt = [cell for cell in result.cells if cell.mean_s is not None]
    cells = sorted(learnt, key=lambda cell: -cell.waiting)[:_MOST_CELLS]
    dots = {"type": "scatter", "mode": "markers", "y": list(range(len(cells))), "hoverinfo": "text"}
    observed = dots | {
        "name": "Observed, with its 95 % interval",
        "x": [cell.mean_s for cell in cells],
        "error_x": {"array": [(c.high_s or 0) - (c.mean_s or 0) for c in cells], "width": 4},
        "marker": {"color": style.ACCENT, "size": 9},
        "hovertext": [
            f"{c.mean_s} s ({c.low_s} to {c.high_s}), from {c.waiting:,} gaps" for c in cells
        ],
    }
    modelled = dots | {
        "name": "Modelled",
        "x": [cell.modelled_s for cell in cells],
        "marker": {"color": style.ORANGE, "size": 10, "symbol": "diamond-open", "line_width": 2},
        "hovertext": [f"{cell.modelled_s} s" for cell in cells],
    }
    return style.figure(
        [observed, modelled],
        height=90 + 24 * len(cells),
        xaxis={"ticksuffix": " s", "fixedrange": True},
        yaxis={
            "range": [len(cells) - 0.5, -0.5],
            "tickvals": dots["y"],
            "ticktext": [plain(cell.gap.title[:70]) + "  " for cell in cells],
        },
    )

"""What all charts share. Backgrounds are clear and greys translucent, so any theme fits."""

import html
from collections.abc import Sequence
from typing import Any

import plotly.graph_objects as go

Spec = dict[str, Any]

# Okabe and Ito's palette for colour-blind readers, and two of Paul Tol's for nine categories.
PURPLE, VERMILION, ORANGE, YELLOW = "#CC79A7", "#D55E00", "#E69F00", "#F0E442"
BLUE, SKY, GREEN, WINE, MINT = "#0072B2", "#56B4E9", "#009E73", "#A33467", "#A6DDC4"
GREY = "#8A94A3"
FAINT = "rgba(138,148,163,0.10)"
GRID = "rgba(138,148,163,0.22)"
MUTED = "rgba(138,148,163,0.55)"
SHADE, SHADE_EDGE = "rgba(176,140,60,0.14)", "#EBDDB8"  # of a period
CLEAR = "rgba(0,0,0,0)"
DARK_INK = "#10161F"
ACCENT = "#2F86CC"
# Plotly draws a chart twice if a row of legend or the ticks have to widen its margins.
ROOM_FOR_LEGEND = {"t": 42, "b": 38}

# Warm for heavy, cool for light. Each further category brings in the next colour of _BY_NEED.
_HEAVY_TO_LIGHT = (WINE, PURPLE, VERMILION, ORANGE, YELLOW, BLUE, SKY, GREEN, MINT)
_BY_NEED = (BLUE, ORANGE, GREEN, PURPLE, SKY, VERMILION, YELLOW, WINE, MINT)


def category_colours(categories: Sequence[str]) -> dict[str, str]:
    """A colour for each category, heaviest first. Past nine they repeat; labels still tell."""
    colours = [colour for colour in _HEAVY_TO_LIGHT if colour in _BY_NEED[: len(categories)]]
    return {name: colours[place % len(colours)] for place, name in enumerate(categories)}


def ink_on(colour: str) -> str:
    return "#FFFFFF" if colour in (BLUE, VERMILION, WINE) else DARK_INK


def tint(colour: str) -> str:
    """A pale, opaque form of it, on which dark ink can be read in any theme."""
    channels = bytes.fromhex(colour[1:])
    return "#" + bytes(255 - (255 - channel) // 6 for channel in channels).hex()


def plain(text: str) -> str:
    """Users' text, spelt so that Plotly shows it and does not interpret it."""
    return html.escape(text, quote=False).replace("$", "&#36;").replace("%", "&#37;")


def unseen_points(x: Sequence[str | float], colour: str) -> Spec:
    """For the pointer alone: Plotly hovers over and selects even points that it does not draw."""
    marker = {"color": colour, "opacity": 0, "size": 1, "maxdisplayed": 1}
    return {"type": "scatter", "mode": "markers", "x": x, "marker": marker, "showlegend": False}


def corner_note(text: str) -> Spec:
    """An annotation above the top right corner, in line with the legend."""
    corner = {"xref": "paper", "x": 1, "xanchor": "right", "yref": "paper", "y": 1}
    return corner | {"text": text, "yanchor": "bottom", "yshift": 4, "showarrow": False}


def upright_line(x: str | float, text: str) -> tuple[Spec, Spec]:
    """A dashed line across the chart, and the label at its top: a shape and an annotation."""
    across = {"x0": x, "x1": x, "yref": "paper", "y0": 0, "y1": 1}
    line = {"type": "line", "line": {"color": GREY, "dash": "dash", "width": 1.5}, "opacity": 1}
    label = {"text": text, "x": x, "yref": "paper", "y": 1, "showarrow": False}
    return line | across, label | {"xanchor": "left", "yanchor": "top", "xshift": 3, "yshift": 3}


def figure(traces: Sequence[Spec], height: int, **layout: Any) -> go.Figure:
    axis = {"gridcolor": GRID, "zeroline": False, "automargin": True, "title": {"standoff": 12}}
    legend = {"orientation": "h", "x": 0, "y": 1, "yanchor": "bottom", "traceorder": "normal"}
    base = {
        "template": "none",
        "height": height,
        "margin": {"l": 56, "r": 12, "t": 30, "b": 28},
        "paper_bgcolor": CLEAR,
        "plot_bgcolor": CLEAR,
        "hoverlabel": {"align": "left"},
        "legend": legend | {"bgcolor": CLEAR, "itemclick": False, "itemdoubleclick": False},
        "xaxis": axis,
        "yaxis": axis | {"fixedrange": True},
    }
    return go.Figure(list(traces), _merged(base, layout))


def _merged(base: Spec, changes: Spec) -> Spec:
    merged = base | changes
    for key in base.keys() & changes.keys():
        if isinstance(base[key], dict):
            merged[key] = _merged(base[key], changes[key])
    return merged

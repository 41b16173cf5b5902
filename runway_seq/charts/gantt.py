"""The Gantt chart: a lane for each runway, and a bar for each movement.

A bar starts at touchdown and is as long as the spacing that the aircraft imposes on the next,
so blank lane is runway time that nobody uses. A thread below ties it to its ETA. A take-off is
hollow and stands higher than a landing.
"""

from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import chain
from typing import NamedTuple

import plotly.graph_objects as go

from runway_seq.charts import style
from runway_seq.charts.backdrop import FOOT, MARK, RAIL, TOP, closures, periods
from runway_seq.charts.lanes import spaced, wake_colours
from runway_seq.charts.patterns import pattern_chart
from runway_seq.charts.style import Spec, plain
from runway_seq.charts.timeline import QUARTER_S, TimeAxis, Window, busiest, whole
from runway_seq.domain.inputs.arrivals import Batch
from runway_seq.domain.results.figures import HOUR_S, duration
from runway_seq.domain.results.plan import Landing, Plan
from runway_seq.domain.rules.pins import held_by

MAX_BARS = 4000  # browsers choke on a few times as many
_MAX_THREADS = 400
_STEP = 0.16  # how much higher a take-off stands than a landing
_MOST_LABELLED, _MOST_OUTLINED, _MOST_SEEN = 90, 200, 900  # bars across the chart


class _Bar(NamedTuple):
    landing: Landing
    lane: float  # its lane's top
    spacing_s: int


def gantt(
    plan: Plan,
    window: Window | None = None,
    *,
    baseline: bool = False,
    selected_row: int | None = None,
    frozen_until_s: int | None = None,
) -> go.Figure:
    """The plan within `window`; without one, all of it under a slider set to the busiest hour.

    `baseline` adds first come, first served beneath. A bar's `customdata` is its flight's row.
    """
    if not plan.landings:
        return pattern_chart(plan)
    drawn = window or whole(plan)
    scrolls = window is None and drawn.length_s > 2 * HOUR_S
    axis = TimeAxis.of(plan, busiest(plan) if scrolls else drawn)
    names = plan.scenario.runway_names
    lanes = [{name: float(place) for place, name in enumerate(names)}]
    bars = _bars(plan, plan.landings, lanes[0], drawn)
    left_out = len(bars) > MAX_BARS
    if left_out:
        first = bisect_left(bars, axis.window.start_s, key=lambda bar: bar.landing.time_s)
        bars = bars[max(0, first - MAX_BARS // 2) :][:MAX_BARS]
        drawn = Window(bars[0].landing.time_s, bars[-1].landing.time_s + bars[-1].spacing_s)
    marks = _marks(plan, bars, axis)
    if baseline and plan.baseline_landings:
        lanes.append({name: len(names) + 0.25 + place for place, name in enumerate(names)})
        bars += _bars(plan, plan.baseline_landings, lanes[1], drawn)
    # How many bars of the mean length would fill the chart.
    across = axis.window.length_s * len(bars) / max(1, sum(bar.spacing_s for bar in bars))
    traces = [
        *closures(plan, lanes, drawn, axis, among_points=across >= _MOST_OUTLINED),
        *periods(plan, lanes, drawn, axis),
        *_threads(plan, bars, axis),
        *_category_traces(plan, bars, axis, across),
        *(_operations_key() if plan.has_departures else ()),
        *marks,
    ]
    chart = _laid_out(traces, lanes, axis, drawn, is_mixed=plan.has_departures)
    if scrolls:
        _add_slider(chart, bars, axis, drawn)
    for bar in bars:
        if bar.landing.flight.row == selected_row and not isinstance(plan.arrivals, Batch):
            chart.add_shape(_highlight(bar, axis))
    if frozen_until_s is not None and drawn.holds(frozen_until_s):
        line, label = style.upright_line(axis.at(frozen_until_s), "Frozen until here")
        chart.add_shape(line).add_annotation(
            label | {"xanchor": "right", "xshift": -3, "yshift": 5}
        )
    if left_out:
        noun = "movements" if plan.has_departures else "landings"
        note = f"{MAX_BARS:,} of {len(plan.landings):,} {noun} are drawn"
        chart.add_annotation(style.corner_note(note))
    return chart


def _bars(
    plan: Plan, landings: Sequence[Landing], lanes: dict[str, float], window: Window
) -> list[_Bar]:
    return [_Bar(one, lanes[one.runway], s) for one, s in spaced(plan, landings, window)]


def _category_traces(plan: Plan, bars: list[_Bar], axis: TimeAxis, across: float) -> list[Spec]:
    groups = defaultdict(list)
    for bar in bars:
        groups[bar.landing.category].append(bar)
    # Bars too thin for labels and outlines keep to their own half of the lane.
    step = (_STEP if across < _MOST_LABELLED else (FOOT - TOP) / 2) * plan.has_departures
    traces = []
    for category, colour in wake_colours(plan).items():
        group = groups.get(category, [])
        legend = {
            "name": _legend_entry(category, group, examples=2 if len(groups) <= 4 else 1),
            "showlegend": len(groups) <= 16,
        }
        for departs in (False, True):
            if own := [bar for bar in group if bar.landing.flight.departs == departs]:
                middle = (TOP + FOOT + (-step if departs else step)) / 2
                height, facts = FOOT - TOP - step, _facts(plan, own, middle)
                if across < _MOST_OUTLINED:
                    traces.append(_bar_trace(own, axis, colour, across, height) | facts | legend)
                else:
                    traces.append(_silhouette(own, axis, colour, middle, height) | legend)
                    middles = [axis.at(bar.landing.time_s + bar.spacing_s / 2) for bar in own]
                    traces.append(style.unseen_points(middles, colour) | facts)
                legend["showlegend"] = False
    return traces


def _facts(plan: Plan, bars: list[_Bar], middle: float) -> Spec:
    """What the pointer finds, and how high in the lane."""
    return {
        "meta": bars[0].landing.category,
        "y": [bar.lane + middle for bar in bars],
        "customdata": [[bar.landing.flight.row] for bar in bars],
        "hovertext": [_hover(plan, bar) for bar in bars],
        "hoverinfo": "text",
    }


def _silhouette(
    bars: list[_Bar], axis: TimeAxis, colour: str, middle: float, height: float
) -> Spec:
    """Thin bars as one stepped outline in each lane: an element for each makes a browser slow."""
    least_s = axis.window.length_s // _MOST_SEEN
    lanes: dict[float, list[tuple[str | float | None, float | None]]] = {}
    for landing, lane, spacing_s in bars:
        start, end = axis.at(landing.time_s), axis.at(landing.time_s + max(spacing_s, least_s))
        top, foot = (round(lane + middle + side * height / 2, 3) for side in (-1, 1))
        lanes.setdefault(lane, [(None, None), (start, foot)]).extend([(start, top), (end, foot)])
    x, y = zip(*chain.from_iterable(lanes.values()), strict=True)
    return {
        "type": "scatter",
        "mode": "lines",
        "x": x[1:],
        "y": y[1:],
        "line": {"shape": "hv", "width": 0, "simplify": False},
        "fill": "toself",
        "fillcolor": colour,
        "legendrank": 1,
        "hoverinfo": "skip",
    }


def _bar_trace(bars: list[_Bar], axis: TimeAxis, colour: str, across: float, height: float) -> Spec:
    """For bars of one category and operation."""
    marker: Spec = {"color": colour, "cornerradius": 3, "line": {"color": "white", "width": 1}}
    if bars[0].landing.flight.departs:
        marker |= {"color": style.tint(colour), "line": {"color": colour, "width": 2}}
    ink = {"color": style.ink_on(marker["color"])}
    # Plotly hides the labels that do not fit, but measures each one first, which is slow.
    labels = _labels(bars, marker["color"], upright=across > 10) if across < _MOST_LABELLED else {}
    return labels | {
        "type": "bar",
        "orientation": "h",
        "width": height,
        "legendrank": 1,
        "base": [axis.at(bar.landing.time_s) for bar in bars],
        "x": [axis.length(bar.spacing_s) for bar in bars],
        "marker": marker,
        # A click dims nothing. Plotly fails on a click if only one of the two is given.
        "selected": {"textfont": ink},
        "unselected": {"textfont": ink, "marker": {"opacity": 1}},
    }


def _operations_key() -> list[Spec]:
    key = {"type": "scatter", "mode": "markers", "x": [None], "y": [None], "legendrank": 0}
    return [
        key | {"name": name, "marker": {"symbol": symbol, "size": 11, "color": style.GREY}}
        for name, symbol in (("Take-off (high)", "square-open"), ("Landing (low)", "square"))
    ]


def _labels(bars: list[_Bar], colour: str, *, upright: bool) -> Spec:
    return {
        "text": [_label(bar.landing) for bar in bars],
        "textposition": "inside",
        "insidetextanchor": "middle",
        "textangle": -90 if upright else 0,
        "textfont": {"color": style.ink_on(colour), "size": 12},
    }


def _legend_entry(category: str, bars: list[_Bar], examples: int) -> str:
    """A letter means little to most readers without its commonest types."""
    types = Counter(bar.landing.flight.type[:10] for bar in bars)
    names = [name for name, _ in types.most_common() if name not in ("", category)]
    return f"<b>{plain(category)}</b>" + f" ({plain(', '.join(names[:examples]))})" * bool(names)


def _label(landing: Landing) -> str:
    name, category = (landing.flight.name or landing.flight.type)[:12], landing.category
    return f"<b>{plain(category)}</b>" + f"  {plain(name)}" * (name not in ("", category))


def _hover(plan: Plan, bar: _Bar) -> str:
    landing, flight, clock = bar.landing, bar.landing.flight, plan.clock
    kind = " · ".join(filter(None, [flight.type, f"wake {landing.category}"]))
    runway = plain(landing.runway)
    verb = flight.verb.capitalize()
    if isinstance(plan.arrivals, Batch):
        lines = [f"<b>{plain(kind)}</b>", f"{verb} at {duration(landing.time_s)} on {runway}"]
    else:
        due = "Ready" if flight.departs else "ETA"
        lines = [
            f"<b>{plain(flight.label)}</b> · {plain(kind)}",
            f"{verb} {clock.short(landing.time_s)} on runway {runway}",
            f"{due} {clock.short(flight.eta_s)} · delay {duration(landing.delay_s)}",
        ]
    if flight.departs and flight.route:
        lines.append(f"Route {plain(flight.route)}")
    if flight.departs and flight.ctot_s is not None:
        lines.append(f"CTOT {clock.short(flight.ctot_s)}")
    if landing.gap_s is not None:
        needed = f" (needs {landing.required_gap_s} s)" * (landing.required_gap_s is not None)
        lines.append(f"Gap to the one ahead {landing.gap_s} s{needed}")
    lines.append(f"Spacing behind it {bar.spacing_s} s")
    if landing.held_by:
        lines.append(f"Held by {plain(landing.held_by)}")
    return "<br>".join(lines)


def _threads(plan: Plan, bars: list[_Bar], axis: TimeAxis) -> list[Spec]:
    """From each ETA to its touchdown: the slant is the delay, and a crossing a change of order."""
    in_view = sum(axis.window.holds(bar.landing.time_s) for bar in bars)
    if isinstance(plan.arrivals, Batch) or not 0 < in_view <= _MAX_THREADS:
        return []
    etas = [axis.at(bar.landing.flight.eta_s) for bar in bars]
    ends = [axis.at(bar.landing.time_s) for bar in bars]
    common = {"type": "scatter", "hoverinfo": "skip"}
    threads = {
        "mode": "lines",
        "showlegend": False,
        "x": [x for pair in zip(etas, ends, strict=True) for x in (*pair, None)],
        "y": [y for bar in bars for y in (bar.lane + RAIL, bar.lane + FOOT, None)],
        "line": {"color": style.MUTED, "width": 1},
    }
    dots = {
        "mode": "markers",
        "name": "ETA",
        "x": etas,
        "y": [bar.lane + RAIL for bar in bars],
        "marker": {"color": style.GREY, "size": 5},
        "unselected": {"marker": {"opacity": 1}},
    }
    return [common | threads, common | dots]


def _marks(plan: Plan, bars: list[_Bar], axis: TimeAxis) -> list[Spec]:
    moved = {move.flight.row for move in plan.changes.moved} if plan.changes else set()
    pinned = _pinned_rows(plan)
    kinds = (
        ("Pinned", pinned, {"symbol": "triangle-down", "color": style.VERMILION, "size": 12}),
        ("Moved", moved - pinned, {"symbol": "diamond", "color": style.GREEN, "size": 8}),
    )
    return [
        {
            "type": "scatter",
            "mode": "markers",
            "name": name,
            "x": [axis.at(bar.landing.time_s + bar.spacing_s / 2) for bar in group],
            "y": [bar.lane + MARK for bar in group],
            "marker": marker,
            "unselected": {"marker": {"opacity": 1}},
            "hoverinfo": "skip",
        }
        for name, rows, marker in kinds
        if (group := [bar for bar in bars if bar.landing.flight.row in rows])
    ]


def _pinned_rows(plan: Plan) -> set[int]:
    """By the input or the scenario."""
    landed = (landing.flight for landing in plan.landings)
    rows = {flight.row for flight in landed if flight.fixed_s is not None}
    if isinstance(plan.arrivals, Batch):
        return rows
    held = (held_by(pin, plan.arrivals) for pin in plan.scenario.pin)
    return rows | {plan.arrivals.flights[index].row for index in held if index is not None}


def _laid_out(
    traces: list[Spec],
    lanes: list[dict[str, float]],
    axis: TimeAxis,
    drawn: Window,
    *,
    is_mixed: bool,
) -> go.Figure:
    tops = [(name, top) for group in lanes for name, top in group.items()]
    depth = tops[-1][1] + 1
    lane_px = {1: 190, 2: 135}.get(len(tops), 125) + 35 * is_mixed
    return style.figure(
        traces,
        height=round(58 + lane_px * depth),
        barmode="overlay",
        hovermode="closest",
        # From a thin bar's middle to its top.
        hoverdistance=round(lane_px * (FOOT - TOP) / (4 if is_mixed else 2)),
        margin=style.ROOM_FOR_LEGEND,
        showlegend=True,
        uniformtext={"minsize": 8 if is_mixed else 9, "mode": "hide"},
        xaxis=axis.layout(drawn) | {"fixedrange": True},
        yaxis={
            "range": [depth, 0],
            "tickvals": [top + (TOP + FOOT) / 2 for _, top in tops],
            "ticktext": [f"RWY <br><b>{plain(name[:12])}</b> " for name, _ in tops],
            "showgrid": False,
        },
        shapes=[_lane(top) for _, top in tops],
        annotations=[_baseline_heading(min(group.values())) for group in lanes[1:]],
    )


def _add_slider(chart: go.Figure, bars: list[_Bar], axis: TimeAxis, drawn: Window) -> None:
    """A slider repeats the chart in small. Ours looks above the lanes, at a profile of traffic."""
    landed = Counter(bar.landing.time_s // QUARTER_S for bar in bars)
    most = max(landed.values())
    chart.add_bar(
        x=[axis.at((quarter + 0.5) * QUARTER_S) for quarter in landed],
        y=[-count / most for count in landed.values()],
        base=-1,
        width=axis.length(QUARTER_S),
        marker={"color": style.SKY, "line": {"width": 0}},
        showlegend=False,
        hoverinfo="skip",
    )
    slider = {"visible": True, "thickness": 0.12, "range": [axis.at(time_s) for time_s in drawn]}
    slider |= {"yaxis": {"rangemode": "fixed", "range": [-1, -2.1]}}
    chart.update_layout(
        height=chart.layout.height + 60,
        xaxis={"rangeslider": slider, "fixedrange": False},
        uniformtext_mode=False,  # or the slider's tiny copies of the labels would hide them all
    )


def _lane(top: float) -> Spec:
    across = {"xref": "paper", "x0": 0, "x1": 1, "y0": top + TOP, "y1": top + FOOT}
    return {"type": "rect", "layer": "below", "fillcolor": style.FAINT, "line_width": 0} | across


def _highlight(bar: _Bar, axis: TimeAxis) -> Spec:
    return {
        "type": "rect",
        "x0": axis.at(bar.landing.time_s),
        "x1": axis.at(bar.landing.time_s + bar.spacing_s),
        "y0": bar.lane + TOP - 0.02,
        "y1": bar.lane + FOOT + 0.02,
        "line": {"color": "#FF2D6B", "width": 3},
        "fillcolor": style.CLEAR,
        "opacity": 1,
    }


def _baseline_heading(top: float) -> Spec:
    place = {"xref": "paper", "x": 0, "xanchor": "left", "y": top + TOP, "yanchor": "bottom"}
    return {"text": "<b>First come, first served</b>", "showarrow": False} | place

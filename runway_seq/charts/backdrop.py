"""What lies behind the bars of the Gantt chart: closures and periods."""

from runway_seq.charts import style
from runway_seq.charts.lanes import stretches
from runway_seq.charts.style import Spec, plain
from runway_seq.charts.timeline import TimeAxis, Window
from runway_seq.domain.results.figures import HOUR_S
from runway_seq.domain.results.in_words import period_rules
from runway_seq.domain.results.plan import Plan

# Heights within a lane, which is 1 high and counts downwards.
MARK, TOP, FOOT, RAIL = 0.05, 0.13, 0.77, 0.94


def closures(
    plan: Plan, lanes: list[dict[str, float]], drawn: Window, axis: TimeAxis, *, among_points: bool
) -> list[Spec]:
    """The pointer prefers any near point to a bar, so `among_points` a closure needs its own."""
    closed = [
        (lane[runway.name], runway.name, start_s, end_s)
        for lane in lanes
        for runway in plan.airport.runways
        for start_s, end_s in runway.closures
        if start_s < drawn.end_s and end_s > drawn.start_s
    ]
    shown = [
        (max(start_s, drawn.start_s - HOUR_S), min(end_s, drawn.end_s + HOUR_S))
        for *_, start_s, end_s in closed
    ]
    texts = [
        f"Runway {plain(name)} is closed {plan.clock.period(start_s, end_s)}"
        for _, name, start_s, end_s in closed
    ]
    middles = [lane + (TOP + FOOT) / 2 for lane, *_ in closed]
    hatch = {"shape": "/", "fgcolor": style.MUTED, "bgcolor": style.FAINT, "solidity": 0.25}
    trace = {
        "type": "bar",
        "orientation": "h",
        "name": "Closed",
        "base": [axis.at(start_s) for start_s, _ in shown],
        "x": [axis.length(end_s - start_s) for start_s, end_s in shown],
        "y": middles,
        "width": FOOT - TOP,
        "marker": {"color": style.FAINT, "pattern": hatch},
        "unselected": {"marker": {"opacity": 1}},
        "hovertext": texts,
        "hoverinfo": "text",
    }
    if not (closed and among_points):
        return [trace] if closed else []
    step_s = max(1, drawn.length_s // 200)
    points = [
        (axis.at(time_s), middle + rise * (FOOT - TOP) / 4, text)
        for (start_s, end_s), middle, text in zip(shown, middles, texts, strict=True)
        for time_s in range(start_s + min(step_s, end_s - start_s) // 2, end_s, step_s)
        for rise in ((-1, 1) if plan.has_departures else (0,))
    ]
    x, y, told = zip(*points, strict=True)
    hover = {"y": y, "hovertext": told, "hoverinfo": "text"}
    return [trace, style.unseen_points(x, style.GREY) | hover]


def periods(plan: Plan, lanes: list[dict[str, float]], drawn: Window, axis: TimeAxis) -> list[Spec]:
    """A shade over the lane, under a band that bears the name."""
    # Under a slider the name comes again and again, so that it is always in view.
    scrolls = drawn != axis.window
    step_s = max(axis.window.length_s // 2, drawn.length_s // 200) if scrolls else drawn.length_s
    found = [
        (lane[name], stretch, start_s, min(start_s + step_s, stretch.end_s, drawn.end_s))
        for name in plan.scenario.runway_names
        for stretch in stretches(plan, name, drawn)
        for start_s in range(
            max(stretch.start_s, drawn.start_s), min(stretch.end_s, drawn.end_s), step_s
        )
        for lane in lanes
    ]
    common = {
        "type": "bar",
        "orientation": "h",
        "showlegend": False,
        "base": [axis.at(start_s) for *_, start_s, _ in found],
        "x": [axis.length(end_s - start_s) for *_, start_s, end_s in found],
        "selected": {"textfont": {"color": style.DARK_INK}},
        "unselected": {"textfont": {"color": style.DARK_INK}, "marker": {"opacity": 1}},
    }
    shade = {
        "y": [lane + (TOP + RAIL) / 2 for lane, *_ in found],
        "width": RAIL - TOP + 0.04,
        "marker": {"color": style.SHADE, "line": {"width": 0}},
        "hoverinfo": "skip",
    }
    band = {
        "name": "Periods",
        "y": [lane + TOP / 2 - 0.01 for lane, *_ in found],
        "width": TOP - 0.02,
        "marker": {
            "color": style.SHADE_EDGE,
            "line": {"color": "white", "width": int(not scrolls)},
        },
        "text": [plain(stretch.title[:80]) for _, stretch, *_ in found],
        "textposition": "inside",
        "insidetextanchor": "start",
        "textangle": 0,
        "textfont": {"color": style.DARK_INK, "size": 12},
        "hovertext": [
            f"<b>{plain(stretch.title)}</b> {plan.clock.period(*stretch[:2])}<br>"
            + "<br>".join(map(period_rules, stretch.periods))
            for _, stretch, *_ in found
        ],
        "hoverinfo": "text",
    }
    return [common | shade, common | band] if found else []

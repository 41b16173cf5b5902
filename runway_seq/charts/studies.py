"""The studies' results as charts."""

from collections.abc import Sequence

import plotly.graph_objects as go

from runway_seq.charts import style
from runway_seq.charts.envelope import envelope_chart
from runway_seq.charts.style import Spec, plain
from runway_seq.domain.results.figures import HOUR_S, duration
from runway_seq.studies import POLICIES, Capacity, Comparison, Pair, Stress
from runway_seq.studies.rates.results import Rated

_MAX_DOTS = 300


def comparison(result: Comparison, titles: Sequence[str] | None = None) -> go.Figure:
    """Each case's value beside that of its own first come, first served."""
    cases = result.cases
    unit_s, suffix = _unit([case.baseline or case.value for case in cases])
    values = [case.value for case in cases]
    baselines = [case.baseline for case in cases]
    planned = [
        "no plan" if case.value is None else duration(case.value) + _saved(case.saving_percent)
        for case in cases
    ]
    first_come = ["" if value is None else duration(value) for value in baselines]
    series = (
        ("Planned", values, planned, style.ACCENT),
        ("First come, first served", baselines, first_come, style.MUTED),
    )
    bars = [
        _bars(name, [(value or 0) / unit_s for value in column], texts, colour)
        for name, column, texts, colour in series
    ]
    return _bar_chart(bars, titles or [case.label for case in cases], suffix)


def _saved(percent: float | None) -> str:
    if percent is None or not round(percent):
        return ""
    return f"  ({abs(percent):.0f} % {'less' if percent > 0 else 'more'})"


def fairness(result: Comparison, figure: str) -> go.Figure:
    """One of `Figures`' delays against the shift limit, with first come, first served as a line."""
    cases = result.cases
    delays_s = [case.figures and getattr(case.figures, figure) for case in cases]
    base_s = next((getattr(c.baseline_figures, figure) for c in cases if c.baseline_figures), None)
    unit_s, suffix = _unit([*delays_s, base_s])
    limits = [case.settings.get("max_shift") for case in cases]
    names = ["No limit" if limit is None else str(limit) for limit in limits]
    planned = {
        "type": "scatter",
        "mode": "lines+markers",
        "name": "Planned",
        "x": names,
        "y": [None if delay_s is None else delay_s / unit_s for delay_s in delays_s],
        "line": {"color": style.ACCENT, "width": 2.5},
        "marker": {"size": 9},
        "hovertext": [duration(delay_s or 0) for delay_s in delays_s],
        "hoverinfo": "text",
    }
    first_come = {
        "type": "scatter",
        "mode": "lines",
        "name": "First come, first served",
        "x": names,
        "y": [(base_s or 0) / unit_s] * len(names),
        "line": {"color": style.GREY, "dash": "dash", "width": 1.5},
        "hoverinfo": "skip",
    }
    return style.figure(
        [planned] if base_s is None else [planned, first_come],
        height=300,
        xaxis={"type": "category", "title": {"text": "Shift limit (places)"}, "fixedrange": True},
        yaxis={"ticksuffix": suffix, "rangemode": "tozero"},
    )


def capacity(result: Capacity) -> go.Figure:
    """The envelope if there are departures, and otherwise the landings an hour."""
    return envelope_chart(result.envelope) if result.envelope else landing_rates(result)


def landing_rates(result: Capacity) -> go.Figure:
    """Of each runway and each period, in the best order and in random order."""
    runways: list[Rated] = [*result.runways, *result.periods]
    series = (
        ("Best order", [runway.best_order_per_hour for runway in runways], style.ACCENT),
        ("Random order", [runway.random_order_per_hour for runway in runways], style.MUTED),
    )
    bars = [
        _bars(name, rates, [f"{rate:.1f}" for rate in rates], colour)
        for name, rates, colour in series
    ]
    titles = [f"Runway {runway.name}" for runway in result.runways]
    return _bar_chart(bars, titles + [f"Period: {p.name[:30]}" for p in result.periods], "")


def costly_pairs(pairs: Sequence[Pair]) -> go.Figure:
    """What each leader and follower add to the mean gap between landings in random order."""
    lost_s = [pair.lost_s for pair in pairs]
    texts = [f"{pair.lost_s:.1f} s  (gap {pair.gap_s} s)" for pair in pairs]
    titles = [f"{pair.follower} behind {pair.leader}" for pair in pairs]
    return _bar_chart([_bars("Lost", lost_s, texts, style.ORANGE)], titles, " s")


def stress(result: Stress) -> go.Figure:
    """The spread of total delay under each policy, with the delay as planned as a line."""
    totals_s = {
        policy: [s for trial in result.runs if (s := getattr(trial, f"{policy}_s")) is not None]
        for policy in result.policies
    }
    unit_s, suffix = _unit([total_s for column in totals_s.values() for total_s in column])
    colours = {"kept": style.ORANGE, "replanned": style.ACCENT, "fcfs": style.GREY}
    colours["rolling"] = style.GREEN
    boxes: list[Spec] = [
        {
            "type": "box",
            "name": POLICIES[policy],
            "x": [total_s / unit_s for total_s in column],
            "boxpoints": "all" if len(column) <= _MAX_DOTS else "outliers",
            "pointpos": 0,
            "jitter": 0.6,
            "marker": {"color": colours[policy], "size": 5, "opacity": 0.6},
            "line": {"color": colours[policy], "width": 1.5},
            "hoverinfo": "skip",
        }
        for policy, column in totals_s.items()
        if column
    ]
    planned = (result.planned_delay_s or 0) / unit_s
    line, label = style.upright_line(planned, "As planned, with exact ETAs")
    return style.figure(
        boxes,
        height=70 + 70 * len(result.policies),
        showlegend=False,
        xaxis={"ticksuffix": suffix, "title": {"text": "Total delay"}, "fixedrange": True},
        yaxis={"autorange": "reversed", "showgrid": False, "ticksuffix": "  "},
        shapes=[line],
        annotations=[label],
    )


def look_ahead(result: Stress) -> go.Figure:
    """The gain against the look-ahead, under that of knowing the whole day.

    Where first come, first served breaks a rule there is no gain to show, so it is the delay.
    """
    *rungs, whole = result.gains
    by_gain = whole.gain_percent is not None
    unit_s, suffix = _unit([gain.total_delay_s for gain in result.gains])
    *heights, best = (
        gain.gain_percent if by_gain else gain.total_delay_s and gain.total_delay_s / unit_s
        for gain in result.gains
    )
    suffix = " %" if by_gain else suffix
    minutes = [round((gain.look_ahead_s or 0) / 60, 1) for gain in rungs]
    rolling = {
        "type": "scatter",
        "mode": "lines+markers+text",
        "name": POLICIES["rolling"],
        "x": minutes,
        "y": heights,
        "text": ["" if height is None else f"{height:.1f}{suffix}" for height in heights],
        "textposition": "bottom right",
        "cliponaxis": False,
        "line": {"color": style.GREEN, "width": 2.5},
        "marker": {"size": 9},
        "hovertext": [f"{duration(gain.total_delay_s or 0)} of delay" for gain in rungs],
        "hoverinfo": "text",
    }
    known = {
        "type": "scatter",
        "mode": "lines",
        "name": f"The whole day known: {best:.1f}{suffix}",
        "x": [0, 1.08 * minutes[-1]],
        "y": [best, best],
        "line": {"color": style.ACCENT, "dash": "dash", "width": 1.5},
        "hoverinfo": "skip",
    }
    title = "Less delay than first come" if by_gain else "Total delay"
    return style.figure(
        [rolling, known],
        height=320,
        xaxis={"title": {"text": "Look-ahead (min)"}, "tickvals": minutes, "fixedrange": True},
        yaxis={"title": {"text": title}, "ticksuffix": suffix, "rangemode": "tozero"},
    )


def _unit(values_s: Sequence[float | None]) -> tuple[int, str]:
    most_s = max(filter(None, values_s), default=0)
    if most_s >= 3 * HOUR_S:
        return HOUR_S, " h"
    return (60, " min") if most_s >= 180 else (1, " s")


def _bars(name: str, lengths: list[float], texts: list[str], colour: str) -> Spec:
    return {
        "type": "bar",
        "orientation": "h",
        "name": name,
        "x": lengths,
        "y": list(range(len(lengths))),
        "text": texts,
        "textposition": "outside",
        "constraintext": "none",
        "cliponaxis": False,
        "marker": {"color": colour, "cornerradius": 2},
        "hoverinfo": "skip",
    }


def _bar_chart(bars: list[Spec], titles: Sequence[str], suffix: str) -> go.Figure:
    longest = max((length for trace in bars for length in trace["x"]), default=0) or 1
    return style.figure(
        bars,
        height=62 + len(titles) * (14 + 18 * len(bars)),
        bargap=0.3,
        showlegend=len(bars) > 1,
        # The labels stand beyond the bars' ends.
        xaxis={"ticksuffix": suffix, "range": [0, longest * 1.35], "fixedrange": True},
        yaxis={
            "range": [len(titles) - 0.5, -0.5],
            "tickvals": list(range(len(titles))),
            "ticktext": [plain(title[:70]) + "  " for title in titles],
            "showgrid": False,
        },
    )

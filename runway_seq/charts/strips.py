"""The Gantt chart for paper: hour under hour, as plain boxes and as SVG."""

from collections import defaultdict
from collections.abc import Iterator
from html import escape
from statistics import median
from typing import Literal, NamedTuple

from runway_seq.charts import style
from runway_seq.charts.lanes import spaced, stretches, wake_colours
from runway_seq.charts.timeline import Window
from runway_seq.domain.results.figures import HOUR_S, hour_start_s
from runway_seq.domain.results.plan import Landing, Plan

MAX_STRIPS = 48
TICKS = 6  # in a strip
_SHORT_GAP_S = 40  # an hour of such gaps is too fine to read, so strips last ten minutes
_MAX_BOXES = 6000

Kind = Literal["landing", "take-off", "closure", "period"]


class Box(NamedTuple):
    kind: Kind
    start_s: int  # cut to its strip
    end_s: int
    text: str = ""
    colour: str = style.GREY


class Strip(NamedTuple):
    window: Window
    title: str
    lanes: dict[str, list[Box]]  # by runway


def strips(plan: Plan) -> tuple[list[Strip], int]:
    """The hours in which something moves, and how many later movements they leave out."""
    first = plan.landings[:_MAX_BOXES]
    if not first:
        return [], 0
    gaps_s = [each.required_gap_s for each in first if each.required_gap_s] or [HOUR_S]
    length_s = HOUR_S if median(gaps_s) >= _SHORT_GAP_S else HOUR_S // 6

    def start_s(time_s: int) -> int:
        return time_s - (time_s - hour_start_s(time_s, plan.clock)) % length_s

    starts_s = list(dict.fromkeys(start_s(each.time_s) for each in first))[:MAX_STRIPS]
    shown = Window(starts_s[0], starts_s[-1] + length_s)
    bars, colours = defaultdict(list), wake_colours(plan)
    for landing, spacing_s in spaced(plan, plan.landings, shown):
        kind: Kind = "take-off" if landing.flight.departs else "landing"
        span_s = landing.time_s, landing.time_s + spacing_s
        box = Box(kind, *span_s, _label(landing), colours[landing.category])
        # A bar across the end of a strip is named where the greater part of it lies.
        named_s = start_s(landing.time_s + spacing_s // 2)
        for begins_s in {start_s(landing.time_s), named_s, start_s(max(span_s[0], span_s[1] - 1))}:
            bars[begins_s, landing.runway].append(
                box if begins_s == named_s else box._replace(text="")
            )
        starts_s.append(named_s)
    found = []
    for window in (Window(begins_s, begins_s + length_s) for begins_s in sorted(set(starts_s))):
        lanes = {
            name: [
                _within(b, window) for b in (*_rules(plan, name, window), *bars[window[0], name])
            ]
            for name in plan.scenario.runway_names
        }
        found.append(Strip(window, _title(plan, window.start_s, shown.start_s), lanes))
    return found, sum(each.time_s >= shown.end_s for each in plan.landings)


def key_to(plan: Plan, left_out: int) -> str:
    told = "A bar bears its wake category, and lasts as long as the gap needed behind it."
    told += " Landings are solid and take-offs hollow." * plan.has_departures
    return told + f" {left_out:,} later movements are not drawn." * (left_out > 0)


def _label(landing: Landing) -> str:
    name = (landing.flight.name or landing.flight.type)[:9]
    return landing.category[:5] + f" {name}" * (name not in ("", landing.category))


def _rules(plan: Plan, runway: str, window: Window) -> Iterator[Box]:
    for stretch in stretches(plan, runway, window):
        yield Box("period", stretch.start_s, stretch.end_s, stretch.title)
    for start_s, end_s in plan.airport.runway[runway].closures:
        if start_s < window.end_s and end_s > window.start_s:
            yield Box("closure", start_s, end_s, "Closed")


def _within(box: Box, window: Window) -> Box:
    return box._replace(
        start_s=max(box.start_s, window.start_s), end_s=min(box.end_s, window.end_s)
    )


def tick_text(plan: Plan, time_s: int) -> str:
    return f"{time_s // 60:,} min" if plan.clock.kind == "seconds" else plan.clock.short(time_s)[:5]


def _title(plan: Plan, time_s: int, first_s: int) -> str:
    if plan.clock.kind == "seconds":
        return tick_text(plan, time_s)
    now, then = plan.clock.local(time_s), plan.clock.local(first_s)
    if not (later := (now.date() - then.date()).days):
        return tick_text(plan, time_s)
    day = f"{now.day} {now:%b}" if plan.clock.kind == "dated" else f"day {later + 1}"
    return f"{tick_text(plan, time_s)}, {day}"


_WIDTH, _LEFT, _HEAD, _BAND, _BAR, _STEP = 1000, 46, 17, 13, 60, 12


def svg(plan: Plan, strip: Strip) -> str:
    def x(time_s: float) -> float:
        return round(_LEFT + (_WIDTH - _LEFT) * (time_s - start_s) / strip.window.length_s, 1)

    start_s, step = strip.window.start_s, _STEP * plan.has_departures
    parts, top = [], _HEAD
    for name, boxes in strip.lanes.items():
        band = _BAND * any(box.kind == "period" for box in boxes)
        foot = top + band + _BAR + step
        parts.append(_rect(_LEFT, _WIDTH, top, foot, 'fill="#F3F5F8"'))
        parts.append(
            _text(_LEFT - 6, foot - _BAR / 2, name[:6], 'text-anchor="end" font-size="11"')
        )
        parts += [_drawn(b, x(b.start_s), x(b.end_s), top, top + band, step) for b in boxes]
        top = foot + 4
    for tick in range(TICKS):
        time_s = start_s + tick * strip.window.length_s // TICKS
        looks = 'font-size="10" fill="#566070"' if tick else 'font-size="13" font-weight="700"'
        text = tick_text(plan, time_s) if tick else strip.title
        parts.append(f'<path d="M{x(time_s)} 3V{_HEAD}" stroke="#8A94A3"/>')
        parts.append(_text(x(time_s) + 4, 12, text, looks))
    label = escape(f"The runways from {strip.title}")
    return (
        f'<svg viewBox="0 0 {_WIDTH} {top}" role="img" aria-label="{label}">{"".join(parts)}</svg>'
    )


def _drawn(box: Box, left: float, right: float, top: int, below_band: int, step: int) -> str:
    foot = below_band + _BAR + step
    if box.kind == "period":
        name = box.text[: int(max(0, right - left - 4) / 5.5)]
        shade = _rect(left, right, below_band, foot, f'fill="{style.SHADE}"')
        band = _rect(left, right, top, below_band - 1, f'fill="{style.SHADE_EDGE}"')
        return shade + band + _text(left + 3, top + 9.5, name, 'font-size="10"')
    if box.kind == "closure":
        shut = _rect(left, right, below_band, foot, 'fill="#CBD1DA" stroke="#566070"')
        middle = (left + right) / 2, foot - _BAR / 2
        return shut + _text(
            *middle, box.text * (right - left > 40), 'text-anchor="middle" font-size="11"'
        )
    is_hollow = box.kind == "take-off"
    fill, edge = (style.tint(box.colour), box.colour) if is_hollow else (box.colour, "#FFFFFF")
    high = below_band + (0 if is_hollow else step)
    right = max(right, left + 1.5)
    bar = _rect(left, right, high, high + _BAR, f'rx="2" fill="{fill}" stroke="{edge}"')
    if not box.text or right - left < 8:
        return bar
    across, up = round((left + right) / 2 + 3, 1), high + _BAR / 2
    turned = f'transform="rotate(-90 {across} {up})" text-anchor="middle"'
    return bar + _text(across, up, box.text, f'{turned} font-size="9" fill="{style.ink_on(fill)}"')


def _rect(left: float, right: float, top: float, foot: float, looks: str) -> str:
    return f'<rect x="{left}" y="{top}" width="{right - left:.1f}" height="{foot - top}" {looks}/>'


def _text(x: float, y: float, text: str, looks: str) -> str:
    return f'<text x="{x}" y="{y}" {looks}>{escape(text)}</text>' if text else ""

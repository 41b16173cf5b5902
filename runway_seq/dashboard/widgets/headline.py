"""A plan's headline figures, each against first come, first served."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from runway_seq.dashboard.widgets import markup
from runway_seq.dashboard.widgets.markup import Figure, Tone
from runway_seq.dashboard.widgets.outcome import ShownPlan
from runway_seq.domain.inputs.arrivals import Batch
from runway_seq.domain.results.figures import HOUR_S, duration, figures, queues_of, verdict
from runway_seq.domain.results.fuel import Fuel, fuel_figures, mass
from runway_seq.domain.results.plan import Plan
from runway_seq.domain.wording import counted

BATCH_VALUES = {
    "makespan": "The last aircraft after",
    "total": "Runway time in all",
    "cycle": "Runways' cycles in all",
}


def badge(outcome: ShownPlan) -> tuple[Tone, str] | None:
    if outcome.plan is None:
        return None
    if outcome.stale:
        return "warn", "Out of date"
    if outcome.awaited:
        return "note", "Provisional"
    words = verdict(outcome.plan)
    if doubts := outcome.plan.arrivals.source.doubts:
        open_ones = f"{counted(len(doubts), 'doubt')} about the file open"
        return "warn", f"{words[0].upper()}{words[1:]}, with {open_ones}"
    return "good" if outcome.plan.status == "optimal" else "note", words[0].upper() + words[1:]


def show(plan: Plan, *, faded: bool = False) -> None:
    items = _batch_figures(plan) if isinstance(plan.arrivals, Batch) else _flight_figures(plan)
    markup.figures(items, faded=faded)
    burnt = None if faded else fuel_figures(plan)
    if faded or isinstance(plan.arrivals, Batch) or not (burnt or plan.has_departures):
        return
    with st.container(gap=None):
        _queues(plan)
        if burnt:
            markup.line(_fuel(*burnt), "Fuel of the delay (indicative):", quiet=True)


def _queues(plan: Plan) -> None:
    theirs = queues_of(plan.baseline_landings)
    for name, own in queues_of(plan.landings).items():
        total_s, mean_s, worst_s, _, peak = figures(own)
        base = f" (first come: {duration(figures(theirs[name]).total_delay_s)})" if theirs else ""
        markup.line(
            f"delay {duration(total_s)}{base}, mean {duration(mean_s)}, worst "
            f"{duration(worst_s)}; at most {peak} an hour.",
            f"{counted(len(own), name[:-1])}:",
            quiet=True,
        )


def _fuel(ours: Fuel, theirs: Fuel | None) -> str:
    told = f"{mass(ours.fuel_kg)}, which makes {mass(ours.co2_kg)} of CO₂."
    return (
        f"{told} First come: {mass(theirs.fuel_kg)} and {mass(theirs.co2_kg)}." if theirs else told
    )


def _flight_figures(plan: Plan) -> list[Figure]:
    ours, noun = figures(plan.landings), "movement" if plan.has_departures else "landing"
    theirs = figures(plan.baseline_landings) if plan.baseline_landings else None

    def figure(label: str, name: str, spell: Callable[[int], str], percent: bool = False) -> Figure:
        value = getattr(ours, name)
        if theirs is None:
            return Figure(label, spell(value), "First come breaks a rule")
        base = getattr(theirs, name)
        tag = change(value, base) if percent else ("", "note")
        return Figure(label, spell(value), f"First come: {spell(base)}", *tag)

    return [
        figure("Total delay", "total_delay_s", duration, percent=True),
        figure("Mean delay", "mean_delay_s", duration),
        figure("Worst delay", "worst_delay_s", duration, percent=True),
        figure(f"Last {noun}", "last_landing_s", partial(_with_its_day, plan)),
        figure(f"Peak {noun}s an hour", "peak_per_hour", str),
    ]


def _with_its_day(plan: Plan, time_s: int) -> str:
    """The time alone, if it is on the day on which the traffic starts."""
    clock = plan.clock
    if clock.kind == "seconds":
        return clock.short(time_s)
    day = clock.local(time_s).date()
    if not (later := (day - clock.local(plan.origin_s).date()).days):
        return clock.short(time_s)
    when = f"{day.day} {day:%b}" if clock.kind == "dated" else f"{later:+} d"
    return f"{clock.short(time_s)}, {when}"


def _batch_figures(plan: Plan) -> list[Figure]:
    value, aircraft = plan.value or 0, sum(load.landings + load.takeoffs for load in plan.runways)
    main = Figure(BATCH_VALUES[plan.objective], duration(value))
    if plan.baseline is not None:
        text, tone = change(value, plan.baseline)
        main = main._replace(
            remark=f"First come: {duration(plan.baseline)}", change=text, tone=tone
        )
    noun = "Movements" if plan.has_departures else "Landings"
    # Between the first landing and the last there is one gap fewer than there are aircraft.
    rate = sum(
        (load.landings + load.takeoffs - 1) * HOUR_S / load.last_movement_s
        for load in plan.runways
        if load.last_movement_s
    )
    used = sum(load.last_movement_s is not None for load in plan.runways)
    return [
        main,
        Figure("No plan can beat", duration(plan.bound or 0), "A proved lower bound"),
        Figure("Aircraft", f"{aircraft:,}", f"on {counted(used, 'runway')}"),
        Figure(f"{noun} an hour", f"{rate:.1f}", "All runways together"),
    ]


def change(value: float, base: float) -> tuple[str, Tone]:
    """How a figure, of which less is better, compares."""
    percent = round(100 * (value - base) / base) if base else 0
    if percent == 0:
        return "", "note"
    return (f"\N{MINUS SIGN}{-percent} %", "good") if percent < 0 else (f"+{percent} %", "warn")

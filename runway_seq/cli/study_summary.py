"""The studies' results as text."""

from collections.abc import Iterator
from textwrap import wrap

from runway_seq.cli.summary import pattern_text
from runway_seq.cli.terminal import number, table
from runway_seq.domain.results.figures import duration
from runway_seq.domain.wording import listed
from runway_seq.studies import POLICIES, Capacity, CaseResult, Comparison, RunwayCapacity, Stress
from runway_seq.studies.rates.results import Envelope, Rated

COSTLIEST_PAIRS = 5


def comparison_lines(comparison: Comparison) -> Iterator[str]:
    header = ["Case", "Status", "Value", "Bound", "FCFS", "Saving", "Mean delay", "Worst delay"]
    rows = [header, *map(_case_row, comparison.cases)]
    timed = any(case.figures for case in comparison.cases)
    yield from table((row if timed else row[:-2] for row in rows), "<<>")
    if any(case.queues for case in comparison.cases):
        yield from ["", *_queues(comparison)]
    if objectives := dict.fromkeys(c.objective for c in comparison.cases if c.objective):
        yield ""
        yield f"Objective: {listed(objectives)}. FCFS is each case's own first come, first served."
    for case in comparison.cases:
        if case.reason and case.status != "stopped":
            yield from f"{case.label}: {case.reason}".splitlines()


def _queues(comparison: Comparison) -> list[str]:
    rows = [["Mean and worst delay", "Arrivals", "", "Departures", ""]]
    for case in comparison.cases:
        rows.append([case.label])
        queues = case.queues or ({"arrivals": case.figures} if case.figures else {})
        for own in map(queues.get, ("arrivals", "departures")):
            rows[-1] += map(duration, (own.mean_delay_s, own.worst_delay_s)) if own else "--"
    return table(rows, "<>")


def _case_row(case: CaseResult) -> list[str]:
    saving = "-" if case.saving_percent is None else f"{case.saving_percent:.1f} %"
    delays = ["-", "-"]
    if case.figures:
        delays = [duration(case.figures.mean_delay_s), duration(case.figures.worst_delay_s)]
    values = map(number, (case.value, case.bound, case.baseline))
    return [case.label, case.status, *values, saving, *delays]


def capacity_lines(capacity: Capacity) -> Iterator[str]:
    if capacity.mix:
        yield from _landing_rates(capacity)
    if capacity.envelope:
        yield from [""] * bool(capacity.mix)
        yield from _envelope(capacity.envelope)


def _envelope(envelope: Envelope) -> Iterator[str]:
    rows = [["Corners of the envelope", "Arrivals an hour", "Departures an hour", "In all"]]
    names = ["Arrivals alone", *[""] * (len(envelope.corners) - 2), "Departures alone"]
    named = [*zip(names, envelope.corners, strict=True)]
    for name, point in (*named, ("In this traffic's proportion", envelope.in_proportion)):
        rows.append([name, *(f"{rate:.2f}" for rate in (*point, sum(point)))])
    yield from table(rows, "<>")
    if envelope.hours:
        beyond = [hour.start for hour in envelope.hours if not envelope.holds(hour)]
        told = f"{len(beyond):,} of {len(envelope.hours):,}"
        yield from [
            "",
            f"Hours with more due than that: {told}" + f", from {listed(beyond, 3)}" * bool(beyond),
        ]


def _landing_rates(capacity: Capacity) -> Iterator[str]:
    aircraft = sum(capacity.mix.values())
    shares = (f"{name} {100 * count / aircraft:.1f} %" for name, count in capacity.mix.items())
    yield from [f"Fleet mix: {listed(shares, 12)}", ""]
    rated: list[tuple[str, Rated]] = [(f"Runway {r.name}", r) for r in capacity.runways]
    if len(rated) > 1:
        rated.append(("Together", capacity))
    rated += [(f"In the period: {period.name[:40]}", period) for period in capacity.periods]
    rows = [("Landings an hour", "Random order", "Best order")]
    for title, rates in rated:
        rows.append(
            (title, f"{rates.random_order_per_hour:.2f}", f"{rates.best_order_per_hour:.2f}")
        )
    yield from table(rows, "<>")
    alike: dict[RunwayCapacity, list[str]] = {}
    for runway in capacity.runways:
        if runway.pattern:
            alike.setdefault(runway._replace(name=""), []).append(runway.name)
    for runway, names in alike.items():
        yield ""
        yield f"Best order on {listed(names)}, in long runs: {pattern_text(runway.pattern)}"
        yield from _costliest(runway)


def _costliest(runway: RunwayCapacity) -> list[str]:
    rows = [
        (f"{follower} behind {leader}", f"{gap_s} s", f"{100 * share:.1f} %", f"{lost_s:.1f} s")
        for leader, follower, gap_s, share, lost_s in runway.pairs[:COSTLIEST_PAIRS]
        if lost_s
    ]
    header = ("Costliest pairs", "Gap", "Share", "Lost a landing")
    return table([header, *rows], "<>") if rows else []


def stress_lines(stress: Stress) -> Iterator[str]:
    if stress.planned_delay_s is None:
        yield f"There is no plan to stress. Status: {stress.status}"
        yield from (stress.reason or "").splitlines()
        return
    parts = {f"Delay of the {name}": own for name, own in stress.queues.items()}
    rows = []
    for title, spreads in {"Total delay": stress.spreads, **parts}.items():
        rows.append([title, "Runs", "Median", "90th percentile", "Worst run"])
        for spread in spreads:
            totals_s = (spread.median_s, spread.p90_s, spread.most_s)
            cells = ["-" if total_s is None else duration(total_s) for total_s in totals_s]
            rows.append([POLICIES[spread.policy], number(spread.runs), *cells])
        rows.append([""] * len(rows[0]))
    yield from table(rows, "<>")
    yield f"With exact ETAs the plan has {duration(stress.planned_delay_s)} of delay."
    yield from wrap(f"{stress.noise_model} Seed: {stress.seed}.", 80)
    if stress.sight:
        rows = [["Look-ahead, with exact ETAs", "Total delay", "Gain over FCFS"]]
        for look_ahead_s, delay_s, percent in stress.gains:
            seen = "the whole day" if look_ahead_s is None else duration(look_ahead_s)
            gain = "-" if percent is None else f"{percent:.1f} %"
            rows.append([seen, "-" if delay_s is None else duration(delay_s), gain])
        yield from ["", *table(rows, "<>"), "", *wrap(stress.sight.told, 80)]

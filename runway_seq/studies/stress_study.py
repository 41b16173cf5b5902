"""The spread of delay when ETAs are off: keeping the planned order, replanning, or neither."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from statistics import fmean, median, quantiles
from typing import TYPE_CHECKING, Any, NamedTuple

from runway_seq import planning
from runway_seq.domain.checking.audit import slots_of
from runway_seq.domain.checking.checker import check
from runway_seq.domain.errors import InputError, InternalError
from runway_seq.domain.formats import JSON_FORMAT
from runway_seq.domain.inputs.arrivals import Arrivals, Batch, FlightList, Slot
from runway_seq.domain.inputs.scenario import Scenario
from runway_seq.domain.messages import Mention, Message, Remedy
from runway_seq.domain.results.figures import figures
from runway_seq.domain.results.plan import Landing
from runway_seq.domain.rules.problem import Problem, build_problem
from runway_seq.domain.rules.windows import window_s
from runway_seq.studies.look_ahead import Gain, Rolled, Sight, delays_s, rolled
from runway_seq.studies.pool import OnStudyProgress, Pool, Unfinished
from runway_seq.studies.traffic import perturbed
from runway_seq.studies.workers import Workers, open_pool

if TYPE_CHECKING:
    import pandas as pd

MAX_RUNS = 1_000_000
MAX_SIGMA_S = 86_400
POLICIES = {
    "kept": "Planned order kept",
    "replanned": "Replanned",
    "rolling": "Rolling replans",
    "fcfs": "First come, first served",
}
# The rules that an order which is kept whatever happens may have to break.
_DEADLINES = {"latest", "max-delay", "fixed-time", "ctot"}
_STUCK = "a rolling replan that finds no plan within the rules"
_OTHER_AIM = (
    "the plans weigh delay or have another objective, but the gains count plain seconds of delay, "
    "so they may be small or below 0"
)
_HURRIED = Message(
    "rolling replans that were cut short, so their figures may not repeat; allow more with ",
    Mention("time_limit_s"),
)


class Trial(NamedTuple):
    """One run's total delay under each policy; None where the policy gave no plan."""

    run: int
    kept_s: int | None
    replanned_s: int | None
    fcfs_s: int | None
    status: str  # of the replan, or "failed" or "stopped"
    reason: str | None = None
    kept_overdue: int = 0  # flights that the kept order lands past a deadline
    rolling_s: int | None = None
    rolling_unproved: int = 0  # replans that the time limit cut short
    departures_s: Mapping[str, int] | None = None  # by policy: their part of the delay, if any


class Spread(NamedTuple):
    policy: str
    runs: int
    median_s: float | None = None
    p90_s: float | None = None
    mean_s: float | None = None
    least_s: int | None = None
    most_s: int | None = None


@dataclass(frozen=True)
class Stress:
    sigma_s: float
    seed: int
    status: str  # of the plan for the ETAs as given; without that plan there are no runs
    planned_delay_s: int | None = None
    runs: tuple[Trial, ...] = ()
    reason: str | None = None
    warnings: tuple[str, ...] = ()
    sight: Sight | None = None  # of the policy `rolling`, if it was asked for
    fcfs_delay_s: int | None = None  # for the ETAs as given, as are the gains
    gains: tuple[Gain, ...] = ()  # by look-ahead; the last knows the whole day

    @property
    def policies(self) -> list[str]:
        return [policy for policy in POLICIES if self.sight or policy != "rolling"]

    @property
    def noise_model(self) -> str:
        return (
            "Each ETA is off by an independent normal error with mean 0 and standard deviation "
            f"{self.sigma_s:g} s. A flight's window moves with it; a fixed time or CTOT does not. "
            "Delay counts from the new ETA."
        )

    @property
    def spreads(self) -> tuple[Spread, ...]:
        return tuple(
            _spread(policy, [getattr(trial, f"{policy}_s") for trial in self.runs])
            for policy in self.policies
        )

    @property
    def queues(self) -> dict[str, tuple[Spread, ...]]:
        """The spreads of the arrivals' delay and the departures', if anyone departs."""
        if not any(trial.departures_s is not None for trial in self.runs):
            return {}
        arrivals, departures = [], []
        for policy in self.policies:
            parts_s = [
                (total_s, trial.departures_s[policy])
                for trial in self.runs
                if trial.departures_s and (total_s := getattr(trial, f"{policy}_s")) is not None
            ]
            arrivals.append(_spread(policy, [total_s - own_s for total_s, own_s in parts_s]))
            departures.append(_spread(policy, [own_s for _, own_s in parts_s]))
        return {"arrivals": tuple(arrivals), "departures": tuple(departures)}

    def table(self) -> pd.DataFrame:
        from runway_seq.studies.tables import frame

        if not (queues := self.queues):
            return frame([spread._asdict() for spread in self.spreads])
        parts = {"all": self.spreads, **queues}
        return frame([{"of": name, **s._asdict()} for name, own in parts.items() for s in own])

    def runs_table(self) -> pd.DataFrame:
        from runway_seq.studies.tables import frame

        return frame(self._runs())

    def gains_table(self) -> pd.DataFrame:
        from runway_seq.studies.tables import frame

        return frame([gain._asdict() for gain in self.gains])

    def _runs(self) -> list[dict[str, Any]]:
        keys = [key for key in Trial._fields if self.sight or not key.startswith("rolling")]
        keys.remove("departures_s")
        return [{key: getattr(trial, key) for key in keys} for trial in self.runs]

    def as_json(self) -> dict[str, Any]:
        rolling = self.sight and self.sight._asdict() | {
            "fcfs_delay_s": self.fcfs_delay_s,
            "gains": [gain._asdict() for gain in self.gains],
        }
        return {
            "format": JSON_FORMAT,
            "status": self.status,
            "reason": self.reason,
            "sigma_s": self.sigma_s,
            "seed": self.seed,
            "noise_model": self.noise_model,
            "planned_delay_s": self.planned_delay_s,
            "spreads": [spread._asdict() for spread in self.spreads],
            **{
                f"spreads_of_{name}": [s._asdict() for s in own]
                for name, own in self.queues.items()
            },
            "runs": self._runs(),
            **(rolling or {}),
            "warnings": list(self.warnings),
        }


class _Setup(NamedTuple):
    """What every run starts from."""

    arrivals: FlightList
    scenario: Scenario
    slots: tuple[Slot, ...]
    fixed_rows: frozenset[int]
    sigma_s: float
    seed: int
    sight: Sight | None


def stress(
    arrivals: Arrivals,
    scenario: Scenario,
    *,
    sigma_s: float = 60,
    runs: int = 100,
    seed: int = 0,
    look_ahead_s: int | None = None,
    freeze_s: int | None = None,
    workers: Workers | None = None,
    on_progress: OnStudyProgress | None = None,
) -> Stress:
    """Plan the day, then live it `runs` times with ETAs that are off by about `sigma_s`."""
    if isinstance(arrivals, Batch):
        raise InputError(
            f"{arrivals.source.name} is a batch, which has no ETAs; give a flight list"
        )
    if not 0 <= sigma_s <= MAX_SIGMA_S:
        raise InputError(f"sigma is {sigma_s:g}; give seconds from 0 to {MAX_SIGMA_S}")
    if not 1 <= runs <= MAX_RUNS:
        raise InputError(f"runs is {runs}; give a number from 1 to {MAX_RUNS:,}")
    sight = Sight.checked(look_ahead_s, freeze_s)
    if sight and scenario.method == "fcfs":
        told = "first come, first served never looks ahead; use "
        raise InputError(Message(told, Remedy("method", "optimal"), " with a look-ahead"))
    days = runs + (len(sight.ladder) if sight else 0)
    flights = build_problem(arrivals, scenario).flights
    fixed_rows = frozenset(
        flight.row for flight in flights if flight.fixed_s is not None or flight.frozen
    )
    with open_pool(workers, days, searches=scenario.method == "optimal") as pool:
        waiting = on_progress and (lambda *_: on_progress(0, days))
        (first,) = pool.run(partial(_plan_as_given, arrivals), [scenario], waiting)
        if isinstance(first, Unfinished):
            return Stress(sigma_s, seed, first.status, reason=first.reason)
        arrivals, slots, result = first
        if not slots:
            return Stress(sigma_s, seed, **result)
        setup = _Setup(arrivals, scenario, slots, fixed_rows, sigma_s, seed, sight)
        answers, rungs = _live(pool, setup, runs, on_progress)
    trials = tuple(
        Trial(run, None, None, None, answer.status, answer.reason)
        if isinstance(answer, Unfinished)
        else answer
        for run, answer in enumerate(answers, 1)
    )
    result["warnings"] += tuple(_caveats(trials, scenario, sight))
    if sight:
        totals_s = {s: rung.delay_s if isinstance(rung, Rolled) else None for s, rung in rungs}
        totals_s[None] = result["planned_delay_s"]
        result["gains"] = tuple(Gain.of(*each, result["fcfs_delay_s"]) for each in totals_s.items())
        result["warnings"] += tuple(_ladder_caveats(rungs))
        if scenario.objective not in (None, "delay") or any(
            f.late_cost is not None for f in flights
        ):
            result["warnings"] += (_OTHER_AIM,)
    return Stress(sigma_s, seed, runs=trials, sight=sight, **result)


_Rungs = list[tuple[int | None, Rolled | Unfinished]]


def _live(
    pool: Pool, setup: _Setup, runs: int, on_progress: OnStudyProgress | None
) -> tuple[list[Trial | Unfinished], _Rungs]:
    """The runs, and the day as given under each look-ahead. One batch, so that a stop ends both."""
    ladder = setup.sight.ladder if setup.sight else []
    days: list[Sight | int] = [*ladder, *range(1, runs + 1)]
    answers: list[Any] = pool.run(partial(_day, setup), days, on_progress)
    rungs: _Rungs = [(sight.look_ahead_s, answers[at]) for at, sight in enumerate(ladder)]
    return answers[len(ladder) :], rungs


def _day(setup: _Setup, which: Sight | int) -> Rolled | Trial:
    if isinstance(which, Sight):
        return rolled(setup.arrivals, setup.scenario, which)
    return _trial(setup, which)


def _plan_as_given(
    arrivals: FlightList, scenario: Scenario
) -> tuple[FlightList, tuple[Slot, ...], dict[str, Any]]:
    plan = planning.plan(arrivals, scenario, threads=1)
    assert isinstance(plan.arrivals, FlightList)
    slots = slots_of(plan.arrivals, plan.landings) if plan.landings else ()
    return (
        plan.arrivals,
        slots,
        {
            "status": plan.status,
            "planned_delay_s": _delay_s(plan.landings),
            "fcfs_delay_s": _delay_s(plan.baseline_landings),
            "reason": plan.reason,
            "warnings": plan.warnings,
        },
    )


def _trial(setup: _Setup, run: int) -> Trial:
    from runway_seq.planning.retime import keep_order

    arrivals = perturbed(setup.arrivals, setup.sigma_s, setup.seed, run, setup.fixed_rows)
    problem = build_problem(arrivals, setup.scenario)
    kept = keep_order(_without_deadlines(problem), setup.slots)
    # The queue is new, so shifts from it say nothing about an order that was not changed.
    broken = [fault for fault in check(problem, kept) if fault.rule != "max-shift"]
    is_shut_out = any(fault.rule in ("closure", "mode") for fault in broken)  # with no end
    if not is_shut_out and (unsafe := [f for f in broken if f.rule not in _DEADLINES]):
        raise InternalError(f"the kept order breaks a rule: {unsafe[0].message}")
    kept_s, kept_departures_s = delays_s(arrivals.flights, kept)
    replan = planning.plan(arrivals, setup.scenario, threads=1)
    rolling = rolled(arrivals, setup.scenario, setup.sight) if setup.sight else Rolled(None)
    departures_s = {"kept": kept_departures_s, "rolling": rolling.departures_s}
    for policy, landings in ("replanned", replan.landings), ("fcfs", replan.baseline_landings):
        departures_s[policy] = _delay_s([one for one in landings if one.flight.departs]) or 0
    return Trial(
        run=run,
        kept_s=None if is_shut_out else kept_s,
        replanned_s=_delay_s(replan.landings),
        fcfs_s=_delay_s(replan.baseline_landings),
        status=replan.status,
        reason=replan.reason,
        kept_overdue=len({fault.rows for fault in broken}),
        rolling_s=rolling.delay_s,
        rolling_unproved=rolling.unproved,
        departures_s=departures_s if replan.has_departures else None,
    )


def _without_deadlines(problem: Problem) -> Problem:
    """Else a window that has shrunk to one second would pass for a fixed time."""
    flights = tuple(
        flight._replace(
            earliest_s=window_s(flight, problem.scenario)[0], latest_s=None, ctot_s=None
        )
        for flight in problem.flights
    )
    return replace(problem, flights=flights).under(max_delay_s=None)


def _delay_s(landings: Sequence[Landing]) -> int | None:
    return figures(landings).total_delay_s if landings else None


def _spread(policy: str, totals_s: Sequence[int | None]) -> Spread:
    known = [total_s for total_s in totals_s if total_s is not None]
    if not known:
        return Spread(policy, 0)
    p90_s = quantiles(known, n=10, method="inclusive")[-1] if len(known) > 1 else known[0]
    middles = (round(float(figure), 1) for figure in (median(known), p90_s, fmean(known)))
    median_s, p90_s, mean_s = middles
    return Spread(policy, len(known), median_s, p90_s, mean_s, min(known), max(known))


def _caveats(trials: Sequence[Trial], scenario: Scenario, sight: Sight | None) -> Iterator[str]:
    """What the spreads leave out, or would hide."""
    counts = Counter(trial.status for trial in trials)
    counts["overdue"] = sum(trial.kept_overdue > 0 for trial in trials)
    counts["shut out"] = sum(t.kept_s is None and t.kept_overdue > 0 for t in trials)
    counts["no fcfs"] = sum(t.kept_s is not None and t.fcfs_s is None for t in trials)
    lived = [trial for trial in trials if sight and trial.status not in ("failed", "stopped")]
    counts["stuck"] = sum(trial.rolling_s is None for trial in lived)
    counts["hurried"] = sum(trial.rolling_unproved > 0 for trial in lived)
    failure = next((trial.reason for trial in trials if trial.status == "failed"), None)
    remarks = {
        "failed": Message("failed, and are left out: ", failure or ""),
        "stopped": "were stopped, and are left out",
        "infeasible": "have no plan that keeps the rules, and are left out of the replanned spread",
        "unknown": "found no plan in time, and are left out of the replanned spread",
        "no fcfs": "break a rule under first come, first served, and are left out of its spread",
        "shut out": "find no open runway when the order is kept, and are left out of its spread",
        "overdue": "move a flight past its deadline, CTOT or fixed time when the order is kept",
        "stuck": f"come to {_STUCK}, and are left out of the rolling spread",
        "hurried": Message("have ", _HURRIED),
    }
    if scenario.method == "optimal":
        remarks["feasible"] = "were replanned without a proof, so their figures may not repeat"
    for kind, remark in remarks.items():
        if counts[kind]:
            yield Message(f"{counts[kind]:,} of {len(trials):,} runs ", remark)


def _ladder_caveats(rungs: _Rungs) -> Iterator[str]:
    for look_ahead_s, rung in rungs:
        day = f"with exact ETAs and a look-ahead of {look_ahead_s} s, the day "
        if isinstance(rung, Unfinished):
            if rung.status == "failed":
                yield Message(day, "failed: ", rung.reason)
        elif rung.delay_s is None:
            yield f"{day}comes to {_STUCK}"
        elif rung.unproved:
            yield Message(day, "has ", _HURRIED)

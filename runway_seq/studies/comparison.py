"""The same traffic under several scenarios, each against its own first come, first served."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import TYPE_CHECKING, Any

from runway_seq import planning
from runway_seq.domain.errors import InputError
from runway_seq.domain.formats import JSON_FORMAT
from runway_seq.domain.inputs.arrivals import Arrivals, Batch
from runway_seq.domain.messages import Message
from runway_seq.domain.results.figures import Figures, figures, queues_of, saving_percent
from runway_seq.domain.results.plan import Value
from runway_seq.studies.cases import Case
from runway_seq.studies.pool import OnStudyProgress, Unfinished
from runway_seq.studies.traffic import as_studied, grown
from runway_seq.studies.workers import Workers, open_pool

if TYPE_CHECKING:
    import pandas as pd

_DELAYS = ("total_delay_s", "mean_delay_s", "worst_delay_s")


@dataclass(frozen=True)
class CaseResult:
    settings: Mapping[str, Any]
    status: str  # a plan's, or "failed" or "stopped"
    objective: str | None = None
    flights: int | None = None
    value: Value | None = None
    bound: Value | None = None
    baseline: Value | None = None
    saving_percent: float | None = None
    figures: Figures | None = None  # None for a batch, which has no delays
    baseline_figures: Figures | None = None
    reason: str | None = None
    warnings: tuple[str, ...] = field(default=(), repr=False)
    queues: Mapping[str, Figures] = field(default_factory=dict)  # with departures: each apart

    @property
    def label(self) -> str:
        return ", ".join(f"{key}={_spelt(v)}" for key, v in self.settings.items()) or "as given"

    def measures(self) -> dict[str, Any]:
        names = ("status", "objective", "flights", "value", "bound", "baseline", "saving_percent")
        row = {name: getattr(self, name) for name in names}
        for prefix, source in (("", self.figures), ("fcfs_", self.baseline_figures)):
            row |= {prefix + name: source and getattr(source, name) for name in _DELAYS}
        for queue, own in self.queues.items():
            row |= {f"{queue}_{name}": getattr(own, name) for name in _DELAYS}
        rounded = {name: row[name] for name in row if name.endswith(("percent", "mean_delay_s"))}
        row |= {name: value and round(value, 2) for name, value in rounded.items()}
        return row | {"reason": self.reason}


@dataclass(frozen=True)
class Comparison:
    cases: tuple[CaseResult, ...]

    @property
    def warnings(self) -> tuple[str, ...]:
        """Each warning once; one that does not hold for every case says where it does."""
        planned = [case for case in self.cases if case.objective]
        where: dict[str, list[str]] = {}
        for case in planned:
            for warning in dict.fromkeys(case.warnings):
                where.setdefault(warning, []).append(case.label)
        return tuple(
            warning if len(labels) == len(planned) else Message("; ".join(labels), ": ", warning)
            for warning, labels in where.items()
        )

    def table(self) -> pd.DataFrame:
        from runway_seq.studies.tables import frame

        return frame([{"case": c.label, **c.settings, **c.measures()} for c in self.cases])

    def as_json(self) -> dict[str, Any]:
        cases = [{"settings": dict(case.settings), **case.measures()} for case in self.cases]
        return {"format": JSON_FORMAT, "cases": cases, "warnings": list(self.warnings)}


def compare(
    arrivals: Arrivals,
    cases: Sequence[Case],
    *,
    workers: Workers | None = None,
    on_progress: OnStudyProgress | None = None,
) -> Comparison:
    """Plan every case. One that has no plan, or fails, is a row like any other."""
    if not cases:
        raise InputError("there is nothing to compare; give at least one case")
    optimal = any(case.scenario.method == "optimal" for case in cases)
    with open_pool(workers, len(cases), optimal and not isinstance(arrivals, Batch)) as pool:
        answers = pool.run(partial(_plan_case, arrivals), cases, on_progress)
    return Comparison(
        tuple(
            CaseResult(case.settings, answer.status, reason=answer.reason)
            if isinstance(answer, Unfinished)
            else answer
            for case, answer in zip(cases, answers, strict=True)
        )
    )


def _plan_case(arrivals: Arrivals, case: Case) -> CaseResult:
    traffic = grown(as_studied(arrivals, case.scenario), case.growth_percent)
    plan = planning.plan(traffic, case.scenario, threads=1)
    if isinstance(traffic, Batch):
        count, ours, first_come = sum(row.aircraft for row in traffic.rows), None, None
    else:
        count = len(traffic.flights)
        ours = figures(plan.landings) if plan.landings else None
        first_come = figures(plan.baseline_landings) if plan.baseline_landings else None
    return CaseResult(
        settings=case.settings,
        status=plan.status,
        objective=plan.objective,
        flights=count,
        value=plan.value,
        bound=plan.bound,
        baseline=plan.baseline,
        saving_percent=saving_percent(plan),
        figures=ours,
        baseline_figures=first_come,
        reason=plan.reason,
        warnings=plan.warnings,
        queues={name: figures(own) for name, own in queues_of(plan.landings).items() if ours},
    )


def _spelt(value: object) -> str:
    if isinstance(value, float):
        return f"{value:g}"
    return str(value).lower() if value is None or isinstance(value, bool) else str(value)

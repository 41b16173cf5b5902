"""Runs the sequencer on a problem, and reads its answer in the objective's own units."""

import time
from collections.abc import Mapping
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from runway_seq.domain.checking.checker import value_of
from runway_seq.domain.inputs.arrivals import Cost, Slot
from runway_seq.domain.inputs.scenario import Objective
from runway_seq.domain.messages import Mention, Message
from runway_seq.domain.results.plan import STOPPED_EARLY, OnProgress, Progress
from runway_seq.planning.encoding import Encoding
from runway_seq.planning.reasons.conflict import Prover
from runway_seq.planning.reasons.explanation import explain
from runway_seq.sequencer.control import Report
from runway_seq.sequencer.first_run import answer_or_compile
from runway_seq.sequencer.instance import NO_PLAN, Ints
from runway_seq.sequencer.solver import Options, Solution, solve
from runway_seq.sequencer.warm_up import is_compiled

# Checking and describing the answer take about as long as preparing the search did, and count too.
_AFTERWARDS_SHARE = 0.7
_LEAST_SEARCH_SHARE = 0.2
# Allowed past the time limit, so that a late proof still gets its reason.
_GRACE_S = 0.5


class Found(NamedTuple):
    slots: list[Slot] | None
    bound: Cost | None  # None: no plan exists
    reason: str | None = None
    warnings: tuple[str, ...] = ()


class _Goal(NamedTuple):
    """The objective is `offset` plus the sequencer's value over `scale`."""

    reference_s: Ints | None
    offset: Cost
    scale: int = 1

    def read(self, value: int) -> Cost:
        return self.offset + Fraction(value, self.scale)


def run_sequencer(
    encoding: Encoding,
    objective: Objective,
    hint: list[Slot] | None,
    former: Mapping[int, Slot],
    began: float,
    prepared_s: float,
    on_progress: OnProgress | None,
    threads: int | None,
) -> Found:
    problem, goal = encoding.problem, _goal(encoding, objective)
    limit_s = problem.scenario.time_limit_for(len(problem.flights))
    tell = on_progress or (lambda progress: None)

    def on_report(report: Report) -> bool | None:
        value = float(goal.read(report.value)) if report.value < NO_PLAN else None
        bound = float(goal.read(report.bound)) if report.bound < NO_PLAN else None
        return tell(Progress("searching", spent_s + report.elapsed_s, limit_s, value, bound))

    def on_explaining() -> bool | None:
        return tell(Progress("searching", limit_s - (ends_at - time.monotonic()), limit_s))

    def search(options: Options) -> Solution:
        start = encoding.landings(dict(enumerate(hint))) if hint else None
        before = encoding.landings(former) if former else None
        return solve(encoding.instance, options, goal.reference_s, start, before)

    if is_compiled():
        solution, spent_s = None, time.monotonic() - began
    else:
        compiling, spent_s = Progress("compiling", prepared_s, limit_s), prepared_s
        solution = answer_or_compile(search, len(encoding.instance), lambda: tell(compiling))
    ends_at = time.monotonic() + limit_s - spent_s
    search_s = max(
        limit_s - spent_s - _AFTERWARDS_SHARE * prepared_s, _LEAST_SEARCH_SHARE * limit_s
    )
    deadline = time.monotonic() + search_s
    solution = solution or search(Options(search_s, threads, on_report))
    outcome = solution.outcome
    if outcome.landings is not None:
        return Found(
            encoding.slots(outcome.landings),
            goal.read(outcome.bound),
            None,
            _caveats(solution, encoding, goal),
        )
    if outcome.settled:
        deadline = max(deadline, time.monotonic() + _GRACE_S)
        prover = Prover(deadline, threads, on_explaining, solution.interrupted)
        return Found(None, None, explain(encoding, prover))
    if hint and solution.interrupted:
        return Found(hint, goal.read(outcome.bound), None, (STOPPED_EARLY,))
    when = "before the search was stopped" if solution.interrupted else f"in {limit_s:g} s"
    reason = Message(
        f"No plan was found {when}, nor a proof that none exists. Allow more time with ",
        Mention("time_limit_s"),
        ", or relax a limit.",
    )
    return Found(None, goal.read(outcome.bound), reason)


def _goal(encoding: Encoding, objective: Objective) -> _Goal:
    instance, frozen = encoding.instance, encoding.problem.frozen
    if objective == "makespan":
        finish_s = int(instance.earliest_s.max())
        return _Goal(np.full(len(instance), finish_s), finish_s)
    settled: Cost = 0
    if frozen:
        settled = value_of(encoding.problem.only(list(frozen)), list(frozen.values()), objective)
    if objective == "max-delay":
        return _Goal(instance.target_s + int(settled), settled)
    return _Goal(None, settled, encoding.cost_scale)


def _caveats(solution: Solution, encoding: Encoding, goal: _Goal) -> tuple[str, ...]:
    caveats = []
    if solution.interrupted and not solution.outcome.settled:
        caveats.append(STOPPED_EARLY)
    if goal.reference_s is not None and solution.outcome.settled and not solution.tie_is_settled:
        caveats.append("the search ended early, so an equally good plan may have less delay")
    if not solution.moves_are_settled:
        caveats.append("the search ended early, so some flights may have moved for no gain")
    if not encoding.costs_are_exact:
        caveats.append(
            f"the search rounded costs down to steps of {1 / encoding.cost_scale:g}; "
            "for a proof of the optimum, give them with fewer decimals"
        )
    return tuple(caveats)

"""The landing problem for general solvers, with the help that a careful modeller would give.

Both get a first plan as a hint, windows tightened by that plan's cost, the order within classes,
and constraints only for pairs that can still clash. `python -m benchmarks.peer_models` solves one
pickled problem: OR-Tools and highspy each bring their own HiGHS, and cannot share a process.
"""

import pickle
import sys
import time
from itertools import combinations
from pathlib import Path
from typing import NamedTuple

import numpy as np

from runway_seq.sequencer.instance import Instance, Landings

# CP-SAT's portfolio needs eight workers to include its best strategies, even on fewer cores.
CP_SAT_WORKERS = 8


class Answer(NamedTuple):
    value: float
    bound: float
    seconds: float  # solving alone; building the model is not counted

    @property
    def is_proved(self) -> bool:
        return self.value - self.bound < 1 - 1e-3


class Pairs:
    """Identical, independent runways."""

    def __init__(self, instance: Instance, hint: Landings) -> None:
        self.hint_cost = int(instance.costs(hint.time_s).sum())
        self.flights = flights = instance.within(self.hint_cost)
        self.runways, self.count = len(instance.closures_s), len(instance)
        self.earliest, self.target = flights.earliest_s.tolist(), flights.target_s.tolist()
        self.latest = np.minimum(flights.latest_s, flights.horizon_s()).tolist()
        self.gap = instance.gap_s[0, :, 0][np.ix_(flights.wake_class, flights.wake_class)].tolist()
        self.goes_first = self._order_within_classes()
        self._tighten_along_classes()
        self.time, self.runway = self._canonical(hint)

    def _order_within_classes(self) -> np.ndarray:
        flights = self.flights
        rising = (
            flights.earliest_s,
            flights.target_s,
            np.array(self.latest),
            -flights.late_cost,
            flights.early_cost,
        )
        order = flights.wake_class[:, None] == flights.wake_class
        for values in rising:
            order &= values[:, None] <= values
        return np.triu(order, 1)

    def _tighten_along_classes(self) -> None:
        """A flight holds up all that must follow it, and they may not cost more than the hint."""
        flights = self.flights
        for flight in range(self.count):
            behind = [flight, *np.flatnonzero(self.goes_first[flight])]
            low, high = self.target[flight], self.latest[flight]
            while low < high:
                middle = (low + high + 1) // 2
                cost = np.maximum(middle - flights.target_s[behind], 0) @ flights.late_cost[behind]
                low, high = (middle, high) if cost <= self.hint_cost else (low, middle - 1)
            self.latest[flight] = high

    def _canonical(self, hint: Landings) -> tuple[list[int], list[int]]:
        """The hint, made to keep the order within classes and to use runway 0 first."""
        slots = list(zip(hint.time_s.tolist(), hint.runway.tolist(), strict=True))
        ordered = np.argwhere(self.goes_first).tolist()
        while wrong := [(i, j) for i, j in ordered if slots[i][0] > slots[j][0]]:
            for i, j in wrong:
                slots[i], slots[j] = min(slots[i], slots[j]), max(slots[i], slots[j])
        names = list(dict.fromkeys(runway for _, runway in slots))
        return [time_s for time_s, _ in slots], [names.index(runway) for _, runway in slots]

    def clashes(self):
        """(i, j, the orders still possible) for each pair that needs a constraint."""
        for i, j in combinations(range(self.count), 2):
            if any(
                self.latest[a] + self.gap[a][b] <= self.earliest[b] for a, b in ((i, j), (j, i))
            ):
                continue
            orders = [(i, j)] if self.goes_first[i, j] else [(i, j), (j, i)]
            yield (
                i,
                j,
                [(a, b) for a, b in orders if self.earliest[a] + self.gap[a][b] <= self.latest[b]],
            )

    def hinted(self, leader: int, follower: int) -> bool:
        return self.time[follower] - self.time[leader] >= self.gap[leader][follower]


def cp_sat(pairs: Pairs, limit_s: float) -> Answer:
    from ortools.sat.python import cp_model

    model = cp_model.CpModel()

    def variable(low: int, high: int, hint: int):
        made = model.new_int_var(low, high, "")
        model.add_hint(made, int(hint))
        return made

    times, uses, costs = [], [], []
    for flight, (first, target, last) in enumerate(
        zip(pairs.earliest, pairs.target, pairs.latest, strict=True)
    ):
        delay = pairs.time[flight] - target
        early, late = (
            variable(0, target - first, max(0, -delay)),
            variable(0, last - target, max(0, delay)),
        )
        times.append(variable(first, last, pairs.time[flight]))
        model.add(times[flight] == target - early + late)
        costs.append(
            int(pairs.flights.early_cost[flight]) * early
            + int(pairs.flights.late_cost[flight]) * late
        )
        uses.append(
            [variable(0, int(r <= flight), r == pairs.runway[flight]) for r in range(pairs.runways)]
        )
        model.add_exactly_one(uses[flight])
    for i, j, orders in pairs.clashes():
        spaced = [variable(0, 1, pairs.hinted(a, b)) for a, b in orders]
        for (a, b), holds in zip(orders, spaced, strict=True):
            model.add(times[b] >= times[a] + pairs.gap[a][b]).only_enforce_if(holds)
        for runway in range(pairs.runways):
            model.add_bool_or([~uses[i][runway], ~uses[j][runway], *spaced])
        if pairs.goes_first[i, j]:
            model.add(times[i] <= times[j])
    model.minimize(sum(costs))
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds, solver.parameters.num_workers = limit_s, CP_SAT_WORKERS
    began = time.perf_counter()
    status = solver.solve(model)
    assert status != cp_model.INFEASIBLE
    found = status in (cp_model.OPTIMAL, cp_model.FEASIBLE)
    value = solver.objective_value if found else pairs.hint_cost
    return Answer(value, solver.best_objective_bound, time.perf_counter() - began)


def highs(pairs: Pairs, limit_s: float) -> Answer:
    import highspy

    model, hints = highspy.Highs(), []
    model.silent()

    def variable(high: int, hint: int, cost: int = 0, is_whole: bool = True) -> int:
        model.addCol(cost, 0, high, 0, [], [])
        if is_whole:
            model.changeColIntegrality(len(hints), highspy.HighsVarType.kInteger)
        hints.append(float(hint))
        return len(hints) - 1

    def require(terms: dict[int, int], low: float, high: float = highspy.kHighsInf) -> None:
        model.addRow(low, high, len(terms), list(terms), list(terms.values()))

    early, late, uses = [], [], []
    for flight, (first, target, last) in enumerate(
        zip(pairs.earliest, pairs.target, pairs.latest, strict=True)
    ):
        delay = pairs.time[flight] - target
        early.append(
            variable(target - first, max(0, -delay), pairs.flights.early_cost[flight], False)
        )
        late.append(variable(last - target, max(0, delay), pairs.flights.late_cost[flight], False))
        uses.append(
            [variable(int(r <= flight), r == pairs.runway[flight]) for r in range(pairs.runways)]
        )
        require(dict.fromkeys(uses[flight], 1), 1, 1)
    for i, j, orders in pairs.clashes():
        spaced = [variable(1, pairs.hinted(a, b)) for a, b in orders]
        for (a, b), holds in zip(orders, spaced, strict=True):
            least = 0 if pairs.goes_first[a, b] else pairs.earliest[b] - pairs.latest[a]
            terms = {
                late[b]: 1,
                early[b]: -1,
                late[a]: -1,
                early[a]: 1,
                holds: least - pairs.gap[a][b],
            }
            require(terms, least + pairs.target[a] - pairs.target[b])
        for runway in range(pairs.runways):
            require({uses[i][runway]: -1, uses[j][runway]: -1} | dict.fromkeys(spaced, 1), -1)
    start = highspy.HighsSolution()
    start.col_value = hints
    model.setSolution(start)
    for option, value in {
        "time_limit": float(limit_s),
        "mip_rel_gap": 0.0,
        "mip_abs_gap": 0.99,
    }.items():
        model.setOptionValue(option, value)
    began = time.perf_counter()
    model.run()
    assert model.getModelStatus() != highspy.HighsModelStatus.kInfeasible
    info = model.getInfo()
    value = min(info.objective_function_value, pairs.hint_cost)
    return Answer(value, max(0, info.mip_dual_bound), time.perf_counter() - began)


PEERS = {"CP-SAT": cp_sat, "HiGHS": highs}

if __name__ == "__main__":
    peer, problem, limit = sys.argv[1:]
    print(*PEERS[peer](Pairs(*pickle.loads(Path(problem).read_bytes())), float(limit)))

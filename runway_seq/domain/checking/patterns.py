"""Audits a batch's landing patterns in exact integers, without writing them out.

It shares no code with the solvers. Each aircraft lands as soon as all earlier ones allow.
"""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import cache, partial
from math import ceil
from typing import NamedTuple

from runway_seq.domain.inputs.arrivals import Batch, Operation, SeparationClass
from runway_seq.domain.inputs.scenario import Objective, Scenario
from runway_seq.domain.rules.airport import Airport, RunwayRules

# Runs of (rows, repeat), where a row is a place in `Batch.rows`.
Pattern = Sequence[tuple[Sequence[int], int]]
Ends = dict[tuple[str, Operation], int]  # each runway's last landing and last take-off


class _Trail(NamedTuple):
    """A runway at one moment, and how long ago each class last landed if that still matters."""

    now_s: int
    ages_s: frozenset[tuple[SeparationClass, int]]


class PatternAudit:
    """`classes` has the wake class of each of the batch's rows."""

    def __init__(
        self, batch: Batch, classes: Sequence[str], airport: Airport, scenario: Scenario
    ) -> None:
        self._rows, self._classes = batch.rows, list(map(SeparationClass.of, batch.rows, classes))
        self._airport, self._scenario = airport, scenario
        self._gap_s, self._reach_s = cache(airport.gap_s), airport.longest_gap_s

    def faults(self, patterns: Sequence[Pattern]) -> Iterator[str]:
        """What is wrong with who lands where. There is one pattern for each runway."""
        landed: Counter[int] = Counter()
        for runway, pattern in zip(self._airport.runways, patterns, strict=True):
            here: Counter[int] = Counter()
            for rows, repeat in pattern:
                if not rows or repeat < 1:
                    yield f"runway {runway.name} has an empty run"
                for row in rows:
                    here[row] += repeat
            if self._scenario.use_all_runways and not here:
                yield f"runway {runway.name} is idle"
            for row in here:
                category, operation, _ = self._classes[row]
                if category not in runway.classes:
                    yield f"runway {runway.name} does not take category {category}"
                elif not runway.takes(self._classes[row]):
                    yield f"runway {runway.name} does not take {operation}s"
                if self._scenario.segregate and row in landed:
                    yield f"row {self._rows[row].row} is on more than one runway"
            landed.update(here)
        for place, wanted in enumerate(self._rows):
            if landed[place] != wanted.aircraft:
                yield f"row {wanted.row} has {wanted.aircraft} aircraft, but {landed[place]} land"

    def ends_s(self, patterns: Sequence[Pattern]) -> Ends:
        """If each runway is always open and depends on no other."""
        ends_s: Ends = {}
        for runway, pattern in zip(self._airport.runways, patterns, strict=True):
            before = [runway.last_landed] if runway.last_landed else []
            start = _Trail(0, frozenset((SeparationClass(name), -at_s) for name, at_s in before))
            for operation in {row.operation for row in self._rows}:
                if part := self._up_to_the_last(operation, pattern):
                    ends_s[runway.name, operation] = self._follow(runway, part, start).now_s
        return ends_s

    def _up_to_the_last(self, operation: Operation, pattern: Pattern) -> Pattern:
        for run, (rows, repeat) in reversed(list(enumerate(pattern))):
            for place, row in reversed(list(enumerate(rows))):
                if self._rows[row].operation == operation:
                    return [*pattern[:run], (rows, repeat - 1), (rows[: place + 1], 1)]
        return []

    def value(self, patterns: Sequence[Pattern], objective: Objective) -> int:
        if objective == "cycle":
            runways = zip(self._airport.runways, patterns, strict=True)
            return sum(self._period_s(runway, pattern) for runway, pattern in runways)
        ends_s = self.ends_s(patterns)
        last_s = [
            max((end_s for (name, _), end_s in ends_s.items() if name == runway.name), default=0)
            for runway in self._airport.runways
        ]
        return max(last_s) if objective == "makespan" else sum(last_s)

    def _period_s(self, runway: RunwayRules, pattern: Pattern) -> int:
        """The fewest whole seconds in which the pattern can repeat for ever."""
        history, since = _until_repeating(
            partial(self._follow, runway, pattern), _Trail(0, frozenset()), most_laps=None
        )
        return ceil(Fraction(history[-1].now_s - history[since].now_s, len(history) - 1 - since))

    def _follow(self, runway: RunwayRules, pattern: Pattern, trail: _Trail) -> _Trail:
        for rows, repeat in pattern:
            history, since = _until_repeating(partial(self._land, runway, rows), trail, repeat)
            trail = history[-1]
            if repeat >= len(history):
                rounds, rest = divmod(repeat - since, len(history) - 1 - since)
                skipped_s = rounds * (history[-1].now_s - history[since].now_s)
                trail = _Trail(
                    history[since + rest].now_s + skipped_s, history[since + rest].ages_s
                )
        return trail

    def _land(self, runway: RunwayRules, rows: Sequence[int], trail: _Trail) -> _Trail:
        now_s, here = trail.now_s, runway.name
        moved_s = {name: now_s - age_s for name, age_s in trail.ages_s}
        for row in rows:
            follower = self._classes[row]
            for leader, time_s in moved_s.items():
                now_s = max(now_s, time_s + self._gap_s(leader, here, follower, here))
            moved_s[follower] = now_s
            moved_s = {name: at_s for name, at_s in moved_s.items() if now_s - at_s < self._reach_s}
        return _Trail(now_s, frozenset((name, now_s - at_s) for name, at_s in moved_s.items()))


def _until_repeating(
    lap: Callable[[_Trail], _Trail], start: _Trail, most_laps: int | None
) -> tuple[list[_Trail], int]:
    """The trail after 0, 1, 2 ... laps until one looks like an earlier one, and which that is."""
    history: list[_Trail] = [start]
    seen: dict[frozenset[tuple[SeparationClass, int]], int] = {}
    while history[-1].ages_s not in seen and len(seen) != most_laps:
        seen[history[-1].ages_s] = len(seen)
        history.append(lap(history[-1]))
    return history, seen.get(history[-1].ages_s, 0)

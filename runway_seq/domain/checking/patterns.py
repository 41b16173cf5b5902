"""Audits a batch's landing patterns in exact integers, without writing them out.

It shares no code with the solvers. Each aircraft lands as soon as all earlier ones allow.
"""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import partial
from math import ceil
from typing import NamedTuple

from runway_seq.domain.inputs.arrivals import Batch
from runway_seq.domain.inputs.scenario import Objective, Scenario
from runway_seq.domain.rules.airport import Airport, RunwayRules

# Runs of (rows, repeat), where a row is a place in `Batch.rows`.
Pattern = Sequence[tuple[Sequence[int], int]]


class _Trail(NamedTuple):
    """A runway at one moment, and how long ago each class last landed if that still matters."""

    now_s: int
    ages_s: frozenset[tuple[str, int]]


class PatternAudit:
    """`classes` has the wake class of each of the batch's rows."""

    def __init__(
        self, batch: Batch, classes: Sequence[str], airport: Airport, scenario: Scenario
    ) -> None:
        self._rows, self._classes = batch.rows, classes
        self._airport, self._scenario = airport, scenario
        self._wake_s = airport.separation.to_mapping()
        self._reach_s = {leader: max(row.values()) for leader, row in self._wake_s.items()}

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
                if self._classes[row] not in runway.classes:
                    yield f"runway {runway.name} does not take category {self._classes[row]}"
                if self._scenario.segregate and row in landed:
                    yield f"row {self._rows[row].row} is on more than one runway"
            landed.update(here)
        for place, wanted in enumerate(self._rows):
            if landed[place] != wanted.aircraft:
                yield f"row {wanted.row} has {wanted.aircraft} aircraft, but {landed[place]} land"

    def last_landings_s(self, patterns: Sequence[Pattern]) -> list[int | None]:
        """When each runway is done, if it is always open and depends on no other."""
        ends_s: list[int | None] = []
        for runway, pattern in zip(self._airport.runways, patterns, strict=True):
            before = [runway.last_landed] if runway.last_landed else []
            start = _Trail(0, frozenset((name, -time_s) for name, time_s in before))
            ends_s.append(self._follow(runway, pattern, start).now_s if pattern else None)
        return ends_s

    def value(self, patterns: Sequence[Pattern], objective: Objective) -> int:
        if objective == "cycle":
            runways = zip(self._airport.runways, patterns, strict=True)
            return sum(self._period_s(runway, pattern) for runway, pattern in runways)
        ends_s = [end_s or 0 for end_s in self.last_landings_s(patterns)]
        return max(ends_s) if objective == "makespan" else sum(ends_s)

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
        now_s, spacing_s = trail.now_s, runway.usual.min_spacing_s
        landed_s = {name: now_s - age_s for name, age_s in trail.ages_s}
        for row in rows:
            follower = self._classes[row]
            for leader, time_s in landed_s.items():
                now_s = max(now_s, time_s + max(spacing_s, self._wake_s[leader][follower]))
            landed_s[follower] = now_s
        ages_s = ((name, now_s - time_s) for name, time_s in landed_s.items())
        return _Trail(
            now_s, frozenset(a for a in ages_s if a[1] < max(spacing_s, self._reach_s[a[0]]))
        )


def _until_repeating(
    lap: Callable[[_Trail], _Trail], start: _Trail, most_laps: int | None
) -> tuple[list[_Trail], int]:
    """The trail after 0, 1, 2 ... laps until one looks like an earlier one, and which that is."""
    history: list[_Trail] = [start]
    seen: dict[frozenset[tuple[str, int]], int] = {}
    while history[-1].ages_s not in seen and len(seen) != most_laps:
        seen[history[-1].ages_s] = len(seen)
        history.append(lap(history[-1]))
    return history, seen.get(history[-1].ages_s, 0)

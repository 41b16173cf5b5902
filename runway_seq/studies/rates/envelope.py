"""The most arrivals and departures an hour, for their two mixes.

It is the transportation bound, in which every movement leads once and follows once, taken over
the states of `sequences` in place of the classes. So a gap that reaches past a neighbour counts.
"""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from runway_seq.domain.errors import InputError, InternalError
from runway_seq.domain.inputs.arrivals import SeparationClass
from runway_seq.domain.messages import Mention, Message
from runway_seq.domain.results.figures import HOUR_S
from runway_seq.domain.rules.airport import Airport
from runway_seq.studies.rates.opening import Opening
from runway_seq.studies.rates.sequences import Seconds, Steps, steps

Mix = Mapping[SeparationClass, int]
Point = tuple[float, float]  # arrivals and departures an hour

_MAX_CLASSES = 80
_TOLERANCE = 1e-4  # movements an hour


class Kind(NamedTuple):
    spaced_as: SeparationClass
    runway: str


def corners(airport: Airport, mix: Mix, openings: Sequence[Opening]) -> tuple[list[Point], bool]:
    """From arrivals alone to departures alone, and whether some order reaches each of them."""
    fewer = _with_fewer_routes(mix)
    programs = [_Program(airport, fewer, opening) for opening in openings]

    def farthest(weights: Point) -> Point:
        return max((each.best(weights) for each in programs), key=lambda p: _dot(weights, p))

    first, last = (farthest((1, 0))[0], 0.0), (0.0, farthest((0, 1))[1])
    found = [first]
    for point in (*_between(first, last, farthest), last):
        while len(found) > 1 and not _is_beyond(found[-1], found[-2], point):
            found.pop()
        found.append(point)
    is_exact = len(fewer) == len(mix) and all(each.is_exact for each in programs)
    return [(round(a, 3) + 0.0, round(d, 3) + 0.0) for a, d in found], is_exact


def _with_fewer_routes(mix: Mix) -> Mix:
    """The rarest classes lose their route, which can only shorten their gaps."""
    fewer = Counter[SeparationClass]()
    for place, (each, count) in enumerate(Counter(mix).most_common()):
        fewer[each if place < _MAX_CLASSES else each._replace(route="")] += count
    return fewer if len(fewer) < len(mix) else mix


def _between(one: Point, other: Point, farthest: Callable[[Point], Point]) -> Iterator[Point]:
    point = farthest(_outwards(one, other))
    if _is_beyond(point, one, other):
        yield from _between(one, point, farthest)
        yield point
        yield from _between(point, other, farthest)


def _outwards(one: Point, other: Point) -> Point:
    across = other[1] - one[1], one[0] - other[0]
    length = float(np.hypot(*across)) or 1.0
    return across[0] / length, across[1] / length


def _is_beyond(point: Point, one: Point, other: Point) -> bool:
    weights = _outwards(one, other)
    return _dot(weights, point) > _dot(weights, one) + _TOLERANCE


def _dot(weights: Point, point: Point) -> float:
    return weights[0] * point[0] + weights[1] * point[1]


class _Program:
    """Columns 0 and 1 are the two rates; then come the rates of each kind, and of each step."""

    def __init__(self, airport: Airport, mix: Mix, opening: Opening) -> None:
        import highspy

        self._highs: Any = highspy.Highs()  # type: ignore[no-untyped-call]
        self._highs.setOptionValue("output_flag", False)
        self._optimal = highspy.HighsModelStatus.kOptimal
        self._endless = highspy.HighsModelStatus.kUnbounded
        self._highs.setOptionValue("allow_unbounded_or_infeasible", False)
        self.is_exact = True
        self._new_columns(2)
        kinds = [
            Kind(each, runway.name)
            for runway in airport.runways
            for each in mix
            if (runway.name, each.operation) in opening and each.category in runway.classes
        ]
        columns: dict[SeparationClass, list[int]] = {kind.spaced_as: [] for kind in kinds}
        for stream, gaps_s, copies in _streams(airport, kinds):
            own = self._new_columns(len(stream))
            self._space(stream, own, gaps_s, copies * HOUR_S)
            for kind, column in zip(stream, own, strict=True):
                columns[kind.spaced_as].append(column)
        for rate, operation in enumerate(("arrival", "departure")):
            taken = [each for each in columns if each.operation == operation]
            for each in taken:
                share = mix[each] / sum(map(mix.__getitem__, taken))
                self._add_row([rate, *columns[each]], [-share, *[1] * len(columns[each])])
            if not taken:
                self._add_row([rate], [1])

    def best(self, weights: Point) -> Point:
        self._highs.changeColsCost(2, np.arange(2, dtype=np.int32), -np.array(weights, dtype=float))
        self._highs.run()
        if (status := self._highs.getModelStatus()) == self._endless:
            told = "take-offs that need no gap have no rate; raise "
            raise InputError(Message(told, Mention("departure_interval_s")))
        if status != self._optimal:
            raise InternalError(f"the envelope's linear program ended as {status}")
        arrivals, departures = self._highs.getSolution().col_value[:2]
        return max(0.0, arrivals), max(0.0, departures)

    def _space(self, kinds: list[Kind], columns: Seconds, gaps_s: Seconds, time_s: int) -> None:
        whole = steps(gaps_s)
        self._add_walks(whole, columns, time_s)
        if whole.is_exact:
            return
        self.is_exact = False
        # What was forgotten is partly won back: any part of an order keeps its own gaps too.
        for key in (lambda kind: kind.runway, lambda kind: kind.spaced_as.operation):
            keys = np.array(list(map(key, kinds)))
            for part in (np.flatnonzero(keys == each) for each in np.unique(keys)):
                if len(part) < len(kinds):
                    self._add_walks(steps(gaps_s[np.ix_(part, part)]), columns[part], time_s)

    def _add_walks(self, walks: Steps, rates: Seconds, time_s: int) -> None:
        own = self._new_columns(walks.waits_s.size).reshape(walks.waits_s.shape)
        self._add_row(own.ravel(), walks.waits_s.ravel(), most=time_s)
        for kind, rate in enumerate(rates):
            self._add_row([rate, *own[:, kind]], [-1, *[1] * len(own)])
        for state, leaving in enumerate(own):
            leaving = leaving[walks.targets[state] != state]
            entering = np.setdiff1d(own[walks.targets == state], own[state])
            self._add_row([*leaving, *entering], [1] * len(leaving) + [-1] * len(entering))

    def _new_columns(self, count: int) -> Seconds:
        first = self._highs.getNumCol()
        self._highs.addVars(count, np.zeros(count), np.full(count, np.inf))
        return np.arange(first, first + count)

    def _add_row(self, columns: ArrayLike, weights: ArrayLike, most: int = 0) -> None:
        indices = np.asarray(columns, dtype=np.int32)
        self._highs.addRow(0, most, len(indices), indices, np.asarray(weights, dtype=float))


def _streams(airport: Airport, kinds: list[Kind]) -> Iterator[tuple[list[Kind], Seconds, int]]:
    """The kinds in parts that keep no gaps from each other, and how many parts are just alike."""
    from scipy.sparse.csgraph import connected_components

    if not kinds:
        return
    gaps_s = np.array([[airport.gap_s(*one, *other) for other in kinds] for one in kinds])
    count, labels = connected_components(gaps_s, directed=False)
    alike: dict[object, tuple[list[Kind], Seconds, int]] = {}
    for part in (np.flatnonzero(labels == label) for label in range(count)):
        own, own_s = [kinds[index] for index in part], gaps_s[np.ix_(part, part)]
        key = tuple(kind.spaced_as for kind in own), own_s.tobytes()
        alike[key] = own, own_s, alike[key][2] + 1 if key in alike else 1
    yield from alike.values()

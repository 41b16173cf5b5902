"""Sets up a relaxation: its streams and staggers, and the room for its tables."""

from collections.abc import Iterator
from functools import cache
from itertools import combinations, product
from typing import NamedTuple

import numpy as np

from runway_seq.sequencer.compiled import Floats, Ints
from runway_seq.sequencer.instance import NEVER, Bools
from runway_seq.sequencer.model.arrays import Model
from runway_seq.sequencer.model.prepare import used_columns
from runway_seq.sequencer.model.timetable import RULES, START
from runway_seq.sequencer.relaxation.tables import CLOSED, COST_SCALE, TERM, Relaxation

# Cells of eight bytes, in the flights' tables and again in those by time.
MAX_CELLS = 20_000_000
# Runways form one stream if the gap across them is this share of their own, or more.
_ONE_STREAM = 0.75
_MAX_STAGGERS = 16

Columns = tuple[int, ...]  # a stream is the columns of the ready table that it stands for


class Stagger(NamedTuple):
    """Streams, or some classes of each, that together take at most one landing in any `seconds`."""

    runways: int  # one bit each
    kinds: list[int]  # the rows of the penalty that its landings pay
    seconds: int


class Dual(NamedTuple):
    """The Lagrangian dual: the relaxation, and the limits on its multipliers."""

    relaxed: Relaxation
    staggers: list[Stagger]
    closed: Ints  # [row, time]: the penalty of closures alone
    ceiling: Ints  # for each flight's multiplier

    def fitted(self, windows: Floats | None) -> Floats:
        """Multipliers for these windows, from those of a dual that may have ended elsewhere."""
        fitted: Floats = np.zeros(self.relaxed.window_sums.shape)
        if windows is not None and len(windows) == len(fitted):
            times = min(windows.shape[1], fitted.shape[1])
            fitted[:, :times] = windows[:, :times]
        return fitted


def _ints(*shape: int) -> Ints:
    return np.zeros(shape, np.int64)


def _runways(model: Model, columns: Columns) -> list[int]:
    return sorted({column // model.classes for column in columns})


def _bits(model: Model, columns: Columns) -> int:
    return sum(1 << runway for runway in _runways(model, columns))


def _bits_by_class(model: Model, columns: Columns) -> Ints:
    bits = _ints(model.classes)
    for column in columns:
        bits[column % model.classes] |= 1 << column // model.classes
    return bits


NO_RELAXATION = Relaxation(
    terms=np.zeros(0, TERM),
    streams=_ints(0, 2),
    staggers=_ints(0, 0),
    epochs=_ints(0, 2),
    epochs_from=_ints(0),
    gap=_ints(0, 0, 0),
    admits=_ints(0, 0),
    longest_own_gap=_ints(0),
    start=0,
    penalty=_ints(0, 0),
    penalty_row=_ints(0, 0),
    window_sums=_ints(0, 0),
    paths=_ints(0, 0),
    paths_on=_ints(0, 0),
    strays=_ints(0, 0, 0),
    tolls=_ints(0, 0),
    by_class=_ints(0),
    class_from=_ints(0),
)


def build_dual(model: Model, horizon: int | None = None) -> Dual | None:
    """None if the tables would not fit in memory, or if no class needs a gap behind its like.

    With a horizon the flights may have bands, and none is worth its multiplier after it.
    """
    flights, streams = model.flights, _streams(model)
    if not streams:
        return None
    cliques = _cliques(model, streams)
    bits = np.array([_bits_by_class(model, s) for s in streams + cliques], np.int64)
    kinds, kind_of, keys = _kinds(model, streams, bits)
    rows = list(dict.fromkeys(keys))
    # No flight may be worth its multiplier for much longer than its share of the cells.
    reach = 2 * (MAX_CELLS // (len(kinds) * len(flights)) - 2 * model.longest_gap)
    until = flights["target"] + reach if horizon is None else np.maximum(flights["target"], horizon)
    last = np.minimum(flights["latest"], until)
    stray_classes = 0 if horizon is None else model.classes
    start = int(flights["earliest"].min())
    times = int(last.max()) - start + 2 * model.longest_gap + 2
    by_time = 2 * model.classes + 3 * len(rows) + 4 * len(cliques) + stray_classes * len(kinds)
    if reach < 0 or times * by_time > MAX_CELLS:
        return None
    cells = int((last - flights["earliest"]).sum()) + len(flights) * (model.longest_gap + 1)
    by_kind = [_epochs(model, kind, start, start + times) for kind in kinds]
    epochs, gap, admits = (np.concatenate(tables) for tables in zip(*by_kind, strict=True))
    closed = np.array([_closure_penalty(model, kinds[kind], start, times) for kind, _ in rows])
    staggers = [
        Stagger(
            _bits(model, clique),
            [row for row, (_, own) in enumerate(rows) if own[number]],
            int(_least_gap(model, clique).min()),
        )
        for number, clique in enumerate(cliques)
    ]
    relaxed = Relaxation(
        terms=np.zeros(len(flights), TERM),
        streams=np.array(
            [(kind_of[n], _bits(model, own)) for n, own in enumerate(streams)], np.int64
        ),
        staggers=bits[len(streams) :],
        epochs=epochs,
        epochs_from=np.cumsum([0, *(len(own[0]) for own in by_kind)], dtype=np.int64),
        gap=gap,
        admits=admits,
        longest_own_gap=np.einsum("ekk->ek", gap).max(axis=0),
        start=start,
        penalty=closed.copy(),
        penalty_row=np.array([rows.index(key) for key in keys], np.int64).reshape(len(kinds), -1),
        window_sums=_ints(len(staggers), times),
        paths=_ints(len(kinds), min(cells, MAX_CELLS // len(kinds))),
        paths_on=_ints(len(kinds), len(flights) + 1),
        strays=_ints(len(kinds), stray_classes, times),
        tolls=_ints(0, 0),
        by_class=np.lexsort((-flights["rank"], flights["rank"] > 0, flights["wake_class"])),
        class_from=np.cumsum([0, *np.bincount(flights["wake_class"])], dtype=np.int64),
    )
    cost_at_last = flights["late_cost"] * float(COST_SCALE) * (last - flights["target"])
    ceiling = np.where(last == flights["latest"], CLOSED, cost_at_last)
    # A flight that may land outside every stream is left to pay its own cost.
    covered = _bits_by_class(model, sum(streams, ()))
    ceiling[flights["runways"] & ~covered[flights["wake_class"]] > 0] = 0
    # A path may gain a multiplier at every gap, and must still gain less than a closure's penalty.
    return Dual(
        relaxed,
        staggers,
        closed,
        np.minimum(ceiling, CLOSED // 2 // (times // int(gap.min()) + 1)).astype(np.int64),
    )


def _kinds(
    model: Model, streams: list[Columns], bits: Ints
) -> tuple[list[Columns], list[int], list[tuple[int, tuple[bool, ...]]]]:
    """An example of each kind, each stream's kind, and the staggers on each kind's classes.

    `bits` has the runways by class of each stream, and then of each stagger.
    """
    # [stream, class, stagger]: whether the stagger binds the class there
    is_bound = (bits[: len(streams), :, None] & bits[len(streams) :].T > 0).tolist()
    signatures = [
        (sorted((model.twin[column // model.classes], column % model.classes) for column in s), own)
        for s, own in zip(streams, is_bound, strict=True)
    ]
    first_alike = [signatures.index(signature) for signature in signatures]
    examples = sorted(set(first_alike))
    keys = [
        (kind, tuple(own)) for kind, example in enumerate(examples) for own in is_bound[example]
    ]
    return [streams[each] for each in examples], list(map(examples.index, first_alike)), keys


def _is_among(model: Model, columns: Columns) -> Bools:
    is_in = np.zeros(len(model.gap), bool)
    is_in[list(columns)] = True
    return is_in


def _least_gap(model: Model, columns: Columns) -> Ints:
    """[leader's class, follower's class]; the longest gap for a class that is not among these."""
    is_in = _is_among(model, columns)
    gap = np.where(is_in[:, None] & is_in, model.gap, model.longest_gap)
    least: Ints = gap.reshape(model.runways, model.classes, model.runways, -1).min(axis=(0, 2))
    return least


def _streams(model: Model) -> list[Columns]:
    count = np.bincount(model.flights["wake_class"], minlength=model.classes)

    @cache
    def typical(columns: Columns) -> float:
        share = np.zeros(model.classes)
        classes = np.array(columns) % model.classes
        share[classes] = count[classes]
        gap = _least_gap(model, columns)
        return float(share @ gap @ share / share.sum() ** 2) if gap.all() else 0.0

    streams: list[Columns] = []
    for own in _spaced_sets(model):
        for index, stream in enumerate(streams):
            if typical(stream + own) >= _ONE_STREAM * max(typical(stream), typical(own)):
                streams[index] = stream + own
                break
        else:
            streams.append(own)
    return streams


def _spaced_sets(model: Model) -> Iterator[Columns]:
    """Each runway's columns that are in use, in sets within which no gap is zero."""
    is_spaced = np.minimum(model.gap, model.gap.T) > 0
    for runway, is_used in enumerate(used_columns(model.flights, model.runways, model.classes)):
        first = runway * model.classes
        spaced = is_spaced[first : first + model.classes, first : first + model.classes].tolist()
        sets: list[list[int]] = []
        for new in np.flatnonzero(is_used).tolist():
            fits = spaced[new].__getitem__
            if own := next((own for own in sets if fits(new) and all(map(fits, own))), None):
                own.append(new)
            elif fits(new):
                sets.append([new])
        yield from (tuple(first + each for each in own) for own in sets)


def _epochs(model: Model, columns: Columns, start: int, end: int) -> tuple[Ints, Ints, Ints]:
    """A stream's epochs between two times, their least gaps, and the classes that they admit."""
    table, runways = model.timetable, _runways(model, columns)
    is_in = _is_among(model, columns).reshape(model.runways, -1)
    if not table.holes:
        admits = np.minimum(_bits_by_class(model, columns), 1)
        return np.array([[-NEVER, NEVER]]), _least_gap(model, columns)[None], admits[None]
    periods = [table.periods[slice(*table.periods_from[runway:][:2])] for runway in runways]
    edges = np.unique(np.concatenate([own[:, START] for own in periods]))
    edges = np.concatenate([[-NEVER], edges[(start < edges) & (edges < end)], [NEVER]])
    by_rules = table.gap.reshape(-1, model.runways, model.classes, model.classes)
    by_rules = np.where(is_in[:, :, None], by_rules, model.longest_gap).min(axis=1)
    gap = np.full((len(edges) - 1, model.classes, model.classes), model.longest_gap)
    admits = np.zeros(gap.shape[:2], np.int64)
    for runway, own in zip(runways, periods, strict=True):
        period = np.searchsorted(own[:, START], np.maximum(edges[:-1], start), "right") - 1
        rules = own[period, RULES]
        is_admitted = is_in[runway] & (table.ready[rules] < edges[1:, None])
        np.minimum(gap, by_rules[rules], out=gap, where=is_admitted[:, None, :])
        admits |= is_admitted
    return np.stack([edges[:-1], edges[1:]], axis=1), gap, admits


def _cliques(model: Model, streams: list[Columns]) -> list[Columns]:
    """The largest sets of streams, or of some classes of each, that all depend on each other."""
    is_spaced = np.minimum(model.gap, model.gap.T) > 0
    if not any(is_spaced[np.ix_(*pair)].any() for pair in combinations(streams, 2)):
        return []
    shares = [_shares(model, stream, is_spaced) for stream in streams]
    pairs = [
        pair
        for one, other in combinations(shares, 2)
        for pair in product(one, other)
        if is_spaced[np.ix_(*pair)].all()
    ]
    cliques = [one + other for one, other in pairs]
    if len({share for pair in pairs for share in pair}) < 2 * len(pairs):
        import networkx as nx  # late, for it takes longer to load than most plans take to prove

        cliques = [sum(clique, ()) for clique in nx.find_cliques(nx.Graph(pairs))]
    cliques = [tuple(sorted(clique)) for clique in cliques]
    return sorted(cliques, key=lambda clique: (-len(clique), clique))[:_MAX_STAGGERS]


def _shares(model: Model, stream: Columns, is_spaced: Bools) -> list[Columns]:
    """A stream's columns, grouped by the others that their class must be spaced from."""
    is_used = used_columns(model.flights, model.runways, model.classes).ravel()
    shares: dict[bytes, Columns] = {}
    for wake_class in range(model.classes):
        if own := tuple(column for column in stream if column % model.classes == wake_class):
            key = (is_spaced[list(own)].all(axis=0) & is_used).tobytes()
            shares[key] = shares.get(key, ()) + own
    return list(shares.values())


def _closure_penalty(model: Model, columns: Columns, start: int, times: int) -> Ints:
    runways = _runways(model, columns)
    closed = np.zeros((len(runways), times), bool)
    for row, runway in zip(closed, runways, strict=True):
        for shut, reopened in model.closures[
            model.closures_from[runway] : model.closures_from[runway + 1]
        ]:
            row[max(shut - start, 0) : reopened - start] = True
    return np.where(closed.all(axis=0), CLOSED, 0)

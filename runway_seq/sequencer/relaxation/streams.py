"""Sets up a relaxation: its streams and staggers, and the room for its tables."""

from itertools import combinations
from typing import NamedTuple

import numpy as np

from runway_seq.sequencer.compiled import Ints
from runway_seq.sequencer.model.arrays import Model
from runway_seq.sequencer.relaxation.tables import CLOSED, COST_SCALE, TERM, Relaxation

# Cells of eight bytes, in the flights' tables and again in those by time.
_MAX_CELLS = 20_000_000
# Runways form one stream if the gap across them is this share of their own, or more.
_ONE_STREAM = 0.75

RunwaySet = tuple[int, ...]


class Stagger(NamedTuple):
    """Streams that together take at most one landing in any `seconds`."""

    runways: int  # one bit each
    kinds: list[int]
    seconds: int


class Dual(NamedTuple):
    """The Lagrangian dual: the relaxation, and the limits on its multipliers."""

    relaxed: Relaxation
    staggers: list[Stagger]
    closed: Ints  # [kind, time]: the penalty of closures alone
    ceiling: Ints  # for each flight's multiplier


def _ints(*shape: int) -> Ints:
    return np.zeros(shape, np.int64)


def _bits(runways: RunwaySet) -> int:
    return sum(1 << runway for runway in runways)


NO_RELAXATION = Relaxation(
    terms=np.zeros(0, TERM),
    streams=_ints(0, 2),
    staggers=_ints(0),
    gap=_ints(0, 0, 0),
    start=0,
    penalty=_ints(0, 0),
    window_sums=_ints(0, 0),
    paths=_ints(0, 0),
    paths_on=_ints(0, 0),
)


def build_dual(model: Model) -> Dual | None:
    """None if the tables would not fit in memory."""
    flights, streams = model.flights, _streams(model)
    cliques = _cliques(model, streams)
    signatures = [
        (sorted(model.twin[list(s)]), [s in clique for clique in cliques]) for s in streams
    ]
    examples = sorted({signatures.index(signature) for signature in signatures})
    kind_of = {
        s: examples.index(signatures.index(sig)) for s, sig in zip(streams, signatures, strict=True)
    }
    kinds = [streams[example] for example in examples]
    # No flight may be worth its multiplier for much longer than its share of the cells.
    reach = 2 * (_MAX_CELLS // (len(kinds) * len(flights)) - 2 * model.longest_gap)
    last = np.minimum(flights["latest"], flights["target"] + reach)
    start = int(flights["earliest"].min())
    times = int(last.max()) - start + 2 * model.longest_gap + 2
    if reach < 0 or times * (2 * model.classes + 3 * len(kinds) + 4 * len(cliques)) > _MAX_CELLS:
        return None
    cells = int((last - flights["earliest"]).sum()) + len(flights) * (model.longest_gap + 1)
    gap = np.array([_least_gap(model, kind) for kind in kinds])
    closed = np.array([_closure_penalty(model, kind, start, times) for kind in kinds])
    staggers = [
        Stagger(
            _bits(sum(c, ())),
            sorted({kind_of[s] for s in c}),
            int(_least_gap(model, sum(c, ())).min()),
        )
        for c in cliques
    ]
    relaxed = Relaxation(
        terms=np.zeros(len(flights), TERM),
        streams=np.array([(kind_of[stream], _bits(stream)) for stream in streams], np.int64),
        staggers=np.array([stagger.runways for stagger in staggers], np.int64),
        gap=gap,
        start=start,
        penalty=closed.copy(),
        window_sums=_ints(len(staggers), times),
        paths=_ints(len(kinds), min(cells, _MAX_CELLS // len(kinds))),
        paths_on=_ints(len(kinds), len(flights) + 1),
    )
    ceiling = np.where(
        last == flights["latest"], CLOSED, flights["late_cost"] * float(COST_SCALE * reach)
    )
    # A path may gain a multiplier at every gap, and must still gain less than a closure's penalty.
    return Dual(
        relaxed,
        staggers,
        closed,
        np.minimum(ceiling, CLOSED // 2 // (times // int(gap.min()) + 1)).astype(np.int64),
    )


def _least_gap(model: Model, runways: RunwaySet) -> Ints:
    gap = model.gap.reshape(model.runways, model.classes, model.runways, model.classes)
    least: Ints = gap[list(runways)][:, :, list(runways)].min(axis=(0, 2))
    return least


def _streams(model: Model) -> list[RunwaySet]:
    share = np.bincount(model.flights["wake_class"], minlength=model.classes) / len(model.flights)

    def typical(runways: RunwaySet) -> float:
        return float(share @ _least_gap(model, runways) @ share)

    streams: list[RunwaySet] = []
    for runway in range(model.runways):
        for index, stream in enumerate(streams):
            if typical((*stream, runway)) >= _ONE_STREAM * max(typical(stream), typical((runway,))):
                streams[index] = (*stream, runway)
                break
        else:
            streams.append((runway,))
    return streams


def _cliques(model: Model, streams: list[RunwaySet]) -> list[tuple[RunwaySet, ...]]:
    """The largest sets of streams that all depend on each other."""
    pairs = [p for p in combinations(streams, 2) if _least_gap(model, sum(p, ())).min() > 0]
    if len(pairs) < 2:
        return list(pairs)
    import networkx as nx  # late, for it takes longer to load than most plans take to prove

    cliques = [tuple(sorted(clique)) for clique in nx.find_cliques(nx.Graph(pairs))]
    return sorted(cliques, key=lambda clique: (-len(clique), clique))


def _closure_penalty(model: Model, runways: RunwaySet, start: int, times: int) -> Ints:
    closed = np.zeros((len(runways), times), bool)
    for row, runway in zip(closed, runways, strict=True):
        for shut, reopened in model.closures[
            model.closures_from[runway] : model.closures_from[runway + 1]
        ]:
            row[max(shut - start, 0) : reopened - start] = True
    return np.where(closed.all(axis=0), CLOSED, 0)

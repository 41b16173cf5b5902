"""Sets up a relaxation: its streams and staggers, and the room for its tables."""

from itertools import combinations
from typing import NamedTuple

import numpy as np

from runway_seq.sequencer.compiled import Ints
from runway_seq.sequencer.model import Model
from runway_seq.sequencer.relaxation import CLOSED, OFFER, PRICE_SCALE, Relaxation

# Cells of eight bytes, in the flights' tables and again in those by time.
_MAX_CELLS = 20_000_000
# Runways form one stream if the gap across them is this share of their own, or more.
_ONE_STREAM = 0.75

Runways = tuple[int, ...]


class Stagger(NamedTuple):
    """Streams that together take at most one landing in any `seconds`."""

    runways: int  # one bit each
    kinds: list[int]
    seconds: int


class Market(NamedTuple):
    relaxed: Relaxation
    staggers: list[Stagger]
    closed: Ints  # [kind, time]: the toll of closures alone
    ceiling: Ints  # for each flight's price


def _ints(*shape: int) -> Ints:
    return np.zeros(shape, np.int64)


def _bits(runways: Runways) -> int:
    return sum(1 << runway for runway in runways)


NO_RELAXATION = Relaxation(
    offers=np.zeros(0, OFFER),
    streams=_ints(0, 2),
    staggers=_ints(0),
    gap=_ints(0, 0, 0),
    start=0,
    toll=_ints(0, 0),
    refund=_ints(0, 0),
    paths=_ints(0, 0),
    paths_on=_ints(0, 0),
)


def open_market(model: Model) -> Market | None:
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
    # No flight may be worth its price for much longer than its share of the cells.
    reach = 2 * (_MAX_CELLS // (len(kinds) * len(flights)) - 2 * model.longest_gap)
    last = np.minimum(flights["latest"], flights["target"] + reach)
    start = int(flights["earliest"].min())
    times = int(last.max()) - start + 2 * model.longest_gap + 2
    if reach < 0 or times * (2 * model.classes + 3 * len(kinds) + 4 * len(cliques)) > _MAX_CELLS:
        return None
    cells = int((last - flights["earliest"]).sum()) + len(flights) * (model.longest_gap + 1)
    gap = np.array([_least_gap(model, kind) for kind in kinds])
    closed = np.array([_closure_toll(model, kind, start, times) for kind in kinds])
    staggers = [
        Stagger(
            _bits(sum(c, ())),
            sorted({kind_of[s] for s in c}),
            int(_least_gap(model, sum(c, ())).min()),
        )
        for c in cliques
    ]
    relaxed = Relaxation(
        offers=np.zeros(len(flights), OFFER),
        streams=np.array([(kind_of[stream], _bits(stream)) for stream in streams], np.int64),
        staggers=np.array([stagger.runways for stagger in staggers], np.int64),
        gap=gap,
        start=start,
        toll=closed.copy(),
        refund=_ints(len(staggers), times),
        paths=_ints(len(kinds), min(cells, _MAX_CELLS // len(kinds))),
        paths_on=_ints(len(kinds), len(flights) + 1),
    )
    ceiling = np.where(
        last == flights["latest"], CLOSED, flights["late_cost"] * float(PRICE_SCALE * reach)
    )
    # A path may collect a price at every gap, and must still be worth less than a closure's toll.
    return Market(
        relaxed,
        staggers,
        closed,
        np.minimum(ceiling, CLOSED // 2 // (times // int(gap.min()) + 1)).astype(np.int64),
    )


def _least_gap(model: Model, runways: Runways) -> Ints:
    gap = model.gap.reshape(model.runways, model.classes, model.runways, model.classes)
    least: Ints = gap[list(runways)][:, :, list(runways)].min(axis=(0, 2))
    return least


def _streams(model: Model) -> list[Runways]:
    share = np.bincount(model.flights["wake_class"], minlength=model.classes) / len(model.flights)

    def typical(runways: Runways) -> float:
        return float(share @ _least_gap(model, runways) @ share)

    streams: list[Runways] = []
    for runway in range(model.runways):
        for index, stream in enumerate(streams):
            if typical((*stream, runway)) >= _ONE_STREAM * max(typical(stream), typical((runway,))):
                streams[index] = (*stream, runway)
                break
        else:
            streams.append((runway,))
    return streams


def _cliques(model: Model, streams: list[Runways]) -> list[tuple[Runways, ...]]:
    """The largest sets of streams that all depend on each other."""
    pairs = {
        pair for pair in combinations(streams, 2) if _least_gap(model, sum(pair, ())).min() > 0
    }
    cliques: list[tuple[Runways, ...]] = []
    for size in range(len(streams) if pairs else 0, 1, -1):
        for members in combinations(streams, size):
            is_new = not any(set(members) <= set(clique) for clique in cliques)
            if is_new and pairs.issuperset(combinations(members, 2)):
                cliques.append(members)
    return cliques


def _closure_toll(model: Model, runways: Runways, start: int, times: int) -> Ints:
    closed = np.zeros((len(runways), times), bool)
    for row, runway in zip(closed, runways, strict=True):
        for shut, reopened in model.closures[
            model.closures_from[runway] : model.closures_from[runway + 1]
        ]:
            row[max(shut - start, 0) : reopened - start] = True
    return np.where(closed.all(axis=0), CLOSED, 0)

"""Sets up a relaxation: which runways form a stream, and the room for its tables."""

import numpy as np

from runway_seq.sequencer.compiled import Ints
from runway_seq.sequencer.model import Model
from runway_seq.sequencer.relaxation import CLOSED, OFFER, PRICE_SCALE, Relaxation

# Cells of eight bytes, in the flights' tables and again in the classes'.
_MAX_CELLS = 20_000_000
_MAX_STRETCH = 256

Streams = tuple[tuple[int, ...], ...]


def _ints(*shape: int) -> Ints:
    return np.zeros(shape, np.int64)


NO_RELAXATION = Relaxation(
    offers=np.zeros(0, OFFER),
    stream_runways=_ints(0),
    stream_kind=_ints(0),
    gap=_ints(0, 0, 0),
    start=0,
    toll=_ints(0, 0),
    paths=_ints(0, 0),
    paths_on=_ints(0, 0),
    best=_ints(0, 0),
    second=_ints(0, 0),
    onward=_ints(0, 0),
)


def choose_streams(model: Model) -> Streams:
    """Runways join one stream where that leaves them hardly more capacity than they have apart."""
    gap = model.gap.reshape(model.runways, model.classes, model.runways, model.classes)
    share = np.bincount(model.flights["wake_class"], minlength=model.classes) / len(model.flights)
    typical = np.einsum("k,rkqc,c->rq", share, gap, share)
    is_open = np.diff(model.closures_from) == 0
    streams: list[list[int]] = []
    for runway in range(model.runways):
        for stream in streams:
            members = [*stream, runway]
            together = typical[np.ix_(members, members)].min()
            apart = 1 / (1 / typical[members, members]).sum()
            if together >= (0.7 if is_open[members].all() else 1.9) * apart:
                stream.append(runway)
                break
        else:
            streams.append([runway])
    return tuple(map(tuple, streams))


def build_relaxation(model: Model) -> tuple[Relaxation, Ints] | None:
    """The tables, and the highest price for each flight that they have room for."""
    flights, streams = model.flights, choose_streams(model)
    signatures = [tuple(sorted(model.twin[list(stream)])) for stream in streams]
    kinds = [streams[signatures.index(signature)] for signature in dict.fromkeys(signatures)]
    room = _MAX_CELLS // (len(kinds) * len(flights)) - 2 * model.longest_gap
    start = int(flights["earliest"].min())
    ceiling, last = _price_ceiling(model, room)
    times = int(last.max()) - start + 2 * model.longest_gap + 2
    cells = int((last - flights["earliest"]).sum()) + len(flights) * (model.longest_gap + 1)
    if room < 0 or times * (2 * model.classes + len(kinds)) > _MAX_CELLS:
        return None
    gap = np.array([_stream_gap(model, kind) for kind in kinds])
    relaxed = Relaxation(
        offers=np.zeros(len(flights), OFFER),
        stream_runways=np.array([sum(1 << r for r in stream) for stream in streams], np.int64),
        stream_kind=np.array([list(dict.fromkeys(signatures)).index(s) for s in signatures], np.int64),
        gap=gap,
        start=start,
        toll=np.array([_toll(model, kind, start, times) for kind in kinds]),
        paths=_ints(len(kinds), min(cells, _MAX_CELLS // len(kinds))),
        paths_on=_ints(len(kinds), len(flights) + 1),
        best=_ints(model.classes, times),
        second=_ints(model.classes, times),
        onward=_ints(model.classes, min(int(gap.min()), _MAX_STRETCH)),
    )
    # A path may collect a price at every gap, and must still be worth less than a closure's toll.
    return relaxed, np.minimum(ceiling, CLOSED // 2 // (times // int(gap.min()) + 1))


def _price_ceiling(model: Model, room: int) -> tuple[Ints, Ints]:
    """Prices at which no flight is worth landing for much longer than `room`, and until when."""
    flights = model.flights
    fits = flights["latest"] - flights["target"] <= 2 * room
    ceiling = np.where(fits, CLOSED, flights["late_cost"] * PRICE_SCALE * 2 * room)
    return ceiling, np.minimum(flights["latest"], flights["target"] + 2 * room)


def _stream_gap(model: Model, runways: tuple[int, ...]) -> Ints:
    gap = model.gap.reshape(model.runways, model.classes, model.runways, model.classes)
    least: Ints = gap[list(runways)][:, :, list(runways)].min(axis=(0, 2))
    return least


def _toll(model: Model, runways: tuple[int, ...], start: int, times: int) -> Ints:
    closed = np.zeros((len(runways), times), bool)
    for row, runway in zip(closed, runways, strict=True):
        for shut, reopened in model.closures[model.closures_from[runway] : model.closures_from[runway + 1]]:
            row[max(shut - start, 0) : reopened - start] = True
    return np.where(closed.all(axis=0), CLOSED, 0)

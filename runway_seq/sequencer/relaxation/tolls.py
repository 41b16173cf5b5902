"""Tolls, which stop a narrow search from putting off an awkward flight for ever.

The bound charges a waiting flight its multiplier, until its own delay costs more. But whenever it
lands it will also take room from others, and the paths say what room is worth at each time. That
*toll* is only an estimate, so a search with tolls finds plans and proves nothing.
"""

import numpy as np

from runway_seq.sequencer.relaxation.paths import CHAIN_BITS
from runway_seq.sequencer.relaxation.subgradient import Ascent, rooms
from runway_seq.sequencer.relaxation.tables import COST_SCALE, Relaxation

_GAPS_AVERAGED = 8
_TIMES_SAMPLED = 500


def with_tolls(filled: Ascent, runs: float) -> Relaxation:
    """The same tables with tolls, supposing that each class breaks into the order so many times."""
    relaxed, flights = filled.relaxed, filled.model.flights
    own_gap = np.einsum("ekk->ek", relaxed.gap).min(axis=0)
    span, times = _GAPS_AVERAGED * int(own_gap.min()), relaxed.penalty.shape[1]
    room, count = own_gap.astype(float), np.bincount(flights["wake_class"])
    room[flights["wake_class"]] = rooms(filled.model)
    room = own_gap + np.minimum(runs / count, 1) * (room - own_gap).clip(0)
    best = (filled.starts.best >> CHAIN_BITS).min(axis=0)
    staggers = (relaxed.penalty - filled.dual.closed)[relaxed.penalty_row[-1]].cumsum(axis=1)
    total = np.pad(room[:, None] * best + staggers, ((0, 0), (0, span)), mode="edge")
    # A flight may go on waiting until room is cheaper.
    rate = np.bincount(flights["wake_class"], flights["late_cost"]) * COST_SCALE / count
    waiting = rate[:, None] * np.arange(times)
    with_wait = (total[:, span:] - total[:, :-span]) / span + waiting
    tolls = (np.minimum.accumulate(with_wait[:, ::-1], axis=1)[:, ::-1] - waiting).astype(np.int64)

    # The search looks only at the flights that are no longer worth their multipliers.
    cells = np.arange(0, times, -(-times // _TIMES_SAMPLED))
    delay = cells + relaxed.start - flights["target"][:, None]
    cost = delay * float(COST_SCALE) * flights["late_cost"][:, None]
    cost += tolls[:, cells][flights["wake_class"]]
    is_overdue = (delay >= 0) & (cost > relaxed.terms["multiplier"][:, None])
    terms, since = relaxed.terms.copy(), cells[is_overdue.argmax(axis=1)] + relaxed.start
    np.minimum(terms["worth_until"], since, out=terms["worth_until"], where=is_overdue.any(axis=1))
    return relaxed._replace(terms=terms, tolls=tolls)

"""A preconditioner: which multipliers must move together.

If all flights that share a spell of a busy runway gain in proportion to the room they take, the
paths hardly change. The bound is nearly flat in such directions, so steps along them must be long.
"""

import numpy as np

from runway_seq.sequencer.compiled import Floats, Ints
from runway_seq.sequencer.relaxation.subgradient import rooms
from runway_seq.sequencer.smoothing.quasi_newton import Preconditioner
from runway_seq.sequencer.smoothing.smoothed import Smoothed

# Each flight counts as landing this much at its planned time, so that a skipped one has a spell.
_PLANNED_SHARE = 0.05
# How much of a spell is taken to be idle at the least, for a runway and under a stagger.
_RUNWAY_SLACK = 0.001
_STAGGER_SLACK = 0.02
_FULL_STAGGER = 0.9


def preconditioner(smoothed: Smoothed, planned: Ints) -> Preconditioner:
    """For the paths that were found last. `planned` is each flight's time in a plan."""
    count, dual = len(planned), smoothed.dual
    landings = smoothed.landings()
    landings[np.arange(count), smoothed.spell_of(planned)] += _PLANNED_SHARE
    shares = landings / landings.sum(axis=1, keepdims=True)
    mass, room = np.maximum(landings.sum(axis=1), 1), rooms(smoothed.model)
    room = room / room.mean()
    by_room = shares * room[:, None]
    load = (room * mass) @ by_room
    by_runway = _softness(by_room, mass, load * (1 + _RUNWAY_SLACK))
    is_free = dual.ceiling > 0
    if not dual.staggers:
        return lambda slope: is_free * (slope / mass + _spread(by_room, by_runway, slope)[0])

    widths = np.array([[stagger.seconds / smoothed.tick] for stagger in dual.staggers])
    spell = smoothed.spell_of(dual.relaxed.start + np.arange(smoothed.cells) * smoothed.tick)
    load = mass @ shares
    slots = _FULL_STAGGER * smoothed.spell_s / dual.staggers[0].seconds
    by_stagger = _softness(shares, mass, np.maximum(load, slots) + _STAGGER_SLACK * load)
    # Where staggers overlap, a landing pays for each.
    part = 1 / (widths * len(widths))

    def precondition(slope: Floats) -> Floats:
        flights, windows = slope[:count], slope[count:].reshape(len(widths), -1)
        own = np.bincount(spell, (part * windows).sum(axis=0), len(load)).astype(np.float64)
        together, prices = _spread(shares, by_stagger, flights, own)
        flights = flights / mass + together + _spread(by_room, by_runway, flights)[0]
        return np.append(is_free * flights, windows / widths + part * prices[spell])

    return precondition


def _softness(shares: Floats, mass: Floats, load: Floats) -> Floats:
    """[spell, spell]: the inverse curvature in the spells' prices, if the flights follow them."""
    curvature = np.diag(load + 1e-6) - shares.T @ (shares * mass[:, None])
    return np.linalg.inv(curvature).astype(np.float64)


def _spread(
    shares: Floats, softness: Floats, slope: Floats, own: Floats | float = 0.0
) -> tuple[Floats, Floats]:
    """The step of the flights that follow the spells' prices, and the step of those prices."""
    prices = np.einsum("ab,b", softness, np.einsum("fs,f", shares, slope) + own)
    return np.einsum("fs,s", shares, prices), prices

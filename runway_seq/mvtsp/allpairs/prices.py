"""Rules out shares of the visits that leave too much for the other agents.

Put any price on each city. No agent takes more than the dearest share that fits, so each must
take what the others then leave. The prices that leave most come from a linear program.
"""

import numpy as np

from runway_seq.mvtsp.allpairs.network import Mask
from runway_seq.mvtsp.lp.simplex import TOLERANCE, Simplex, row
from runway_seq.mvtsp.watch import Watch

_UNIT = 10**6  # what the dearest share costs; the prices are then rounded, and used exactly
_ROWS_A_ROUND = 5


def worth_taking(fits: Mask, agents: int, watch: Watch) -> Mask:
    """`fits` has an axis for each city, and says which shares one agent can take."""
    shares, whole = np.argwhere(fits), np.array(fits.shape) - 1
    cities = np.arange(len(whole))
    program = Simplex(-whole.astype(float), watch)
    program.bound_columns(cities, np.zeros(len(whole)), np.ones(len(whole)))
    prices = np.ones(len(whole))
    while len(shares) and (worth := shares @ prices).max() > 1 + 10 * TOLERANCE:
        program.add([row(None, 1, (shares[k], cities)) for k in np.argsort(-worth)[:_ROWS_A_ROUND]])
        if program.solve() != "solved":
            break
        prices = program.values()
    exact = np.rint(prices * _UNIT).astype(np.int64)
    worths = shares @ exact
    kept = np.zeros_like(fits)
    kept[fits] = worths >= whole @ exact - (agents - 1) * worths.max(initial=0)
    return kept

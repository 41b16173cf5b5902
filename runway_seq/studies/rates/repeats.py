"""The best patterns that repeat after a few aircraft, which a controller can keep in mind."""

from collections.abc import Callable, Iterator
from functools import lru_cache

from runway_seq.domain.results.figures import HOUR_S
from runway_seq.domain.results.plan import Run
from runway_seq.mvtsp.allpairs.search import optimise
from runway_seq.mvtsp.exact.routing import Agent, Best, Routing
from runway_seq.mvtsp.watch import Watch
from runway_seq.studies.rates.results import Mix, Repeat

LENGTHS = (10, 20, 40)
_TIME_LIMIT_S = 2


def repeats(mix: Mix, gap_s: Callable[[str, str], int]) -> Iterator[Repeat]:
    """Each for the mix as nearly as so few aircraft can have it."""
    for length in LENGTHS if mix else ():
        shares = _rounded(mix, length)
        names = list(shares)
        runway = Agent.free(tuple(tuple(gap_s(a, b) for b in names) for a in names))
        best = _best(Routing(tuple(shares.values()), (runway,), closed=True))
        pattern = (Run(tuple(names[v] for v in cities), n) for cities, n in best.tours[0].runs)
        yield Repeat(length, length * HOUR_S / best.value, best.value, tuple(pattern), best.proved)


def _rounded(mix: Mix, length: int) -> dict[str, int]:
    """By largest remainders."""
    total = sum(mix.values())
    shares = {name: count * length // total for name, count in mix.items()}
    ranked = sorted(mix, key=lambda name: -(mix[name] * length % total))
    for name in ranked[: length - sum(shares.values())]:
        shares[name] += 1
    return {name: share for name, share in shares.items() if share}


@lru_cache(maxsize=64)
def _best(routing: Routing) -> Best:
    best = optimise(routing, Watch(_TIME_LIMIT_S))
    assert best is not None
    return best

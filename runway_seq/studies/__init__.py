"""Questions that take many plans, or none: compare, capacity and stress."""

from runway_seq.studies.cases import Case, combine, fairness, gains, vary
from runway_seq.studies.comparison import Comparison, Outcome, compare
from runway_seq.studies.rates import Capacity, Pair, RunwayCapacity, capacity
from runway_seq.studies.robustness import POLICIES, Spread, Stress, Trial, stress
from runway_seq.studies.workers import Workers

__all__ = [
    "POLICIES",
    "Capacity",
    "Case",
    "Comparison",
    "Outcome",
    "Pair",
    "RunwayCapacity",
    "Spread",
    "Stress",
    "Trial",
    "Workers",
    "capacity",
    "combine",
    "compare",
    "fairness",
    "gains",
    "stress",
    "vary",
]

"""Questions that take many plans, or none: compare, capacity, stress and calibrate."""

from runway_seq.studies.calibration import Calibration, calibrate
from runway_seq.studies.capacity_study import Capacity, Pair, RunwayCapacity, capacity
from runway_seq.studies.cases import Case, combine, fairness, gains, vary
from runway_seq.studies.comparison import CaseResult, Comparison, compare
from runway_seq.studies.stress_study import POLICIES, Spread, Stress, Trial, stress
from runway_seq.studies.workers import Workers

__all__ = [
    "POLICIES",
    "Calibration",
    "Capacity",
    "Case",
    "CaseResult",
    "Comparison",
    "Pair",
    "RunwayCapacity",
    "Spread",
    "Stress",
    "Trial",
    "Workers",
    "calibrate",
    "capacity",
    "combine",
    "compare",
    "fairness",
    "gains",
    "stress",
    "vary",
]

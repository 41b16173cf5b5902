"""The many-visits multiple TSP: approximation algorithms and exact solvers. Knows no aircraft."""

from runway_seq.mvtsp.instance import Instance, InstanceError
from runway_seq.mvtsp.solver import Solution, solve
from runway_seq.mvtsp.tour import Tour

__all__ = ["Instance", "InstanceError", "Solution", "Tour", "solve"]

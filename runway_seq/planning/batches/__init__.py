"""Batches: counts of aircraft, with no times."""

from runway_seq.planning.batches.planner import plan_batch

__all__ = ["plan_batch"]

"""Proposes multipliers for long queues, from a smoothed copy of the relaxation. Proves nothing."""

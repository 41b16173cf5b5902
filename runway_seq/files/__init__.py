"""Reads arrivals, matrices, scenarios and schedules; writes plans and tables."""

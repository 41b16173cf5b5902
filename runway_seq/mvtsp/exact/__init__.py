"""Optimal tours with a proof, by branch and cut and by bin packing."""

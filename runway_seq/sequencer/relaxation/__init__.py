"""The Lagrangian relaxation, which gives lower bounds, and the ascent of its multipliers."""

"""What a planner brings: the traffic, and a scenario of settings."""

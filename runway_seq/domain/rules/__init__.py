"""A scenario applied to one set of traffic: wake classes, gaps, runways and pins."""

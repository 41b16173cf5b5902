"""Bérczi, Mnich and Vincze: Algorithms 1 to 6, their forests and multigraph, and Procedure 1."""

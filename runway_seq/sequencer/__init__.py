"""The timed search: arrays of integers in, landings and a lower bound out.

docs/sequencing.md explains the method. Importing `solver` loads numba; this package alone does not.
"""

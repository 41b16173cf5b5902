"""The independent checks of a schedule. They share no code with the solvers."""

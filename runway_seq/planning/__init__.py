"""From the domain to a solver and back."""

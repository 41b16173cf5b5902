"""Linear programs: solved in floating point, refined and proved in integers, and their cuts."""

"""Why no plan exists: the few flights and rules that collide, and what would help."""

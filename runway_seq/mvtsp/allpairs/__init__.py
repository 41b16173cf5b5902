"""Tours in which a visit keeps its distance from every earlier one, not only from the last."""

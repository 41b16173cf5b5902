"""Branch and bound for small blocks that may land early on several runways."""

"""Times as people write them, and the clock that turns them into whole seconds."""

DAY_S = 86_400

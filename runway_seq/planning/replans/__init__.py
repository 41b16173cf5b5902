"""Planning again as the day goes on, from a previous plan."""

"""The Schedule page, and the panels that only it shows."""

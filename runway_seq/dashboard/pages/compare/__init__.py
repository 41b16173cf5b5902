"""The Compare page, and the panels that only it shows."""

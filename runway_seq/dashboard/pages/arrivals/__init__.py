"""The Arrivals page, and the panels that only it shows."""

"""Aircraft, wake separation, arrivals, scenarios, plans and their checker. Knows no solver."""

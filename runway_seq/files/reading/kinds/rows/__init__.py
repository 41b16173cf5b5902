"""Which rows are movements, on which days, and whether the result makes sense."""

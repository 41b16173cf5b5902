"""From a grid of cells to a table, and from its columns to fields."""

"""From bytes, or a DataFrame, to grids of text: one module for each file format."""

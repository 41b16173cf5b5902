"""Workspaces: their undo history, their stored format, and the folder that keeps them."""

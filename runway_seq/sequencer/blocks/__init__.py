"""Cuts the queue into blocks, solves each alone, and joins their plans."""

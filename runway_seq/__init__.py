"""Runway assignments and landing times that keep wake separation."""

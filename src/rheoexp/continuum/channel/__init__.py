"""Steady flow that pressure drives through a slit, a pipe or a rectangular duct."""

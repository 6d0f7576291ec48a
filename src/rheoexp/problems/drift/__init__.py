"""Observed drift in the plane: hindcasts of it, and laws that are fitted to it."""

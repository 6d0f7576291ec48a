"""Flows in the plane."""

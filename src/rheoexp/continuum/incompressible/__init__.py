"""Steady incompressible flow in a periodic square."""

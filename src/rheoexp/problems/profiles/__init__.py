"""Steady velocity profiles of sea ice, and the shear laws that they teach (arXiv:2509.16426)."""

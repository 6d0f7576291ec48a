"""Compressible flow in time, across a strip or in the plane, for any law with a pressure."""

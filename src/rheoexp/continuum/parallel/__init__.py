"""Shear flow along x that varies across it, steady or in time."""

"""Winds, currents and ice on any grid, put on the solver's."""

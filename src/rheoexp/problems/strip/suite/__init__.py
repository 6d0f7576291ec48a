"""The tests of a compressible law, against floe simulations."""

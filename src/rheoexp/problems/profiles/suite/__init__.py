"""The tests of a shear law, against floe simulations."""

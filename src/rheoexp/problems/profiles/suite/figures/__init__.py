"""The figures of the tests of a shear law."""

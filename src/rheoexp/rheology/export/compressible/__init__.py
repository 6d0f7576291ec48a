"""A compressible law for other models, as the routines `prepare`, `respond` and `advance`."""

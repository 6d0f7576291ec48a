"""When Newton's method stops, in every solver of a shear law."""

TOLERANCE = 1e-9  # the last step, as a share of the flow's speed
MAX_ITERATIONS = 300

"""When the iterations of the solvers stop. The first two are of Newton's method for a shear law."""

TOLERANCE = 1e-9  # the last step, as a share of the flow's speed
MAX_ITERATIONS = 300
PLANE_TOLERANCE = 1e-4  # of a step's RMS velocity in the plane, over the fastest free drift
PLANE_ITERATIONS = 50_000  # in one such step

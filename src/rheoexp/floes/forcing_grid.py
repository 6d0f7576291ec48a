"""A case's forcing, sampled on the periodic grid from which floes feel it."""

import numpy as np

from rheoexp.floes.parameters import Setup
from rheoexp.physics.drag import free_drift
from rheoexp.physics.forcing import Velocities

GRID_CELLS = 200  # even, so that the hat's peak is a node


def sample_forcing(case: Setup, time: float) -> Velocities:
    """Current and wind at (ny + 1, nx + 1) nodes, with nx = 1 for parallel flow."""
    columns = 1 if case.forcing.parallel else GRID_CELLS
    x, y = np.meshgrid(np.linspace(0, 1, columns + 1), np.linspace(0, 1, GRID_CELLS + 1))
    return case.forcing.velocities(x % 1, y % 1, time)


def forcing_grid(case: Setup, time: float) -> np.ndarray:
    """The current and the wind stress ρa Ca |uw| uw, as the drag kernel takes them."""
    flow = sample_forcing(case, time)
    factor = case.material.air_factor * np.hypot(flow.wind_u, flow.wind_v)
    return np.stack([flow.ocean_u, flow.ocean_v, factor * flow.wind_u, factor * flow.wind_v], -1)


def speed_scale(case: Setup) -> float:
    """The fastest free drift during the run, in m/s."""
    speeds = []
    for time in np.linspace(0, case.dem.duration, 1 if case.forcing.steady else 65):
        flow = sample_forcing(case, time)
        u = free_drift(flow.ocean_u, flow.wind_u, case.material)
        speeds.append(np.hypot(u, free_drift(flow.ocean_v, flow.wind_v, case.material)).max())
    return float(max(speeds))

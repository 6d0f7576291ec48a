"""Error bars on a flow in the plane, from the flow itself, with no further solve."""

from typing import NamedTuple

import numpy as np

LEAST_FLOES = 7.0  # a band is for the floes' mean over a cell, but over at least this many a side


class PlaneScatter(NamedTuple):
    """90% of the floes' u, and of their v, lie within a half width of the predicted one:

        (`slip` s + `mean_slip` s̄ + `noise` U + `shift` d |∇u|) √(LEAST_FLOES d / w).

    s is the difference from free drift, which is the work of the stress, and s̄ its RMS over the
    ice. U is the fastest free drift, d the floe size and w the width of a cell.
    """

    slip: float
    mean_slip: float
    noise: float
    shift: float

    def half_width(
        self, flow: np.ndarray, drift: np.ndarray, spacing: float, floe_size: np.ndarray | float
    ) -> np.ndarray:
        """In m/s, as (y, x). The arguments are those of `plane_terms`."""
        return np.asarray(plane_terms(flow, drift, spacing, floe_size) @ self)


def plane_terms(
    flow: np.ndarray, drift: np.ndarray, spacing: float, floe_size: np.ndarray | float
) -> np.ndarray:
    """What each size of a `PlaneScatter` multiplies, as (y, x, size).

    `flow` is u, v and A at one time, as (3, y, x), and 0 or NaN on land. `drift` is the free
    drift's u and v. `spacing`, the width of a cell, and `floe_size` are in m.
    """
    velocity, ice, drift = np.nan_to_num(flow[:2]), np.nan_to_num(flow[2]), np.nan_to_num(drift)
    slip = np.linalg.norm(velocity - drift, axis=0)
    mean_slip = np.sqrt((ice * slip**2).sum() / max(ice.sum(), 1e-300))
    fastest = np.linalg.norm(drift * (ice > 0), axis=0).max()
    slope = np.sqrt(np.square(np.gradient(velocity, spacing, axis=(1, 2))).sum(axis=(0, 1)))
    averaging = np.sqrt(np.minimum(LEAST_FLOES * floe_size / spacing, 1))
    terms = np.broadcast_arrays(slip, mean_slip, fastest, floe_size * slope)
    return np.stack([averaging * term for term in terms], axis=-1)

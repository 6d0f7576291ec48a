"""A solved two-dimensional flow, as plain arrays that any back end can fill."""

from dataclasses import dataclass

import numpy as np


@dataclass(frozen=True, eq=False)
class PlaneFlow:
    """Velocity (m/s) and pressure (N/m, of mean zero) in a doubly periodic square.

    For a mesh of n × n cells each array is (2n, 2n), and [j, i] is the value at
    (x, y) = (i, j) × `length` / 2n. Between these nodes the flow is biquadratic in each cell.
    """

    length: float
    u: np.ndarray
    v: np.ndarray
    pressure: np.ndarray
    iterations: int

    @property
    def nodes(self) -> np.ndarray:
        """The nodes' positions along either side, in m."""
        return np.arange(len(self.u)) * self.length / len(self.u)

    def means(
        self, x: np.ndarray, y: np.ndarray, width: float = 0.0, height: float = 0.0
    ) -> np.ndarray:
        """u and v, as (2, len(y), len(x)), averaged over rectangles about a grid of centres."""
        return self._weights(y, height) @ np.stack([self.u, self.v]) @ self._weights(x, width).T

    def _weights(self, centres: np.ndarray, width: float) -> np.ndarray:
        """Takes nodal values along one side to means, by two Gauss points in each of 60 parts."""
        count = len(self.u)
        parts = ((np.arange(60)[:, None] + 0.5 + np.array([-1, 1]) / 12**0.5) / 60).ravel()
        at = np.add.outer(np.asarray(centres, float), width * (parts - 0.5))
        cell, s = np.divmod(at * count / (2 * self.length), 1)
        weights = np.zeros((len(at), count))
        shapes = (1 - s) * (1 - 2 * s), 4 * s * (1 - s), s * (2 * s - 1)
        for node, shape in enumerate(shapes):
            columns = (2 * cell.astype(int) + node) % count
            np.add.at(weights, (np.arange(len(at))[:, None], columns), shape / len(parts))
        return weights

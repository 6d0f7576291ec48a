"""A field of floes, and the geometry of their outlines."""

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np


@dataclass(frozen=True, eq=False)
class FloeField:
    """Polygons in a doubly periodic square of side `length`.

    Each outline is an (n, 2) array in m that runs anticlockwise and does not repeat its first
    vertex. It may reach over the square's edge.
    """

    outlines: tuple[np.ndarray, ...]
    length: float

    @classmethod
    def split(cls, vertices: np.ndarray, counts: np.ndarray, length: float) -> "FloeField":
        """From all outlines' vertices in one array, and how many each has."""
        ends = np.cumsum(counts).tolist()
        field = cls(tuple(vertices[a:b] for a, b in pairwise([0, *ends])), length)
        field.__dict__.update(vertices=vertices, counts=counts)  # spares joining them again
        return field

    def __len__(self) -> int:
        return len(self.outlines)

    @cached_property
    def counts(self) -> np.ndarray:
        return np.array([len(outline) for outline in self.outlines])

    @cached_property
    def starts(self) -> np.ndarray:
        """Where each floe begins in `vertices`."""
        return np.cumsum(self.counts) - self.counts

    @cached_property
    def vertices(self) -> np.ndarray:
        return np.concatenate(self.outlines).astype(float)

    @cached_property
    def following(self) -> np.ndarray:
        """For each of `vertices`, the index of the next one on its floe."""
        index = np.arange(1, len(self.vertices) + 1)
        index[self.starts + self.counts - 1] = self.starts
        return index

    @cached_property
    def areas(self) -> np.ndarray:
        *_, cross = self._fan(self.vertices[self.starts])
        return np.add.reduceat(cross, self.starts) / 2

    @cached_property
    def centroids(self) -> np.ndarray:
        first = self.vertices[self.starts]
        p, q, cross = self._fan(first)
        moments = np.add.reduceat((p + q) * cross[:, None], self.starts)
        return first + moments / (6 * self.areas[:, None])

    @cached_property
    def covariances(self) -> np.ndarray:
        """The mean of r ⊗ r over each floe, with r from its centroid: (floes, 2, 2), in m²."""
        p, q, cross = self._fan(self.centroids)
        outer = sum(np.einsum("vi,vj->vij", r, r) for r in (p, q, p + q))
        moments = np.add.reduceat(outer * cross[:, None, None], self.starts)
        return moments / (24 * self.areas[:, None, None])

    @property
    def concentration(self) -> float:
        return float(self.areas.sum() / self.length**2)

    def select(self, index: np.ndarray) -> "FloeField":
        return FloeField(tuple(self.outlines[i] for i in index), self.length)

    def _fan(self, origins: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Each edge's ends from its floe's origin, and twice the area of their triangle."""
        p = self.vertices - np.repeat(origins, self.counts, axis=0)
        q = p[self.following]
        return p, q, p[:, 0] * q[:, 1] - p[:, 1] * q[:, 0]

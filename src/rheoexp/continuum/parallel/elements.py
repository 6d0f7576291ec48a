"""Linear finite elements for a batch of parallel flows, each on a uniform mesh of its own.

A velocity is an array (cases, elements + 1) of nodal values. In a periodic case the last node
repeats the first; otherwise both hold the given end velocities.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from rheoexp.data.profiles import Profile
from rheoexp.physics.drag import free_drift, wind_stress
from rheoexp.physics.material import Material

GAUSS = 0.5 + np.array([-0.5, 0.5]) / np.sqrt(3)  # on [0, 1], each of weight ½
BASIS = np.array([1 - GAUSS, GAUSS])  # [node, point]
_BY_POINT = BASIS.T.copy()


@dataclass(frozen=True, eq=False)
class Flows:
    """The discrete problem. `points`, `ocean` and `wind_stress` are (cases, elements, 2)."""

    names: tuple[str, ...]
    material: Material
    nodes: np.ndarray
    spacing: np.ndarray  # (cases, 1), as is the concentration
    concentration: np.ndarray
    periodic: np.ndarray
    speed: np.ndarray  # the scale of each case's velocities
    points: np.ndarray
    ocean: np.ndarray
    wind_stress: np.ndarray
    guess: np.ndarray

    def rate(self, u: np.ndarray) -> np.ndarray:
        """½ ∂u/∂y in each element."""
        return (u[:, 1:] - u[:, :-1]) / (2 * self.spacing)


def discretise(profiles: Sequence[Profile], material: Material, elements: int) -> Flows:
    nodes = np.array([np.linspace(p.origin, p.origin + p.length, elements + 1) for p in profiles])
    spacing = np.array([[p.length / elements] for p in profiles])
    points = nodes[:, :-1, None] + spacing[..., None] * GAUSS
    forcing = np.array([p.forcing_at(y) for p, y in zip(profiles, points, strict=True)])
    return Flows(
        names=tuple(p.name for p in profiles),
        material=material,
        nodes=nodes,
        spacing=spacing,
        concentration=np.array([[p.concentration] for p in profiles]),
        periodic=np.array([p.ends is None for p in profiles]),
        speed=np.array([p.velocity_scale(material) for p in profiles]),
        points=points,
        ocean=forcing[:, 0],
        wind_stress=wind_stress(forcing[:, 1], material),
        guess=np.array([_guess(p, y, material) for p, y in zip(profiles, nodes, strict=True)]),
    )


def _guess(profile: Profile, nodes: np.ndarray, material: Material) -> np.ndarray:
    """Half way between free drift and the most rigid flow that the ends allow."""
    drift = free_drift(*profile.forcing_at(nodes), material)
    first, last = profile.ends or (drift.mean(), drift.mean())
    rigid = np.linspace(first, last, len(nodes))
    guess = (drift + rigid) / 2
    guess[[0, -1]] = profile.ends or guess[0]
    return guess


def at_points(u: np.ndarray) -> np.ndarray:
    ends = np.empty((len(u), u.shape[1] - 1, 2))
    ends[..., 0], ends[..., 1] = u[:, :-1], u[:, 1:]
    return (ends.reshape(-1, 2) @ BASIS).reshape(ends.shape)  # one product, not one a case


def to_nodes(left: np.ndarray, right: np.ndarray) -> np.ndarray:
    """Sum what each element gives to its left and right node."""
    total = np.zeros((len(left), left.shape[1] + 1))
    total[:, :-1] = left
    total[:, 1:] += right
    return total


def integrate_basis(flows: Flows, values: np.ndarray) -> np.ndarray:
    """∫ f φ dy for each nodal function φ, from f at the quadrature points."""
    parts = (values.reshape(-1, 2) @ _BY_POINT).reshape(values.shape)
    return to_nodes(parts[..., 0], parts[..., 1]) * (flows.spacing / 2)


def observation_matrix(profiles: Sequence[Profile], elements: int) -> sparse.csr_array:
    """Takes flattened nodal velocities to the exact cell means or point values of all profiles."""
    return sparse.csr_array(sparse.block_diag([observation_rows(p, elements) for p in profiles]))


def observation_rows(profile: Profile, elements: int) -> np.ndarray:
    """One profile's part of `observation_matrix`."""
    centre = (profile.y - profile.origin) * elements / profile.length
    half = profile.width * elements / profile.length / 2
    if profile.ends is None:
        centre = centre % elements
    else:
        low, high = np.clip([centre - half, centre + half], 0, elements)
        centre, half = (low + high) / 2, (high - low) / 2
    rows = np.zeros((len(centre), elements + 1))
    cell = half > 1e-6
    wraps = profile.ends is None and (np.abs(centre - elements / 2) + half > elements / 2).any()
    for shift in (-elements, 0, elements) if wraps else (0,):
        offset = centre[:, None] + shift - np.arange(elements)  # from each element's left node
        start, end = np.clip([offset - half[:, None], offset + half[:, None]], 0, 1)
        share = (end - start) / np.where(cell, 2 * half, np.inf)[:, None]
        rows += to_nodes(share * (1 - (start + end) / 2), share * (start + end) / 2)
    rows[~cell] = np.maximum(0, 1 - np.abs(centre[~cell, None] - np.arange(elements + 1)))
    return rows

"""Taylor-Hood (Q2-Q1) elements on the periodic unit square, and the weak forms of plane flow.

Velocities are in units of a speed U, lengths of the side L, and forces per area of ρo Co U².
"""

from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np
import skfem
from scipy import sparse
from skfem.helpers import dot, grad


@dataclass(frozen=True, eq=False)
class Space:
    """One component's basis. Unknowns are u, then v, on the lattice of `PlaneFlow`.

    `unfold` copies a periodic component to the mesh's nodes, whose far edges repeat the near ones.
    """

    basis: skfem.Basis
    unfold: sparse.csr_array
    divergence: sparse.csr_array

    def matrix(self, form: skfem.BilinearForm, **fields: np.ndarray) -> sparse.csr_array:
        return self.unfold.T @ form.assemble(self.basis, **fields) @ self.unfold

    def vector(self, form: skfem.LinearForm, **fields: np.ndarray) -> np.ndarray:
        return self.unfold.T @ form.assemble(self.basis, **fields)

    def interpolate(self, velocity: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The velocity uᵢ and the strain rate Dᵢⱼ at the quadrature points."""
        fields = [self.basis.interpolate(self.unfold @ part) for part in velocity.reshape(2, -1)]
        gradient = np.array([field.grad for field in fields])
        return np.array(fields), (gradient + gradient.swapaxes(0, 1)) / 2


@lru_cache(maxsize=2)
def periodic_space(cells: int) -> Space:
    mesh = skfem.MeshQuad.init_tensor(*[np.linspace(0, 1, cells + 1)] * 2)
    basis = skfem.Basis(mesh, skfem.ElementQuad2(), intorder=5)
    pressures = basis.with_element(skfem.ElementQuad1())
    unfold = _unfolding(basis, 2 * cells)
    blocks = [
        skfem.BilinearForm(lambda u, q, _, axis=axis: grad(u)[axis] * q).assemble(basis, pressures)
        @ unfold
        for axis in (0, 1)
    ]
    divergence = _unfolding(pressures, cells).T @ sparse.hstack(blocks)
    return Space(basis, unfold, sparse.csr_array(divergence))


def _unfolding(basis: skfem.Basis, side: int) -> sparse.csr_array:
    column, row = np.rint(basis.doflocs * side).astype(int) % side
    return sparse.csr_array((np.ones(basis.N), (np.arange(basis.N), row * side + column)))


@skfem.LinearForm
def momentum(test: Any, w: Any) -> Any:
    """One component i of ∫ τ : ∇φ − f · φ, given τᵢⱼ and fᵢ."""
    return dot(w.stress, grad(test)) - w.force * test


@skfem.BilinearForm
def tangent(trial: Any, test: Any, w: Any) -> Any:
    """Its derivative in component k, given ∂τᵢⱼ/∂(∂ₗuₖ) and −∂fᵢ/∂uₖ."""
    flux = np.einsum("jl...,l...->j...", w.stiffness, grad(trial))
    return dot(flux, grad(test)) + w.damping * trial * test

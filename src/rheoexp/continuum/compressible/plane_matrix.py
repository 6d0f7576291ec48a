"""The Jacobian of the momentum balance in the plane, and the solving of linear systems with it.

A cell's stress is S = (mean, η tension, η shear at each corner). It depends on the strain through
the divergence and the distortion, so for q = ½ d(distortion) its tangent is

    dS = η (0, d tension, d shears) + `by_divergence` d(divergence) + `by_distortion` q.

A plastic law's exact tangent has no stiffness along the strain, and Newton's method then takes
hundreds of steps. The primal-dual tangent of Chan, Golub and Mulet (1999) keeps some for as long as
a second estimate of the stress, the dual one, differs from the law's. Shih, Mehlmann, Losch and
Stadler (2023) use it for Hibler's law. Here it is written for any law.
"""

import math
from functools import cache, cached_property
from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import LinearOperator, SuperLU, gmres, splu

from rheoexp.compute.kernel_cache import compiled
from rheoexp.compute.machine_code import run
from rheoexp.compute.memory import aligned_zeros, available_memory
from rheoexp.compute.stencil import Cell
from rheoexp.compute.symbols import Node
from rheoexp.continuum.compressible.plane_grid import GHOSTS, Grid, wrap
from rheoexp.continuum.compressible.plane_stencils import (
    AROUND,
    CORNERS,
    PLACE,
    Equations,
    Part,
    Strain,
)
from rheoexp.continuum.compressible.relaxation import LEAST_VISCOSITY
from rheoexp.rheology.compressible.form import TINY, CompressibleForm
from rheoexp.rheology.form import Array

STRESSES = 2 + len(CORNERS)  # in a cell, and rows of DUAL
BY_DIVERGENCE, BY_DISTORTION, MEAN, ETA, TANGENT_ROWS = 0, 6, 12, 13, 14  # rows of TANGENT
# Narrow panels and no padding of supernodes take a third off the time, at 40 cells a side.
_SUPERLU = {"diag_pivot_thresh": 0, "relax": 1, "panel_size": 4, "options": {"SymmetricMode": True}}
_REFINEMENTS = 8  # with old factors, each of which costs a thirtieth of new ones
_FACTOR_BYTES = 400  # times N log₂ N, for N unknowns: 17 values of 12 bytes, and as much to work in


class Entry(NamedTuple):
    """A row of MATRIX: the slope of R at a face in the velocity at another. 0 is u, and 1 is v."""

    equation: int
    unknown: int
    dy: int
    dx: int


def _deviator(strain: Strain) -> list[Array]:
    return [strain.tension, *strain.shears]


def tangent(e: Equations) -> None:
    strain, xp = e.strain(), e.xp
    divergence, distortion = strain.divergence, strain.dot(strain)
    mean, zeta, eta = e.response(strain)
    slopes = []
    for value in (mean, eta):
        by_divergence, by_distortion = e.stencil.derivatives(
            [(value, 1.0)], [divergence, distortion]
        )
        slopes.append((by_divergence, 2 * by_distortion))
    columns = [[a, *(b * x for x in _deviator(strain))] for a, b in zip(*slopes, strict=True)]

    # The viscous part of the dual stress, drawn back to the size of the law's if it is larger.
    viscous = [zeta * divergence, *(eta * x for x in _deviator(strain))]
    dual = [e.stencil.read(Part.DUAL, k) for k in range(STRESSES)]
    dual[0] = dual[0] - mean + viscous[0]
    deviator = Strain(0.0, dual[1], dual[2:])
    per_eta = 1 / (eta + LEAST_VISCOSITY)
    dual_power = dual[0] ** 2 / (zeta + LEAST_VISCOSITY) + deviator.dot(deviator) * per_eta
    power = zeta * divergence**2 + eta * distortion + TINY
    kept = xp.sqrt(power / xp.clip(dual_power, power, None))
    # How fast η falls with the rate: 0 in a viscous law, and 1 in a plastic one.
    thinning = -(slopes[1][0] * divergence + slopes[1][1] * distortion) * per_eta
    weight = e.duality * xp.clip(thinning, 0.0, 1.0) / power
    lags = [weight * (own - kept * other) for own, other in zip(viscous, dual, strict=True)]
    for first, column, slope in zip(
        (BY_DIVERGENCE, BY_DISTORTION), columns, (viscous[0], eta), strict=True
    ):
        rows = (exact + lag * slope for exact, lag in zip(column, lags, strict=True))
        e.stencil.write(Part.TANGENT, first, rows)
    e.stencil.write(Part.TANGENT, MEAN, [mean, eta])


def _stress_change(e: Equations, dy: int, dx: int) -> list[Array]:
    """dS in a cell, for the change of velocity in CHANGE."""
    rows = [e.stencil.read(Part.TANGENT, k, dy, dx) for k in range(TANGENT_ROWS)]
    change = e.strain(dy, dx, of="change_")
    q = e.strain(dy, dx).dot(change)
    viscous = [0.0, *(rows[ETA] * x for x in _deviator(change))]
    return [
        viscous[k] + rows[BY_DIVERGENCE + k] * change.divergence + rows[BY_DISTORTION + k] * q
        for k in range(STRESSES)
    ]


def advance_dual(e: Equations) -> None:
    """The dual stress is the linearised one, which balances the forces after a Newton step."""
    mean, eta = (e.stencil.read(Part.TANGENT, row) for row in (MEAN, ETA))
    stress = [mean, *(eta * x for x in _deviator(e.strain()))]
    changes = _stress_change(e, 0, 0)
    e.stencil.write(Part.DUAL, 0, (a + b for a, b in zip(stress, changes, strict=True)))


def dual_from_stress(e: Equations) -> None:
    """Share each corner's relaxed stress among its cells, by their η."""
    shears = []
    for j, i in CORNERS:
        eta = 0.25 * sum(e.at("eta", j + dy, i + dx) for dy, dx in AROUND) + LEAST_VISCOSITY
        shears.append(e.at("shear", j, i) * e.at("eta") / eta)
    e.stencil.write(Part.DUAL, 0, [e.at("mean"), e.at("difference"), *shears])


def stress_from_dual(e: Equations) -> None:
    shears = (e.stencil.read(Part.DUAL, 2 + k, *cell) for k, cell in enumerate(AROUND))
    mean, difference = (e.stencil.read(Part.DUAL, k) for k in range(2))
    e.set(mean=mean, difference=difference, shear=0.25 * sum(shears))


def _slopes(e: Equations) -> dict[Entry, Array]:
    def stress(name: str, dy: int, dx: int) -> Array:
        if name != "shear":
            return _stress_change(e, dy, dx)[name == "difference"]
        cells = enumerate(AROUND)
        return 0.25 * sum(_stress_change(e, dy + j, dx + i)[2 + k] for k, (j, i) in cells)

    found: dict[Entry, Array] = {}
    for k, pull in enumerate(e.stress_divergence(stress)):
        for part, value in ((Part.CHANGE, -pull), (Part.VELOCITY, e.face(k).force)):
            reads = {cell: node for cell, node in e.stencil.reads.items() if cell.array == part}
            slopes = e.stencil.derivatives([(value, 1.0)], list(reads.values()))
            for cell, slope in zip(reads, slopes, strict=True):
                if isinstance(slope, Node):
                    entry = Entry(k, cell.row, cell.dy, cell.dx)
                    found[entry] = found.get(entry, 0.0) + slope
    return dict(sorted(found.items()))


@cache
def _entries(form: CompressibleForm) -> list[Entry]:
    return list(_slopes(Equations(form, stretched=False)))


def assemble(e: Equations) -> None:
    e.stencil.write(Part.MATRIX, 0, _slopes(e).values())


def transposed_product(e: Equations) -> None:
    """RESIDUAL = Jᵀ CHANGE."""
    sums: list[Array] = [0.0, 0.0]
    for row, (equation, unknown, dy, dx) in enumerate(_entries(e.form)):
        slope = e.stencil.read(Part.MATRIX, row, -dy, -dx)
        sums[unknown] = sums[unknown] + slope * e.stencil.read(Part.CHANGE, equation, -dy, -dx)
    for name, total in zip("uv", sums, strict=True):
        e.stencil.sets[Cell(*PLACE[f"residual_{name}"])] = e.at(f"active_{name}") * total


class Jacobian:
    """∂R/∂u at the grid's velocity, as of the last `update`. Vectors are (2, y, x) on the grid."""

    def __init__(self, grid: Grid) -> None:
        self.grid, self.entries = grid, _entries(grid.form)
        grid.allocate(Part.TANGENT, TANGENT_ROWS)
        grid.allocate(Part.DUAL, STRESSES)
        grid.allocate(Part.MATRIX, len(self.entries))
        self._faces = np.flatnonzero([grid.row("active_u"), grid.row("active_v")])
        self._pattern: tuple[np.ndarray, ...] | None = None
        self._last_factors: SuperLU | None = None
        self._vectors = aligned_zeros(_KRYLOV_VECTORS, 2, *grid.shape)

    @cached_property
    def fits_in_memory(self) -> bool:
        """Whether there is room for the factors that `solve` makes."""
        count = len(self._faces)
        return _FACTOR_BYTES * count * math.log2(count + 1) < available_memory()

    def update(self, primal_dual: bool = False) -> None:
        grid = self.grid
        grid.set_constant("duality", primal_dual)
        grid.run(tangent)
        grid.wrap(grid[Part.TANGENT])
        grid.run(assemble)

    def solve(self, right: np.ndarray, transposed: bool = False) -> np.ndarray:
        """J⁻¹ `right`, by sparse LU. It is NaN if J is singular."""
        found, self._last_factors = np.zeros_like(right), None
        try:
            factors = self._last_factors = self._factors()
        except RuntimeError:
            return found + np.nan
        found.flat[self._faces] = factors.solve(right.take(self._faces), "NT"[transposed])
        self.grid.wrap(found)
        return found

    def refine_transposed(self, right: np.ndarray, solution: np.ndarray, tolerance: float) -> bool:
        """As `iterate_transposed`, with the factors of the last `solve` as the preconditioner.

        That takes a step or two in ice that stands still, whose Jacobian hardly changes.
        """
        if (factors := self._last_factors) is None:
            return False
        matrix, faces = self._matrix().T, self._faces
        # Preconditioned from the right, so that GMRES sees the true residual.
        system = LinearOperator(matrix.shape, lambda x: matrix @ factors.solve(x, "T"), dtype=float)
        left = right.take(faces) - matrix @ solution.take(faces)
        goal = tolerance * np.linalg.norm(right)
        step, failed = gmres(system, left, rtol=0, atol=goal, restart=_REFINEMENTS, maxiter=1)
        solution.flat[faces] += factors.solve(step, "T")
        self.grid.wrap(solution)
        return not failed

    def _factors(self) -> SuperLU:
        """The symmetric part of J is positive definite, so no pivoting is needed."""
        if self._pattern is None:  # the order that keeps the factors sparse is found once
            self._pattern = self._find_pattern()
            order = splu(self._matrix(), "MMD_AT_PLUS_A", **_SUPERLU).perm_c
            self._faces = self._faces[np.argsort(order)]
            self._pattern = self._find_pattern()
        return splu(self._matrix(), "NATURAL", **_SUPERLU)

    def _matrix(self) -> sparse.csc_array:
        assert self._pattern is not None
        sources, slots, rows, starts = self._pattern
        values = np.bincount(slots, self.grid[Part.MATRIX].take(sources))
        return sparse.csc_array((values, rows, starts), (len(self._faces),) * 2)

    def _find_pattern(self) -> tuple[np.ndarray, ...]:
        """Which values of MATRIX go to which slot of a CSC matrix; and its rows and columns."""
        grid, count = self.grid, len(self._faces)
        numbers = np.full((2, *grid.shape), -1.0)
        numbers.flat[self._faces] = np.arange(count)
        equations = numbers.astype(int)
        grid.wrap(numbers)
        sources, keys = [], []
        for row, (equation, unknown, dy, dx) in enumerate(self.entries):
            columns = np.roll(numbers[unknown], (-dy, -dx), (0, 1)).astype(int)
            points = np.flatnonzero((equations[equation] >= 0) & (columns >= 0))
            sources.append(row * columns.size + points)
            keys.append(columns.take(points) * count + equations[equation].take(points))
        places, slots = np.unique(np.concatenate(keys), return_inverse=True)
        starts = np.searchsorted(places, count * np.arange(count + 1))
        return np.concatenate(sources), slots, (places % count).astype("i4"), starts.astype("i4")

    def iterate_transposed(
        self, right: np.ndarray, solution: np.ndarray, tolerance: float, most: int
    ) -> bool:
        """Improve `solution` until |`right` − Jᵀ `solution`| ≤ `tolerance` |`right`|, if it can."""
        grid, matrix = self.grid, self.grid[Part.MATRIX]
        grid.wrap(matrix)
        scale = np.zeros_like(right)
        for k, name in enumerate("uv"):
            diagonal = matrix[self.entries.index(Entry(k, k, 0, 0))]
            np.divide(1, diagonal, out=scale[k], where=grid.row(f"active_{name}") > 0)
        system = _System(grid.code(transposed_product), grid.table.copy(), grid.ny, grid.nx)
        count = _bicgstab(system, scale, right, solution, self._vectors, tolerance, most)
        grid.wrap(solution)
        return count < most


class _System(NamedTuple):
    code: int
    addresses: np.ndarray
    ny: int
    nx: int


_KRYLOV_VECTORS = 6
_CHANGE, _RESIDUAL = int(Part.CHANGE), int(Part.RESIDUAL)
_summing = compiled(_nrt=False, fastmath={"contract", "reassoc"})  # so that sums use vectors


@_summing
def _multiply(system: _System, vector: np.ndarray, product: np.ndarray) -> None:
    _, height, line = vector.shape
    wrap(vector, system.ny, system.nx, 0, system.ny)
    system.addresses[_CHANGE], system.addresses[_RESIDUAL] = vector.ctypes.data, product.ctypes.data
    end = (GHOSTS + system.ny) * line
    run(system.code, system.addresses, GHOSTS * line, end, height * line, line)


@_summing
def _bicgstab(
    system: _System,
    scale: np.ndarray,
    right: np.ndarray,
    solution: np.ndarray,
    vectors: np.ndarray,
    tolerance: float,
    most: int,
) -> int:
    """Van der Vorst's iteration in his letters, with the diagonal `scale` as its preconditioner.

    Returns the iterations, which are `most` if it failed. SciPy's spends three times as long in
    Python as in the products.
    """
    n = right.size
    x, b, d = solution.reshape(n), right.reshape(n), scale.reshape(n)
    flat = vectors.reshape(_KRYLOV_VECTORS, n)
    y, v, t, r, shadow, p = flat[0], flat[1], flat[2], flat[3], flat[4], flat[5]
    _multiply(system, solution, vectors[1])
    rho = goal = 0.0
    for i in range(n):
        r[i] = b[i] - v[i]
        p[i], shadow[i] = r[i], d[i] * r[i]
        rho, goal = rho + shadow[i] * r[i], goal + (tolerance * b[i]) ** 2
    for count in range(most):
        left = 0.0
        for i in range(n):
            y[i] = d[i] * p[i]
            left += r[i] * r[i]
        if left <= goal:
            return count
        _multiply(system, vectors[0], vectors[1])
        overlap = 0.0
        for i in range(n):
            overlap += shadow[i] * v[i]
        alpha = rho / overlap
        if not abs(alpha) < np.inf:
            break
        for i in range(n):
            x[i] += alpha * y[i]
            r[i] -= alpha * v[i]
            y[i] = d[i] * r[i]
        _multiply(system, vectors[0], vectors[2])
        along, size = 0.0, TINY * goal
        for i in range(n):
            along, size = along + t[i] * y[i], size + d[i] * t[i] * t[i]
        omega, previous, rho = along / size, rho, 0.0
        for i in range(n):
            x[i] += omega * y[i]
            r[i] -= omega * t[i]
            rho += shadow[i] * r[i]
        beta = rho / previous * alpha / omega
        for i in range(n):
            p[i] = r[i] + beta * (p[i] - omega * v[i])
    return most

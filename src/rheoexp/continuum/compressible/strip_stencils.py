"""One time step of a flow that varies in y alone, as three stencils and their adjoints.

Velocities are at the nodes, and all else in the cells; cell i lies between nodes i and i + 1. The
step is backward Euler in the velocity, with A, H and the state as they were at its start.
"""

from collections.abc import Callable
from functools import cache
from typing import NamedTuple

from rheoexp.compute.machine_code import compile_stencil
from rheoexp.compute.stencil import Cell, Stencil
from rheoexp.compute.symbols import Node
from rheoexp.continuum.compressible.equations import (
    TRACE,
    Axis,
    Constants,
    carried_count,
    coefficient_count,
    drag,
    moved_ice,
    traced_coefficients,
    turning,
    upwind_change,
)
from rheoexp.rheology.compressible.form import CompressibleForm, Rates

# The arrays that kernels are handed. The last five are the adjoints of the first five.
NOW, NEXT, LAW, BALANCE, WEIGHTS, DRIVE, CONSTANTS = range(7)
ADJOINTS = {array: 7 + array for array in (NOW, NEXT, LAW, BALANCE, WEIGHTS)}
U, V, AREA, THICKNESS = range(4)  # rows of NOW and NEXT, before the state and the inputs
# Rows of BALANCE: σxx, σxy, σyy; the node's force; its mass over the step; two 2 × 2 tangents.
STRESS, FORCE, INERTIA, STIFFNESS, DAMPING, BALANCE_ROWS = 0, 3, 5, 6, 10, 14
# Rows of DRIVE: current, wind, 0 at a wall, and the step in u over the period, in the last cell.
OCEAN, WIND, OPEN, JUMP, DRIVE_ROWS = 0, 2, 4, 5, 6


class Kernels(NamedTuple):
    law: int
    balance: int
    move: int


@cache
def kernels(form: CompressibleForm, adjoint: bool = False) -> Kernels:
    def compiled(write: Callable[[Stencil, CompressibleForm], None]) -> int:
        write(stencil := Stencil(), form)
        if adjoint:
            seeded = [Cell(BALANCE, row) for row in range(INERTIA)] if write is _balance else None
            stencil.reverse(ADJOINTS, seeded)
        return compile_stencil(stencil)

    return Kernels(compiled(_law), compiled(_balance), compiled(_move))


def _ice(stencil: Stencil, form: CompressibleForm, at: int = 0) -> list[Node]:
    return [stencil.read(NOW, AREA + k, dx=at) for k in range(carried_count(form))]


def _rises(stencil: Stencil, array: int, cell: int = 0) -> list[Node]:
    u, v = (stencil.read(array, k, dx=cell + 1) - stencil.read(array, k, dx=cell) for k in (U, V))
    return [u + stencil.read(DRIVE, JUMP, dx=cell), v]


def _given(
    stencil: Stencil, form: CompressibleForm
) -> tuple[Constants, list[Node], list[Node], Rates]:
    """The step's constants, the law's coefficients, and the new velocity's rises and rates."""
    given = Constants(*stencil.uniforms(CONSTANTS, len(Constants._fields)))
    law = [stencil.read(LAW, row) for row in range(coefficient_count(form))]
    rises = _rises(stencil, NEXT)
    uy, vy = (rise * given.inverse_spacing for rise in rises)
    return given, law, rises, Rates(vy, -vy, uy, -0.5 * uy)


def _law(stencil: Stencil, form: CompressibleForm) -> None:
    stencil.write(LAW, 0, traced_coefficients(stencil, form, WEIGHTS, _ice(stencil, form)))


def _balance(stencil: Stencil, form: CompressibleForm) -> None:
    """The residual at node i is its force, less (σ[i] − σ[i − 1]) / Δy."""
    xp, read = stencil.xp, stencil.read
    given, law, rises, rates = _given(stencil, form)
    stress = form.respond(law, rates.divergence, rates.distortion, xp).stress(rates)
    stencil.write(BALANCE, STRESS, stress)

    shares = [0.5 * (read(NOW, AREA, dx=side) + TRACE) for side in (-1, 0)]
    mass = given.density * sum(a * read(NOW, THICKNESS, dx=k - 1) for k, a in enumerate(shares))
    velocity = (read(NEXT, U), read(NEXT, V))
    ocean, wind = ((read(DRIVE, row), read(DRIVE, row + 1)) for row in (OCEAN, WIND))
    pull = drag(velocity, ocean, wind, given, xp)
    courant = read(NOW, V) * (given.time_step * given.inverse_spacing)
    behind, ahead = _rises(stencil, NOW, -1), _rises(stencil, NOW)
    force = []
    for k, turn in enumerate(turning(velocity, ocean, given)):
        change = velocity[k] - read(NOW, k) + upwind_change(courant, behind[k], ahead[k], xp)
        acceleration = change * given.inverse_step + given.coriolis * turn
        force.append(mass * acceleration - sum(shares) * pull[k])
    stencil.write(BALANCE, FORCE, [*force, mass * given.inverse_step])
    for k in range(2):
        stiffness = stencil.derivatives([(stress[1 + k], given.inverse_spacing)], rises)
        stencil.write(BALANCE, STIFFNESS + 2 * k, stiffness)
        stencil.write(BALANCE, DAMPING + 2 * k, stencil.derivatives([(force[k], 1.0)], velocity))


def _move(stencil: Stencil, form: CompressibleForm) -> None:
    given, law, _, rates = _given(stencil, form)
    axis = Axis(
        lambda cell: _ice(stencil, form, cell),
        lambda face: stencil.read(NEXT, V, dx=face) * (given.time_step * given.inverse_spacing),
        lambda face: stencil.read(DRIVE, OPEN, dx=face),
        given.time_step * given.inverse_spacing * given.inverse_spacing,
    )
    stencil.write(NEXT, AREA, moved_ice(form, law, [axis], rates, given.time_step, stencil.xp))

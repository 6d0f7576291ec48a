"""The equations of one time step in the plane, on a C grid, as stencils.

A cell holds what the ice carries and the normal stresses. u is on its west face, v on its south
face, and the shear stress at its south-west corner. The step is backward Euler in the velocity,
with the ice as it was at its start, as across a strip:

    R(u) = inertia + Coriolis force − drag − ∇·σ(u) = 0.

The law sees a cell's divergence and tension, and the mean square of the shear at its corners. ∇·σ
is minus the transpose of that strain, so R is monotone if the law is, and has one root.
"""

from collections.abc import Callable, Sequence
from enum import IntEnum, auto
from functools import cache
from typing import NamedTuple

from rheoexp.compute.machine_code import compile_stencil
from rheoexp.compute.stencil import Cell, Stencil
from rheoexp.continuum.compressible.equations import (
    TRACE,
    Axis,
    Constants,
    Vector,
    carried_count,
    coefficient_count,
    drag,
    face_weight,
    moved_ice,
    traced_coefficients,
    turning,
    upwind_change,
)
from rheoexp.rheology.compressible.form import TINY, CompressibleForm, Rates
from rheoexp.rheology.form import Array


class Part(IntEnum):
    """The arrays that kernels are handed. The adjoint of each is at ADJOINT + its number."""

    ICE = 0  # what the ice carries at the start of the step
    MOVED = auto()  # and at its end
    LAW = auto()  # the law's coefficients
    WEIGHTS = auto()
    CONSTANTS = auto()
    GEOMETRY = auto()
    FORCING = auto()
    VELOCITY = auto()
    OLD = auto()
    STRESS = auto()
    RESIDUAL = auto()
    RECORD = auto()
    RELAXATION = auto()  # laid out in relaxation.py
    TANGENT = auto()  # these four in plane_matrix.py
    DUAL = auto()
    CHANGE = auto()
    MATRIX = auto()


ADJOINT = len(Part)
ROWS = {
    # `open` is 1 at a face that ice may cross, and `active` the same but 0 at ghost points.
    # `across_u` turns a rise of u into ∂u/∂y at a corner, and `per_x` into ∂u/∂x in a cell, in 1/m.
    # `size` is a cell's area over that of the basin's cells. Masses and stresses are times it.
    # `share_u` is the weight of each v about a u in their mean: ½ where a margin ends.
    Part.GEOMETRY: (
        "open_u open_v active_u active_v across_u across_v per_x per_y size share_u share_v "
        "coriolis"
    ),
    Part.FORCING: "ocean_u ocean_v wind_u wind_v",
    Part.VELOCITY: "u v",
    Part.OLD: "old_u old_v",
    Part.STRESS: "mean difference shear eta",  # (σxx + σyy) / 2, (σxx − σyy) / 2, σxy and η
    Part.RESIDUAL: "residual_u residual_v",
    Part.RECORD: "ice_u ice_v concentration stress_xx stress_xy stress_yy volume rate floe_size",
    Part.RELAXATION: (
        "stiffness pace load corner_pace keep_u keep_v gain_u gain_v push_u push_v squared_error"
    ),
    Part.CHANGE: "change_u change_v",
}
PLACE = {name: (part, row) for part in ROWS for row, name in enumerate(ROWS[part].split())}
# What follows `Constants`: 1 / Δy; 1 for the primal-dual tangent, or 0 for the exact one; and the
# share of a cell's stiffness that a tuning of the relaxation retains, however soft it has become.
EXTRA_CONSTANTS = ("inverse_dy", "duality", "retention")
LANES = 8  # two of most processors' vectors, so that one can work while the other waits
Offset = tuple[int, int]
CORNERS = ((0, 0), (0, 1), (1, 0), (1, 1))  # of a cell, as (dy, dx)
AROUND = ((0, 0), (0, -1), (-1, 0), (-1, -1))  # the cells about a corner, of which it is CORNERS[k]


class Strain(NamedTuple):
    """Of a cell, in 1/s: ux + vy, ux − vy, and uy + vx at each of its CORNERS."""

    divergence: Array
    tension: Array
    shears: Sequence[Array]

    def dot(self, other: "Strain") -> Array:
        """The product of two deviators. With itself, it is the law's `distortion`."""
        pairs = zip(self.shears, other.shears, strict=True)
        return self.tension * other.tension + 0.25 * sum(a * b for a, b in pairs)


class Face(NamedTuple):
    """All of R but the stress in N/m², and a bound on its slope in the face's own velocity."""

    force: Array
    damping: Array


class Equations:
    """One stencil as it is written. `stretched` cells differ in size, beyond an open side."""

    def __init__(self, form: CompressibleForm, stretched: bool) -> None:
        self.form, self.stretched, self.stencil = form, stretched, Stencil()
        self.xp, count = self.stencil.xp, len(Constants._fields)
        uniforms = self.stencil.uniforms(Part.CONSTANTS, count + len(EXTRA_CONSTANTS))
        self.given = Constants(*uniforms[:count])
        self.inverse_dy, self.duality, self.retention = uniforms[count:]
        self.coefficients = [self.stencil.read(Part.LAW, k) for k in range(coefficient_count(form))]
        self.even = {"per_x": self.given.inverse_spacing, "per_y": self.inverse_dy, "size": 1.0}
        self.even |= {"share_u": 0.25, "share_v": 0.25}

    def at(self, name: str, dy: int = 0, dx: int = 0) -> Array:
        if name in self.even and not self.stretched:
            return self.even[name]
        return self.stencil.read(*PLACE[name], dy, dx)

    def set(self, **values: Array) -> None:
        self.stencil.sets |= {Cell(*PLACE[name]): value for name, value in values.items()}

    def ice(self, dy: int = 0, dx: int = 0, part: Part = Part.ICE) -> list[Array]:
        return [self.stencil.read(part, k, dy, dx) for k in range(carried_count(self.form))]

    def cover(self, dy: int = 0, dx: int = 0) -> Array:
        """The area of ice that the momentum balance sees in a cell."""
        return (self.ice(dy, dx)[0] + TRACE) * self.at("size", dy, dx)

    def mass(self, dy: int = 0, dx: int = 0) -> Array:
        return self.given.density * self.cover(dy, dx) * self.ice(dy, dx)[1]

    def cross_gradients(self, dy: int, dx: int, of: str = "") -> Vector:
        """∂u/∂y and ∂v/∂x at a corner. `of` is the prefix of another velocity's rows."""
        at, u, v = self.at, f"{of}u", f"{of}v"
        uy = (at(u, dy, dx) - at(u, dy - 1, dx)) * at("across_u", dy, dx)
        return uy, (at(v, dy, dx) - at(v, dy, dx - 1)) * at("across_v", dy, dx)

    def strain(self, dy: int = 0, dx: int = 0, of: str = "") -> Strain:
        at, u, v = self.at, f"{of}u", f"{of}v"
        ux = (at(u, dy, dx + 1) - at(u, dy, dx)) * at("per_x", dy, dx)
        vy = (at(v, dy + 1, dx) - at(v, dy, dx)) * at("per_y", dy, dx)
        shears = [sum(self.cross_gradients(dy + j, dx + i, of)) for j, i in CORNERS]
        return Strain(ux + vy, ux - vy, shears)

    def response(self, strain: Strain) -> tuple[Array, Array, Array]:
        """The law's mean stress, ζ and η in the cell."""
        found = self.form.respond(self.coefficients, strain.divergence, strain.dot(strain), self.xp)
        zeta, eta, pressure = (value * self.at("size") for value in found)
        return zeta * strain.divergence - pressure, zeta, eta

    def corner_stress(self) -> Array:
        eta = 0.25 * sum(self.at("eta", *cell) for cell in AROUND)
        return eta * sum(self.cross_gradients(0, 0))

    def stress_divergence(self, stress: Callable[[str, int, int], Array] | None = None) -> Vector:
        """∇·σ at the west and the south face. `stress` stands in for the stored rows."""
        at, stress = self.at, stress or self.at

        def xx(dx: int) -> Array:
            return (stress("mean", 0, dx) + stress("difference", 0, dx)) * at("per_x", 0, dx)

        def yy(dy: int) -> Array:
            return (stress("mean", dy, 0) - stress("difference", dy, 0)) * at("per_y", dy, 0)

        def xy(across: str, dy: int, dx: int) -> Array:
            return stress("shear", dy, dx) * at(across, dy, dx)

        return (
            xx(0) - xx(-1) + xy("across_u", 1, 0) - xy("across_u", 0, 0),
            yy(0) - yy(-1) + xy("across_v", 0, 1) - xy("across_v", 0, 0),
        )

    def face(self, k: int) -> Face:
        """The west face for k = 0, and the south face for k = 1."""
        at, given, name, other = self.at, self.given, "uv"[k], "vu"[k]
        back, side = face_offsets(k)
        nearby = [(0, 0), back, side, (back[0] + side[0], back[1] + side[1])]

        def on_face(row: str) -> Array:
            return 0.5 * (at(row) + at(row, *back))

        area = 0.5 * (self.cover() + self.cover(*back))
        mass = 0.5 * (self.mass() + self.mass(*back))
        share = at(f"share_{name}")
        own, across = at(name), share * sum(at(other, *cell) for cell in nearby)
        velocity = (across, own) if k else (own, across)
        ocean, wind = ((on_face(f"{x}_u"), on_face(f"{x}_v")) for x in ("ocean", "wind"))

        def old(dy: int = 0, dx: int = 0) -> Array:
            return at(f"old_{name}", dy, dx)

        along, crosswise = f"per_{'xy'[k]}", f"across_{name}"
        behind = (old() - old(*back)) * at(along, *back)
        ahead = (old(-back[0], -back[1]) - old()) * at(along)
        advection = upwind_change(old(), behind, ahead, self.xp)
        behind = (old() - old(-side[0], -side[1])) * at(crosswise)
        ahead = (old(*side) - old()) * at(crosswise, *side)
        carrier = share * sum(at(f"old_{other}", *cell) for cell in nearby)
        advection = advection + upwind_change(carrier, behind, ahead, self.xp)

        turn = on_face("coriolis") * turning(velocity, ocean, given)[k]
        acceleration = (own - old()) * given.inverse_step + advection + turn
        force = mass * acceleration - area * drag(velocity, ocean, wind, given, self.xp)[k]
        slip = self.xp.sqrt((ocean[0] - velocity[0]) ** 2 + (ocean[1] - velocity[1]) ** 2)
        return Face(force, mass * given.inverse_step + 2 * area * given.along * slip)


def face_offsets(k: int) -> tuple[Offset, Offset]:
    """The cell behind a face, and a step along the face."""
    return (-k, k - 1), (1 - k, k)


Writer = Callable[[Equations], None]


@cache
def kernel_of(write: Writer, form: CompressibleForm, stretched: bool, adjoint: bool = False) -> int:
    """The address of a stencil's machine code, or of its adjoint's."""
    write(equations := Equations(form, stretched))
    if adjoint:
        moving = [part for part in Part if part != Part.GEOMETRY]
        equations.stencil.reverse({part: ADJOINT + part for part in moving})
    return compile_stencil(equations.stencil, LANES)


def law(e: Equations) -> None:
    e.stencil.write(Part.LAW, 0, traced_coefficients(e.stencil, e.form, Part.WEIGHTS, e.ice()))


def cell_stress(e: Equations) -> None:
    mean, _, eta = e.response(strain := e.strain())
    e.set(mean=mean, difference=eta * strain.tension, eta=eta)


def corner_stress(e: Equations) -> None:
    e.set(shear=e.corner_stress())


def balance(e: Equations) -> None:
    for k, (name, pull) in enumerate(zip("uv", e.stress_divergence(), strict=True)):
        e.set(**{f"residual_{name}": e.at(f"active_{name}") * (e.face(k).force - pull)})


def move(e: Equations) -> None:
    step, per_x, per_y = e.given.time_step, e.given.inverse_spacing, e.inverse_dy
    along_x = Axis(
        lambda k: e.ice(0, k),
        lambda k: e.at("u", 0, k) * (step * per_x),
        lambda k: e.at("open_u", 0, k),
        step * per_x * per_x,
    )
    along_y = Axis(
        lambda k: e.ice(k, 0),
        lambda k: e.at("v", k, 0) * (step * per_y),
        lambda k: e.at("open_v", k, 0),
        step * per_y * per_y,
    )
    corners = [e.cross_gradients(*corner) for corner in CORNERS]
    uy, vx = (0.25 * sum(part) for part in zip(*corners, strict=True))
    strain = e.strain()
    rates = Rates(strain.divergence, strain.tension, uy + vx, 0.5 * (vx - uy))
    moved = moved_ice(e.form, e.coefficients, [along_x, along_y], rates, step, e.xp)
    e.stencil.write(Part.MOVED, 0, moved)


def record(e: Equations) -> None:
    """The flow at the cells' centres, at the end of a step."""
    area, thickness, *_ = ice = e.ice(part=Part.MOVED)
    for name, (dy, dx) in (("u", (0, 1)), ("v", (1, 0))):
        weights = []
        for face, cell in (((0, 0), (-dy, -dx)), ((dy, dx), (dy, dx))):
            is_open, beyond = e.at(f"open_{name}", *face), e.ice(*cell, Part.MOVED)[0]
            weights.append(is_open * face_weight(area, beyond, e.xp) + (1 - is_open))
        weighted = weights[0] * e.at(name) + weights[1] * e.at(name, dy, dx)
        e.set(**{f"ice_{name}": weighted / sum(weights)})
    strain, mean, difference = e.strain(), e.at("mean"), e.at("difference")
    shear = e.at("eta") * 0.25 * sum(strain.shears)
    e.set(stress_xx=mean + difference, stress_xy=shear, stress_yy=mean - difference)
    e.set(concentration=area, volume=area * thickness)
    e.set(rate=0.5 * e.xp.sqrt(strain.divergence**2 + strain.dot(strain) + TINY))
    inputs = dict(zip(e.form.input_names, ice[2 + len(e.form.state_names) :], strict=True))
    e.set(floe_size=inputs.get("floe_size", 0.0))

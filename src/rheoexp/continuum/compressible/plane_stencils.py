"""One time step in the plane, on a C grid, as stencils.

A cell holds A, H, the state and the normal stresses. u is on its west face, v on its south face,
and the shear stress at its south-west corner. The step is backward Euler, as across a strip. It is
solved by letting stress and velocity relax in turn, each at a pace that suits the local stiffness:
the adaptive EVP iteration of Kimmritz, Danilov and Losch (2016).
"""

from functools import cache, reduce
from typing import Any, NamedTuple

from rheoexp.compute.machine_code import compile_stencil
from rheoexp.compute.stencil import Cell, Stencil
from rheoexp.continuum.compressible.equations import (
    TRACE,
    Axis,
    Constants,
    carry,
    coefficient_count,
    drag,
    traced_coefficients,
    upwind_change,
)
from rheoexp.rheology.compressible.form import CompressibleForm, Rates

# The arrays that kernels are handed. ICE and MOVED hold A, H and the state, before and after.
ICE, MOVED, LAW, WORK, WEIGHTS, CONSTANTS = range(6)
_NAMES = (
    "u v mean difference shear eta stiffness pace load corner_pace "  # `pace` is 1 / α
    "keep_u keep_v gain_u gain_v push_u push_v gap old_u old_v ocean_u ocean_v wind_u wind_v "
    "wet open_u open_v corner_share across_u across_v"  # `across` is 2 where a wall is half as far
)
ROW = {name: row for row, name in enumerate(_NAMES.split())}
LANES = 8  # two of most processors' vectors, so that one can work while the other waits
MARGIN = 5.0  # on the product of the two relaxation times; the iteration is stable from 2
FORGETTING = 0.8  # a stiffness that falls is let down by no more than this at each tuning
Offset = tuple[int, int]
CORNERS = ((0, 0), (0, 1), (1, 0), (1, 1))  # of a cell, as (dy, dx)
AROUND = ((0, 0), (0, -1), (-1, 0), (-1, -1))  # the cells about a corner


class Kernels(NamedTuple):
    law: int
    tune_cells: int
    tune_faces: int
    relax_cells: int
    relax_corners: int
    relax_faces: int
    move: int
    keep: int


@cache
def kernels(form: CompressibleForm) -> Kernels:
    compiled = []
    for name in Kernels._fields:
        getattr(step := _Step(form), name)()
        compiled.append(compile_stencil(step.stencil, LANES))
    return Kernels(*compiled)


class _Step:
    """Each of `Kernels` is a method that writes its stencil."""

    def __init__(self, form: CompressibleForm) -> None:
        self.form, self.stencil = form, Stencil()
        self.xp = self.stencil.xp
        *constants, self.per_y = self.stencil.uniforms(CONSTANTS, len(Constants._fields) + 1)
        self.given = Constants(*constants)
        self.per_x = self.given.inverse_spacing
        self.coefficients = [self.stencil.read(LAW, k) for k in range(coefficient_count(form))]

    def at(self, name: str, dy: int = 0, dx: int = 0) -> Any:
        return self.stencil.read(WORK, ROW[name], dy, dx)

    def set(self, **values: Any) -> None:
        self.stencil.sets |= {Cell(WORK, ROW[name]): value for name, value in values.items()}

    def ice(self, dy: int = 0, dx: int = 0) -> list[Any]:
        return [self.stencil.read(ICE, k, dy, dx) for k in range(2 + len(self.form.state_names))]

    def mass(self, dy: int = 0, dx: int = 0) -> Any:
        area, thickness, *_ = self.ice(dy, dx)
        return self.given.density * (area + TRACE) * thickness

    def most(self, values: list[Any]) -> Any:
        return reduce(lambda a, b: self.xp.clip(a, b, None), values)

    def cross_gradients(self, dy: int, dx: int) -> tuple[Any, Any]:
        """∂u/∂y and ∂v/∂x at a corner."""
        at = self.at
        uy = (at("u", dy, dx) - at("u", dy - 1, dx)) * at("across_u", dy, dx)
        return uy, (at("v", dy, dx) - at("v", dy, dx - 1)) * at("across_v", dy, dx)

    def strain(self) -> tuple[Any, Any, Any]:
        """The cell's divergence and tension, and the mean square of the shear at its corners."""
        ux = (self.at("u", 0, 1) - self.at("u")) * self.per_x
        vy = (self.at("v", 1, 0) - self.at("v")) * self.per_y
        shears = [sum(self.cross_gradients(*corner)) for corner in CORNERS]
        return ux + vy, ux - vy, 0.25 * sum(shear * shear for shear in shears)

    def stress(self) -> tuple[Any, Any, Any, Any]:
        """The law's mean stress, half the normal stresses' difference, η, and its stiffness."""
        divergence, tension, square = self.strain()
        distortion = tension * tension + square
        zeta, eta, pressure = self.form.respond(self.coefficients, divergence, distortion, self.xp)
        mean = zeta * divergence - pressure
        (bulk,) = self.stencil.derivatives([(mean, 1.0)], [divergence])
        (thickening,) = self.stencil.derivatives([(eta, 2 * distortion)], [distortion])
        stiffness = self.most([zeta, bulk]) + eta + self.xp.clip(thickening, 0.0, None)
        return mean, eta * tension, eta, stiffness

    def corner_stress(self) -> Any:
        eta = self.at("corner_share") * sum(self.at("eta", *cell) for cell in AROUND)
        return eta * sum(self.cross_gradients(0, 0))

    def stress_divergence(self) -> tuple[Any, Any]:
        at = self.at
        xx = at("mean") + at("difference") - at("mean", 0, -1) - at("difference", 0, -1)
        yy = at("mean") - at("difference") - at("mean", -1, 0) + at("difference", -1, 0)
        return (
            xx * self.per_x + (at("shear", 1, 0) - at("shear")) * self.per_y,
            yy * self.per_y + (at("shear", 0, 1) - at("shear")) * self.per_x,
        )

    def law(self) -> None:
        found = traced_coefficients(self.stencil, self.form, WEIGHTS, self.ice())
        self.stencil.write(LAW, 0, found)

    def tune_cells(self) -> None:
        """Set each cell's pace, and the `load` that its stress then puts on the faces' pace."""
        mean, difference, eta, stiffness = self.stress()
        stiffness = self.most([stiffness, FORGETTING * self.at("stiffness")])
        spring = MARGIN * 0.5 * stiffness * (self.per_x * self.per_x + self.per_y * self.per_y)
        pace = 1 / (1 + self.xp.sqrt(spring * self.given.time_step / self.mass()))
        self.set(eta=eta, stiffness=stiffness, pace=pace, load=spring * pace)
        lags = [mean - self.at("mean"), difference - self.at("difference")]
        weight = self.given.time_step * self.ice()[0] / (self.mass() * (stiffness + 1e-9))
        self.set(gap=weight * sum(lag * lag for lag in lags))

    def tune_faces(self) -> None:
        """Linearise drag, and complete `gap`: A times the squared error left in velocity."""
        at, given, xp = self.at, self.given, self.xp
        gap = at("gap")
        for k, (name, other) in enumerate((("u", "v"), ("v", "u"))):
            back: Offset = (-k, k - 1)  # the cell behind the face
            side: Offset = (1 - k, k)  # a step along the face
            nearby = [(0, 0), back, side, (back[0] + side[0], back[1] + side[1])]

            def on_face(row: str, back: Offset = back) -> Any:
                return 0.5 * (at(row) + at(row, *back))

            area = 0.5 * (self.ice()[0] + self.ice(*back)[0]) + TRACE
            mass = 0.5 * (self.mass() + self.mass(*back))
            own, across = at(name), 0.25 * sum(at(other, *cell) for cell in nearby)
            velocity = (across, own) if k else (own, across)
            ocean, wind = ((on_face(f"{x}_u"), on_face(f"{x}_v")) for x in ("ocean", "wind"))
            pull = drag(velocity, ocean, wind, given, xp)[k]
            old = at(f"old_{name}")
            carriers = (old, 0.25 * sum(at(f"old_{other}", *cell) for cell in nearby))
            change = own - old
            for carrier, (dy, dx) in zip(carriers, ((k, 1 - k), side), strict=True):
                rises = old - at(f"old_{name}", -dy, -dx), at(f"old_{name}", dy, dx) - old
                courant = carrier * given.time_step * (self.per_y if dy else self.per_x)
                change = change + upwind_change(courant, *rises, xp)
            turn = given.coriolis * (across if k else -across)
            force = mass * (change * given.inverse_step + turn) - area * pull
            slips = [ocean[j] - velocity[j] for j in range(2)]
            slip = xp.sqrt(slips[0] * slips[0] + slips[1] * slips[1])
            damping = mass * given.inverse_step + 2 * area * given.along * slip
            cells = [*nearby, (-side[0], -side[1]), (back[0] - side[0], back[1] - side[1])]
            load = self.most([at("load", *cell) for cell in cells])
            gain = at(f"open_{name}") / (load + damping)
            keep, push = gain * load, gain * (damping * own - force)
            self.set(**{f"keep_{name}": keep, f"gain_{name}": gain, f"push_{name}": push})
            left = at(f"open_{name}") * (force - self.stress_divergence()[k]) / damping
            gap = gap + area * left * left
        lag = self.corner_stress() - at("shear")
        stiffest = self.most([at("stiffness", *cell) for cell in AROUND]) + 1e-9
        gap = gap + given.time_step * self.ice()[0] * lag * lag / (self.mass() * stiffest)
        self.set(gap=gap, corner_pace=-self.most([-at("pace", *cell) for cell in AROUND]))

    def relax_cells(self) -> None:
        mean, difference, eta, _ = self.stress()
        for name, target in (("mean", mean), ("difference", difference)):
            self.set(**{name: self.at(name) + self.at("pace") * (target - self.at(name))})
        self.set(eta=eta)

    def relax_corners(self) -> None:
        shear = self.at("shear")
        self.set(shear=shear + self.at("corner_pace") * (self.corner_stress() - shear))

    def relax_faces(self) -> None:
        for name, force in zip("uv", self.stress_divergence(), strict=True):
            kept = self.at(f"keep_{name}") * self.at(name) + self.at(f"push_{name}")
            self.set(**{name: kept + self.at(f"gain_{name}") * force})

    def move(self) -> None:
        at, step = self.at, self.given.time_step
        along_x = Axis(
            lambda k: self.ice(0, k),
            lambda k: at("u", 0, k) * (step * self.per_x),
            lambda k: at("open_u", 0, k),
        )
        along_y = Axis(
            lambda k: self.ice(k, 0),
            lambda k: at("v", k, 0) * (step * self.per_y),
            lambda k: at("open_v", k, 0),
        )
        area, thickness, *state = carry([along_x, along_y], self.xp)
        corners = [self.cross_gradients(*corner) for corner in CORNERS]
        uy, vx = (0.25 * sum(part) for part in zip(*corners, strict=True))
        divergence, tension, square = self.strain()
        rates = Rates(divergence, tension, uy + vx, 0.5 * (vx - uy))
        state = self.form.advance(self.coefficients, state, rates, step, self.xp)
        self.stencil.write(MOVED, 0, [area, thickness, *state])
        self.set(gap=0.5 * self.xp.sqrt(divergence * divergence + tension * tension + square))

    def keep(self) -> None:
        self.stencil.write(ICE, 0, [self.stencil.read(MOVED, k) for k in range(len(self.ice()))])
        self.set(old_u=self.at("u"), old_v=self.at("v"))

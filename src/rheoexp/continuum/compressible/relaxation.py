"""The momentum balance by relaxation, which is the fastest way where the ice is soft.

Stress and velocity relax in turn, each at a pace that suits the local stiffness: the adaptive EVP
iteration of Kimmritz, Danilov and Losch (2016). These are its stencils; plane_steps.py runs them.
"""

from collections.abc import Iterable
from functools import reduce

from rheoexp.continuum.compressible.equations import TRACE
from rheoexp.continuum.compressible.plane_stencils import AROUND, Equations, Part, face_offsets
from rheoexp.rheology.form import Array

SAFETY = 2.5  # on the product of the two relaxation times; a linear law is stable from 2
LEAST_VISCOSITY = 1e-9  # N·s/m, which keeps 0 / 0 out of ice with no stress


def _most(e: Equations, values: Iterable[Array]) -> Array:
    return reduce(lambda a, b: e.xp.clip(a, b, None), values)


def begin(e: Equations) -> None:
    """Take over the end of the last step."""
    e.stencil.write(Part.ICE, 0, e.ice(part=Part.MOVED))
    e.set(old_u=e.at("u"), old_v=e.at("v"))


def tune_cells(e: Equations) -> None:
    """Set each cell's pace, and the `load` that its stress then puts on the faces' pace."""
    strain, step = e.strain(), e.given.time_step
    mean, zeta, eta = e.response(strain)
    distortion = strain.dot(strain)
    (bulk,) = e.stencil.derivatives([(mean, 1.0)], [strain.divergence])
    (thickening,) = e.stencil.derivatives([(eta, 2 * distortion)], [distortion])
    stiffness = _most(e, [zeta, bulk]) + eta + e.xp.clip(thickening, 0.0, None)
    stiffness = _most(e, [stiffness, e.retention * e.at("stiffness")])
    spring = SAFETY * 0.5 * stiffness * (e.at("per_x") ** 2 + e.at("per_y") ** 2)
    pace = 1 / (1 + e.xp.sqrt(spring * step / e.mass()))
    e.set(eta=eta, stiffness=stiffness, pace=pace, load=spring * pace)
    lags = [mean - e.at("mean"), eta * strain.tension - e.at("difference")]
    weight = step * e.ice()[0] / (e.mass() * (stiffness + LEAST_VISCOSITY))
    e.set(squared_error=weight * sum(lag * lag for lag in lags))


def tune_faces(e: Equations) -> None:
    """Linearise the drag, and complete `squared_error`: A times the square of that in velocity.

    It has two parts: the force that the relaxing stress leaves over, and the energy of the lag of
    that stress behind the law's.
    """
    at, error = e.at, e.at("squared_error")
    for k, (name, pull) in enumerate(zip("uv", e.stress_divergence(), strict=True)):
        face, (back, side) = e.face(k), face_offsets(k)
        cells = [(j + n * side[0], i + n * side[1]) for j, i in ((0, 0), back) for n in (-1, 0, 1)]
        load = _most(e, (at("load", *cell) for cell in cells))
        gain = at(f"open_{name}") / (load + face.damping)
        push = gain * (face.damping * at(name) - face.force)
        e.set(**{f"keep_{name}": gain * load, f"gain_{name}": gain, f"push_{name}": push})
        left = at(f"open_{name}") * (face.force - pull) / face.damping
        error = error + (0.5 * (e.ice()[0] + e.ice(*back)[0]) + TRACE) * left * left
    lag = e.corner_stress() - at("shear")
    stiffest = _most(e, (at("stiffness", *cell) for cell in AROUND)) + LEAST_VISCOSITY
    error = error + e.given.time_step * e.ice()[0] * lag * lag / (e.mass() * stiffest)
    e.set(squared_error=error, corner_pace=-_most(e, (-at("pace", *cell) for cell in AROUND)))


def relax_cells(e: Equations) -> None:
    mean, _, eta = e.response(strain := e.strain())
    for name, target in (("mean", mean), ("difference", eta * strain.tension)):
        e.set(**{name: e.at(name) + e.at("pace") * (target - e.at(name))})
    e.set(eta=eta)


def relax_corners(e: Equations) -> None:
    shear = e.at("shear")
    e.set(shear=shear + e.at("corner_pace") * (e.corner_stress() - shear))


def relax_faces(e: Equations) -> None:
    for name, pull in zip("uv", e.stress_divergence(), strict=True):
        kept = e.at(f"keep_{name}") * e.at(name) + e.at(f"push_{name}")
        e.set(**{name: kept + e.at(f"gain_{name}") * pull})

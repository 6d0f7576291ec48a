"""What a law predicts for a test, averaged over the same cells as the floes."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from rheoexp.continuum.incompressible.flow import PlaneFlow
from rheoexp.continuum.parallel.unsteady import Drive
from rheoexp.continuum.solver import Flow, Solver
from rheoexp.physics.drag import free_drift
from rheoexp.physics.forcing import Forcing
from rheoexp.problems.profiles.suite.references import SECTIONS, Reference
from rheoexp.rheology.classical import FreeDrift
from rheoexp.rheology.law import Rheology

DRIFT_NODES = 200


@dataclass(frozen=True, eq=False)
class Prediction:
    """`velocity` is shaped as the reference's. An unsteady flow has the reference's times."""

    velocity: np.ndarray
    flows: Sequence[Flow] = ()
    plane: PlaneFlow | None = None


def predict(law: Rheology, reference: Reference, solver: Solver, cells: int) -> Prediction:
    """Free drift is the paper's: the local balance of wind and ocean drag, with no solve."""
    drifting = isinstance(law.form, FreeDrift)
    if reference.test == "flow_2d":
        plane = _plane_drift(reference) if drifting else _plane(law, reference, solver, cells)
        x, width = SECTIONS * reference.length, reference.section_width
        return Prediction(plane.means(x, reference.section_y, width, width)[None], plane=plane)
    if drifting:
        flows = _drift(reference)
    elif reference.test == "unsteady":
        times = np.append(0.0, reference.dataset.time.values)
        drives = [_drive(forcing, reference.length) for forcing in reference.forcings]
        flows = solver.unsteady(law, reference.profiles, reference.material, drives, times)
        flows = [Flow(flow.y, flow.u[1:], flow.observed[1:]) for flow in flows]
    else:
        flows = solver.steady(law, reference.profiles, reference.material)
    # A profile leaves out the strips that held no ice.
    velocity = np.full(reference.velocity.shape, np.nan)
    for row, flow, u in zip(velocity, flows, reference.dataset.u.values, strict=True):
        row[..., np.isfinite(u)] = flow.observed
    return Prediction(velocity, flows)


def _drive(forcing: Forcing, length: float) -> Drive:
    def drive(y: np.ndarray, time: float) -> tuple[np.ndarray, np.ndarray]:
        flow = forcing.across(y / length, time)
        return flow.ocean_u, flow.wind_u

    return drive


def _drift(reference: Reference) -> list[Flow]:
    y = np.linspace(0, reference.length, DRIFT_NODES + 1)
    unsteady = reference.test == "unsteady"
    times = reference.dataset.time.values if unsteady else [0.0]
    drives = [_drive(forcing, reference.length) for forcing in reference.forcings]
    u = np.array([[free_drift(*at(y, t), reference.material) for t in times] for at in drives])
    nodes = np.tile(y, (len(u), 1))
    return Solver(DRIFT_NODES).observe(reference.profiles, nodes, u if unsteady else u[:, 0])


def _plane(law: Rheology, reference: Reference, solver: Solver, cells: int) -> PlaneFlow:
    forcing, level = reference.forcings[0], reference.profiles[0].concentration
    return solver.plane(law, forcing, level, reference.material, reference.length, cells)


def _plane_drift(reference: Reference) -> PlaneFlow:
    x, y = np.meshgrid(*[np.arange(DRIFT_NODES) / DRIFT_NODES] * 2)
    flow = np.array(reference.forcings[0].velocities(x, y, 0.0))
    u, v = free_drift(flow[:2], flow[2:], reference.material)
    return PlaneFlow(reference.length, u, v, np.zeros_like(u), 0)

"""A compressible law's flow across a strip, with its error bars, as a table."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, ClassVar

import numpy as np

from rheoexp.continuum.compressible.strip import Strip
from rheoexp.continuum.prediction import PredictSettings
from rheoexp.continuum.solver import Solver
from rheoexp.data.history import FORCING, History
from rheoexp.display import Shown, counted
from rheoexp.problems.kind import Request
from rheoexp.problems.strip.bands import half_widths
from rheoexp.reading.history_table import read_forcing_histories
from rheoexp.result import Result, Table
from rheoexp.rheology.compressible.law import CompressibleLaw

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, eq=False, repr=False)
class StripFlow(Shown):
    """`fields` are (time, y), at the nodes `y`. Stresses are means over the ice, as in a table.

    `error` is the RMS difference, in m/s, from the velocities that the history has, or NaN.
    `outside` is the share of the ice and the time that lay beyond the law's trained range.
    """

    drawn_by: ClassVar[str] = "rheoexp.problems.strip.figures:flow_figure"

    name: str
    time: np.ndarray
    y: np.ndarray
    fields: dict[str, np.ndarray]
    error: float
    outside: float

    def summary(self) -> str:
        fastest = np.hypot(self.fields["u"], self.fields["v"]).max()
        return f"{self.name!r} at {counted(len(self.time), 'time')}, up to {fastest:.3g} m/s"


@dataclass(frozen=True, eq=False, repr=False)
class StripFlows(Shown):
    """The flow of each case, and `notes` on how the forcing was read."""

    drawn_by: ClassVar[str] = "rheoexp.problems.strip.figures:predicted_figure"

    flows: Sequence[StripFlow]
    notes: Sequence[str] = ()

    def summary(self) -> str:
        return counted(len(self.flows), "compressible flow")

    @property
    def header(self) -> list[str]:
        concentration, *others = self.flows[0].fields
        return ["case", concentration, "time", "y", *others]

    def rows(self) -> Iterator[list[object]]:
        for flow in self.flows:
            concentration, *others = flow.fields.values()
            columns = np.broadcast_arrays(concentration, flow.time[:, None], flow.y, *others)
            for values in np.stack(columns, -1).reshape(-1, len(columns)).tolist():
                yield [flow.name, *values]

    def to_frame(self) -> pd.DataFrame:
        """The table of prediction.csv, in SI units."""
        import pandas as pd

        return pd.DataFrame(self.rows(), columns=self.header)


def predict_history(
    law: CompressibleLaw, given: History, settings: PredictSettings, solver: Solver
) -> StripFlow:
    """From free drift or rest. A steady forcing is held for `settings.duration`."""
    kept = settings.saved_times(given.time)
    observed = given.time[np.isfinite(given.measured[:, :2]).any(axis=(1, 2))]
    start = np.zeros((2, len(given.start_y))) if settings.start == "rest" else None
    history = replace(given, time=np.union1d(kept, observed), start_velocity=start)
    strip = Strip(history, solver.elements, settings.time_step, interpolated=True)
    records = strip.solve(law.form, law.weights, solver.tolerance, solver.max_iterations).records
    seen = strip.observe(records[np.isin(history.time, observed)])[0]
    misses = (seen - given.measured[np.isin(given.time, observed)])[:, :2] ** 2
    points = np.isfinite(misses).any(axis=1).sum()
    error = float(np.sqrt(np.nansum(misses) / points)) if points and len(given.time) > 1 else np.nan

    records = records[np.isin(history.time, kept)]
    y = strip.nodes if given.ends is None else np.append(strip.nodes, given.origin + given.length)
    rates = strip.rises(records)[:, 0] / (2 * strip.spacing)
    in_cells = np.concatenate([records[:, 2:], rates[:, None]], axis=1)
    area, thickness, *stresses, rate = (in_cells @ given.interpolation(strip.centres, y)).swapaxes(
        0, 1
    )
    u, v = strip.node_velocity(records)[..., np.arange(len(y)) % strip.cells].swapaxes(0, 1)
    u[:, strip.cells :] += strip.walls[1, -1]
    xx, xy, yy = (stress / np.maximum(area, 1e-9) for stress in stresses)
    forcing = given.interpolation(given.forcing_time, kept, periodic=False).T @ np.moveaxis(
        given.forcing @ given.interpolation(given.forcing_y, y), 0, 1
    )
    fields = {"concentration": area, "u": u, "v": v, "strain_rate": rate, "stress": xy}
    fields |= {"stress_xx": xx, "stress_yy": yy, "thickness": thickness}
    fields |= dict(zip(FORCING, forcing, strict=True))
    if law.posterior is not None:
        width = np.full(len(y), given.length / 10)  # the bands are for means over such strips
        half = half_widths(law, replace(history, time=kept, y=y, width=width)).swapaxes(0, 1)
        for name, centre, each in zip("uv", (u, v), half, strict=True):
            fields |= {f"{name}_low": centre - each, f"{name}_high": centre + each}
    floes = given.material.floe_size, given.material.friction
    outside = law.share_outside(strip.strain_rate(records[1:]), records[1:, 2], *floes)
    return StripFlow(given.name, kept, y, fields, error, outside)


def predict_flows(
    law: CompressibleLaw, request: Request, progress: Callable[[float], None]
) -> StripFlows:
    request.solver.require_default()
    cases, notes = read_forcing_histories(request.forcing)
    flows = []
    for case in cases:
        given = replace(case, material=request.material)
        flows.append(predict_history(law, given, request.settings, request.solver))
        progress(len(flows) / len(cases))
    law.warn_of_share_outside(max(flow.outside for flow in flows))
    return StripFlows(flows, notes)


def prediction_result(predicted: StripFlows) -> Result:
    flows = predicted.flows
    errors = [flow.error for flow in flows if np.isfinite(flow.error)]
    metrics = {
        "cases": len(flows),
        "largest/speed": max(np.hypot(f.fields["u"], f.fields["v"]).max() for f in flows),
        "largest/concentration": max(flow.fields["concentration"].max() for flow in flows),
        "velocity_rms_difference": float(np.mean(errors)) if errors else np.nan,
        "share_outside_trained_range": float(np.mean([flow.outside for flow in flows])),
    }
    remarks = [*predicted.notes, "Wrote the flow to prediction.csv, in SI units."]
    tables = {"prediction.csv": Table(predicted.header, predicted.rows())}
    return Result(metrics, list(metrics), remarks, tables, {"prediction": predicted.plot})

"""From a back end's samples to one case of a dataset."""

import json
import warnings

import numpy as np
import xarray as xr

from rheoexp.data.store import describe_variables, material_of
from rheoexp.errors import RheoexpWarning
from rheoexp.floes.averaging import FIELDS, Recording
from rheoexp.floes.case import Case
from rheoexp.floes.forcing_grid import GRID_CELLS, speed_scale
from rheoexp.floes.packing import fit_size_exponent
from rheoexp.floes.shaking import warn_of_shaking
from rheoexp.floes.statistics import (
    change_on_halving,
    distance_to_end,
    standard_error,
    unsteadiness,
)
from rheoexp.physics.drag import free_drift

UNSTEADY_ABOVE = 0.01
LEAST_TRAVEL = 0.99  # sides of the square, by which the forcing's fastest part outruns its slowest
FUSING_OVERLAP = 0.55  # Subzero would merge two floes at this share


def summarise(case: Case, recording: Recording) -> xr.Dataset:
    """Ice-area means over the last `averaging_fraction` of the samples."""
    dem, length = case.dem, recording.start.length
    slices = dict(zip(FIELDS, np.moveaxis(recording.sums, -1, 0), strict=True))
    slices["stress"] = (slices["stress_xy"] + slices["stress_yx"]) / 2
    slices["pressure"] = -(slices["stress_xx"] + slices["stress_yy"]) / 2
    slices["drag"] = slices["drag_x"]
    shape = (len(recording.time), dem.strips, -1, dem.columns)
    sums = {name: values.reshape(shape).mean(axis=2) for name, values in slices.items()}
    window = slice(-max(4, round(dem.averaging_fraction * len(recording.time))), None)
    ice = sums["ice"][window]

    cell = ("y", "x")
    variables: dict[str, object] = {"ice_fraction": (cell, ice.mean(axis=0))}
    with np.errstate(invalid="ignore", divide="ignore"):  # a cell without ice has no mean
        names = ("u", "v", "stress", "stress_xy", "pressure", "drag")
        means = {name: sums[name][window].sum(axis=0) / ice.sum(axis=0) for name in names}
        for name in ("u", "v", "stress"):
            scatter = (sums[name][window] - means[name] * ice) / ice.mean(axis=0)
            variables[f"{name}_error"] = (cell, standard_error(scatter))
        series = sums["u"] / sums["ice"]
        if dem.columns == 1:
            drag = slices["drag"][window].sum(axis=0) / slices["ice"][window].sum(axis=0)
            for name, stress in (("balance_error", "stress"), ("balance_error_xy", "stress_xy")):
                balance = balance_error(means[stress][:, 0], drag[:, 0], length)
                variables[name] = balance if case.forcing.parallel else np.nan
    distance, speed = distance_to_end(series), speed_scale(case)
    forcing_y = np.arange(GRID_CELLS) / GRID_CELLS
    flow = case.forcing.across(forcing_y)
    variables |= {
        **{name: (cell, mean) for name, mean in means.items()},
        "u_series": (("time", *cell), series.astype(np.float32)),
        "distance_to_end": ("time", distance),
        "unsteadiness": max(
            unsteadiness(distance[window], speed), change_on_halving(series, len(ice), speed)
        ),
        "ocean_u": ("forcing_y", flow.ocean_u),
        "wind_u": ("forcing_y", flow.wind_u),
        "concentration": round(recording.start.concentration, 6),
        "length": float(length),
        "seed": case.seed,
        "floes": len(recording.start),
        "size_exponent": fit_size_exponent(recording.start),
        "steady_forcing": np.int8(case.forcing.steady),
        "parallel_forcing": np.int8(case.forcing.parallel),
        "settings": json.dumps(case.describe(), sort_keys=True, default=repr),
        **recording.facts,
    }
    coordinates = {
        "y": (np.arange(dem.strips) + 0.5) * length / dem.strips,
        "x": (np.arange(dem.columns) + 0.5) * length / dem.columns,
        "time": recording.time,
        "forcing_y": forcing_y * length,
    }
    dataset = xr.Dataset(variables, coordinates)
    if dem.columns == 1:
        dataset = dataset.squeeze("x", drop=True)
    return describe_variables(dataset.expand_dims(case=[case.name]))


def balance_error(stress: np.ndarray, drag: np.ndarray, length: float) -> float:
    """‖∂τ/∂y + drag‖ / ‖drag‖, between the centres of neighbouring strips.

    `drag` is given on finer slices. The difference of two strips' mean stresses balances the drag
    weighted by the tent that spans both strips, so that no differencing error enters.
    """
    slices = drag.reshape(len(stress), -1)
    rising = (np.arange(slices.shape[1]) + 0.5) / slices.shape[1]
    tent = (slices * rising + np.roll(slices, -1, axis=0) * (1 - rising)).mean(axis=1)
    gradient = (np.roll(stress, -1) - stress) * len(stress) / length
    return float(np.linalg.norm(gradient + tent) / np.linalg.norm(tent))


def warn_of_doubts(dataset: xr.Dataset) -> None:
    """Warn of cases that did not settle, or whose floes were crushed or shaken."""
    warn_of_shaking(dataset)
    drifting = dataset.unsteadiness > UNSTEADY_ABOVE
    drift = free_drift(dataset.ocean_u.values, dataset.wind_u.values, material_of(dataset))
    durations = [json.loads(text)["dem"]["duration"] for text in dataset.settings.values]
    travel = np.ptp(drift, axis=1) * durations / dataset.length
    doubts = {
        f"not steady (the velocity still moves by over {UNSTEADY_ABOVE:.0%} of the forcing's "
        "speed); raise dem.duration": drifting & (dataset.steady_forcing > 0),
        "perhaps not steady (the forcing has sheared by less than the square's side, and floes "
        "can jam later); raise dem.duration": (travel > 0)
        & (travel < LEAST_TRAVEL)
        & ~drifting
        & (dataset.steady_forcing > 0),
    }
    if "deepest_overlap" in dataset:
        crushed = f"floes overlapped by over {FUSING_OVERLAP:.0%}, where the contact law is unsound"
        doubts[crushed] = dataset.deepest_overlap > FUSING_OVERLAP
    for doubt, found in doubts.items():
        if found.any():
            names = ", ".join(dataset.case.values[found.values])
            warnings.warn(f"{names}: {doubt}", RheoexpWarning, stacklevel=2)

"""Subzero's output files as one of our datasets."""

import dataclasses
import os
import warnings
from pathlib import Path
from typing import Any

import numpy as np
import xarray as xr

from rheoexp.data.store import join_cases
from rheoexp.errors import InputError, RheoexpWarning, SettingError
from rheoexp.floes.case import Case
from rheoexp.floes.forcing_grid import speed_scale
from rheoexp.floes.parameters import Progress
from rheoexp.floes.subzero.floe_output import read_floe_output
from rheoexp.floes.subzero.grid_output import read_grid_output
from rheoexp.floes.subzero.output import ImportSettings, Output
from rheoexp.floes.summary import summarise
from rheoexp.physics.drag import free_drift

JLD2_MARK = b"Julia"  # in the text with which such a file starts
NOMINAL_WITHIN = 0.02  # of the measured concentration
MISMATCH = 0.1  # of the forcing's speed


def import_cases(
    settings: ImportSettings, base: Case, progress: Progress | None = None
) -> xr.Dataset:
    """One case for each file. `base` gives the forcing, the constants and how to average."""
    files, cases = settings.files, []
    for path in files:
        if not path.is_file():
            raise InputError(f"{path} is not a file: check subzero.paths")
    shared = os.path.commonpath([path.parent for path in files])
    for index, path in enumerate(files):

        def note(fraction: float, index: int = index) -> None:
            if progress is not None:
                progress((index + fraction) / len(files))

        case = base if settings.speeds is None else _at_speed(base, settings.speeds[index])
        nominal = None if settings.concentrations is None else settings.concentrations[index]
        name = path.relative_to(shared).as_posix()
        cases.append(_to_case(name, _read(path, case, settings, note), nominal))
        note(1.0)
    if len(cases) == 1:
        return cases[0]
    try:
        return join_cases([case.drop_dims("time") for case in cases])
    except ValueError:
        raise InputError("the files differ in domain or grid: import them one by one") from None


def _at_speed(case: Case, speed: float) -> Case:
    forcing: Any = case.forcing
    try:
        changed = dataclasses.replace(forcing, **{dataclasses.fields(forcing)[0].name: speed})
    except SettingError as error:
        raise InputError(f"subzero.speeds: {error}") from None
    return dataclasses.replace(case, forcing=changed)


def _read(path: Path, case: Case, settings: ImportSettings, progress: Progress) -> Output:
    with path.open("rb") as stream:
        is_jld2 = JLD2_MARK in stream.read(32)
    if is_jld2:
        return read_floe_output(path, case, settings, progress)
    return read_grid_output(path, case, settings)


def _to_case(name: str, output: Output, nominal: float | None) -> xr.Dataset:
    if not np.isfinite(output.recording.sums[..., 1]).all():
        raise InputError(f"{name} has velocities that are not finite: its simulation blew up")
    dataset = summarise(output.case, output.recording).assign_coords(case=[name])
    # Subzero saves only the symmetric part of stress.
    unknown = ["stress_xy", "balance_error_xy"]
    unknown += [] if output.has_floes else ["floes", "size_exponent"]
    dataset = dataset.drop_vars(unknown, errors="ignore")
    dataset["source_stress_unit"] = ("case", [output.stress_unit or "none"])
    measured = dataset.concentration.item()
    if measured > 1 + NOMINAL_WITHIN:
        raise InputError(
            f"{name} has a concentration of {measured:.3f}: check dem.length, and that the "
            "writer's outputs include :ghost_id"
        )
    if nominal is not None and not abs(nominal - measured) <= NOMINAL_WITHIN:
        raise InputError(
            f"{name} has a concentration of {measured:.3f}, not {nominal:g}: "
            "check subzero.concentrations and dem.length"
        )
    level = min(1.0, measured if nominal is None else nominal)
    dataset["concentration"] = dataset.concentration.copy(data=[level])
    for doubt in _doubts(output.case, dataset):
        warnings.warn(f"{name}: {doubt}", RheoexpWarning, stacklevel=2)
    return dataset


def _doubts(case: Case, dataset: xr.Dataset) -> list[str]:
    """Signs that the run was not the one described, since its file cannot say."""
    doubts = []
    if (dataset.ice_fraction == 0).any():
        doubts.append("some cells hold no ice; check dem.length and subzero.origin")
    if case.forcing.steady and case.forcing.parallel:
        allowed = MISMATCH * speed_scale(case)
        drift = free_drift(dataset.ocean_u.values, dataset.wind_u.values, case.material).mean()
        if abs((mean := float(dataset.u.mean())) - drift) > allowed:
            doubts.append(
                f"the ice drifts at {mean:.3g} m/s, where {case.forcing} would give about "
                f"{drift:.3g} m/s; set forcing= and subzero.speeds to those of the run"
            )
        if np.abs(dataset.v).mean() > allowed / 2:
            doubts.append("the ice moves across the flow; was Coriolis force or turning left on?")
    return doubts

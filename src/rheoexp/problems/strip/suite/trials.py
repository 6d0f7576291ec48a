"""The floe runs against which a compressible law is tested. No law is fitted to any of them."""

import json
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import xarray as xr

from rheoexp.data.basin import Basin, periodic_basin
from rheoexp.data.histories import AnyHistory
from rheoexp.data.history import FIELDS, History, pool_cells
from rheoexp.data.history_store import (
    SHIPPED_HISTORIES,
    SHIPPED_MIZ_RUNS,
    case_material,
    read_history_dataset,
    to_histories,
    to_runs,
)
from rheoexp.errors import InputError
from rheoexp.inputs import note_file
from rheoexp.physics.weather import TravellingStorm
from rheoexp.problems.profiles.suite.references import SHIPPED_REFERENCES, Reference, load_reference
from rheoexp.validation.settings import MIZ_TESTS

TIME_MEANS = 24  # into which a run on other floes is divided
STORM_CELLS = 40  # a side, on which a storm is solved
TRAVEL_WINDOW = 1e4  # m that the current travels while one mean is taken
STEADY_TIMES = np.linspace(0.75, 1, 21)  # of the run: the samples of a steady mean


@dataclass(frozen=True, eq=False)
class Trial:
    """A flow to predict. `pool` takes the flow's times to those of `truth`, by averaging.

    `truth` is (time, u v A, cell), and NaN where it is not scored. Errors are over `speed`.
    `twin` is the same for another floe field.
    """

    name: str
    flow: History | Basin
    pool: np.ndarray
    truth: np.ndarray
    speed: float
    twin: np.ndarray | None = None

    @property
    def twin_of(self) -> str:
        """The run whose forcing this one repeats, if any."""
        return getattr(self.flow, "twin_of", "")

    def pooled(self, values: np.ndarray) -> np.ndarray:
        """Values at the flow's times, (…, time, field, cell), at those of `truth`."""
        return np.einsum("kt,...tfc->...kfc", self.pool, np.nan_to_num(values))

    def errors(self, predicted: np.ndarray) -> tuple[float, float]:
        """Time means of the RMS error of velocity, weighted by the ice, and of concentration."""
        squares = (predicted - self.truth) ** 2
        ice = np.nan_to_num(self.truth[:, 2], nan=1.0) * np.isfinite(self.truth[:, 0])
        velocity = np.sqrt((ice * np.nansum(squares[:, :2], axis=1)).sum(1) / ice.sum(1))
        return float(velocity.mean() / self.speed), float(np.sqrt(squares[:, 2].mean(1)).mean())


def _shipped_files(test: str) -> list[Path]:
    names = {"steady": ("wind", "unseen"), "storm": ("storms",)}.get(test, (test,))
    if test in MIZ_TESTS:
        return [SHIPPED_MIZ_RUNS]
    if test in ("shear", "squeeze", "thickness"):
        return [SHIPPED_HISTORIES]
    return [SHIPPED_REFERENCES / f"{name}.nc" for name in names]


def shipped_in_place(test: str, folder: str | Path) -> list[str]:
    """The files of a test that the folder lacks."""
    place = Path(folder).expanduser()
    return [file.name for file in _shipped_files(test) if not (place / file.name).is_file()]


def load_trials(test: str, folder: str | Path | None = None) -> list[Trial]:
    """A test's runs: from the folder of a run that made them, or the shipped ones."""
    files = _shipped_files(test)
    if folder:
        lacking = shipped_in_place(test, folder)
        files = [f if f.name in lacking else Path(folder).expanduser() / f.name for f in files]
    if test in ("steady", "unsteady"):
        return [trial for file in files for trial in _of(load_reference(file.stem, file.parent))]
    note_file(files[0], "reference")
    if test == "storm":
        return _storms(files[0])
    if test in MIZ_TESTS:
        return _of_other_floes(test, files[0])
    runs = to_histories(read_history_dataset(files[0]))
    twins = {run.twin_of: run for run in runs if run.group == "twin"}
    return [_history(run, twins.get(run.name)) for run in runs if run.group == test]


def _of_other_floes(test: str, path: Path) -> list[Trial]:
    runs = to_runs(read_history_dataset(path))
    twins = {run.twin_of: _time_means(run) for run in runs if run.group == "twin"}
    trials = []
    for run in (run for run in runs if run.group == test):
        flow = run.coarsened() if isinstance(run, History) else run.basin(STORM_CELLS)
        pool = np.eye(len(run.time))[1:].reshape(TIME_MEANS, -1, len(run.time)).mean(axis=1)
        trials.append(Trial(run.name, flow, pool, _time_means(run), run.speed, twins.get(run.name)))
    if not trials:
        raise InputError(f"{path} has no runs of the test {test}: leave out validation.references")
    return trials


def _time_means(run: AnyHistory) -> np.ndarray:
    """u, v and A as (TIME_MEANS, field, cell), on the cells on which errors are stated."""
    measured = run.coarsened().measured[1:, :3]
    windows = measured.reshape(TIME_MEANS, len(measured) // TIME_MEANS, 3, -1)
    return pool_cells(np.moveaxis(windows, 1, -1))


def _history(run: History, twin: History | None) -> Trial:
    run, pool = run.coarsened(), np.eye(len(run.time))[1:]
    if run.group == "travel":
        window = np.ceil(run.time[1:] * run.speed / TRAVEL_WINDOW - 0.05)
        members = np.unique(window)[:, None] == window
        pool = members / members.sum(axis=1, keepdims=True) @ pool
    trial = Trial(run.name, run, pool, np.zeros(0), run.speed)
    other = None if twin is None else trial.pooled(twin.coarsened().measured[:, :3])
    return replace(trial, truth=trial.pooled(run.measured[:, :3]), twin=other)


def _of(reference: Reference) -> list[Trial]:
    """A shear law's test, scored as for those laws: on u alone, over the same speed."""
    trials, y = [], np.arange(200) / 200
    for k, (profile, drive) in enumerate(zip(reference.profiles, reference.forcings, strict=True)):
        if drive.steady:
            duration = json.loads(str(reference.dataset.settings.values[k]))["dem"]["duration"]
            time = np.append(0, duration * STEADY_TIMES)
            pool = np.append(0, np.full(len(STEADY_TIMES), 1 / len(STEADY_TIMES)))[None]
        else:
            time = np.append(0, reference.dataset.time.values)
            pool = np.eye(len(time))[1:]
        truth = np.full((len(pool), 3, len(profile.y)), np.nan)
        truth[:, 0] = reference.velocity[k]
        forced = time[: 1 if drive.steady else None]
        history = History(
            name=profile.name,
            time=time,
            y=profile.y,
            width=profile.width,
            measured=np.full((len(time), len(FIELDS), len(profile.y)), np.nan),
            forcing_time=forced,
            forcing_y=y * profile.length,
            forcing=np.array([drive.across(y, moment) for moment in forced]),
            start=np.array([profile.concentration]),
            material=reference.material,
            length=profile.length,
        )
        trials.append(Trial(profile.name, history, pool, truth, float(reference.speeds[k])))
    return trials


def _storms(path: Path) -> list[Trial]:
    dataset = read_history_dataset(path)
    runs = [dataset.isel(case=k) for k in range(dataset.sizes["case"])]

    def truth(run: xr.Dataset) -> np.ndarray:
        fields = np.stack([run[name].values[1:] for name in FIELDS[:3]], axis=1)
        return fields.reshape(len(fields), 3, -1).astype(float)

    twins = {run.twin_of.item(): truth(run) for run in runs if run.group == "twin"}
    trials = []
    for run in (run for run in runs if run.group == "storm"):
        name, settings, time = run.case.item(), run.settings.item(), run.time.values
        storm = TravellingStorm(
            **{k: x for k, x in json.loads(settings)["forcing"].items() if k != "kind"}
        )
        square = (float(run.start), float(run.length), STORM_CELLS, time)
        basin = periodic_basin(storm, *square, case_material(settings))
        pool = np.eye(len(time))[1:]
        trials.append(Trial(name, basin, pool, truth(run), basin.speed, twins.get(name)))
    return trials

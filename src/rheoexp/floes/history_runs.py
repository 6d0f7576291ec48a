"""Runs planned floe simulations, and keeps them through time."""

from collections.abc import Sequence
from pathlib import Path

import xarray as xr

from rheoexp.data.history_store import join_runs, read_history_dataset
from rheoexp.floes.campaign import Planned
from rheoexp.floes.cases import Keeping, run_each
from rheoexp.floes.history_summary import summarise_history
from rheoexp.floes.parameters import Progress
from rheoexp.floes.run_summary import summarise_run

THROUGH_TIME = Keeping(".history.nc", summarise_history, read_history_dataset)
WITH_FLOES = Keeping(".run.nc", summarise_run, read_history_dataset)


def run_histories(
    planned: Sequence[Planned],
    cache: Path,
    workers: int | None = None,
    progress: Progress | None = None,
) -> xr.Dataset:
    """One dataset of histories. A run that the folder `cache` holds is not run again."""
    runs = run_each([each.case for each in planned], cache, workers, progress, THROUGH_TIME)
    dataset = xr.concat(runs, "case", data_vars="all", join="outer")
    labels = {name: ("case", [getattr(p, name) for p in planned]) for name in ("group", "twin_of")}
    return dataset.assign_coords(case=[each.name for each in planned]).assign(labels)


def run_campaign(
    planned: Sequence[Planned],
    cache: Path,
    workers: int | None = None,
    progress: Progress | None = None,
) -> xr.Dataset:
    """As `run_histories`, for runs with any floes and land, across a strip or in the plane."""
    runs = run_each([each.case for each in planned], cache, workers, progress, WITH_FLOES)
    labelled = [
        run.assign_coords(case=[each.name]).assign(
            group=("case", [each.group]), twin_of=("case", [each.twin_of])
        )
        for each, run in zip(planned, runs, strict=True)
    ]
    return join_runs(labelled)

"""From a back end's samples to one run of a dataset of histories of version 2."""

import json
import math

import numpy as np
import xarray as xr

from rheoexp.data.history import FIELDS, FORCING
from rheoexp.data.history_store import describe_histories
from rheoexp.floes import averaging
from rheoexp.floes.case import Case
from rheoexp.floes.history_summary import FORCING_POINTS
from rheoexp.floes.land import shares
from rheoexp.floes.regions import Region

# After the start. Errors are stated on 24 means, which both make up. A strip's forcing is stored at
# its records, so it has more.
STRIP_RECORDS, PLANE_RECORDS = 96, 24


def summarise_run(case: Case, recording: averaging.Recording) -> xr.Dataset:
    """Means over equal spans of time, each at its span's middle, with the floes, land and cover.

    A parallel flow keeps two cells to a strip, and its forcing. A 2D flow keeps its grid.
    """
    dem, length, parallel = case.dem, recording.start.length, case.dem.columns == 1
    rows, records = (2 * dem.strips, STRIP_RECORDS) if parallel else (dem.strips, PLANE_RECORDS)
    shape = (len(recording.time), rows, -1, dem.columns, len(averaging.FIELDS))
    samples = recording.sums.reshape(shape).mean(axis=2)
    means = np.tensordot(_window_weights(len(samples), records), samples, 1)
    sums = dict(zip(averaging.FIELDS, np.moveaxis(means, -1, 0), strict=True))
    sums["concentration"] = sums["ice"]
    with np.errstate(invalid="ignore", divide="ignore"):  # a cell without ice has no velocity
        sums |= {name: sums[name] / sums["ice"] for name in "uv"}
    unsampled = np.full((1, rows, dem.columns), np.nan)
    variables: dict[str, object] = {
        name: (("record", "y", "x"), np.concatenate([unsampled, sums[name]])) for name in FIELDS
    }

    def on_cells(region: Region | None, otherwise: float) -> tuple[tuple[str, str], np.ndarray]:
        if region is None:
            return ("y", "x"), np.full((rows, dem.columns), otherwise)
        return ("y", "x"), shares(region, length, rows, dem.columns)

    time = np.append(0, (np.arange(records) + 0.5) * dem.duration / records)
    variables |= {
        "land": on_cells(dem.land, 0.0),
        "cover": on_cells(dem.cover, 1.0),
        "time": ("record", time, {"units": "s"}),
        "start": float(dem.concentration),
        "length": float(length),
        "floe_size": dem.floe_size,
        "friction": float(case.material.friction),
        "thickness": float(case.material.thickness),
        "contact_rules": dem.contact_rules,
        "settings": json.dumps(case.describe(), sort_keys=True, default=repr),
        "group": "train",
        "twin_of": "",
        **recording.facts,
    }
    if not parallel:
        return describe_histories(xr.Dataset(variables).expand_dims(case=[case.name]), 2)
    points = np.arange(FORCING_POINTS) / FORCING_POINTS
    flows = np.stack([case.forcing.across(points, moment) for moment in time], axis=1)
    variables |= {n: (("record", "forcing_y"), f) for n, f in zip(FORCING, flows, strict=True)}
    return describe_histories(xr.Dataset(variables).squeeze("x").expand_dims(case=[case.name]), 2)


def _window_weights(samples: int, windows: int) -> np.ndarray:
    """The matrix (windows, samples) of means over equal windows of what is linear between samples.

    Sample k is taken at time k + 1, and the first one also stands for the time before it.
    """
    points = 4 * math.ceil(samples / windows)  # in a window
    places = np.maximum((np.arange(windows * points) + 0.5) * samples / (windows * points) - 1, 0)
    before, window = places.astype(int), np.arange(len(places)) // points
    weights = np.zeros((windows, samples))
    np.add.at(weights, (window, before), before + 1 - places)
    np.add.at(weights, (window, before + 1), places - before)
    return weights / points

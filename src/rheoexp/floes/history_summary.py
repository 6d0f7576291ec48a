"""From a back end's samples to one run of a dataset of histories."""

import json

import numpy as np
import xarray as xr

from rheoexp.data.history import FORCING
from rheoexp.data.history_store import describe_histories
from rheoexp.floes.averaging import FIELDS, Recording
from rheoexp.floes.case import Case

RECORDS = 80  # after the start
FORCING_POINTS = 40


def summarise_history(case: Case, recording: Recording) -> xr.Dataset:
    """Velocity and concentration at an instant, and stress as a mean about it.

    A parallel flow keeps two cells to a strip, and its forcing. A 2D flow keeps its grid.
    """
    dem, length, samples = case.dem, recording.start.length, len(recording.time)
    rows = dem.strips * (2 if dem.columns == 1 else 1)
    sums = recording.sums.reshape(samples, rows, -1, dem.columns, len(FIELDS)).mean(axis=2)
    ends = np.linspace(0, samples, min(RECORDS, samples) + 1).round().astype(int)[1:]
    reach = max(1, ends[0] // 2)
    instants = dict(zip(FIELDS, np.moveaxis(sums[ends - 1], -1, 0), strict=True))
    windows = np.array([sums[max(end - reach, 0) : end + reach].mean(axis=0) for end in ends])
    with np.errstate(invalid="ignore", divide="ignore"):  # a cell without ice has no velocity
        fields = {name: instants[name] / instants["ice"] for name in "uv"}
    fields["concentration"] = instants["ice"]
    fields |= {n: windows[..., k] for k, n in enumerate(FIELDS) if n.startswith("stress")}
    unsampled = np.full((1, rows, dem.columns), np.nan)
    variables: dict[str, object] = {
        name: (("record", "y", "x"), np.concatenate([unsampled, values]))
        for name, values in fields.items()
    }
    time = np.append(0, recording.time[ends - 1])
    variables |= {
        "time": ("record", time, {"units": "s"}),
        "start": round(recording.start.concentration, 6),
        "length": float(length),
        "settings": json.dumps(case.describe(), sort_keys=True, default=repr),
        "group": "train",
        "twin_of": "",
        **recording.facts,
    }
    sizes = {"y": rows, "x": dem.columns}
    coordinates = {name: (np.arange(n) + 0.5) * length / n for name, n in sizes.items()}
    if dem.columns == 1:
        points = np.arange(FORCING_POINTS) / FORCING_POINTS
        flows = np.stack([case.forcing.across(points, moment) for moment in time], axis=1)
        variables |= {n: (("record", "forcing_y"), f) for n, f in zip(FORCING, flows, strict=True)}
        coordinates["forcing_y"] = points * length
    dataset = xr.Dataset(variables, coordinates)
    if dem.columns == 1:
        dataset = dataset.squeeze("x", drop=True)
    return describe_histories(dataset.expand_dims(case=[case.name]))

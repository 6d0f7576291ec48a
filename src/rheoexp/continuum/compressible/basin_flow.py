"""A solved flow in the plane, and its description by the CF conventions."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from rheoexp.continuum.compressible.equations import LEAST_WEIGHT, TRACE
from rheoexp.data.basin import Basin
from rheoexp.data.frame_file import FrameFile, StoredFrames
from rheoexp.display import Shown
from rheoexp.physics.drag import free_drift
from rheoexp.physics.material import USUAL_FLOE_SIZE
from rheoexp.rheology.compressible.plane_scatter import PlaneScatter

if TYPE_CHECKING:
    import xarray as xr

# Each field's units, and its CF standard name, or else what it means.
VARIABLES = {
    "u": ("m s-1", "sea_ice_x_velocity"),
    "v": ("m s-1", "sea_ice_y_velocity"),
    "concentration": ("1", "sea_ice_area_fraction"),
    "thickness": ("m", "sea_ice_thickness"),
    "pressure": ("N m-1", "minus the mean of the normal stresses, over the whole cell"),
    "strain_rate": ("s-1", "half of the root of divergence squared plus shear squared"),
}
CARRIED = {"floe_size": ("m", "root of the mean floe area")}  # where the basin has a field of it
BANDS = {  # where the law has error bars in the plane
    f"{name}_{end}": ("m s-1", f"{end} end of the band that holds 90% of the floes' {name}")
    for name in "uv"
    for end in ("low", "high")
}
OPEN_WATER = 1e-3  # a concentration under which there is no ice to move, as in CICE
_REAL_CALENDARS = ("standard", "gregorian", "proleptic_gregorian", "julian")
_CONCENTRATION = 2  # its row, in fields and in the solver's records
_OF_THE_ICE = ("u", "v", "strain_rate", "floe_size")  # which open water has none of
_ICE_MEANS = ("u", "v", "thickness", "floe_size")  # over a cell's ice; the rest are over the cell


def cell_means(fields: np.ndarray, parts: int, over_ice: Sequence[int]) -> np.ndarray:
    """(…, row, y, x) on cells `parts` times as wide. The rows `over_ice` are weighted by A."""
    if parts == 1:
        return fields
    *leading, ny, nx = fields.shape
    weighted = fields.copy()
    ice = fields[..., [_CONCENTRATION], :, :] + LEAST_WEIGHT
    weighted[..., over_ice, :, :] *= ice
    means = weighted.reshape(*leading, ny // parts, parts, nx // parts, parts).mean(axis=(-3, -1))
    means[..., over_ice, :, :] /= means[..., [_CONCENTRATION], :, :] + LEAST_WEIGHT
    return np.asarray(means)


def fields_of(record: np.ndarray, basin: Basin, floe_size: bool) -> np.ndarray:
    """The rows of VARIABLES, and of CARRIED if asked for, from one of the solver's records."""
    u, v, area, xx, _, yy, volume, rate, size = record
    thickness = np.divide(volume, area, out=np.zeros_like(area), where=area > TRACE)
    fields = [u, v, area, thickness, -(xx + yy) / 2, rate, *[size] * floe_size]
    return np.where(basin.sea, fields, np.nan)


def as_shown(fields: np.ndarray) -> dict[str, np.ndarray]:
    """(…, row, y, x) by name, with NaN for what open water does not have."""
    named = dict(zip(VARIABLES | CARRIED, np.moveaxis(fields, -3, 0), strict=False))
    iced = named["concentration"] >= OPEN_WATER
    return {k: np.where(iced, x, np.nan) if k in _OF_THE_ICE else x for k, x in named.items()}


def stacked(frames: Sequence[dict[str, np.ndarray]]) -> dict[str, np.ndarray]:
    return {name: np.array([frame[name] for frame in frames]) for name in frames[0]}


def described(
    basin: Basin, fields: dict[str, np.ndarray], attributes: dict[str, object]
) -> xr.Dataset:
    """Fields (time, y, x) at the basin's first times, with its dates and its geography."""
    import xarray as xr

    geography = xr.Dataset() if basin.geography is None else basin.geography
    axes = {"time": {"units": "s", "standard_name": "forecast_period"}}
    if "time" in geography.variables:
        axes["time"] = {"standard_name": "time", "axis": "T", **geography["time"].attrs}
        if axes["time"].setdefault("calendar", "standard") in _REAL_CALENDARS:
            axes["time"]["units_metadata"] = "leap_seconds: none"
    for name in "yx":
        named = {"standard_name": f"projection_{name}_coordinate", "axis": name.upper()}
        axes[name] = {"units": "m", **named}
    places = {"time": basin.time[: len(fields["u"])], "y": basin.y, "x": basin.x}
    dataset = geography.drop_vars("time", errors="ignore").assign_coords(
        {name: (name, np.asarray(places[name], float), axes[name]) for name in axes}
    )
    projections = [name for name in geography.data_vars if name != "time"]
    mapping = {"grid_mapping": projections[0]} if projections else {}
    for name, values in fields.items():
        units, meaning = (VARIABLES | CARRIED | BANDS)[name]
        label = "long_name" if " " in meaning else "standard_name"
        dataset[name] = ("time", "y", "x"), values, {"units": units, label: meaning, **mapping}
    for axis in dataset.coords.values():
        axis.encoding = {"_FillValue": None}
    about = {"title": "Sea-ice flow in the plane", "history": "solved by rheoexp"}
    return dataset.assign_attrs(Conventions="CF-1.11", **about, **attributes)


@dataclass(frozen=True, eq=False, repr=False)
class BasinFlow(Shown):
    """`fields` is (time, VARIABLES, y, x) at the cells' centres, and NaN on land.

    `flow[name]` is one of them, with NaN for the motion of open water. There `fields` has the drift
    that a floe would have, unless the flow was written as it was solved. Then `fields` are the
    file's, and are read as they are needed.

    `errors` estimates, for each step, the RMS error that its iteration left in the velocity, over
    the fastest free drift. `outside` is the share of the ice and the time that lay beyond the
    law's trained range. `law` names the law, and `scatter` gives its error bars, if it has any.
    """

    drawn_by = "rheoexp.figures.basin:basin_figure"

    basin: Basin
    fields: np.ndarray | StoredFrames
    iterations: np.ndarray
    errors: np.ndarray
    tolerance: float
    outside: float
    notes: tuple[str, ...] = ()
    law: str = ""
    scatter: PlaneScatter | None = None
    buoys: dict[str, np.ndarray] | None = None  # the columns of virtual buoys' ways, if asked for

    def __getitem__(self, name: str) -> np.ndarray:
        frames = map(self.with_bands, self.basin.time, self.fields) if name in BANDS else None
        return np.array([frame[name] for frame in frames or self.frames()])

    def frame(self, index: int) -> dict[str, np.ndarray]:
        """Each variable at one of the basin's times."""
        return as_shown(self.fields[index])

    def frames(self) -> Iterator[dict[str, np.ndarray]]:
        return map(as_shown, self.fields)

    def with_bands(self, time: float, fields: np.ndarray) -> dict[str, np.ndarray]:
        """The fields of one time by name, and their BANDS if the law has error bars."""
        frame, basin = as_shown(fields), self.basin
        if self.scatter is None:
            return frame
        forcing, size = basin.forcing(time), basin.material.floe_size or USUAL_FLOE_SIZE
        drift = free_drift(forcing[:2], forcing[2:], basin.material)
        spacing = math.sqrt(math.prod(basin.spacing))
        half = self.scatter.half_width(fields[:3], drift, spacing, frame.get("floe_size", size))
        bands = (frame[name] + side * half for name in "uv" for side in (-1, 1))
        return frame | dict(zip(BANDS, bands, strict=True))

    @property
    def converged(self) -> bool:
        return bool((self.errors <= self.tolerance).all())

    @cached_property
    def ranges(self) -> dict[str, tuple[float, float]]:
        """The least and the largest of the speed and of each variable; zeros if there is no ice."""
        found: dict[str, list[float]] = {}
        for frame in self.frames():
            for name, values in (frame | {"speed": np.hypot(frame["u"], frame["v"])}).items():
                known = values[np.isfinite(values)]
                found.setdefault(name, []).extend((known.min(), known.max()) if known.size else ())
        return {k: (float(min(x, default=0)), float(max(x, default=0))) for k, x in found.items()}

    def summary(self) -> str:
        cells = f"{len(self.basin.x)} × {len(self.basin.y)} cells at {len(self.fields)} times"
        state = "" if self.converged else ", not converged"
        return f"{cells}, up to {self.ranges['speed'][1]:.3g} m/s{state}"

    def coarse(self, parts: int) -> np.ndarray:
        """`fields` on cells `parts` times as wide. Velocity and thickness are means over ice.

        Land counts as a part of the cell with no ice, and a cell that is all land is NaN.
        """
        fields = np.nan_to_num(self.fields)
        names = list(VARIABLES | CARRIED)[: fields.shape[1]]
        means = cell_means(fields, parts, [k for k, name in enumerate(names) if name in _ICE_MEANS])
        sea = self.basin.sea.reshape(means.shape[2], parts, -1, parts).any(axis=(1, 3))
        return np.where(sea, means, np.nan)

    @property
    def attributes(self) -> dict[str, object]:
        """What a file says of the flow as a whole."""
        return {
            "rheology": self.law,
            "converged": int(self.converged),
            "share_outside_trained_range": self.outside,
            "complete": int(len(self.fields) == len(self.basin.time)),
        }

    def to_dataset(self) -> xr.Dataset:
        """By the CF conventions, with time in s from the start."""
        frames = list(map(self.with_bands, self.basin.time, self.fields))
        return described(self.basin, stacked(frames), self.attributes)

    def save(self, path: str | Path) -> None:
        """Write `to_dataset` as a NetCDF file."""
        FrameFile.create(Path(path).expanduser(), self.to_dataset())

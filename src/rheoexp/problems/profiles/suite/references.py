"""The floes' averaged results for each test: one dataset a test, shipped or made again."""

import json
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import numpy as np
import xarray as xr

from rheoexp.data.profiles import Profile
from rheoexp.data.store import material_of, read_dataset, to_profiles
from rheoexp.errors import InputError
from rheoexp.files import SHIPPED
from rheoexp.floes.field import FloeField
from rheoexp.inputs import note_file
from rheoexp.physics import forcing
from rheoexp.physics.drag import free_drift
from rheoexp.physics.material import Material

SHIPPED_REFERENCES = SHIPPED / "references"
SECTIONS = np.array([0.25, 0.5, 0.75])  # x / L


@dataclass(frozen=True, eq=False)
class Reference:
    """One test's floe results. Arrays have the case as their first axis."""

    test: str
    dataset: xr.Dataset

    @cached_property
    def profiles(self) -> list[Profile]:
        return to_profiles(self.dataset)

    @cached_property
    def material(self) -> Material:
        return material_of(self.dataset)

    @cached_property
    def forcings(self) -> list[forcing.Forcing]:
        described = [json.loads(str(text))["forcing"] for text in self.dataset.settings.values]
        kinds = {kind.__name__: kind for kind in forcing.Forcing.__subclasses__()}
        return [kinds[settings.pop("kind")](**settings) for settings in described]

    @property
    def length(self) -> float:
        return self.profiles[0].length

    @cached_property
    def speeds(self) -> np.ndarray:
        """What errors are relative to: the peak current, or with wind √(ρa Ca / ρo Co) Uw."""
        winds = np.array([getattr(drive, "wind_speed", 0.0) for drive in self.forcings])
        currents = [getattr(drive, "ocean_speed", 0.0) for drive in self.forcings]
        return np.abs(np.where(winds, free_drift(0 * winds, winds, self.material), currents))

    @cached_property
    def velocity(self) -> np.ndarray:
        """What is scored: (case, y), (case, time, y) or (case, component, y, section)."""
        if self.test == "unsteady":
            return self.dataset.u_series.values.astype(float)
        if self.test != "flow_2d":
            return self.dataset.u.values
        ice = self._on_sections(self.dataset.ice_fraction.values)
        parts = [(self.dataset[name] * self.dataset.ice_fraction).fillna(0) for name in "uv"]
        return np.stack([self._on_sections(part.values) / ice for part in parts], axis=1)

    @property
    def section_width(self) -> float:
        """The side of the squares over which a section is averaged: two by two cells."""
        return 2 * self.length / self.dataset.sizes["x"]

    @property
    def section_y(self) -> np.ndarray:
        return self.dataset.y.values.reshape(-1, 2).mean(axis=1)

    def _on_sections(self, cells: np.ndarray) -> np.ndarray:
        right = np.rint(SECTIONS * cells.shape[-1]).astype(int)
        bands = cells[..., right - 1] + cells[..., right]
        return bands[:, ::2] + bands[:, 1::2]

    @cached_property
    def floe_fields(self) -> list[FloeField]:
        """Of `seeds`: the first and last floes of its first run, and then of its second."""
        fields = []
        corners, start = self.dataset.outline_corner.values.astype(float), 0
        for counts in self.dataset.outline_count.values:
            *outlines, _ = np.split(corners[start:], np.cumsum(counts[counts > 0], dtype=int))
            fields.append(FloeField(tuple(outlines), self.length))
            start += int(counts.sum())
        return fields


def load_reference(test: str, folder: str | Path | None = None) -> Reference:
    """A test's results from a `references` run's folder, or the shipped ones."""
    path = Path(folder or SHIPPED_REFERENCES).expanduser() / f"{test}.nc"
    if not path.is_file():
        raise InputError(f"{path} does not exist: +experiment=references makes such a folder")
    note_file(path, "reference")
    dataset = read_dataset(path)
    if dataset.attrs.get("test") != test:
        raise InputError(f"{path} is not the {test} test's: +experiment=references makes that")
    return Reference(test, dataset)


def noise_floor(seeds: Reference) -> float:
    """The RMS over strips of the standard deviation between floe fields, over the speed."""
    return float(np.sqrt(np.nanmean(seeds.velocity.var(axis=0, ddof=1))) / seeds.speeds[0])

"""The shaking that the time step gives small floes, where a contact's force starts with a jump."""

import json
import warnings
from collections.abc import Mapping
from typing import Any

import xarray as xr

from rheoexp.data.history_store import PLANE
from rheoexp.display import counted
from rheoexp.errors import RheoexpWarning
from rheoexp.physics.floe_range import stored_floe_size

IGNORED_AREA = 290.0  # m², between floes of five vertices
KICKS = 4.5  # the RMS speed in a pack at rest, over what the jump gives a mean floe in one step
MOST_SHAKING = 0.03  # m/s: about where it moves mean velocities by more than a floe field's noise


def shaking_speed(settings: Mapping[str, Any], time_step: float) -> float:
    """An estimate in m/s, from a simulation's stored settings."""
    if settings["dem"]["contact_rules"] == "smooth":
        return 0.0
    size, material = stored_floe_size(settings), settings["material"]
    force = IGNORED_AREA * material["youngs_modulus"] / (2 * size)  # this and mass, per m of ice
    return float(KICKS * time_step * force / (material["ice_density"] * size**2))


def warn_of_shaking(dataset: xr.Dataset) -> None:
    """Of a dataset's runs, across a strip and in the plane. Imported ones name no time step."""
    speeds = [
        shaking_speed(json.loads(str(text)), float(step))
        for prefix in ("", PLANE)
        if f"{prefix}time_step" in dataset
        for text, step in zip(
            dataset[f"{prefix}settings"].values, dataset[f"{prefix}time_step"].values, strict=True
        )
    ]
    if shaken := [speed for speed in speeds if speed > MOST_SHAKING]:
        message = (
            f"the time step shakes the small floes of {counted(len(shaken), 'run')}, by up to "
            f"{max(shaken):.2f} m/s, which raises their pressure. Set dem.contact_rules=smooth"
        )
        warnings.warn(message, RheoexpWarning, stacklevel=2)

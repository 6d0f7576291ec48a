"""What a law's `origin` says of its units, and of the convention of its data."""

from typing import Any

from rheoexp.errors import InputError
from rheoexp.rheology.law import Rheology
from rheoexp.rheology.storage import UNITS

BULK_UNITS = {**UNITS, "viscosity": "Pa s", "stress": "Pa"}


def describe_data(bulk: bool, shear_rate: bool) -> dict[str, Any]:
    """The entries of `origin` for a law fitted to stresses in Pa or N/m, at ∂u/∂y or half of it."""
    return {
        "units": BULK_UNITS if bulk else UNITS,
        "data_rate": "shear" if shear_rate else "strain",
    }


def units_of(law: Rheology) -> dict[str, str]:
    """Always one of our two tables, so that no text from a law's file gets into code."""
    stated = law.origin.get("units")
    return BULK_UNITS if isinstance(stated, dict) and stated.get("stress") == "Pa" else UNITS


def fitted_to_shear_rate(law: Rheology) -> bool:
    return bool(law.origin.get("data_rate") == "shear")


def require_sea_ice(law: Rheology) -> None:
    if not isinstance(law, Rheology):
        raise InputError("this takes a shear law, and not a compressible one: give another law")
    if units_of(law) is BULK_UNITS:
        raise InputError(
            "this law gives stress in Pa, as a rheometer does, and flows of sea ice need N/m: "
            "give another rheology.path, or train on the ice's stresses with data.thickness set"
        )

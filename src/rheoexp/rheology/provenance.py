"""What a law's `origin` says of its units, and of the convention of its data."""

from typing import Any

from rheoexp.errors import InputError
from rheoexp.physics.channel import SHAPES, Channel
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
            "give another rheology.path, train on the ice's stresses with data.thickness set, or "
            "predict a flow in a channel=slit, pipe or duct"
        )


def require_fluid(law: Rheology) -> None:
    if units_of(law) is not BULK_UNITS:
        raise InputError(
            "this law gives the stress of sea ice in N/m, and a channel needs Pa: give the "
            "rheology.path of a run that trained on a channel or on a flow curve"
        )


def channel_of(law: Rheology) -> Channel | None:
    """The channel on which the law was trained, with what was fitted of it."""
    if not isinstance(stored := law.origin.get("channel"), dict):
        return None
    try:
        return SHAPES[stored["shape"]](**{k: x for k, x in stored.items() if k != "shape"})
    except (KeyError, TypeError, InputError) as error:
        raise InputError(f"the law's channel is damaged ({error}): give a channel") from error

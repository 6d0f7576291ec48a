"""What a law's `origin` says of its data, and what a law of sea ice or of a fluid is good for."""

from typing import Any

from rheoexp.errors import InputError
from rheoexp.physics.channel import SHAPES, Channel
from rheoexp.rheology.base import Law
from rheoexp.rheology.law import BULK_UNITS, UNITS, Rheology


def describe_data(bulk: bool, shear_rate: bool) -> dict[str, Any]:
    """The entries of `origin` for a law fitted to stresses in Pa or N/m, at ∂u/∂y or half of it."""
    return {
        "units": BULK_UNITS if bulk else UNITS,
        "data_rate": "shear" if shear_rate else "strain",
    }


def units_of(law: Law) -> dict[str, str]:
    """Always one of our two tables, so that no text from a law's file gets into code."""
    return getattr(law, "units", UNITS)


def fitted_to_shear_rate(law: Rheology) -> bool:
    return bool(law.origin.get("data_rate") == "shear")


def require_sea_ice(law: Rheology) -> None:
    if not isinstance(law, Rheology):
        raise InputError("this takes a shear law, and not a compressible one: give another law")
    if law.fluid:
        raise InputError(
            "this law gives stress in Pa, as a rheometer does, and flows of sea ice need N/m: "
            "give another rheology.path, train on the ice's stresses with data.thickness set, or "
            "predict a flow in a channel=slit, pipe or duct"
        )


def require_fluid(law: Law) -> None:
    if not (isinstance(law, Rheology) and law.fluid):
        raise InputError(
            "this law gives the stress of sea ice in N/m, and a channel needs Pa: give the "
            "rheology.path of a run that trained on a channel or on a flow curve"
        )


def channel_of(law: Law) -> Channel | None:
    """The channel on which the law was trained, with what was fitted of it."""
    if not isinstance(stored := law.origin.get("channel"), dict):
        return None
    try:
        return SHAPES[stored["shape"]](**{k: x for k, x in stored.items() if k != "shape"})
    except (KeyError, TypeError, InputError) as error:
        raise InputError(f"the law's channel is damaged ({error}): give a channel") from error

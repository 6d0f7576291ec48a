"""The floes that a law was learned on, and whether other floes are like them."""

from __future__ import annotations

import json
import math
import warnings
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from rheoexp.errors import InputError, RheoexpWarning
from rheoexp.physics.material import Material

Span = tuple[float, float]
# Floes this near the range count as within it: a law's error then grows by less than its noise.
SIZE_MARGIN, FRICTION_MARGIN = 1.15, 0.03  # a factor, and a difference


def stored_floe_size(settings: Mapping[str, Any]) -> float:
    """The root of the mean floe area, in m, from a simulation's stored settings."""
    dem = settings["dem"]
    return float(dem["length"] * math.sqrt(dem["concentration"] / dem["floes"]))


class FloeRange(NamedTuple):
    """The least and the greatest of each property, in SI units, and the rules of contact."""

    floe_size: Span
    friction: Span
    thickness: Span
    contact_rules: tuple[str, ...]

    @classmethod
    def of_settings(cls, settings: Iterable[str]) -> FloeRange | None:
        """From each simulation's settings, as JSON. None if one does not come from our floes."""
        try:
            runs = [json.loads(str(text)) for text in settings]
            materials = [Material.from_stored(run["material"]) for run in runs]
            sizes = [round(stored_floe_size(run)) for run in runs]
            rules = {run["dem"]["contact_rules"] for run in runs}
        except (KeyError, TypeError, ValueError):
            return None
        if not runs:
            return None
        columns = (sizes, [m.friction for m in materials], [m.thickness for m in materials])
        size, friction, thickness = ((float(min(x)), float(max(x))) for x in columns)
        return cls(size, friction, thickness, tuple(sorted(rules)))

    @classmethod
    def of_origin(cls, origin: Mapping[str, Any]) -> FloeRange | None:
        """From a law's `origin`. None for a law that was not learned on known floes."""
        if (stored := origin.get("floes")) is None:
            return None
        try:
            spans = (stored[name] for name in ("floe_size", "friction", "thickness"))
            size, friction, thickness = ((float(low), float(high)) for low, high in spans)
            return cls(size, friction, thickness, tuple(map(str, stored["contact_rules"])))
        except (KeyError, TypeError, ValueError):
            raise InputError("the law's record of its floes is damaged: copy it again") from None

    def to_plain(self) -> dict[str, list[float | str]]:
        """What a law keeps as `origin["floes"]`."""
        return {name: list(values) for name, values in self._asdict().items()}

    def outside(self, floe_size: ArrayLike | None, friction: ArrayLike | None) -> np.ndarray:
        """Where floes differ from these. What is None is taken to be within the range."""
        found = np.zeros((), bool)
        if floe_size is not None:
            size, (low, high) = np.asarray(floe_size), self.floe_size
            found = found | (size < low / SIZE_MARGIN) | (size > high * SIZE_MARGIN)
        if friction is not None:
            value, (low, high) = np.asarray(friction), self.friction
            found = found | (value < low - FRICTION_MARGIN) | (value > high + FRICTION_MARGIN)
        return np.asarray(found)

    def __str__(self) -> str:
        return _described(self.floe_size, self.friction)


def warn_of_other_floes(
    origin: Mapping[str, Any], material: Material, floe_size: ArrayLike | None = None
) -> bool:
    """Warn, and return True, if the law of this `origin` was learned on other floes.

    `floe_size`, which may be a field, stands for the material's.
    """
    trained = FloeRange.of_origin(origin)
    size = material.floe_size if floe_size is None else floe_size
    if trained is None or not trained.outside(size, material.friction).any():
        return False
    sizes = None if size is None else (float(np.nanmin(size)), float(np.nanmax(size)))
    message = (
        f"the law was learned on {trained}, and not on "
        f"{_described(sizes, (material.friction,) * 2)}: shipped:miz is the law for floes of "
        "250 m to 10 km, and +experiment=campaign simulates others to learn from"
    )
    warnings.warn(message, RheoexpWarning, stacklevel=2)
    return True


def _described(sizes: Span | None, frictions: Span) -> str:
    def text(span: Span, style: str) -> str:
        return " to ".join(dict.fromkeys(format(value, style) for value in span))

    size = "" if sizes is None else f" of {text(sizes, ',.0f')} m"
    return f"floes{size} with a friction of {text(frictions, '.2g')}"

"""The unknowns of a fit to drift, as one vector z whose prior is the standard normal."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from rheoexp.continuum.compressible.plane_gradient import PlaneGradient
from rheoexp.data.fitted_forcing import FittedForcing, SteadyCurrent
from rheoexp.errors import InputError
from rheoexp.physics.material import USUAL_FLOE_SIZE
from rheoexp.problems.drift.episodes import Episode
from rheoexp.problems.drift.settings import Fitting
from rheoexp.rheology.compressible.classical import ConstantsForm
from rheoexp.rheology.compressible.law import CompressibleLaw

# The priors' standard deviations.
CONSTANT_SPREAD = 1.0  # of the logarithm of a classical law's constant
WEIGHT_SPREAD = 0.1  # of a network's weight
CURRENT_SPREAD = 0.05  # m/s, of each component of the current
CURRENT_BUMPS = 6  # along the longer side, unless a scale is given


class Constant(NamedTuple):
    """A field of `Material`, with the spread of its prior and the limits that it is kept within.

    If it is `logarithmic`, the spread is that of its logarithm.
    """

    spread: float
    least: float
    most: float
    logarithmic: bool = True

    def value(self, start: float, z: float) -> float:
        start, change = min(max(start, self.least), self.most), self.spread * z
        value = start * math.exp(min(change, 50)) if self.logarithmic else start + change
        return float(min(max(value, self.least), self.most))

    def slope(self, start: float, z: float) -> float:
        """Of the value by z. Beyond a limit it is zero."""
        value = self.value(start, z)
        if z and value == (self.most if z > 0 else self.least):
            return 0.0
        return self.spread * (value if self.logarithmic else 1)


CONSTANTS = {
    "floe_size": Constant(1.0, 100.0, 3e4),
    "friction": Constant(0.7, 0.02, 1.5),
    "air_drag": Constant(0.5, 1e-4, 1e-2),
    "turning_angle": Constant(15.0, -45.0, 45.0, logarithmic=False),
}
FLOE_CONSTANTS = ("floe_size", "friction")  # which only some laws read


@dataclass(frozen=True, eq=False)
class Unknowns:
    """Those of these `names`, about the law `start` and the material of any one `episode`."""

    names: Sequence[str]
    start: CompressibleLaw
    episode: Episode
    settings: Fitting

    def __post_init__(self) -> None:
        for name in self.names:
            if name in FLOE_CONSTANTS and name not in self.start.form.input_names:
                raise InputError(
                    f"this law does not read the {name}, so it cannot be fitted: start from "
                    "rheology.path=shipped:miz"
                )
        if "floe_size" in self.names and self.episode.basin.floe_size is not None:
            raise InputError(
                "the files give a floe_size: set data.columns.floe_size=false to fit it"
            )

    @cached_property
    def slices(self) -> dict[str, slice]:
        """Where each name lies in z."""
        sizes = dict.fromkeys(self.names, 1)
        if "law" in sizes:
            sizes["law"] = self.start.form.size
        if "current" in sizes:
            sizes["current"] = len(self._still.weights)
        ends = np.cumsum(list(sizes.values())).tolist()
        return {
            k: slice(end - size, end) for (k, size), end in zip(sizes.items(), ends, strict=True)
        }

    @property
    def size(self) -> int:
        return int(max(part.stop for part in self.slices.values()))

    @property
    def is_classical(self) -> bool:
        """Whether the law's weights are a few constants with names."""
        return isinstance(self.start.form, ConstantsForm)

    @property
    def weight_spread(self) -> float:
        spread = CONSTANT_SPREAD if self.is_classical else WEIGHT_SPREAD
        return spread / math.sqrt(self.settings.penalty)

    @cached_property
    def starts(self) -> dict[str, float]:
        """Of the constants that are fitted."""
        material = FittedForcing.of(self.start).material(self.episode.basin.material)
        material = replace(material, floe_size=material.floe_size or USUAL_FLOE_SIZE)
        return {name: getattr(material, name) for name in self.names if name in CONSTANTS}

    @cached_property
    def _still(self) -> SteadyCurrent:
        basin = self.episode.basin
        side = max(basin.lengths)
        return SteadyCurrent.still(basin, self.settings.current_scale or side / CURRENT_BUMPS)

    @cached_property
    def currents(self) -> np.ndarray:
        """(unknown, y, x): u + iv on the solver's cells, for a unit of each of the current's z."""
        patterns = CURRENT_SPREAD * self._still.patterns(self.episode.basin)
        basin = replace(self.episode.basin, forcing=lambda time: patterns)
        fine = basin.refined(self.episode.parts).forcing(0.0)
        return np.asarray(fine[:, 0] + 1j * fine[:, 1])

    def law(self, z: np.ndarray) -> CompressibleLaw:
        """With all that is fitted kept in it. A current takes the place of one fitted before."""
        law, fitted, at = self.start, FittedForcing.of(self.start), self.slices
        constants = {
            name: CONSTANTS[name].value(start, z[at[name]].item())
            for name, start in self.starts.items()
        }
        fitted = replace(fitted, constants={**fitted.constants, **constants})
        if "current" in at:
            weights = tuple((CURRENT_SPREAD * z[at["current"]]).tolist())
            fitted = replace(fitted, current=replace(self._still, weights=weights))
        if "law" in at:
            law = replace(law, weights=law.weights + self.weight_spread * z[at["law"]])
        return fitted.kept_in(law)

    def pull_back(self, z: np.ndarray, gradient: PlaneGradient) -> np.ndarray:
        """A misfit's derivative by z."""
        by = {"air_drag": gradient.air_drag, "turning_angle": gradient.turning_angle}
        by |= {name: field.sum() for name, field in gradient.inputs.items()}
        found, at = np.zeros(self.size), self.slices
        for name, start in self.starts.items():
            found[at[name]] = by[name] * CONSTANTS[name].slope(start, z[at[name]].item())
        if "current" in at:
            u, v = gradient.current
            found[at["current"]] = np.tensordot(self.currents, u - 1j * v, 2).real
        if "law" in at:
            found[at["law"]] = self.weight_spread * gradient.weights
        return found

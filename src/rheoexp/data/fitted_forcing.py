"""What a fit to drift found beside a law's weights: material constants, and a steady current.

A law keeps them as `origin["fitted"]`, and every flow under it is solved with them.
"""

from __future__ import annotations

import math
import warnings
from collections.abc import Collection, Mapping
from dataclasses import asdict, dataclass, field, replace
from typing import TypeVar

import numpy as np

from rheoexp.data.basin import Basin
from rheoexp.errors import InputError, RheoexpWarning
from rheoexp.physics.material import Material
from rheoexp.rheology.base import Law

AnyLaw = TypeVar("AnyLaw", bound=Law)
MOST_PATTERNS = 2000
# With this factor, bumps of unit weight on the lattice give each component a variance of 1.
BUMP_HEIGHT = math.sqrt(2 / math.pi)


@dataclass(frozen=True)
class SteadyCurrent:
    """A current with no divergence: the curl of a stream function ψ, so (−∂ψ/∂y, ∂ψ/∂x).

    ψ is a slope along x and one along y, and a Gaussian bump of width `scale` at each point of the
    lattice `x` × `y`, each times one of the `weights`, in m/s. Lengths are in m, on a stereographic
    map about `centre` (longitude, latitude), or without one on the basin's own axes.
    """

    centre: tuple[float, ...] | None
    x: tuple[float, ...]
    y: tuple[float, ...]
    scale: float
    weights: tuple[float, ...]

    def __post_init__(self) -> None:
        numbers = np.array([*(self.centre or ()), *self.x, *self.y, *self.weights], float)
        counted = len(self.weights) == 2 + len(self.x) * len(self.y)
        if not (counted and self.scale > 0 and np.isfinite(numbers).all()):
            raise ValueError("the weights do not fit the lattice")

    @classmethod
    def still(cls, basin: Basin, scale: float) -> SteadyCurrent:
        """A lattice over the basin, with weights of zero."""
        centre = None
        if (degrees := _degrees(basin)) is not None:
            centre = tuple(float(each[len(basin.y) // 2, len(basin.x) // 2]) for each in degrees)
        axes = []
        for along, spacing in zip(_places(basin, centre), basin.spacing, strict=True):
            low, high = along.min() - spacing / 2, along.max() + spacing / 2
            count = max(1, round((high - low) / scale))
            axes.append(tuple((low + (np.arange(count) + 0.5) * (high - low) / count).tolist()))
        if (count := 2 + len(axes[0]) * len(axes[1])) > MOST_PATTERNS:
            raise InputError(f"the current would have {count:,} unknowns: raise its current_scale")
        return cls(centre, axes[0], axes[1], scale, (0.0,) * count)

    def patterns(self, basin: Basin) -> np.ndarray:
        """(weight, 2, y, x): the current that each weight gives on the basin's cells."""
        places, bumps = _places(basin, self.centre), []
        axes = zip(places, (self.x, self.y), basin.lengths, basin.boundary[::2], strict=True)
        for along, knots, period, side in axes:
            distance = along - np.array(knots)[:, None, None]
            if side == "periodic":
                distance = (distance + period / 2) % period - period / 2
            bumps.append(np.exp(-0.5 * (distance / self.scale) ** 2))
        lattice = (bumps[1][:, None] * bumps[0]).reshape(-1, *basin.shape)
        streams = np.concatenate([[-places[1], places[0]], BUMP_HEIGHT * self.scale * lattice])
        by_y, by_x = np.gradient(streams, *basin.spacing[::-1], axis=(1, 2))
        return np.asarray(np.stack([-by_y, by_x], axis=1) * basin.sea)

    def velocity(self, basin: Basin) -> np.ndarray:
        """(2, y, x), in m/s."""
        return np.tensordot(self.weights, self.patterns(basin), 1)

    def reaches(self, basin: Basin) -> bool:
        """Whether some of the basin lies where the current was fitted."""
        if (self.centre is None) != (_degrees(basin) is None):
            return False
        lattice = zip(_places(basin, self.centre), (self.x, self.y), strict=True)
        near = [(at > min(k) - self.scale) & (at < max(k) + self.scale) for at, k in lattice]
        return bool((near[0] & near[1]).any())


def _degrees(basin: Basin) -> tuple[np.ndarray, np.ndarray] | None:
    if basin.geography is None or "longitude" not in basin.geography.coords:
        return None
    return basin.geography["longitude"].values, basin.geography["latitude"].values


def _places(basin: Basin, centre: tuple[float, ...] | None) -> tuple[np.ndarray, ...]:
    """x and y of the cells, each (y, x)."""
    if centre is None or (degrees := _degrees(basin)) is None:
        return np.meshgrid(basin.x, basin.y)
    from pyproj import Proj

    return tuple(Proj(proj="stere", lon_0=centre[0], lat_0=centre[1], ellps="WGS84")(*degrees))


@dataclass(frozen=True)
class FittedForcing:
    """`constants` are fields of `Material`. The `current` adds to that of the user's files."""

    constants: Mapping[str, float] = field(default_factory=dict)
    current: SteadyCurrent | None = None

    @classmethod
    def of(cls, law: Law) -> FittedForcing:
        stored = law.origin.get("fitted") or {}
        try:
            constants = {name: float(x) for name, x in stored.get("constants", {}).items()}
            fitted = cls(
                constants, SteadyCurrent(**own) if (own := stored.get("current")) else None
            )
            fitted.material(Material())
        except (AttributeError, TypeError, ValueError, InputError):
            raise InputError("the law's record of its fit is damaged: copy it again") from None
        return fitted

    def kept_in(self, law: AnyLaw) -> AnyLaw:
        return law.with_origin(fitted=asdict(self))

    def material(self, given: Material) -> Material:
        constants: dict[str, float | bool] = dict(self.constants)
        return replace(given, **constants)  # type: ignore[arg-type]

    def basin(self, given: Basin) -> Basin:
        """With the constants and the current."""
        basin = replace(given, material=self.material(given.material))
        if self.current is None:
            return basin
        if not self.current.reaches(basin):
            message = "the law's fitted current is of another place, so it is not used"
            warnings.warn(message, RheoexpWarning, stacklevel=2)
            return basin
        added = np.concatenate([self.current.velocity(basin), np.zeros((2, *basin.shape))])
        return replace(basin, forcing=lambda time: given.forcing(time) + added)

    @property
    def notes(self) -> list[str]:
        found = [f"material.{name}={value:.4g}" for name, value in self.constants.items()]
        found += ["a steady current"] * (self.current is not None)
        return [f"The law brings what was fitted with it: {', '.join(found)}."] * bool(found)


def yielding_to(law: AnyLaw, material: Material, named: Collection[str] = ()) -> AnyLaw:
    """The law without those fitted constants that the user has set.

    Those are the ones that differ from their defaults, or whose keys of the config are `named`.
    """
    fitted, kept = FittedForcing.of(law), {}
    for name, value in fitted.constants.items():
        own = getattr(material, name)
        if own == getattr(Material, name) and f"material.{name}" not in named:
            kept[name] = value
        elif own != value:
            message = f"material.{name}={own} is used, and not the law's fitted {value:.4g}"
            warnings.warn(message, RheoexpWarning, stacklevel=3)
    return law if kept == fitted.constants else replace(fitted, constants=kept).kept_in(law)

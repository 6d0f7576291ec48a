"""Material constants. The defaults are table 1 of arXiv:2509.16426."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import asdict, dataclass
from typing import Any

from rheoexp.errors import SettingError, check_number

USUAL_FLOE_SIZE = 1320.0  # m: that of the paper's floes, 5,000 in a square of 100 km
# The fields that each term of the momentum balance reads.
DRAG = ("ocean_density", "air_density", "ocean_drag", "air_drag")
INERTIA = ("thickness", "ice_density")
ROTATION = ("coriolis", "turning_angle", "sea_surface_tilt")


@dataclass(frozen=True)
class Material:
    """Ice, ocean and air, in SI units.

    The moduli and friction act only between floes. `coriolis` is f, in 1/s. The ocean's drag is
    turned anticlockwise from the slip by `turning_angle`, in degrees. Shear laws know neither.

    With `sea_surface_tilt` the current is geostrophic: the slope of the surface balances its
    Coriolis force, and the ice feels f k × (u − u_ocean). Without, it feels f k × u.

    `floe_size` is the root of the mean floe area. A law for any floes reads it, and the friction.
    """

    thickness: float = 2.0
    ice_density: float = 900.0
    ocean_density: float = 1027.0
    air_density: float = 1.2
    ocean_drag: float = 3e-3
    air_drag: float = 1e-3
    youngs_modulus: float = 6e6
    poisson_ratio: float = 0.3
    friction: float = 0.2
    coriolis: float = 0.0
    turning_angle: float = 0.0
    sea_surface_tilt: bool = True
    floe_size: float | None = None

    def __post_init__(self) -> None:
        check_number(self, "thickness", "ice_density", "ocean_density", "air_density", above=0)
        check_number(self, "ocean_drag", "youngs_modulus", above=0)
        check_number(self, "air_drag", "friction", at_least=0)
        check_number(self, "poisson_ratio", above=-1, at_most=0.5)
        check_number(self, "coriolis", at_least=-1e-3, at_most=1e-3)
        check_number(self, "turning_angle", at_least=-45, at_most=45)
        check_number(self, "floe_size", at_least=1, at_most=1e6, optional=True)
        if not isinstance(self.sea_surface_tilt, bool):
            raise SettingError(
                f"sea_surface_tilt must be true or false, not {self.sea_surface_tilt!r}"
            )

    def __repr__(self) -> str:
        """Results are cached under this, so later settings are named only where they act."""
        values = {name: value for name, value in asdict(self).items() if value is not None}
        if not self.coriolis:
            del values["sea_surface_tilt"]
        return f"Material({', '.join(f'{name}={value!r}' for name, value in values.items())})"

    @classmethod
    def from_stored(cls, stored: Mapping[str, Any]) -> Material:
        """From a file's constants. Rotating floes that do not name the tilt ran without it."""
        others = ("kind", "sea_surface_tilt")
        numbers = {k: float(x) for k, x in stored.items() if k not in others and x is not None}
        tilt = stored.get("sea_surface_tilt", not numbers.get("coriolis"))
        return cls(**numbers, sea_surface_tilt=bool(tilt))

    @property
    def time_scale(self) -> float:
        """How many times longer these floes take than the paper's, over a like motion."""
        return (self.floe_size or USUAL_FLOE_SIZE) / USUAL_FLOE_SIZE

    @property
    def ice_mass(self) -> float:
        """ρi H, in kg/m²."""
        return self.ice_density * self.thickness

    @property
    def ocean_factor(self) -> float:
        """ρo Co, in kg/m³."""
        return self.ocean_density * self.ocean_drag

    @property
    def air_factor(self) -> float:
        """ρa Ca, in kg/m³."""
        return self.air_density * self.air_drag

    @property
    def shear_modulus(self) -> float:
        """G = E / (2 (1 + ν)), in Pa."""
        return self.youngs_modulus / (2 * (1 + self.poisson_ratio))

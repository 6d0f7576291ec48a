"""Material constants. The defaults are table 1 of arXiv:2509.16426."""

from dataclasses import dataclass

from rheoexp.errors import check_number


@dataclass(frozen=True)
class Material:
    """Ice, ocean and air, in SI units.

    The moduli and friction act only between floes. `coriolis` is f, in 1/s. The ocean's drag is
    turned anticlockwise from the slip by `turning_angle`, in degrees. Shear laws know neither.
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

    def __post_init__(self) -> None:
        check_number(self, "thickness", "ice_density", "ocean_density", "air_density", above=0)
        check_number(self, "ocean_drag", "youngs_modulus", above=0)
        check_number(self, "air_drag", "friction", at_least=0)
        check_number(self, "poisson_ratio", above=-1, at_most=0.5)
        check_number(self, "coriolis", at_least=-1e-3, at_most=1e-3)
        check_number(self, "turning_angle", at_least=-45, at_most=45)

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

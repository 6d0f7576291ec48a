"""The shape of a compressible law, apart from its weights.

A form is written once, value by value, over a namespace `xp`. It keeps to arithmetic and to
`xp.exp`, `log`, `sqrt` and `clip`, so that it can be traced into the solvers' kernels, their
adjoints, and every export.
"""

from abc import abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, ClassVar, NamedTuple

from rheoexp.physics.material import DRAG, INERTIA, ROTATION
from rheoexp.rheology.form import Array, Weighted, Weights

TINY = 1e-60  # under a root, it keeps 0 / 0 out of ice at rest
NEEDS_HISTORIES = (
    "a compressible law is learned from flows through time: give a profile table with a time "
    "column, or data.path=shipped:histories"
)


class Rates(NamedTuple):
    """A velocity gradient in 1/s: ux + vy, ux − vy, uy + vx and the spin (vx − uy) / 2."""

    divergence: Array
    tension: Array
    shear: Array
    spin: Array = 0.0

    @property
    def distortion(self) -> Array:
        """tension² + shear² = 2 D′:D′, the invariant beside the divergence."""
        return self.tension * self.tension + self.shear * self.shear


class Response(NamedTuple):
    """The bulk and shear viscosities in N·s/m, and the pressure in N/m."""

    zeta: Array
    eta: Array
    pressure: Array

    def stress(self, rates: Rates) -> tuple[Array, Array, Array]:
        """σxx, σxy and σyy."""
        mean = self.zeta * rates.divergence - self.pressure
        difference = self.eta * rates.tension
        return mean + difference, self.eta * rates.shear, mean - difference


@dataclass(frozen=True)
class CompressibleForm(Weighted):
    """A law in three parts, of which a host needs only `respond` more than once a step."""

    needs: ClassVar[str] = NEEDS_HISTORIES
    most_strain: ClassVar[float] = 0.002  # over which `advance` is right to a few percent

    @property
    def material_fields(self) -> tuple[str, ...]:
        """The fields of `Material` on which a flow under such a law depends."""
        return (*INERTIA, *DRAG, *ROTATION, *self.input_names)

    @property
    def state_names(self) -> tuple[str, ...]:
        """What the ice carries. All of it is zero in floes that remember nothing."""
        return ()

    @property
    def input_names(self) -> tuple[str, ...]:
        """The properties of the floes that `coefficients` takes as keywords, named as in Material.

        The ice carries them after its state, and `advance` leaves them alone.
        """
        return ()

    def diffusivities(self, **inputs: Array) -> dict[str, Array]:
        """The parts of the state that spread to nearby ice, each with its diffusivity in m²/s."""
        return {}

    def coefficients_of(self, weights: Weights, ice: Sequence[Array], xp: Any) -> list[Array]:
        """`coefficients` from all that the ice carries: A, H, the state, and then the inputs."""
        end = 2 + len(self.state_names)
        inputs = dict(zip(self.input_names, ice[end:], strict=True))
        return self.coefficients(weights, ice[0], ice[1], ice[2:end], xp, **inputs)

    @abstractmethod
    def coefficients(
        self,
        weights: Weights,
        concentration: Array,
        thickness: Array,
        state: Sequence[Array],
        xp: Any,
    ) -> list[Array]:
        """All that does not depend on the rate. Each is a scalar, whatever the frame.

        `thickness` is the floes' own, in m: the ice's volume over its area.
        """

    @abstractmethod
    def respond(
        self, coefficients: Sequence[Array], divergence: Array, distortion: Array, xp: Any
    ) -> Response:
        """The viscosities and the pressure at the strain rate's two invariants."""

    def advance(
        self,
        coefficients: Sequence[Array],
        state: Sequence[Array],
        rates: Rates,
        time_step: Array,
        xp: Any,
    ) -> list[Array]:
        """The state of the same ice after a short `time_step`. Hosts use `stepping` instead."""
        return []


def logistic(z: Array, xp: Any) -> Array:
    return 1 / (1 + xp.exp(-xp.clip(z, -30.0, 30.0)))


def squash(z: Array, xp: Any, reach: float = 1.0) -> Array:
    """z near 0, and ±`reach` far from it."""
    return z / xp.sqrt(1 + z * z * reach**-2)

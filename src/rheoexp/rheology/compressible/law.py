"""A compressible law: a form with its weights, and what it was trained on."""

import warnings
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, ClassVar, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from rheoexp.display import counted, span
from rheoexp.errors import InputError, RheoexpWarning
from rheoexp.physics.material import USUAL_FLOE_SIZE, Material
from rheoexp.rheology.base import Law
from rheoexp.rheology.compressible.form import CompressibleForm, Rates, Response
from rheoexp.rheology.compressible.network import MechanismNetwork
from rheoexp.rheology.compressible.plane_scatter import PlaneScatter
from rheoexp.rheology.compressible.stepping import advanced_state
from rheoexp.rheology.law import RangeWarning
from rheoexp.rheology.posterior import Posterior

MOST_OUTSIDE = 0.02  # of a flow, beyond its law's range, before a warning
# Strains that add up to 4, as in the longest floe runs. Long steps leave the state swinging.
SETTLING = np.geomspace(0.052, 0.001, 310)


class Scatter(NamedTuple):
    """Floes scatter about a prediction u by `scale` s + `noise` U + `shift` L u_y + `lag` u_t.

    s is the spread of predictions from starts that differ as floe fields do, U the forcing's speed,
    L the domain's length, and u_y and u_t the sizes of u's derivatives. `noise` and `lag`
    are for the paper's floes: the first is greater for smaller ones, and the second for larger.
    """

    scale: float
    noise: float
    shift: float
    lag: float


@dataclass(frozen=True, eq=False, repr=False)
class CompressibleLaw(Law):
    """σ = 2 η D′ + (ζ tr D − p) I in N/m, as a mean over the whole cell. Arguments broadcast.

    `rate_range` is of ½ √(divergence² + distortion), which is ½ ∂u/∂y in parallel shear. A `state`
    has a value for each of `state_names`. Without one, the floes remember nothing.

    A law for any floes reads `floe_size`, in m, and `friction`, which are the paper's unless they
    are given or were fitted. Its `rate_range` is for the paper's floes: larger ones reach it at
    slower rates.
    """

    drawn_by: ClassVar[str] = "rheoexp.problems.strip.figures:law_figure"
    exported_by: ClassVar[str] = "rheoexp.rheology.export.compressible.export:CompressibleExport"

    form: CompressibleForm
    origin: Mapping[str, Any] = field(default_factory=dict)
    posterior: Scatter | None = None
    ensemble: Posterior | None = None  # how uncertain the weights are, if that was asked for
    plane_scatter: PlaneScatter | None = None  # for a law that has seen runs in the plane
    needs_concentration: ClassVar[bool] = True

    def summary(self) -> str:
        state = f"{counted(len(self.state_names), 'number')} of state"
        held = state if self.state_names else "no memory"
        return f"{self.form.kind} with {held}, for A {span(*self.concentration_range)}"

    @property
    def state_names(self) -> tuple[str, ...]:
        return self.form.state_names

    def inputs(self, material: Material) -> dict[str, float]:
        """The value of each of the form's `input_names` for these floes."""
        given = {"floe_size": material.floe_size or USUAL_FLOE_SIZE, "friction": material.friction}
        return {name: given[name] for name in self.form.input_names}

    def capped(self, ridging_strength: float | None) -> "CompressibleLaw":
        """The law with its pressure kept under `ridging_strength` (Pa) × A × H."""
        if ridging_strength is None:
            return self
        if not isinstance(self.form, MechanismNetwork):
            raise InputError("only a learned compressible law takes a ridging strength: unset it")
        return replace(self, form=replace(self.form, ridging_strength=ridging_strength))

    def response(
        self,
        rates: Rates,
        concentration: ArrayLike,
        thickness: ArrayLike = Material.thickness,
        state: Sequence[ArrayLike] | None = None,
        floe_size: ArrayLike | None = None,
        friction: ArrayLike | None = None,
    ) -> Response:
        """ζ, η and p. Its `stress(rates)` is the tensor. `thickness` is the floes' own, in m."""
        rates = Rates(*(np.asarray(part, float) for part in rates))
        ice = self._ice(concentration, thickness, state, floe_size, friction)
        found = self.form.coefficients_of(self.named_weights, ice, np)
        return self.form.respond(found, rates.divergence, rates.distortion, np)

    def advance(
        self,
        rates: Rates,
        time_step: ArrayLike,
        concentration: ArrayLike,
        thickness: ArrayLike = Material.thickness,
        state: Sequence[ArrayLike] | None = None,
        floe_size: ArrayLike | None = None,
        friction: ArrayLike | None = None,
    ) -> list[np.ndarray]:
        """The state of the same ice after `time_step` seconds at these rates, however long."""
        rates = Rates(*(np.asarray(part, float) for part in rates))
        ice = self._ice(concentration, thickness, state, floe_size, friction)
        step = np.asarray(time_step, float)
        return advanced_state(self.form, self.named_weights, ice, rates, step)

    def steady_shear(
        self, rate: ArrayLike, concentration: ArrayLike, **floes: ArrayLike | None
    ) -> Response:
        """The response of ice 2 m thick after a shear strain of 4, at ½ ∂u/∂y = `rate`."""
        shear = 2 * np.abs(np.asarray(rate, float))
        rates, state = Rates(0.0, 0.0, shear, -shear / 2), slice(2, 2 + len(self.state_names))
        ice = self._ice(concentration, Material.thickness, None, **floes)
        found = self.form.coefficients_of(self.named_weights, ice, np)
        for strain in SETTLING if self.state_names else ():
            step = strain / np.maximum(shear, 1e-30)
            ice[state] = self.form.advance(found, ice[state], rates, step, np)
            found = self.form.coefficients_of(self.named_weights, ice, np)
        return self.form.respond(found, rates.divergence, rates.distortion, np)

    def viscosity(
        self, rate: ArrayLike, concentration: ArrayLike, **floes: ArrayLike | None
    ) -> np.ndarray:
        """ψ = η / A in `steady_shear`, in N·s/m, to compare with a shear law's."""
        eta = self.steady_shear(rate, concentration, **floes).eta
        return np.asarray(eta / np.maximum(concentration, 1e-300))

    def stress(
        self, rate: ArrayLike, concentration: ArrayLike, **floes: ArrayLike | None
    ) -> np.ndarray:
        """τ = 2 ψ rate in `steady_shear`, in N/m, as a mean over the ice."""
        return 2 * self.viscosity(rate, concentration, **floes) * np.asarray(rate, float)

    def share_outside(
        self,
        rate: np.ndarray,
        concentration: np.ndarray,
        floe_size: ArrayLike | None = None,
        friction: ArrayLike | None = None,
    ) -> float:
        """The share of some cells' ice that is faster, closer or looser than the trained range.

        Floes of another size or friction than the trained ones count too.
        """
        low, high = self.concentration_range
        if floe_size is not None and "floe_size" in self.form.input_names:
            rate = rate * np.asarray(floe_size) / USUAL_FLOE_SIZE
        beyond = (concentration < low - 1e-6) | (concentration > high + 1e-6)
        beyond = beyond | (rate > self.rate_range[1])
        if self.floes is not None:
            beyond = beyond | self.floes.outside(floe_size, friction)
        return float((concentration * beyond).sum() / max(concentration.sum(), 1e-300))

    def warn_of_share_outside(self, share: float) -> None:
        if share > MOST_OUTSIDE:
            (low, high), fastest = self.concentration_range, self.rate_range[1]
            message = (
                f"the law is extrapolated for {share:.0%} of the ice and the time: it was trained "
                f"on concentrations {low:.2f} to {high:.3f}, and rates up to {fastest:.1e} 1/s"
            )
            warnings.warn(message, RangeWarning, stacklevel=3)

    def _ice(
        self,
        concentration: ArrayLike,
        thickness: ArrayLike,
        state: Sequence[ArrayLike] | None,
        floe_size: ArrayLike | None = None,
        friction: ArrayLike | None = None,
    ) -> list[np.ndarray]:
        """All that the ice carries: A, H, the state, and then the inputs."""
        fractions, names = np.asarray(concentration, float), self.state_names
        if (wrong := fractions[(fractions < 0) | (fractions > 1 + 1e-6)]).size:
            raise InputError(f"concentration {wrong[0]:g} is not a fraction from 0 to 1")
        values = [np.asarray(x, float) for x in ([0] * len(names) if state is None else state)]
        if len(values) != len(names):
            raise InputError(f"the state has {len(values)} values, and this law's has {len(names)}")
        floes = self.input_values(floe_size, friction)
        return [fractions, np.asarray(thickness, float), *values, *floes]

    def input_values(
        self, floe_size: ArrayLike | None, friction: ArrayLike | None
    ) -> list[np.ndarray]:
        """Those that the form reads. One that reads neither warns of floes not its own."""
        usual = {"floe_size": USUAL_FLOE_SIZE, "friction": Material.friction}
        usual |= self.origin.get("fitted", {}).get("constants", {})
        size = np.asarray(usual["floe_size"] if floe_size is None else floe_size, float)
        grip = np.asarray(usual["friction"] if friction is None else friction, float)
        if (size <= 0).any() or (grip < 0).any():
            raise InputError("floe_size must be above 0 m, and friction at least 0")
        given = floe_size is not None or friction is not None
        unread = given and not self.form.input_names
        if unread and (self.floes is None or self.floes.outside(floe_size, friction).any()):
            message = "this law reads neither floe_size nor friction: shipped:miz reads both"
            warnings.warn(message, RheoexpWarning, stacklevel=4)
        return [{"floe_size": size, "friction": grip}[name] for name in self.form.input_names]

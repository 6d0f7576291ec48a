"""A law as the exports present it: in one convention, with its units and range."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from rheoexp.rheology.export.languages import LARGEST, heading
from rheoexp.rheology.form import Array, Weights
from rheoexp.rheology.law import Rheology

OUTPUTS = ("viscosity", "stress", "stress_derivative")
SAMPLED_RATES = (1e-10, 1e-3)  # 1/s, where such a law is tabulated and checked


@dataclass(frozen=True)
class Subject:
    """With `shear_rate`, the exports take ∂u/∂y, and not half of it."""

    law: Rheology
    name: str = "rheology"
    shear_rate: bool = False

    @property
    def factor(self) -> float:
        """The exports' rate over ours."""
        return 2.0 if self.shear_rate else 1.0

    @property
    def argument(self) -> str:
        return "shear_rate" if self.shear_rate else "strain_rate"

    @property
    def bounds(self) -> dict[str, float]:
        low, high = (min(self.factor * float(rate), LARGEST) for rate in self.law.rate_range)
        least, most = map(float, self.law.concentration_range)
        return {
            "rate_min": low,
            "rate_max": high,
            "concentration_min": least,
            "concentration_max": most,
        }

    @property
    def sampled_rates(self) -> tuple[float, float]:
        """From near rest to well past the range."""
        low, high = self.law.rate_range
        low = low / 100 if low > 0 else SAMPLED_RATES[0]
        high = high * 10 if math.isfinite(high) else SAMPLED_RATES[1]
        return self.factor * low, self.factor * high

    def outputs(self, weights: Weights, rate: Array, concentration: Array, xp: Any) -> list[Array]:
        """`OUTPUTS` in any namespace."""
        ours = xp.abs(rate) / self.factor
        log_viscosity, slope = self.law.formula(weights, ours, concentration, xp)
        viscosity = xp.exp(log_viscosity)
        secant = viscosity * (2 / self.factor)
        return [viscosity, secant * rate, secant * (1 + slope)]

    def evaluate(self, rate: np.ndarray, concentration: np.ndarray) -> np.ndarray:
        rate, concentration = np.broadcast_arrays(rate, concentration)
        return np.array(self.outputs(self.law.named_weights, rate, concentration, np))

    def heading(self) -> list[str]:
        return heading(self.law, "rheology", self.description())

    def description(self) -> list[str]:
        """Lines of ASCII on its arguments, units and range."""
        units, bounds, rate = self.law.units, self.bounds, self.argument
        meaning = "du/dy, as on a rheometer" if self.shear_rate else "(du/dy) / 2"
        invariant = "sqrt(2 tr(D^2))" if self.shear_rate else "sqrt(tr(D^2) / 2)"
        product = f"viscosity * {rate}" if self.shear_rate else f"2 * viscosity * {rate}"
        top = "infinity" if bounds["rate_max"] == LARGEST else f"{bounds['rate_max']:.4g}"
        return [
            f"  {rate:<18} 1/s    {meaning}; in 2D, {invariant}",
            "  concentration      1      a fraction from 0 to 1",
            f"  viscosity          {units['viscosity']:<6} the stress deviator is 2 viscosity D",
            f"  stress             {units['stress']:<6} {product}",
            f"  stress_derivative  {units['viscosity']:<6} d(stress) / d({rate})",
            "",
            "D is the deviator of the strain rate tensor.",
            f"Valid for |{rate}| from {bounds['rate_min']:.4g} to {top} 1/s and concentration",
            f"from {bounds['concentration_min']:.4g} to {bounds['concentration_max']:.4g}. "
            "Elsewhere the law is extrapolated, with no warning.",
            *(self._for_hosts() if units["stress"] == "N/m" else ()),
        ]

    def _for_hosts(self) -> list[str]:
        """Our stress is a mean over the ice's area, and a host's over the whole cell."""
        material = self.law.origin.get("material")
        thickness = material.get("thickness") if isinstance(material, dict) else None
        known = isinstance(thickness, int | float)
        learned = f"H0 = {thickness:g} m" if known else "the data's thickness H0"
        half = "tarea" if self.shear_rate else "(2 * tarea)"
        return [
            "",
            f"These are means over the ice's area, for floes of {learned}.",
            "CICE and MITgcm multiply the drag by the concentration A, so their shear viscosity is",
            "  eta = A * viscosity * H / H0, for floes of thickness H (vice / aice, HEFF / AREA).",
            "CICE's strain rates carry the cell's area, and its shear is 2 e12. So there",
            f"  {self.argument} = sqrt(tension**2 + shear**2) / {half}",
            "  etax2 = 2 * eta / tarea",
        ]

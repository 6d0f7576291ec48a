"""A classical fluid as a law of its own, so that a formula can be saved, solved and exported."""

from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np

from rheoexp.errors import check_choice, check_number
from rheoexp.rheology.form import Array, Form, Weights

CONSTANTS = {
    "newtonian": ("η",),
    "power_law": ("K", "n"),
    "bingham": ("τy", "η"),
    "herschel_bulkley": ("τy", "K", "n"),
    "carreau": ("η0", "η∞", "λ", "n"),
    "cross": ("η0", "η∞", "λ", "m"),
}


@dataclass(frozen=True)
class FluidFormula(Form):
    """The weights are the logarithms of the constants, in SI and against the shear rate ∂u/∂y.

    The formula sees √(shear rate² + rest_rate²), so that viscosity is finite at rest.
    """

    kind: ClassVar[str] = "fluid_formula"

    name: str = "herschel_bulkley"
    rest_rate: float = 1e-6

    def __post_init__(self) -> None:
        check_choice(self, "name", CONSTANTS)
        check_number(self, "rest_rate", above=0)

    def shapes(self) -> dict[str, tuple[int, ...]]:
        return {"log_constants": (len(CONSTANTS[self.name]),)}

    def initial_weights(self, random: np.random.Generator) -> np.ndarray:
        return np.zeros(self.size)

    def evaluate(
        self, weights: Weights, rate: Array, concentration: Array, xp: Any
    ) -> tuple[Array, Array]:
        logs = weights["log_constants"]
        c = {symbol: xp.exp(logs[k]) for k, symbol in enumerate(CONSTANTS[self.name])}
        square = (2 * rate / self.rest_rate) ** 2
        log_rate = xp.log1p(square) / 2 + float(np.log(self.rest_rate))
        if "λ" in c:
            sharpness, fall = (c["m"], -1.0) if "m" in c else (2.0, (c["n"] - 1) / 2)
            knee = xp.exp(sharpness * (log_rate + logs[2]))
            part = (c["η0"] - c["η∞"]) * xp.exp(fall * xp.log1p(knee))
            viscosity, change = c["η∞"] + part, part * fall * sharpness * knee / (1 + knee)
        else:
            power = c.get("n", 1.0) - 1
            viscous = c["K" if "K" in c else "η"] * xp.exp(power * log_rate)
            plastic = c.get("τy", 0.0) * xp.exp(-log_rate)
            viscosity, change = plastic + viscous, power * viscous - plastic
        return xp.log(viscosity), change / viscosity * square / (1 + square)

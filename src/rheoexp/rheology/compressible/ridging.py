"""How a cap on the pressure is shared among a law's mechanisms.

Each mechanism's stress is cut off at its own share of the cap, which keeps the potential convex.
The shares are those that the mechanisms carry in even convergence, at the rate at which together
they reach the cap. So in convergence the law is unchanged under the cap, and stays at it beyond.
"""

from collections.abc import Callable
from typing import Any

from rheoexp.rheology.form import Array

SEARCH_STEPS = 12  # each halves the error in the rate's logarithm, where stress is viscous
FASTEST = 1e6  # in the law's unit of rates: the search ends here if the cap is never reached


def share_cap(pressures: Callable[[Array], list[Array]], cap: float, xp: Any) -> list[Array]:
    """Each mechanism's part of `cap`. They add up to it, however far the search has come.

    `pressures(rate)` are the mechanisms' in even convergence. They rise at most as the square of
    the rate, so a step by the root of the ratio that is left never overshoots.
    """
    rate: Array = 1.0
    for _ in range(SEARCH_STEPS):
        rate = xp.clip(rate * xp.sqrt(cap / sum(pressures(rate))), None, FASTEST)
    parts = pressures(rate)
    factor = cap / sum(parts)
    return [factor * part for part in parts]

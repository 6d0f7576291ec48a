"""The floe simulations against which a law is tested. No law is fitted to any of them."""

from dataclasses import replace

from rheoexp.floes.case import Case
from rheoexp.physics.forcing import CosineWind, CurvedCurrent, Forcing, HatCurrent, RandomModes
from rheoexp.validation.settings import TESTS

# No uniform grid has centres on x/L = ¼, ½ and ¾ at once. This one has edges on all three, so
# the two columns that meet at a section make a band of L/10 centred on it.
PLANE_CELLS = 20
UNSTEADY_SAMPLES = 480


def reference_cases(test: str, base: Case | None = None) -> list[Case]:
    """One test's cases, with the floes, material and first seed of `base`.

    Each has a floe field of its own. Training cases draw theirs from 31-bit digests instead.
    """
    base = base or Case()
    dem = replace(base.dem, columns=1)
    flows: list[tuple[float, Forcing]]
    match test:
        case "seeds":
            flows = [(0.85, HatCurrent(1.0))] * 5
        case "wind":
            flows = [(level, CosineWind()) for level in (0.8, 0.85, 0.9, 0.95)]
        case "unseen":
            speeds = (0.175, 0.75, 1.75)
            flows = [(level, HatCurrent(u)) for level in (0.825, 0.875, 0.925) for u in speeds]
        case "unsteady":
            flows = [(0.875, RandomModes(seed=1)), (0.9, RandomModes(seed=2))]
            duration = 2 * RandomModes.period
            dem = replace(dem, duration=duration, sample_interval=duration / UNSTEADY_SAMPLES)
        case _:
            flows = [(0.9, CurvedCurrent())]
            dem = replace(dem, strips=PLANE_CELLS, columns=PLANE_CELLS)
    first = base.seed + 100 * (1 + TESTS.index(test))
    return [
        replace(base, dem=replace(dem, concentration=level), forcing=forcing, seed=first + index)
        for index, (level, forcing) in enumerate(flows)
    ]

"""Floe fields with a power law of sizes, from Voronoi cells (arXiv:2509.16426, appendix C)."""

import numpy as np
from scipy.optimize import minimize_scalar, nnls
from scipy.special import gammaln

from rheoexp.floes.field import FloeField

# Areas are in units of L² / floes. The paper's 1e-4 L² to 2e-3 L² at 5,000 floes is then:
FITTED_AREAS = (0.5, 10.0)
TILE_AREA = 25.0
GAMMA_SHAPE = 3.61  # of the areas of Voronoi cells around uniform random points
# Seeds drawn beyond those needed. The smallest cells give theirs up to their neighbours, since
# the smallest floe sets the time step.
SURPLUS = 0.2


def pack(
    floes: int, concentration: float, length: float, seed: int, exponent: float = 1.75
) -> FloeField:
    """Exactly `floes` convex floes at exactly `concentration`.

    Cells along the borders of tiles blur the size distribution, so the exponent that is aimed
    at is corrected by the one that comes out.
    """
    random = np.random.default_rng(seed)
    cells = round(floes / concentration)
    aim = exponent
    tries = []
    for _ in range(6):
        tiling = _tessellate(_draw_seeds(cells, floes, aim, random), cells, length)
        field = _thin(tiling, floes, concentration, random)
        error = fit_size_exponent(field) - exponent
        tries.append((abs(error), field))
        if not abs(error) > 0.05:
            break
        aim -= float(np.clip(0.7 * error, -0.2, 0.2))
    return min(tries, key=lambda attempt: attempt[0])[1]


def even_tiling(side: int, length: float) -> FloeField:
    """`side` × `side` convex floes of like size and uneven shape, which fill the square."""
    jitter = np.random.RandomState(side).uniform(0.1, 0.9, (side**2, 2))  # a frozen stream
    corners, counts, _ = _voronoi((np.indices((side, side)).reshape(2, -1).T + jitter) / side)
    return FloeField.split(length * corners, counts, length)


def fitted_range(field: FloeField) -> tuple[float, float]:
    """The areas, in m², over which sizes follow the power law."""
    unit = field.length**2 / len(field)
    return FITTED_AREAS[0] * unit, FITTED_AREAS[1] * unit


def fit_size_exponent(field: FloeField) -> float:
    """The most likely m in f(a) ∝ a^−m over `fitted_range`; NaN if no floe lies in it."""
    low, high = fitted_range(field)
    logs = np.log(field.areas[(field.areas >= low) & (field.areas <= high)] / low)
    if not logs.size:
        return float("nan")
    span = np.log(high / low)

    def cost(m: float) -> float:
        return float(m * logs.mean() + np.log(np.expm1((1 - m) * span) / (1 - m)))

    return float(minimize_scalar(cost, bounds=(-3.3, 8), method="bounded").x)


def _tile_fractions(sizes: np.ndarray, mean_area: float, exponent: float) -> np.ndarray:
    """The share of the domain for each mean cell size, by non-negative least squares."""
    areas = np.geomspace(*FITTED_AREAS, 40)[:, None]
    scaled = GAMMA_SHAPE * areas / sizes
    density = np.exp(GAMMA_SHAPE * np.log(scaled) - scaled - gammaln(GAMMA_SHAPE)) / areas
    # Cells per unit area and size, over the power law. Its constant is the last unknown.
    shape = np.hstack([density / sizes * areas**exponent, -np.ones_like(areas)])
    fills_domain = np.append(np.ones_like(sizes), 0)
    gives_count = np.append(mean_area / sizes, 0)
    matrix = np.vstack([shape, 100 * fills_domain, 100 * gives_count])
    fractions = nnls(matrix, np.append(np.zeros(len(areas)), [100, 100]))[0][:-1]
    return fractions / fractions.sum()


def _draw_seeds(cells: int, floes: int, exponent: float, random: np.random.Generator) -> np.ndarray:
    """Points in the unit square, in tiles of several densities."""
    count = round(cells * (1 + SURPLUS))
    mean_area = floes / count
    sizes = np.geomspace(0.3 * mean_area, FITTED_AREAS[1], 8)
    side = max(2, round(np.sqrt(floes / TILE_AREA)))
    quantiles = (np.arange(side**2) + 0.5) / side**2
    kinds = np.searchsorted(np.cumsum(_tile_fractions(sizes, mean_area, exponent)), quantiles)
    # Shear mixes floes along x but not across it, so every row is dealt a like hand of tiles.
    rows = random.permuted(kinds.reshape(side, side), axis=1).T
    density = np.cumsum(1 / sizes[random.permuted(rows, axis=1).ravel()])
    tile = np.searchsorted(density / density[-1], (np.arange(count) + random.random()) / count)
    corners = np.column_stack([tile % side, tile // side])
    return ((corners + random.random((count, 2))) / side + random.random(2)) % 1


def _tessellate(seeds: np.ndarray, cells: int, length: float) -> FloeField:
    """Periodic Voronoi cells, after the smallest have lost their seeds over a few rounds."""
    for count in np.round(cells + (len(seeds) - cells) * np.array([0.5, 0.2, 0.05, 0])):
        areas = _voronoi(seeds)[2]
        seeds = seeds[np.sort(np.argsort(-areas)[: int(count)])]
    corners, counts, _ = _voronoi(seeds)
    return FloeField.split(length * corners, counts, length)


def _voronoi(seeds: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    from rheoexp.floes.kernels.neighbours import sort_into_cells  # figures need no compiler
    from rheoexp.floes.kernels.voronoi import voronoi_cells

    side = int(np.sqrt(len(seeds) / 2))
    return voronoi_cells(seeds, *sort_into_cells(seeds, side), side)


def _thin(
    tiling: FloeField, floes: int, concentration: float, random: np.random.Generator
) -> FloeField:
    """Keep a random set that covers just over the concentration, and shrink it to fit."""
    shares = tiling.areas / tiling.length**2
    best = np.argsort(-shares)[:floes]
    for _ in range(2000):
        if shares[best].sum() < concentration * (1 + 2e-4):
            break
        kept = random.permutation(len(tiling))[:floes]
        if concentration <= shares[kept].sum() < shares[best].sum():
            best = kept
    field = tiling.select(np.sort(best))
    # A hair more, so that no two floes start with an edge in common.
    scale = np.sqrt(concentration / field.concentration) * (1 - 1e-9)
    centres = np.repeat(field.centroids, field.counts, axis=0)
    return FloeField.split(centres + scale * (field.vertices - centres), field.counts, field.length)

"""Parts of the square, such as the land, from a list of outlines, a GeoJSON file or a mask."""

import warnings
from pathlib import Path

import numpy as np

from rheoexp.errors import InputError, RheoexpWarning, SettingError

Outline = tuple[tuple[float, float], ...]
Region = tuple[Outline, ...]  # outlines of x and y in m, whose union it is
METRES = {"m": 1.0, "meters": 1.0, "metres": 1.0, "km": 1e3}  # in each unit of a mask's axes
LARGEST_DEGREES = 360


def rectangle(left: float, bottom: float, right: float, top: float) -> Outline:
    return ((left, bottom), (right, bottom), (right, top), (left, top))


def as_region(given: object, name: str) -> Region:
    """The outlines that the setting `name` holds, or that the file which it names does."""
    if isinstance(given, str | Path):
        try:
            given = _read(Path(given).expanduser(), name)
        except InputError as error:
            raise SettingError(f"{name}={given} cannot be used: {error}") from None
    try:
        rings = [np.array(ring, float) for ring in np.array(given, object)]
    except (TypeError, ValueError):
        rings = []
    if not rings or not all(
        ring.shape[1:] == (2,) and len(ring) >= 3 and np.isfinite(ring).all() for ring in rings
    ):
        raise SettingError(
            f"{name} needs a file, or outlines of three or more points in m, such as "
            "[[[0,0],[1e5,0],[1e5,1e4],[0,1e4]]]"
        )
    return tuple(tuple((x, y) for x, y in ring.tolist()) for ring in rings)


def _read(path: Path, name: str) -> list[Outline] | list[np.ndarray]:
    from rheoexp.reading.geojson import parse_geojson

    if not path.is_file():
        raise InputError("it is not a file, so check the path")
    content = path.read_bytes()
    if content.startswith((b"CDF", b"\x89HDF")):
        return _mask_outlines(path, name)
    shapes = parse_geojson(content)
    if np.abs(np.concatenate(shapes.rings)).max() <= LARGEST_DEGREES and not shapes.projected:
        raise InputError("its points look like degrees or km, so give them in m from the corner")
    if notes := [f"{count:,} {what}" for what, count in shapes.skipped.items() if count]:
        warnings.warn(f"{path}: {'; '.join(notes)}", RheoexpWarning, stacklevel=2)
    return shapes.rings


def _mask_outlines(path: Path, name: str) -> list[Outline]:
    """A rectangle for each run of cells along x in which the variable `name` is over a half."""
    import xarray as xr

    try:
        mask = xr.load_dataset(path, decode_times=False)[name].squeeze().transpose("y", "x")
        mask = mask.sortby(["y", "x"])
        x, y = (mask.coords[k].values * METRES[mask[k].attrs.get("units", "m")] for k in "xy")
        inside = mask.values > 0.5
    except (OSError, ValueError, KeyError, TypeError, RuntimeError):
        raise InputError(
            f"a mask needs a variable {name} on (y, x), with the cells' centres x and y in m or km"
        ) from None
    sides, levels = _cell_edges(x), _cell_edges(y)
    outlines = []
    for row, cells in enumerate(inside):
        changes = sides[np.flatnonzero(np.diff(cells, prepend=False, append=False))]
        for left, right in changes.reshape(-1, 2):
            outlines.append(rectangle(left, levels[row], right, levels[row + 1]))
    if not outlines:
        raise InputError(f"its {name} is nowhere 1")
    return outlines


def _cell_edges(centres: np.ndarray) -> np.ndarray:
    middles = (centres[1:] + centres[:-1]) / 2
    return np.concatenate([[2 * centres[0] - middles[0]], middles, [2 * centres[-1] - middles[-1]]])

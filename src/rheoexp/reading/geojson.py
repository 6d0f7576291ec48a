"""The polygons of a GeoJSON file."""

import json
import re
import unicodedata
from collections import Counter
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from rheoexp.errors import InputError

_PARTS = {"featurecollection": "features", "geometrycollection": "geometries"}
_NO_AREA = ("point", "multipoint", "linestring", "multilinestring")


class Shapes(NamedTuple):
    """Outer rings, how many of each thing were passed over, and whether a projection is named.

    `system` is the name that the file gives its coordinates, such as EPSG:3857.
    """

    rings: list[np.ndarray]
    skipped: Counter[str]
    projected: bool
    system: str | None = None


def parse_geojson(content: bytes) -> Shapes:
    try:
        try:
            root = json.loads(content)
        except UnicodeDecodeError:  # only properties can hold such bytes, and they are not used
            root = json.loads(content.decode("latin-1"))
    except (ValueError, RecursionError) as error:
        raise InputError(f"it is damaged, or is neither GeoJSON nor JLD2 ({error})") from error
    skipped: Counter[str] = Counter()
    try:
        rings = list(_rings(root, "the top level", skipped))
    except RecursionError as error:
        raise InputError("its collections are nested too deeply: flatten them") from error
    if not rings:
        raise InputError("it holds no polygons")
    system = _system(root.get("crs"))
    degrees = system is None or re.search(r"(\b4326|CRS84)$", system)
    return Shapes(rings, skipped, not degrees, system)


def _system(crs: object) -> str | None:
    """The name in a `crs` member, which GeoJSON had until 2016 and GDAL still writes."""
    if not isinstance(crs, dict) or not isinstance(named := crs.get("properties"), dict):
        return str(crs) if crs else None
    return f"EPSG:{named['code']}" if "code" in named else str(named.get("name", named))


def _rings(item: Any, place: str, skipped: Counter[str]) -> Iterator[np.ndarray]:
    if not isinstance(item, dict) or not isinstance(item.get("type"), str):
        raise InputError(f"{place} has no GeoJSON type: export the file again")
    kind = unicodedata.normalize("NFKC", item["type"]).strip(" .").casefold()
    if kind in _PARTS and isinstance(parts := item.get(_PARTS[kind]), list):
        for index, part in enumerate(parts):
            name = f"feature {index + 1}" if kind == "featurecollection" else place
            yield from _rings(part, name, skipped)
    elif kind in _NO_AREA or (kind == "feature" and item.get("geometry") is None):
        skipped["features without a polygon were left out"] += 1
    elif kind == "feature":
        yield from _rings(item["geometry"], place, skipped)
    elif kind in ("polygon", "multipolygon"):
        polygons: Any = item.get("coordinates")
        try:
            for outer, *holes in [polygons] if kind == "polygon" else polygons:
                skipped["holes were filled"] += len(holes)
                ring = np.array([(x, y) for x, y, *_ in outer], float)
                if len(ring) < 3 or not np.isfinite(ring).all():
                    raise ValueError
                yield ring
        except (TypeError, ValueError, OverflowError):
            raise InputError(f"{place} is not a ring of three or more points: correct it") from None
    else:
        raise InputError(f"{place} is no valid GeoJSON {item['type'][:40]!r}: correct it")

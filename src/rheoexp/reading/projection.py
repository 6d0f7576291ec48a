"""Longitude and latitude on a plane, for regions that are small beside the Earth."""

from collections.abc import Callable

import numpy as np

Unproject = Callable[[np.ndarray, np.ndarray], tuple[np.ndarray, np.ndarray]]


class LocalMap:
    """The stereographic map of WGS 84 about the points' centre, with x east and y north there.

    Lengths are true to 0.2% within 500 km of the centre.
    """

    def __init__(self, longitude: np.ndarray, latitude: np.ndarray) -> None:
        from pyproj import Proj

        east, north = np.radians(longitude), np.radians(latitude)
        x, y = (np.cos(north) * np.cos(east)).mean(), (np.cos(north) * np.sin(east)).mean()
        self.longitude = round(float(np.degrees(np.arctan2(y, x))), 3)
        self.latitude = round(
            float(np.degrees(np.arctan2(np.sin(north).mean(), np.hypot(x, y)))), 3
        )
        self._map = Proj(proj="stere", lon_0=self.longitude, lat_0=self.latitude, ellps="WGS84")

    def __str__(self) -> str:
        return f"a stereographic map about {self.latitude:.2f}°N, {self.longitude:.2f}°E"

    def project(self, longitude: np.ndarray, latitude: np.ndarray) -> np.ndarray:
        """x + iy, in m."""
        x, y = self._map(longitude, latitude)
        return np.asarray(x + 1j * y)

    def east(self, longitude: np.ndarray, latitude: np.ndarray) -> np.ndarray:
        """The unit vector x + iy that points east at each point, by the formula for a sphere."""
        turn = np.radians(longitude - self.longitude)
        north, centre = np.radians(latitude), np.radians(self.latitude)
        x = np.cos(north) * np.cos(centre) + (1 + np.sin(north) * np.sin(centre)) * np.cos(turn)
        east = x + 1j * (np.sin(north) + np.sin(centre)) * np.sin(turn)
        return np.asarray(east / np.abs(east))


def to_degrees(system: str) -> Unproject | None:
    """From x and y in a system such as EPSG:3857 to longitude and latitude, if it is known."""
    from pyproj import CRS, Transformer
    from pyproj.exceptions import ProjError

    try:
        crs = CRS.from_user_input(system)
        if crs.geodetic_crs is None:  # a local plane, which is nowhere on the Earth
            return None
        return Transformer.from_crs(crs, crs.geodetic_crs, always_xy=True).transform
    except ProjError:
        return None

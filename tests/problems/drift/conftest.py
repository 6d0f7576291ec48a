"""A small periodic sea with loose ice, in which the drift is known exactly."""

import numpy as np
import pandas as pd
import pytest
import xarray as xr

import rheoexp

HOUR, DAY, LENGTH = 3600.0, 86400.0, 160e3
CENTRES = (np.arange(8) + 0.5) * LENGTH / 8


class Sea:
    """The wind is uniform and turns once in three days. Ice 1 cm thick has no inertia."""

    material = rheoexp.Material(thickness=0.01)
    quick = {"least_cells": 1, "spin_up": HOUR, "threads": 1}  # noqa: RUF012

    @staticmethod
    def wind(time):
        return 10 * np.exp(2j * np.pi * time / (3 * DAY))

    def forcing(self, days=3, concentration=0.3):
        time = np.arange(0, days * DAY + 1, HOUR)
        wind = self.wind(time)[:, None, None] + np.zeros((8, 8))
        fields = {"wind_u": wind.real, "wind_v": wind.imag, "ocean_u": 0 * wind.real}
        dataset = xr.Dataset(
            {name: (("time", "y", "x"), x, {"units": "m/s"}) for name, x in fields.items()},
            {"time": ("time", time, {"units": "s"}), "y": CENTRES, "x": CENTRES},
        )
        return dataset.assign(concentration=(("y", "x"), concentration + np.zeros((8, 8))))

    def options(self, forcing=None):
        forcing = self.forcing() if forcing is None else forcing
        basin = rheoexp.BasinSettings(wind=forcing, current=forcing, ice=forcing)
        return {"basin": basin, "length": LENGTH}

    def tracks(self, days=3, air_drag=1e-3, current=0j, noise=0.0, buoys=12, every=HOUR):
        """In free drift, with the wind's integral written out."""
        random, time = np.random.default_rng(0), np.arange(0, days * DAY + 1, every)
        ratio = np.sqrt(1.2 * air_drag / (1027 * 3e-3))
        way = ratio * (self.wind(time) - 10) * 3 * DAY / (2j * np.pi) + current * time
        places = LENGTH * random.random((buoys, 2)) @ [1, 1j]
        places = places[:, None] + way + noise * random.normal(size=(buoys, len(time), 2)) @ [1, 1j]
        ids = np.arange(buoys).repeat(len(time))
        columns = {"x": places.real.ravel(), "y": places.imag.ravel()}
        return pd.DataFrame({"id": ids, "time": np.tile(time, buoys), **columns})

    def read(self, tracks=None, forcing=None):
        return rheoexp.read(self.tracks() if tracks is None else tracks, **self.options(forcing))


@pytest.fixture(scope="session")
def sea():
    return Sea()


@pytest.fixture(scope="session")
def hibler():
    return rheoexp.load_rheology("shipped:hibler")

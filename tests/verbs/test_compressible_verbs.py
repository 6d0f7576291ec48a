"""A user's own histories and forcing, through the verbs."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
import pytest
import xarray as xr

import rheoexp
from rheoexp.data.basin import periodic_basin
from rheoexp.errors import InputError
from rheoexp.rheology.law import RangeWarning

pytestmark = pytest.mark.filterwarnings("ignore::rheoexp.rheology.law.RangeWarning")
L, COARSE = 1e5, rheoexp.Solver(elements=20)
SMALL = rheoexp.PotentialNetwork(width=3, scalars=1)
QUICK = rheoexp.HistoryTraining(epochs=60, least_updates=0, batch=2, learning_rate=0.05, cells=20)


def forcing_table(seeds, levels):
    y, parts = np.arange(20) / 20, []
    for seed, level in zip(seeds, levels, strict=True):
        weather = rheoexp.RandomWeather(0.3, 18, 0, 14, None, 4e4, modes=2, seed=seed)
        for time in np.linspace(0, 4e4, 21):
            columns = {"case": f"run {seed}", "concentration": level, "time": time, "y": y * L}
            parts.append(pd.DataFrame(columns | weather.across(y, time)._asdict()))
    return pd.concat(parts)


def flows(law, table):
    result = rheoexp.predict(law, table, solver=COARSE, time_step=700.0, snapshots=20)
    return result.to_frame()


@pytest.fixture(scope="module")
def truth():
    return rheoexp.load_rheology("shipped:compressible")


@pytest.mark.parametrize("dropped", [[], ["stress", "stress_xx", "stress_yy"]], ids=["all", "uv"])
def test_a_law_learned_from_a_table_predicts_other_flows(truth, dropped):
    table = flows(truth, forcing_table(range(4), (0.82, 0.85, 0.88, 0.9))).drop(columns=dropped)
    data = rheoexp.read(table)
    assert repr(data).startswith("<Data: 4 runs through time")
    assert np.isfinite(data.histories[0].measured[:, 3:]).any() != bool(dropped)
    trained = rheoexp.train(data, network=SMALL, training=QUICK)
    other = forcing_table([9], [0.87])
    expected, untrained = flows(truth, other), replace(trained.law, weights=0 * trained.law.weights)
    before, after = (
        np.std(flows(law, other)[["u", "v"]].values - expected[["u", "v"]].values)
        for law in (untrained, trained.law)
    )
    assert after < 0.2 * before
    assert (
        0.5 < trained.law.concentration_range[0] < 0.82 < 0.9 < trained.law.concentration_range[1]
    )


def test_training_does_not_depend_on_the_workers(truth):
    runs = rheoexp.read(flows(truth, forcing_table(range(3), (0.85, 0.88, 0.9)))).histories
    one, two = (replace(QUICK, epochs=2).descend(runs, SMALL, 0, n)[-1].weights for n in (1, 2))
    assert np.array_equal(one, two)


def test_a_prediction_has_the_promised_columns_and_reads_back(truth):
    frame = rheoexp.predict(truth, forcing_table([1], [0.85]), snapshots=20).to_frame()
    assert list(frame)[:6] == ["case", "concentration", "time", "y", "u", "v"]
    assert frame.concentration.std() > 0.01
    assert frame.groupby("time").concentration.mean().values == pytest.approx(0.85)
    assert ((frame.u_low < frame.u) & (frame.u < frame.u_high)).all()
    (again,) = rheoexp.predict(truth, frame).flows
    assert again.error < 2e-3


def test_a_steady_forcing_is_held_between_moving_walls(truth):
    table = pd.DataFrame({"y": [0, L], "ocean_u": [0.0, 0.2]})
    options = {"concentration": 0.9, "ends": [0.0, 0.2], "origin": 0, "duration": 3e4}
    (flow,) = rheoexp.predict(truth, table, solver=COARSE, **options).flows
    assert flow.time[-1] == 3e4
    assert flow.fields["u"][-1] == pytest.approx(0.2 * flow.y / L, abs=1e-9)
    assert flow.fields["strain_rate"][-1] == pytest.approx(1e-6)


def test_thickness_comes_from_the_table_or_the_material(truth):
    table = forcing_table([1], [0.85])
    thin = flows(truth, table.assign(thickness=1.0))
    by_material = rheoexp.predict(
        truth, table, solver=COARSE, time_step=700.0, snapshots=20, material=rheoexp.Material(1.0)
    )
    assert thin.equals(by_material.to_frame())
    assert np.abs(thin.u - flows(truth, table).u).max() > 0.01


def gridded(cells=12):
    time = np.linspace(0, 2e4, 5)
    basin = periodic_basin(rheoexp.TravellingStorm(), 0.85, L, cells, time, rheoexp.Material())
    names, fields = ("ocean_u", "ocean_v", "wind_u", "wind_v"), [basin.forcing(t) for t in time]
    variables = {n: (("time", "y", "x"), np.array(fields)[:, k]) for k, n in enumerate(names)}
    return xr.Dataset(variables, {"time": time, "y": basin.y, "x": basin.x}), basin


def test_gridded_forcing_gives_the_flow_whatever_its_order_and_units(truth, tmp_path):
    dataset, basin = gridded()
    options = {"plane": rheoexp.PlaneSettings(least_cells=24), "snapshots": 2, "time_step": 1e3}
    flow = rheoexp.predict(truth, dataset, concentration=0.85, **options)
    assert flow["u"].shape == (3, 12, 12)
    fine = periodic_basin(rheoexp.TravellingStorm(), 0.85, L, 24, basin.time, basin.material)
    exact = rheoexp.predict(truth, fine, **options).coarse(2)[-1]
    assert np.abs(flow.fields[-1, :3] - exact[:3]).mean() < 0.004  # of the coarse forcing

    other = dataset.transpose("x", "time", "y").isel(y=slice(None, None, -1))
    other = other.rename(wind_u="u10").assign(concentration=xr.full_like(other.x * other.y, 85))
    other = other.assign_coords(x=other.x / 1e3, time=other.time / 3600 + 24)
    other.u10.attrs["standard_name"], other.concentration.attrs["units"] = "eastward_wind", "%"
    other.x.attrs["units"], other.time.attrs["units"] = "km", "hours since 2020-01-01"
    other.to_netcdf(tmp_path / "forcing.nc", engine="h5netcdf")
    same = rheoexp.predict(truth, tmp_path / "forcing.nc", **options).to_dataset()
    xr.testing.assert_allclose(same, flow.to_dataset(), rtol=1e-5, atol=1e-8)


def test_land_and_walls_are_read_and_the_share_outside_is_told(truth):
    dataset, _ = gridded(8)
    dataset = dataset.assign(land=(dataset.x > 8e4) & (dataset.y < 5e4))
    dataset["ocean_u"] = dataset.ocean_u.where(~dataset.land)
    narrow = replace(truth, concentration_range=(0.5, 0.8))
    options = {"plane": rheoexp.PlaneSettings(least_cells=8), "snapshots": 2, "ends": "walls"}
    with pytest.warns(RangeWarning, match="extrapolated for"):
        flow = rheoexp.predict(narrow, dataset, concentration=0.85, **options)
    assert np.array_equal(np.isnan(flow["u"][-1]), dataset.land.transpose("y", "x"))
    ice = np.nan_to_num(flow["concentration"][1:])
    assert flow.outside == pytest.approx(ice[(ice > 0.8) | (ice < 0.5)].sum() / ice.sum(), abs=0.01)


@dataclass(frozen=True)
class OtherBackEnd(rheoexp.Solver):
    def newton(self, *arguments):
        raise NotImplementedError


@pytest.mark.parametrize(
    ("change", "options", "words"),
    [
        (lambda d: d, {"concentration": None}, "set data.concentration"),
        (lambda d: d, {"length": 2e5}, "set data.length"),
        (lambda d: d.isel(x=[0, 1, 3]), {}, "equal cells"),
        (lambda d: d.assign(wind_u=d.wind_u.where(d.x > 2e4)), {}, "fill the gap"),
        (lambda d: d.assign(wind_u=100 * d.wind_u), {}, "data.units.wind_u"),
        (lambda d: d.isel(time=[0, 0]), {}, "repeated"),
        (lambda d: d.expand_dims(member=2), {}, "also varies along member"),
        (lambda d: d, {"solver": OtherBackEnd()}, "takes no compressible law"),
    ],
)
def test_bad_gridded_forcing_is_refused(truth, change, options, words):
    with pytest.raises(InputError, match=words):
        rheoexp.predict(truth, change(gridded(4)[0]), **{"concentration": 0.85} | options)


def test_each_kind_of_law_is_refused_where_only_the_other_will_do(truth):
    with pytest.raises(InputError, match="needs a law with a pressure"):
        rheoexp.predict(rheoexp.load_rheology(), gridded(4)[0], concentration=0.85)
    with pytest.raises(InputError, match="flows through time"):
        rheoexp.train(network=SMALL)
    with pytest.raises(InputError, match="training=history"):
        rheoexp.train(flows(truth, forcing_table([1], [0.85])), training=rheoexp.PaperTraining())

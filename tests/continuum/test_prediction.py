"""Flows under a forcing table, against solutions found in other ways."""

import numpy as np
import pytest
from scipy.integrate import solve_bvp, solve_ivp

from rheoexp.continuum.prediction import PredictSettings
from rheoexp.continuum.solver import Solver
from rheoexp.errors import InputError
from rheoexp.physics.material import Material
from rheoexp.reading.forcing_table import read_forcing
from rheoexp.reading.source import DataSettings
from rheoexp.rheology.classical import Newtonian
from rheoexp.rheology.law import Rheology

ICE, VISCOSITY = Material(), 2e7
LAW = Rheology(Newtonian(viscosity=VISCOSITY), np.zeros(3))


def predict(folder, text, settings=None, **data):
    (folder / "forcing.csv").write_text(text)
    (case,), _ = read_forcing(DataSettings(path=folder / "forcing.csv", concentration=0.9, **data))
    return (settings or PredictSettings()).solve(LAW, case, ICE, Solver())


def test_a_wind_down_a_channel(tmp_path):
    flow = predict(tmp_path, "y (km),wind\n0,10\n20,10\n", ends="walls")

    def balance(y, state):
        drag = ICE.air_factor * 100 - ICE.ocean_factor * np.abs(state[0]) * state[0]
        return [state[1] / VISCOSITY, -drag]

    exact = solve_bvp(balance, lambda a, b: [a[0], b[0]], flow.y, np.zeros((2, 101)), tol=1e-8)
    u, stress = exact.sol(flow.y)
    np.testing.assert_allclose(flow.u[0], u, atol=2e-4 * u.max())
    np.testing.assert_allclose(flow.stress[0], stress, atol=1e-3 * stress.max())


@pytest.mark.parametrize("start", ["rest", "steady"])
def test_a_wind_that_rises_and_turns(tmp_path, start):
    text = "time (h),y,wind_u\n7,0,-5\n1,0,4\n3,0,15\n"
    flow = predict(tmp_path, text, PredictSettings(time_step=20, start=start))

    def acceleration(time, u):
        wind = np.interp(time / 3600, [0, 2, 6], [4, 15, -5])
        return (ICE.air_factor * abs(wind) * wind - ICE.ocean_factor * abs(u) * u) / ICE.ice_mass

    first = 4 * np.sqrt(ICE.air_factor / ICE.ocean_factor) if start == "steady" else 0
    exact = solve_ivp(acceleration, (0, 21600), [first], t_eval=flow.time, rtol=1e-9, atol=1e-12)
    assert len(flow.time) == 101
    np.testing.assert_allclose(flow.u[:, 50], exact.y[0], atol=5e-5)


def test_steps_land_on_the_tables_times():
    assert PredictSettings(time_step=4).steps(np.array([0.0, 8, 9])).tolist() == [0, 4, 8, 9]
    with pytest.raises(InputError, match=r"predict\.time_step"):
        PredictSettings().steps(np.array([0, 1e9]))

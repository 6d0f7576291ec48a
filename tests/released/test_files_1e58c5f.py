"""What users stored with the second release, commit 1e58c5f, opens whole and gives its numbers."""

import json
import shutil
from pathlib import Path

import numpy as np
import pytest

import rheoexp
from rheoexp.data.store import read_dataset
from rheoexp.floes.cases import run_case
from rheoexp.rheology.storage import to_plain

RELEASED = Path(__file__).parent / "1e58c5f"
VALUES = json.loads((RELEASED / "interface.json").read_text())["values"]


@pytest.mark.parametrize("name", ["compressible", "channel"])
def test_a_law_keeps_all_that_its_file_held(name):
    stored = json.loads((RELEASED / f"{name}.json").read_text())
    again = json.loads(json.dumps(to_plain(rheoexp.load_rheology(RELEASED / f"{name}.json"))))
    assert stored.pop("form").items() <= again["form"].items()
    assert stored.items() <= again.items()


def test_a_compressible_law_gives_its_state_and_its_response():
    law, rates = (
        rheoexp.load_rheology(RELEASED / "compressible.json"),
        rheoexp.Rates(-1e-6, 5e-7, 2e-6, -1e-6),
    )
    np.testing.assert_allclose(law.advance(rates, 600.0, 0.9), VALUES["state"], rtol=1e-12)
    response = law.response(rates, 0.9, 1.5, VALUES["state"])
    np.testing.assert_allclose(response, VALUES["response"], rtol=1e-12)


def test_a_channels_law_is_a_fluids_and_flows_through_its_own_channel():
    law = rheoexp.load_rheology(RELEASED / "channel.json")
    assert law.fluid
    flow_rate = rheoexp.predict(law, pressure_gradient=3e4).flow_rate
    np.testing.assert_allclose(flow_rate, VALUES["flow_rate"], rtol=1e-9)


def test_histories_keep_their_digest():
    assert rheoexp.read(RELEASED / "histories.nc").digest == VALUES["histories_digest"]


@pytest.mark.slow
def test_the_histories_train_the_same_law():
    method = rheoexp.HistoryTraining(epochs=8, least_updates=0, cells=20)
    runs = rheoexp.read(RELEASED / "histories.nc").histories
    law = method.learn(runs, rheoexp.PotentialNetwork(width=3, scalars=1)).law
    released = rheoexp.load_rheology(RELEASED / "compressible.json")
    np.testing.assert_allclose(law.weights, released.weights, atol=1e-6)
    assert law.posterior == pytest.approx(released.posterior, rel=1e-3)


@pytest.mark.filterwarnings("error:.*starts afresh")
def test_a_checkpoint_resumes(tmp_path):
    (cached,), fractions = RELEASED.glob("cache/*.nc"), []
    shutil.copy(cached.with_suffix(".checkpoint"), tmp_path)
    case = rheoexp.Case(rheoexp.FloeSettings(floes=30, duration=8000, strips=4), seed=4)
    resumed = run_case(case, tmp_path, fractions.append)
    assert fractions[0] == 25 / 32
    np.testing.assert_allclose(resumed.u_series, read_dataset(cached).u_series, atol=1e-6)

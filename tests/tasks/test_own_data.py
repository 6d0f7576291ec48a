"""The command line, from a user's file to a law and back."""

import csv
import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import rheoexp
from rheoexp.problems.kind import data_figure
from rheoexp.reading.description import describe
from rheoexp.reading.source import DataSettings
from rheoexp.rheology.classical import Newtonian
from rheoexp.rheology.law import Rheology
from rheoexp.rheology.storage import write_rheology

DOCS = Path(__file__).parents[2] / "docs"


def metrics(folder):
    return json.loads((folder / "metrics.json").read_text())


def test_the_description_gives_ranges_in_the_files_units(tmp_path):
    text = "case,A (%),y (km),u (cm/s),wind\n" + "".join(
        f"$x_$,90,{y},{u},{u}\n" for y, u in ((10, 5), (40, 12), (70, 8), ("", 1))
    )
    (tmp_path / "table.csv").write_text(text)
    data = DataSettings(path=tmp_path / "table.csv").read()
    report = describe(data)
    assert "a profile table: 4 rows, of which 1 were dropped" in report
    assert re.search(r"y \(km\) +y +km +10 to 70", report)
    assert re.search(r"wind +wind_u +m/s \(assumed\)", report)
    figure = data_figure(data)
    figure.savefig(tmp_path / "data.png")
    assert figure.axes[0].lines[0].get_ydata() == pytest.approx([0.05, 0.12, 0.08])


@pytest.mark.slow
def test_tracks_without_forcing_are_shown_but_give_no_law(tmp_path, cli):
    y = np.tile(np.linspace(0, 1e4, 100), 2)
    time = np.repeat([0, 600], 100)
    rows = {"id": np.arange(200) % 100, "time": time, "x": 7 * y % 3e3 + 1e-5 * y * time, "y": y}
    pd.DataFrame(rows).to_csv(tmp_path / "tracks.csv", index=False)
    shown = cli(tmp_path, "+experiment=inspect", "data.path=tracks.csv", "hydra.run.dir=look")
    assert "floe tracks: 200 rows" in shown.stdout
    assert metrics(tmp_path / "look")["data/supports_law"] == 0
    assert (tmp_path / "look" / "figures" / "data.png").stat().st_size > 1e4
    refused = cli(tmp_path, "+experiment=train", "data.path=tracks.csv", code=None)
    assert refused.returncode and "no viscosity" in refused.stderr
    assert not list(tmp_path.rglob("rheology.json"))


@pytest.mark.slow
def test_a_flow_curve_keeps_its_convention_through_to_the_exports(tmp_path, cli):
    shear = np.geomspace(0.01, 1000, 26)
    table = {"Shear rate (1/s)": shear, "Viscosity (mPa.s)": 1e3 * (12 + 3 * shear**0.5) / shear}
    pd.DataFrame(table).to_csv(tmp_path / "curve.csv", index=False)
    cli(
        tmp_path,
        "+experiment=train",
        "data.path=curve.csv",
        "network=monotone",
        "hydra.run.dir=law",
    )
    assert metrics(tmp_path / "law")["held_out_stress_error/learned"] < 0.01
    with (tmp_path / "law" / "constants.csv").open(encoding="utf-8") as stream:
        rows = [row for row in csv.DictReader(stream) if row["law"] == "herschel_bulkley"]
    assert [float(row["value"]) for row in rows] == pytest.approx([12, 3, 0.5], rel=1e-4)
    assert rheoexp.load_rheology(tmp_path / "law").stress(50, 1) == pytest.approx(42, rel=0.01)

    cli(tmp_path, "+experiment=export", "rheology.path=law", "hydra.run.dir=out")
    errors = metrics(tmp_path / "out")
    assert max(errors["export_error/numpy"], errors["export_error/torch"]) < 1e-12
    assert errors["export_error/table"] < 1e-3
    use = [sys.executable, "-c", "import rheology; print(rheology.stress(100, 1))"]
    assert float(subprocess.check_output(use, cwd=tmp_path / "out")) == pytest.approx(42, rel=0.01)

    storm = f"data.path={DOCS / 'examples' / 'storm.csv'}"
    refused = cli(tmp_path, "+experiment=predict", "rheology.path=law", storm, code=None)
    assert refused.returncode and "stress in Pa" in refused.stderr


@pytest.mark.slow
@pytest.mark.skipif(not shutil.which("gfortran"), reason="gfortran is not installed")
def test_the_tutorial(tmp_path):
    shutil.copytree(DOCS / "examples", tmp_path / "docs" / "examples")
    blocks = re.findall(r"```sh\n(.*?)```", (DOCS / "tutorial.md").read_text("utf-8"), re.DOTALL)
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    done = subprocess.run(
        ["bash", "-ec", "".join(blocks)],
        cwd=tmp_path,
        env={**os.environ, "PATH": path},
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stderr
    fortran, python = (np.array(line.split(), float) for line in done.stdout.splitlines()[-2:])
    np.testing.assert_allclose(fortran, python, rtol=1e-12)
    assert ((fortran > 1e7) & (fortran < 1e10)).all()
    assert metrics(tmp_path / "outputs" / "tutorial" / "law")["velocity_error"] < 0.02
    flow = pd.read_csv(next(tmp_path.glob("outputs/*/*predict/prediction.csv")))
    assert flow.time.max() == 36 * 3600 and flow.u.min() < 0 < flow.u.max()


@pytest.mark.slow
def test_the_viscosity_comes_back_from_flows_in_a_channel(tmp_path, cli):
    law = Rheology(Newtonian(viscosity=3e7), np.zeros(3))
    write_rheology(law, tmp_path / "true.json")
    rows = [(f"wind {wind}", y, wind) for wind in (5, 10, 20) for y in (0, 30)]
    pd.DataFrame(rows, columns=["case", "y (km)", "wind"]).to_csv(tmp_path / "in.csv", index=False)
    channel = ("data.ends=walls", "data.concentration=0.9")
    solve = ("+experiment=predict", "rheology.path=true.json", "data.path=in.csv")
    cli(tmp_path, *solve, *channel, "hydra.run.dir=flow")
    flow = pd.read_csv(tmp_path / "flow" / "prediction.csv")
    flow[flow.y % 3000 == 0][["case", "y", "u", "wind_u"]].to_excel(tmp_path / "u.xlsx")
    cli(tmp_path, "+experiment=train", "data.path=u.xlsx", *channel, "hydra.run.dir=law")
    learned = rheoexp.load_rheology(tmp_path / "law")
    assert learned.viscosity([3e-6, 1e-5], 0.9) == pytest.approx(3e7, rel=0.02)

"""An installed wheel carries its configs and data, and runs with the checkout gone."""

import json
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]


@pytest.mark.slow
def test_the_main_job_runs_from_a_wheel(tmp_path, cli):
    checkout, site, work = tmp_path / "checkout", tmp_path / "site", tmp_path / "work"
    skipped = shutil.ignore_patterns(".*", "outputs", "mlruns", "__pycache__")
    shutil.copytree(ROOT, checkout, ignore=skipped)
    install = [sys.executable, "-m", "pip", "install", "--no-deps", "--target", site, checkout]
    subprocess.run(install, check=True)
    shutil.rmtree(checkout)
    work.mkdir()
    installed = {"PYTHONPATH": str(site)}
    where = [sys.executable, "-c", "from rheoexp.files import CONF; print(CONF)"]
    assert subprocess.check_output(where, cwd=work, env=installed, text=True).startswith(str(site))
    assert sum(path.stat().st_size for path in (site / "rheoexp/shipped").rglob("*")) < 20e6

    cli(work, "+experiment=paper", env=installed)
    (folder,) = work.glob("outputs/*/*_paper")
    metrics = json.loads((folder / "metrics.json").read_text())
    assert metrics["velocity_error"] < 0.025
    assert metrics["viscosity_decades"] > 2
    for level in (0.8, 0.85, 0.9, 0.95):
        steps = [
            metrics[f"{step}_step/velocity_misfit/A{level}"] for step in ("velocity", "stress")
        ]
        assert steps[0] < steps[1]
    assert (folder / "report.html").exists()

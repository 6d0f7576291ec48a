import json
import shutil
from dataclasses import replace

import imageio_ffmpeg
import numpy as np
import pytest

from rheoexp.data.store import read_dataset
from rheoexp.problems.profiles.suite.claims import CLAIMS
from rheoexp.rheology.classical import RIVALS
from rheoexp.rheology.storage import read_rheology, write_rheology
from rheoexp.validation.settings import TESTS

pytestmark = pytest.mark.slow

PAPERS_FIGURES = {
    *("setup", "seeds", "velocity_profiles", "optimisation", "rheology", "wind"),
    *("unsteady_1", "unsteady_2", "flow_2d"),
}


def run(cli, folder, name, *arguments):
    cli(folder, *arguments, f"hydra.run.dir={name}")
    return json.loads((folder / name / "metrics.json").read_text())


@pytest.fixture(scope="module")
def paper(cli, tmp_path_factory):
    folder = tmp_path_factory.mktemp("paper")
    return folder, run(cli, folder, "paper", "+experiment=paper")


def inspect(report):
    """What a reader sees in Chromium, offline, in a frame that is sandboxed as MLflow's is."""
    playwright = pytest.importorskip("playwright.sync_api")
    if not (chromium := shutil.which("chromium")):
        pytest.skip("chromium is not installed")
    with playwright.sync_playwright() as driver:
        browser = driver.chromium.launch(executable_path=chromium)
        page = browser.new_context(offline=True).new_page()
        trouble = []
        page.on("request", lambda r: r.url.startswith("data:") or trouble.append(r.url))
        page.on("console", lambda message: trouble.append(message.text))
        page.set_content('<iframe sandbox="allow-scripts" width="1000" height="700"></iframe>')
        load = "(f, html) => new Promise(done => { f.onload = () => done(); f.srcdoc = html })"
        page.eval_on_selector("iframe", load, report.read_text(encoding="utf-8"))
        frame = page.frames[1]
        shown = "all => all.filter(i => i.naturalWidth > 400).map(i => i.parentNode.id)"
        seen = {
            "figures": set(frame.eval_on_selector_all("img", shown)),
            "verdicts": frame.locator("#claims .verdict").all_inner_texts(),
            "text": frame.inner_text("body"),
            "scripts": frame.locator("script").count(),
        }
        assert frame.evaluate("document.documentElement.scrollWidth <= innerWidth")
    assert not trouble
    return seen


def test_paper_makes_the_nine_figures_and_scores_every_rival(paper):
    folder, metrics = paper
    for suffix in ("png", "pdf"):
        assert {path.stem for path in folder.glob(f"paper/figures/*.{suffix}")} > PAPERS_FIGURES
    assert all(metrics[f"{test}/error/{rival}"] > 0 for test in TESTS for rival in RIVALS)


def test_the_papers_law_beats_its_rivals(paper):
    _, metrics = paper
    for target in ("free_drift", "hibler", "hibler_refitted", "newtonian", "unsteady"):
        assert metrics[f"targets/{target}/holds"] == 1


def test_the_report_shows_the_runs_figures_scores_and_verdicts(paper):
    folder, metrics = paper
    seen = inspect(folder / "paper" / "report.html")
    assert seen["figures"] > PAPERS_FIGURES
    words = ("does not hold", "holds")
    assert seen["verdicts"] == [words[int(metrics[f"claims/{name}/holds"])] for name in CLAIMS]
    assert f"{metrics['held_out/error']:.2%}" in seen["text"]


def test_validate_repeats_the_scores_and_links_to_the_training_run(cli, paper):
    import mlflow

    folder, first = paper
    arguments = ("+experiment=validate", "rheology.path=paper", "validation.rivals=false")
    assert run(cli, folder, "again", *arguments)["held_out/error"] == first["held_out/error"]
    assert {path.stem for path in folder.glob("again/figures/*.pdf")} > PAPERS_FIGURES
    client = mlflow.MlflowClient(f"sqlite:///{next(folder.glob('mlruns/*.db'))}")
    trainer = read_rheology(folder / "paper").origin["run_id"]
    experiment = client.get_run(trainer).info.experiment_id
    (linked,) = client.search_runs([experiment], f"tags.`rheology.run_id` = '{trainer}'")
    assert linked.data.metrics["wind/error"] == first["wind/error"]
    assert "report.html" in {file.path for file in client.list_artifacts(linked.info.run_id)}


def test_one_test_runs_alone_and_a_laws_text_stays_text(cli, paper):
    folder, first = paper
    text = "<script>alert(1)</script>"
    write_rheology(replace(read_rheology(folder / "paper"), origin={"method": text}), folder / "a")
    metrics = run(cli, folder, "wind", "+experiment=wind", "rheology.path=a")
    assert metrics["wind/error"] == first["wind/error"] and "unseen/error" not in metrics
    seen = inspect(folder / "wind" / "report.html")
    assert seen["figures"] == {"scores", "wind"} and seen["verdicts"][-1] == "not applicable"
    assert text in seen["text"] and not seen["scripts"]


def test_references_are_made_again_and_used(cli, paper):
    folder, first = paper
    made = run(cli, folder, "small", "+experiment=references", "dem.floes=60", "dem.duration=4000")
    arguments = ("rheology.path=paper", "validation.references=small", "validation.rivals=false")
    metrics = run(cli, folder, "on_small", "+experiment=validate", *arguments)
    assert metrics["noise_floor"] == made["noise_floor"] > first["noise_floor"]
    assert metrics["held_out/error"] > first["held_out/error"]


def test_a_movie_shows_moving_floes_and_changes_no_result(cli, tmp_path):
    case = ("+experiment=simulate", "forcing=curved", "dem.floes=100", "dem.duration=8000")
    run(cli, tmp_path, "filmed", *case, "movie.record=true", "movie.frames=8")
    run(cli, tmp_path, "plain", *case, "cache=other")
    filmed, plain = (read_dataset(tmp_path / name / "dataset.nc") for name in ("filmed", "plain"))
    np.testing.assert_array_equal(filmed.u, plain.u)
    _, *frames = imageio_ffmpeg.read_frames(str(tmp_path / "filmed" / "floes.mp4"))
    first, *_, last = (np.frombuffer(frame, np.uint8).astype(int) for frame in frames)
    assert len(frames) == 9 and np.mean(np.abs(first - last) > 50) > 0.03

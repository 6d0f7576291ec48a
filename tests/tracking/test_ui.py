"""A sweep as a user meets it: in a real MLflow server, through headless Chromium."""

import re
import shutil

import pandas as pd
import pytest

from rheoexp.tracking.sources import RheologySource


def browse(address, parent, child):
    from playwright.sync_api import expect, sync_playwright

    expect.set_options(timeout=120_000)
    with sync_playwright() as driver:
        browser = driver.chromium.launch(executable_path=shutil.which("chromium"))
        page = browser.new_context(viewport={"width": 1280, "height": 1150}).new_page()
        page.set_default_timeout(120_000)
        page.context.route(re.compile(r"^https?://(?!127\.0\.0\.1)"), lambda route: route.abort())
        experiment = address.partition("/runs")[0]

        page.goto(address)
        page.locator(".ag-row", has_text=parent.run_name).locator("button").first.click()
        for panel in page.locator("[data-component-id$='chat_panel.close']").all():
            panel.click()
        for name in ("width=5 seed=0", "width=10 seed=1"):
            page.locator(".ag-row", has_text=name).locator(".ag-checkbox-input").check()
        page.get_by_role("button", name="Compare", exact=True).click()
        expect(page.get_by_text("Comparing 2 Runs").first).to_be_visible()
        expect(page.locator("tr", has_text="network.width").last).to_contain_text("10")
        expect(page.locator("tr", has_text="viscosity_decades").first).to_be_attached()
        expect(page.locator("svg text", has_text="network.width").first).to_be_visible()

        page.goto(f"{experiment}/runs/{child.run_id}/model-metrics")
        page.get_by_placeholder("Search metric charts").fill("^velocity_misfit/A0.9")
        expect(page.locator(".scatterlayer .js-line").first).to_be_attached()

        page.goto(f"{experiment}/runs/{parent.run_id}")
        table = page.locator("pre", has_text="width=10 seed=1")
        assert table.evaluate("block => block.scrollWidth <= block.clientWidth")
        with page.expect_popup() as opened:
            page.get_by_role("link", name="All runs' scores").click()
        expect(opened.value.get_by_text("run_id").first).to_be_visible()
        opened.value.close()

        page.goto(f"{experiment}/models?workflowType=machine_learning")
        page.get_by_role("link", name=child.run_name).first.click()
        expect(page.get_by_text("velocity_error").first).to_be_visible()
        expect(page.get_by_text("profiles.csv").first).to_be_visible()
        page.get_by_role("button", name="Register model").click()
        page.get_by_role("dialog").get_by_role("combobox").click()
        page.get_by_text("Create New Model", exact=True).click()
        page.get_by_placeholder("Input a model name").fill("ice")
        with page.expect_response("**/model-versions/create"):
            page.get_by_role("dialog").get_by_role("button", name="Register").click()

        page.goto(f"{experiment}/runs/{parent.run_id}/artifacts/figures/overlay.png")
        page.wait_for_function("[...document.images].some(image => image.naturalWidth > 1000)")


@pytest.mark.slow
def test_open_a_sweep_compare_two_runs_see_a_curve_and_register_a_law(
    tmp_path, cli, quick, spawn, free_port, wait_until, runs_in
):
    pytest.importorskip("playwright")
    if not shutil.which("chromium"):
        pytest.skip("chromium is not installed")
    cli(tmp_path, "-m", "+experiment=train", *quick, "network.width=5,10", "seed=0,1")
    parent, *children = runs_in(tmp_path)
    assert len({frozenset(run.data.metrics) | frozenset(run.data.params) for run in children}) == 1
    summary = pd.read_csv(*tmp_path.glob("outputs/*/*/summary.csv"))
    assert sorted(summary.run) == sorted(run.info.run_name for run in children)
    assert summary["network.width"].tolist() == [5, 5, 10, 10]
    with spawn(tmp_path, "rheoexp", "ui", "--port", free_port()):
        log = tmp_path / "rheoexp.log"
        wait_until(lambda: "startup complete" in log.read_text())
        browse(re.search(r"Open (\S+)", log.read_text())[1], parent.info, children[0].info)
    law = RheologySource("models:/ice/1", f"sqlite:///{tmp_path}/mlruns/mlflow.db").load()
    assert law.origin["run_id"] == children[0].info.run_id

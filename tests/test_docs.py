"""The manual's examples run, and its links lead somewhere."""

import json
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest
from hydra.utils import get_object

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *ROOT.glob("docs/*.md"), *ROOT.glob("experiments/*/*.md")]


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", (ROOT / page).read_text("utf-8"), re.DOTALL)


def test_links_lead_to_files():
    links = [
        page.parent / target
        for page in PAGES
        for target in re.findall(r"\]\((?!http)([^)#]+)", page.read_text("utf-8"))
    ]
    assert len(links) > 30
    assert [link for link in links if not link.exists()] == []


@pytest.mark.parametrize("page", sorted(PAGES), ids=lambda page: str(page.relative_to(ROOT)))
def test_links_lead_to_headings(page):
    for target, anchor in re.findall(r"\]\((?!http)([^)#]*)#([^)]+)", page.read_text("utf-8")):
        text = (page.parent / (target or page.name)).read_text("utf-8").lower()
        headings = re.findall(r"^#+ (.*)", text, re.MULTILINE)
        assert anchor in {re.sub(r"[^\w -]", "", each).replace(" ", "-") for each in headings}


@pytest.mark.slow
def test_the_python_pages_examples(tmp_path):
    program = "".join(blocks("docs/python.md", "python"))
    shutil.copy(ROOT / "docs" / "examples" / "velocities.csv", tmp_path)
    subprocess.run([sys.executable, "-c", program], cwd=tmp_path, check=True)
    for name in ("law.png", "my_model/rheology.f90", "rheology.json"):
        assert (tmp_path / name).exists()


def test_the_python_page_names_only_what_exists():
    page = (ROOT / "docs" / "python.md").read_text("utf-8").partition("| config group")[2]
    names = set(re.findall(r"`([A-Z]\w+|(?:continuum|problems)\.[\w.]+)`", page))
    assert len(names) > 30
    for name in names:
        assert callable(get_object(f"rheoexp.{name}"))


@pytest.mark.slow
def test_the_contributors_law_reader_and_experiment(tmp_path, cli):
    page = "docs/contributing.md"
    for block in blocks(page, "python") + blocks(page, "yaml"):
        name, text = block.removeprefix("# ").split("\n", 1)
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text, "utf-8")
    table = pd.read_csv(ROOT / "docs" / "examples" / "velocities.csv")
    table.to_json(tmp_path / "rows.json", orient="records")
    for line in blocks(page, "sh")[-1].splitlines():
        cli(tmp_path, *line.split()[3:])
    (law,) = tmp_path.glob("outputs/*/*_train/rheology.json")
    assert json.loads(law.read_text("utf-8"))["form"] == {"kind": "thinning", "knee": 1e-5}
    assert list(tmp_path.glob("outputs/*/*_stiffness/figures/law.png"))


def test_the_config_pages_experiment(tmp_path, cli):
    (tmp_path / "my_conf" / "experiment").mkdir(parents=True)
    (tmp_path / "my_conf" / "experiment" / "wide.yaml").write_text(
        *blocks("docs/config.md", "yaml")
    )
    shown = cli(tmp_path, "-cd", "my_conf", "+experiment=wide", "--cfg", "job").stdout
    assert "width: 20" in shown
    assert "Adam" in shown

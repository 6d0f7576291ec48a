"""A file's name needs only the shell's quoting."""

import shutil
from pathlib import Path

import pytest
from hydra.core.override_parser.overrides_parser import OverridesParser
from hypothesis import given
from hypothesis import strategies as st
from omegaconf import OmegaConf

from rheoexp.launch.paths import quote_paths

NAMES = ["phi=0.8 (1).csv", "a,b.csv", "été µm.csv", "[x].csv", "[x]", "it's", "007", "${x}", "a\\"]


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in [*NAMES, "c.csv", "d.csv"]:
        Path(name).touch()


def parsed(argument, multirun=False):
    """The value that a job sees, or a tuple with that of each job."""
    override = OverridesParser.create().parse_override(quote_paths(argument, multirun))
    if override.is_sweep_override():
        return tuple(parsed(f"key={text}") for text in override.sweep_string_iterator())
    return OmegaConf.to_container(OmegaConf.create({"key": override.value()}), resolve=True)["key"]


@pytest.mark.parametrize("name", NAMES)
def test_a_name_arrives_as_it_is_alone_in_a_list_and_in_a_sweep(name):
    for key in ("data.path", "+dem.path", "rheology.path", "validation.references", "cache"):
        assert parsed(f"{key}={name}") == parsed(f"{key}={name}", multirun=True) == name
    assert parsed(f"data.path=c.csv,{name},d.csv", multirun=True) == ("c.csv", name, "d.csv")
    assert parsed(f"subzero.paths=[c.csv,{name}]") == ["c.csv", name]


@given(st.text("aé1 =,()[]{}*~#&;%", max_size=12).map(lambda text: f"out/{text}x"))
def test_so_does_a_folder_that_is_still_to_be_made(name):
    assert parsed(f"export.folder={name}") == name


@pytest.mark.parametrize(
    "argument",
    [
        *("data.path=null", "data.path='a,b.csv'", "data.path=c.csv,d.csv", "seed=1,2", "--cfg"),
        *("cache=${oc.env:SCRATCH,.}/cache", "data.path=choice(c.csv,d.csv)", "compare.runs=[]"),
        *("subzero.paths=[c.csv,'e f']", "data.ends=[0,1]", "~data.path"),
    ],
)
def test_what_is_written_for_hydra_stays(argument):
    assert quote_paths(argument, False) == quote_paths(argument, True) == argument


def test_a_sweep_over_lists_stays_one():
    assert parsed("subzero.paths=[c.csv],[d.csv,e.csv]", True) == (["c.csv"], ["d.csv", "e.csv"])


@pytest.mark.slow
def test_on_the_command_line(cli, tmp_path):
    shutil.copy(
        Path(__file__).parents[2] / "docs/examples/velocities.csv", name := "φ=0.8, b (1).csv"
    )
    cli(tmp_path, "+experiment=inspect", f"data.path={name}", "hydra.run.dir=run (é)")
    assert OmegaConf.load(tmp_path / "run (é)" / "config.yaml").data.path == name

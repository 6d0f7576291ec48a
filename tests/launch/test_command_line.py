import dataclasses
import subprocess
import sys

import pytest
from hydra import compose, initialize_config_dir
from hydra.utils import get_object
from omegaconf import OmegaConf

import hydra_plugins.rheoexp_sweepers.defaults  # noqa: F401 (it registers the resolver)
from rheoexp.errors import InputError
from rheoexp.files import CONF
from rheoexp.launch.messages import experiments
from rheoexp.tasks.config import build_node


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("+experiment=simulat", "no experiment 'simulat'. Did you mean simulate?"),
        ("+experiment=simulate dem.flos=9", "unknown key dem.flos. Did you mean dem.floes?"),
        ("+experiment=simulate dem.concentration=85", "dem.concentration=85 is not allowed"),
        ("-m +experiment=train penalty.beta2=1,-1", "penalty.beta2=-1 is not allowed"),
        ("+experiment=train seed=1,2", "Add -m"),
        ("seed=1", "+experiment=NAME"),
    ],
)
def test_bad_input_is_refused_in_a_line_before_any_work(cli, tmp_path, arguments, words):
    done = cli(tmp_path, *arguments.split(), code=2)
    assert words in done.stderr
    assert len(done.stderr.splitlines()) == 1
    assert not [path for path in tmp_path.rglob("*") if path.is_file()]


@pytest.mark.parametrize(
    "override",
    [
        "penalty.alpha2=-1",
        "network.width=2.5",
        "network.activation=relu",
        "dem.floes=true",
        "dem.duration=nan",
        "forcing.ocean_speed=fast",
        "seed=-1",
        "+dem.colour=1",
        "+colour=1",
        "rheology.path=absent.json",
        "tracking.uri=./mlruns",
        "dataset.concentrations=[0.9,85]",
        "dataset.ocean_speeds=[]",
    ],
)
def test_a_refusal_names_the_key(override, config_of):
    with pytest.raises(InputError, match=override.lstrip("+").partition("=")[0]):
        config_of("+experiment=dataset", override)


def test_help_lists_each_experiment_and_loads_nothing_heavy(tmp_path):
    command = [sys.executable, "-X", "importtime", "-m", "rheoexp"]
    shown = subprocess.run([*command, "--help"], capture_output=True, text=True, check=True)
    lines = [line.split(maxsplit=1) for line in shown.stdout.splitlines()]
    assert all([name, summary] in lines and summary for name, summary in experiments().items())
    arguments = ["+experiment=paper", "solver.elements=0"]
    refused = subprocess.run(command + arguments, cwd=tmp_path, capture_output=True, text=True)
    imported = {line.split()[-1] for line in (shown.stderr + refused.stderr).splitlines()}
    assert "hydra" in imported
    assert not imported & {"torch", "mlflow", "numba", "matplotlib", "xarray", "scipy", "ray"}


@pytest.mark.parametrize("name", experiments())
def test_each_experiment_composes_and_names_its_task(name):
    with initialize_config_dir(str(CONF), version_base="1.3"):
        cfg = compose("config", [f"+experiment={name}"])
    assert cfg.name == name
    assert callable(get_object(cfg.task))


def test_a_default_stands_in_its_class_and_not_in_the_config_too():
    compared = 0
    for path in CONF.rglob("*.yaml"):
        loaded = OmegaConf.load(path)
        for node in [loaded, *(node for _, node in loaded.items_ex(resolve=False))]:
            if path.parent.name == "sweeper" or not (
                OmegaConf.is_dict(node) and "_target_" in node
            ):
                continue
            written = OmegaConf.to_container(node)
            for field in dataclasses.fields(get_object(node["_target_"])):
                value = written.get(field.name, "???")
                if str(value).startswith("${rheoexp.default:"):
                    alone = OmegaConf.to_container(
                        OmegaConf.create({field.name: value}), resolve=True
                    )
                    assert build_node(field.name, alone[field.name]) == field.default
                    compared += 1
                elif "${rheoexp.default:" not in str(value):  # as in a node within this one
                    assert build_node(field.name, value) != field.default, (path, field.name)
    assert compared > 60


def test_the_config_that_is_shown_has_values(cli, tmp_path):
    shown = cli(tmp_path, "+experiment=dataset", "--cfg", "job").stdout
    assert "floes: 5000" in shown
    assert "- 0.85" in shown
    assert "${" not in shown


def test_data_without_stress_gets_the_best_method_unless_the_user_chose(tmp_path, config_of):
    rows = [f"a,0.9,{y}0000,0.2{min(y, 10 - y)},0.{min(y, 10 - y)}" for y in range(10)]
    (tmp_path / "u.csv").write_text("\n".join(["case,concentration,y,u,ocean_u", *rows]))
    train = ("+experiment=train", f"data.path={tmp_path}/u.csv")
    config = config_of(*train, "network.width=8", "uncertainty=none")
    assert (config.training.name, config.network.kind) == ("velocity_only", "monotone_network")
    assert (config.network.width, type(config.uncertainty).__name__) == (8, "Uncertainty")
    assert config_of(*train, "network.depth=3").network.kind == "paper_network"
    assert config_of(*train, "training=paper").training.name == "paper"
    assert config_of("+experiment=train").training.name == "paper"

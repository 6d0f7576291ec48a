import pytest

from rheoexp.launch.naming import command_arguments, run_name
from rheoexp.launch.paths import quote_paths
from rheoexp.tracking.description import WIDTH, command_lines, describe_run
from rheoexp.tracking.secrets import move_to_environment


@pytest.mark.parametrize(
    ("overrides", "name"),
    [
        (["+experiment=storm", "workers=1", "tracking.experiment=b", "hydra.run.dir=x"], "storm"),
        ([r"rheology.path=shipped\:hibler", "dem.floes=500"], "storm hibler floes=500"),
        (["data.path='/far/away/a b.csv'", "training=joint"], "storm a b.csv training=joint"),
        ([f"rheology.path=runs:/{'0123abcd' * 4}"], "storm 0123abcd"),
        (["rheology.path='models:/ice@best'"], "storm ice@best"),
        (["rheology.path=outputs/d/19-25-48.819457_paper/rheology.json"], "storm 19-25-48_paper"),
        (["dem.length=1", "+data.length=2"], "storm dem.length=1 data.length=2"),
    ],
)
def test_a_run_is_named_by_what_was_changed(overrides, name):
    assert run_name("storm", overrides) == name


def test_the_command_is_the_one_that_was_typed_but_for_passwords(monkeypatch):
    monkeypatch.setattr("os.environ", {})
    typed = ["+experiment=train", "data.path=l'été (1).csv", "tracking.uri=http://a:{}@127.0.0.1"]
    given = [quote_paths(move_to_environment(x.format("secret")), False) for x in typed]
    assert command_arguments([*given, "tracking.parent=1"]) == [x.format("***") for x in typed]


def test_a_description_is_narrow_and_keeps_text_as_text():
    assert max(map(len, command_lines([f"key.{k}=value" for k in range(30)]))) <= WIDTH
    text = describe_run(["data.path=\n\n# <b>"], {}, {}, table="[a](b)\n\n![c](d)")
    assert all(line.startswith("    ") for line in text.splitlines() if line)

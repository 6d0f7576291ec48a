from rheoexp.files import SHIPPED
from rheoexp.rheology.storage import read_rheology, to_plain
from rheoexp.tasks.compare import _narrow_table, like_with_like
from rheoexp.tracking.description import WIDTH
from rheoexp.tracking.outcome import Outcome


def outcome(value, law=None, name="x", **tags):
    plain = law and to_plain(read_rheology(SHIPPED / law))
    tags = {"headline": "misfit"} | {f"data.{key}": text for key, text in tags.items()}
    return Outcome("", name, "FINISHED", {}, {"misfit": value, "seconds/training": 1}, tags, plain)


def test_a_metric_is_shared_only_within_one_kind_of_problem():
    alike = [outcome(832, "rheology.json"), outcome(800, problem="profiles"), outcome(810)]
    assert [each.headline for each in like_with_like(alike)] == [["misfit"]] * 3
    mixed = like_with_like([*alike[:2], outcome(0.59, "compressible.json")])
    assert [each.headline for each in mixed] == [["misfit (profiles)"]] * 2 + [
        ["misfit (histories)"]
    ]
    assert mixed[2].metrics == {"misfit (histories)": 0.59, "seconds/training": 1}


def test_a_sweeps_table_fits_its_description():
    outcomes = [outcome(k, name=f"{'long ' * 30}seed={k}") for k in range(40)]
    lines = _narrow_table(outcomes, ["misfit", "a_long_name/" * 4]).splitlines()
    assert max(map(len, lines)) <= WIDTH
    assert (lines[2].split()[-2:], lines[-1]) == (["seed=1", "1"], "and 28 more")

"""All of the bridge that runs without Julia."""

import importlib.util
import itertools
import json
import os
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
import tree_sitter
import tree_sitter_julia

import rheoexp
from rheoexp.errors import InputError, RheoexpError, RheoexpWarning, UnstableError
from rheoexp.floes.case import Case, FloeSettings
from rheoexp.floes.subzero import bridge, julia
from rheoexp.floes.subzero.bridge import SubzeroSettings
from rheoexp.floes.subzero.contacts import love_weber
from rheoexp.floes.summary import summarise
from rheoexp.physics.forcing import CurvedCurrent, hat
from rheoexp.reading.jld2 import decode, open_jld2

HAS_JULIACALL = importlib.util.find_spec("juliacall") is not None
CASE = Case(FloeSettings(floes=40, concentration=0.6, duration=320, strips=4))


def parse(source):
    return tree_sitter.Parser(tree_sitter.Language(tree_sitter_julia.language())).parse(source)


def walk(node):
    yield node
    for child in node.children:
        yield from walk(child)


def signature(name):
    """The names of a Julia function's positional and keyword parameters."""
    nodes = walk(parse(julia.BRIDGE.read_bytes()).root_node)
    (text,) = [n.text.decode() for n in nodes if n.type == "signature" and n.text.startswith(name)]
    parts = text[len(name) + 1 : -1].partition(";")[::2]
    return [part.replace(",", " ").split() for part in parts]


def test_the_julia_file_parses():
    source = julia.BRIDGE.read_bytes()
    assert not parse(source).root_node.has_error
    assert parse(source.replace(b"hcat(", b"hcat((")).root_node.has_error


def test_python_passes_what_julia_takes():
    arrays, constants = bridge.build_arguments(CASE, bridge.plan(CASE))
    positional, keywords = signature(b"build")
    assert len(arrays) == len(positional)
    assert sorted(constants) == sorted(keywords)
    # Julia converts neither way: Subzero's constants must be floats, and its step an integer.
    assert {k for k, x in constants.items() if type(x) is not float} == {
        "cells",
        "time_step",
        "seed",
    }
    assert len(bridge.forcing_arguments(CASE, 0.0)) + 1 == len(signature(b"force")[0])


def test_juliapkg_finds_a_whole_commit():
    pins = json.loads((Path(rheoexp.__file__).parent / "juliapkg.json").read_text())
    assert len(bytes.fromhex(pins["packages"]["Subzero"]["rev"])) == 20


def test_forcing_is_handed_over_with_x_first():
    lines = np.linspace(0, 1, 201)
    ocean_u, *others = bridge.forcing_arguments(CASE, 0.0)
    np.testing.assert_allclose(ocean_u, np.tile(0.5 * hat(lines), (201, 1)))
    assert not np.any(others)
    curved = bridge.forcing_arguments(replace(CASE, forcing=CurvedCurrent()), 0.0)
    expected = CurvedCurrent().velocities(lines[30], lines[70], 0.0)
    assert curved[1][30, 70] == pytest.approx(expected.ocean_v)


def test_stress_matches_subzeros_own_test_values(shared):
    expected = [[-4971.252, 17483.052, -57097.458], [4028.520, 9502.886, -205199.791]]  # Pa
    with open_jld2(shared / "subzero" / "stress_strain.jld2") as file:
        tables, centroids = (
            [decode(file, r) for r in file[k]] for k in ("interactions", "centroid")
        )
        areas, heights = file["area"][()], file["height"][()]
    owner = np.repeat([0, 1], [len(table) for table in tables])
    stress = love_weber(np.concatenate(tables), owner, np.array(centroids), areas, 1e5)
    found = [stress[:, 0, 0], (stress[:, 0, 1] + stress[:, 1, 0]) / 2, stress[:, 1, 1]]
    np.testing.assert_allclose(np.transpose(found / heights), expected, atol=1e-3)


def pushed(planned, stress):
    """Floes that drift as one, each pushed along x at a point 100 m above its centroid."""
    field, ones = planned.field, np.ones(len(planned.field))
    for index in itertools.count():
        before, after = (
            (field.centroids + np.array([300 * k, 0])) % field.length for k in (index, index + 1)
        )
        force = 2 * (index % 2) * stress * field.areas / 100  # in every other step
        point = before + np.array([field.length, 100])  # as a ghost's would be
        contacts = np.column_stack([ones, force, 0 * ones, point, 0 * ones, 0.01 * field.areas])
        state = [after, 0 * ones, 0.3 * ones, 0 * ones, 0.02 * field.areas, 0 * ones, ones]
        yield bridge.Step(np.column_stack(state), contacts)


def test_steps_are_averaged_into_the_dataset():
    planned = bridge.plan(CASE)
    assert planned[1:] == (10, 2)
    dataset = summarise(CASE, bridge.average(CASE, planned, pushed(planned, 50.0)))
    for name, value in {"u": 0.3, "stress_xy": 50, "stress": 25, "drag": 0.02}.items():
        np.testing.assert_allclose(dataset[name], value)
    np.testing.assert_allclose(dataset.pressure, 0, atol=1e-9)
    assert dataset.ice_fraction.mean() == pytest.approx(0.6)
    assert dataset.deepest_overlap.item() == pytest.approx(0.01)
    assert dataset.time[-1] == 320


def test_cut_forces_and_lost_floes_are_reported():
    planned = bridge.plan(CASE)
    with pytest.warns(RheoexpWarning, match="cut contact forces"):
        bridge.average(CASE, planned, pushed(planned, 2000.0))
    fewer = (bridge.Step(s.floes[1:], s.contacts[1:]) for s in pushed(planned, 1.0))
    with pytest.raises(UnstableError, match="lost a floe"):
        bridge.average(CASE, planned, fewer)


def test_calls_reach_the_other_process_and_its_failures_come_back():
    with julia.julia_process(threads=3) as call:
        assert call(os.getenv, "PYTHON_JULIACALL_THREADS") == "3"
        assert call(os.write, 1, b"chatter\n") == 8
        with pytest.raises(RheoexpError, match="failed: invalid literal"):
            call(int, "x")
        with pytest.raises(RheoexpError, match="code 7"):
            call(os._exit, 7)


def test_settings_that_subzero_cannot_follow_are_refused():
    with pytest.raises(InputError, match="whole seconds"):
        SubzeroSettings(time_step=2.5)
    with pytest.raises(InputError, match="contact_rules"):
        SubzeroSettings(contact_rules="rigid")


@pytest.mark.skipif(HAS_JULIACALL, reason="juliacall is installed")
def test_without_julia_the_message_says_what_to_install():
    with pytest.raises(InputError, match=r"pip install '\.\[subzero\]'"):
        SubzeroSettings()


@pytest.fixture
def juliacall(tmp_path, monkeypatch):
    """Put a module with this source in juliacall's place, in Julia's process."""
    monkeypatch.syspath_prepend(tmp_path)
    return (tmp_path / "juliacall.py").write_text


@pytest.mark.parametrize(
    "dying", ["import os, sys; print(WORDS, file=sys.stderr); os._exit(1)", "raise OSError(WORDS)"]
)
def test_a_clash_of_openssl_versions_is_named(juliacall, dying):
    words = "libcrypto.so.3: version `OPENSSL_3.2.0' not found (required by libssl.so.3)"
    juliacall(f"WORDS = {words!r}\n{dying}")
    with pytest.raises(RheoexpError, match=r"needs OPENSSL_3\.2\.0.*LD_LIBRARY_PATH"):
        bridge.record(CASE)


def test_the_wait_for_the_compiler_and_too_new_a_julia_are_announced(juliacall, capsys):
    juliacall("class Main:\n    seval = lambda code: 1 if 'major' in code else 12")
    with pytest.warns(RheoexpWarning, match=r"use 1\.10"), pytest.raises(RheoexpError):
        bridge.record(CASE)
    assert "Julia is compiling" in capsys.readouterr().err

"""What we declare, and machines that give us little: few cores, or nowhere to write."""

import ast
import builtins
import errno
import io
import os
import re
import subprocess
import sys
import tempfile
import tomllib
from importlib import metadata
from pathlib import Path

import pytest

from rheoexp.files import user_cache
from rheoexp.floes.cases import available_cores
from rheoexp.launch.messages import describe

ROOT = Path(__file__).parents[1]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
WITH_FIREDRAKE = {"firedrake", "ufl", "pyadjoint", "petsc4py", "mpi4py"}


def test_every_library_that_we_import_is_declared():
    lines = [*PROJECT["dependencies"], *sum(PROJECT["optional-dependencies"].values(), [])]  # noqa: RUF017
    declared = {re.match(r"[\w-]+", line)[0].lower().replace("_", "-") for line in lines}
    imported = set()
    for path in (ROOT / "src").rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.Import):
                imported |= {alias.name.partition(".")[0] for alias in node.names}
            elif isinstance(node, ast.ImportFrom) and not node.level:
                imported.add(node.module.partition(".")[0])
    providers = metadata.packages_distributions()
    undeclared = [
        name
        for name in imported - sys.stdlib_module_names - WITH_FIREDRAKE - {"rheoexp"}
        if not declared & {p.lower().replace("_", "-") for p in providers.get(name, [name])}
    ]
    assert undeclared == []


@pytest.mark.skipif(sys.platform != "linux" or os.cpu_count() < 2, reason="needs cores to withhold")
def test_a_containers_cpu_quota_limits_the_cores(monkeypatch):
    quota, exists, opener = "/sys/fs/cgroup/cpu.max", os.path.exists, open
    monkeypatch.setattr(os.path, "exists", lambda path: path == quota or exists(path))
    monkeypatch.setattr(
        builtins,
        "open",
        lambda path, *a, **k: (
            io.StringIO("100000 100000") if path == quota else opener(path, *a, **k)
        ),
    )
    assert available_cores() == 1


def test_kernels_are_cached_where_numba_is_told_to(tmp_path):
    program = "import rheoexp.floes.kernels.frames"
    environment = {**os.environ, "NUMBA_CACHE_DIR": str(tmp_path)}
    subprocess.run([sys.executable, "-c", program], env=environment, check=True)
    assert list(tmp_path.glob("rheoexp/kernels/*/kernels_*"))


def test_a_home_that_cannot_be_written_to_gets_a_private_cache(tmp_path, monkeypatch):
    (tmp_path / "home").touch()  # not even root can make a folder in it
    monkeypatch.setenv("HOME", str(tmp_path / "home"))
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    for name in ("XDG_CACHE_HOME", "RHEOEXP_CACHE"):
        monkeypatch.delenv(name, raising=False)
    cache = user_cache()
    assert (cache.parent, cache.stat().st_mode & 0o777, user_cache()) == (tmp_path, 0o700, cache)
    cache.chmod(0o777)
    assert user_cache() != cache


@pytest.mark.parametrize("code", [errno.EACCES, errno.EROFS, errno.ENOSPC])
def test_a_folder_that_cannot_be_written_to_is_named_with_the_way_out(code):
    said = describe(OSError(code, os.strerror(code), "outputs/today"))
    assert f"{Path.cwd()}/outputs/today cannot be written" in said
    assert "hydra.run.dir" in said

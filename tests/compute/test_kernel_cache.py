import errno
import os
import subprocess
import sys

import pytest
from numba.core.caching import IndexDataCacheFile

from rheoexp.compute import kernel_cache
from rheoexp.errors import RheoexpWarning

KERNEL = """
from rheoexp.compute.kernel_cache import kernel
from toy.rows import ROW

@kernel
def row():
    return ROW
"""


@pytest.mark.slow
def test_a_kernel_is_compiled_again_only_when_source_that_it_depends_on_changes(tmp_path):
    (toy := tmp_path / "toy").mkdir()
    files = {"__init__": "", "steps": KERNEL, "rows": "from toy import (\n    far,\n)\nROW = far.N"}
    for name, text in {**files, "far": "N = 1", "unrelated": ""}.items():
        (toy / f"{name}.py").write_text(text)

    def value_and_cache_hits():
        program = "import toy.unrelated; from toy.steps import row as r"
        program += "; print(r(), len(r.stats.cache_hits))"
        environment = {**os.environ, "NUMBA_CACHE_DIR": str(tmp_path / "cache")}
        command = [sys.executable, "-B", "-c", program]
        return subprocess.check_output(command, cwd=tmp_path, env=environment, text=True).split()

    assert value_and_cache_hits() == ["1", "0"]
    (toy / "unrelated.py").write_text("M = 2")
    assert value_and_cache_hits() == ["1", "1"]
    (toy / "far.py").write_text("N = 2")
    assert value_and_cache_hits() == ["2", "0"]


def test_a_full_cache_gives_only_a_warning(monkeypatch, tmp_path):
    def full(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(IndexDataCacheFile, "save", full)
    monkeypatch.setattr(kernel_cache, "_folder", lambda module: tmp_path)
    with pytest.warns(RheoexpWarning, match="cannot be kept .No space left"):
        assert kernel_cache.kernel(lambda x: x + 1)(2) == 3


def test_a_cache_with_no_folder_gives_only_a_warning(monkeypatch):
    def nowhere(module):
        raise OSError(errno.EROFS, "Read-only file system")

    monkeypatch.setattr(kernel_cache, "_folder", nowhere)
    with pytest.warns(RheoexpWarning, match="no folder can be written to"):
        assert kernel_cache.kernel(lambda x: x + 1)(2) == 3

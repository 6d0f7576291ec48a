"""Compile and run what was exported, so as to check it."""

import shutil
import subprocess
import tempfile
from pathlib import Path

import numpy as np

from rheoexp.errors import RheoexpError

COMPILERS = {
    "fortran": ["gfortran", "-std=f2008", "-Wall", "-Wextra", "-Werror"],
    "c": ["cc", "-std=c99", "-pedantic", "-Wall", "-Wextra", "-Werror"],
}


class CheckError(RheoexpError):
    """An export could not be compiled or run on this machine."""


def run_compiled(kind: str, path: Path, driver: str, rows: np.ndarray) -> np.ndarray | None:
    """What a program prints for each row that it reads, by columns. None without a compiler."""
    if shutil.which(COMPILERS[kind][0]) is None:
        return None
    points = "".join(f"{' '.join(map(repr, row))}\n" for row in rows.tolist())
    with tempfile.TemporaryDirectory() as folder:
        source = Path(folder, "check.f90" if kind == "fortran" else "check.c")
        source.write_text(path.read_text() + driver)
        compile_it = [*COMPILERS[kind], source.name, "-o", "check", "-lm"]
        for command in (compile_it, [str(source.with_suffix(""))]):
            done = subprocess.run(command, cwd=folder, input=points, capture_output=True, text=True)
            if done.returncode:
                raise CheckError(f"{command[0]} failed on {path.name}: {done.stderr[:300]}")
    return np.array(done.stdout.split(), float).reshape(len(rows), -1).T

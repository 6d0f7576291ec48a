"""The 2D solve on several MPI ranks, started from a run that is itself one process."""

import os
import pickle
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

from rheoexp.continuum.incompressible.flow import PlaneFlow
from rheoexp.errors import InputError, RheoexpError, SolveError


def solve_on_ranks(processes: int, arguments: tuple[Any, ...]) -> PlaneFlow:
    """`solve_plane(*arguments)`. The ranks read and write a folder that only this user can."""
    if processes == 1:
        from firedrake import COMM_SELF

        from rheoexp.continuum.firedrake.plane import solve_plane

        return solve_plane(*arguments, comm=COMM_SELF)  # type: ignore[misc]
    if (mpiexec := shutil.which("mpiexec")) is None:
        raise InputError(f"solver.processes={processes} needs mpiexec on the PATH")
    environment = os.environ | {"OMP_NUM_THREADS": "1", "PYTHONPATH": os.pathsep.join(sys.path)}
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "problem").write_bytes(pickle.dumps(arguments))
        # Under `-m mpi4py`, a rank that fails ends the others rather than leaves them waiting.
        command = [mpiexec, "-n", str(processes), sys.executable, "-m", "mpi4py", "-m", __name__]
        ended = subprocess.run(
            [*command, folder], env=environment, stdin=subprocess.DEVNULL, capture_output=True
        )
        if ended.returncode:
            said = ended.stderr.decode(errors="replace").strip()[-2000:]
            raise SolveError(f"mpiexec failed with solver.processes={processes}:\n{said}")
        outcome = pickle.loads(Path(folder, "outcome").read_bytes())
    if isinstance(outcome, RheoexpError):
        raise outcome
    return outcome


def _serve(folder: Path) -> None:
    from firedrake import COMM_WORLD

    from rheoexp.continuum.firedrake.plane import solve_plane

    outcome: PlaneFlow | RheoexpError
    try:
        outcome = solve_plane(*pickle.loads((folder / "problem").read_bytes()))
    except RheoexpError as error:
        outcome = error
    if COMM_WORLD.rank == 0:
        (folder / "outcome").write_bytes(pickle.dumps(outcome))


if __name__ == "__main__":
    _serve(Path(sys.argv.pop()))

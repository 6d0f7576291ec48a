"""Writing a flow in the plane as it is solved, so that a killed run can carry on."""

from __future__ import annotations

import contextlib
import shutil
import time
import warnings
import zipfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from filelock import FileLock, Timeout

from rheoexp.compute.memory import require_disk
from rheoexp.continuum.compressible.basin_flow import described, stacked
from rheoexp.continuum.compressible.plane_run import PlaneRun
from rheoexp.data.basin import Basin
from rheoexp.data.frame_file import FrameFile
from rheoexp.errors import RheoexpWarning
from rheoexp.files import atomic

WRITE_EVERY = 1.0  # s for which a frame may wait, since each write waits for the disk
RESTART_EVERY = 60.0  # s between restart files, where no frame is due
MOST_WAITING = 4e6  # bytes of frames that wait to be written


@dataclass(frozen=True)
class Output:
    """The flow goes to the NetCDF file `path`, which calls its law `law_name`.

    With a folder for `restarts`, a solve that did not finish is carried on by the next one with
    the same law, basin and settings, whatever its `path`. The frames so far move to that path.
    """

    path: Path
    restarts: Path | None = None
    law_name: str = ""


class FrameWriter:
    """Takes a run's frames, and keeps its file and its restart file up to date.

    `count` frames are in the file. `totals` are sums over them that a restart must bring back.
    """

    def __init__(
        self, run: PlaneRun, basin: Basin, path: Path, restart: Path | None, totals: np.ndarray
    ) -> None:
        self.run, self.basin, self.file = run, basin, FrameFile(path.absolute())
        self.restart, self.totals, self.count = restart, totals, 0
        self._waiting: list[dict[str, np.ndarray]] = []
        self._written = time.monotonic()

    @classmethod
    @contextlib.contextmanager
    def opened(
        cls, run: PlaneRun, basin: Basin, output: Output, key: str, size: float, totals: np.ndarray
    ) -> Iterator[FrameWriter]:
        """`key` names all that the flow depends on, and `size` is that of its frames in bytes."""
        output.path.parent.mkdir(parents=True, exist_ok=True)
        with _claimed(output.restarts, key) as restart:
            writer = cls(run, basin, output.path, restart, totals)
            writer._resume()
            left = size * (1 - writer.count / len(basin.time))
            remedy = "save fewer times with predict.snapshots, or use fewer cells"
            require_disk(left, output.path.parent, "the flow", remedy)
            yield writer
            if restart is not None:
                restart.unlink(missing_ok=True)

    @property
    def taken(self) -> int:
        """How many frames it has been given."""
        return self.count + len(self._waiting)

    def add(
        self, frames: list[dict[str, np.ndarray]], attributes: Callable[[], dict[str, object]]
    ) -> None:
        """After each step, with the frames that it completed."""
        self._waiting += frames
        size = sum(field.nbytes for frame in self._waiting for field in frame.values())
        waited = time.monotonic() - self._written
        ended = self.run.done == len(self.run.errors)
        due = not self.count or ended or size > MOST_WAITING or waited > WRITE_EVERY
        if self._waiting and due:
            self._write(attributes() | {"complete": int(ended)})
        elif waited < RESTART_EVERY:
            return
        if self.run.done and not ended:
            self._save_restart()
        self._written = time.monotonic()

    def _write(self, attributes: dict[str, object]) -> None:
        fields, end = stacked(self._waiting), self.taken
        if self.count:
            times = {"time": self.basin.time[self.count : end]}
            changing = {name: x for name, x in attributes.items() if not isinstance(x, str)}
            self.file.write(self.count, fields | times, changing)
        else:
            FrameFile.create(self.file.path, described(self.basin, fields, attributes))
        self.count, self._waiting = end, []

    def _save_restart(self) -> None:
        if self.restart is None:
            return
        own = {"path": np.array(str(self.file.path)), "count": np.array(self.count)}
        try:
            with atomic(self.restart) as scratch:
                np.savez(scratch, allow_pickle=False, totals=self.totals, **self.run.state(), **own)
        except OSError as error:
            _warn_of_no_restart(self.restart.parent, error)
            self.restart = None

    def _resume(self) -> None:
        """A restart file is of no use if it is damaged, or if its frames are gone."""
        if self.restart is None:
            return
        try:
            with np.load(self.restart) as stored:
                state = dict(stored)
        except (OSError, ValueError, EOFError, zipfile.BadZipFile):
            return
        earlier = FrameFile(Path(str(state["path"])))
        if not earlier.holds(int(state["count"]), {"run": self.restart.stem}):
            return
        if earlier.path != self.file.path:
            shutil.move(earlier.path, self.file.path)
        self.run.restore(state)
        self.count, self.totals[:] = int(state["count"]), state["totals"]
        self._save_restart()


@contextlib.contextmanager
def _claimed(folder: Path | None, key: str) -> Iterator[Path | None]:
    """The path of the restart file, unless there is no folder, or a run like this is under way."""
    with contextlib.ExitStack() as stack:
        restart = None
        if folder is not None:
            try:
                folder.mkdir(parents=True, exist_ok=True)
                stack.enter_context(FileLock(folder / f"{key}.lock", timeout=0))
                restart = folder / f"{key}.npz"
            except Timeout:
                pass
            except OSError as error:
                _warn_of_no_restart(folder, error)
        yield restart


def _warn_of_no_restart(folder: Path, error: OSError) -> None:
    message = f"{folder} cannot be written ({error.strerror}), so a killed run would start again"
    warnings.warn(message, RheoexpWarning, stacklevel=2)

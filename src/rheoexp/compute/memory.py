"""Arrays laid out for vector code, and how much memory and disk there is."""

import contextlib
import math
import shutil
from pathlib import Path

import numpy as np
from numpy.typing import DTypeLike

from rheoexp.errors import InputError

CACHE_LINE = 64  # bytes
_GROUPS = Path("/sys/fs/cgroup")  # where Linux keeps a container's or a batch job's limits


def aligned_zeros(*shape: int, kind: DTypeLike = float) -> np.ndarray:
    """Zeros that start on a cache line, so that no record or vector straddles one needlessly."""
    size = math.prod(shape) * np.dtype(kind).itemsize
    room = np.zeros(size + CACHE_LINE, np.uint8)
    return room[-room.ctypes.data % CACHE_LINE :][:size].view(kind).reshape(shape)


def available_memory() -> float:
    """The bytes that this process can still take, on this machine and under its limits."""
    import psutil

    process = psutil.Process()
    held, room = process.memory_info(), [psutil.virtual_memory().available]
    if hasattr(process, "rlimit") and (limit := process.rlimit(psutil.RLIMIT_AS)[0]) > 0:
        room.append(limit - held.vms)
    with contextlib.suppress(OSError):
        group = Path(Path("/proc/self/cgroup").read_text().rpartition("::/")[2].strip())
        for folder in (group, *group.parents):
            with contextlib.suppress(OSError, ValueError):  # no file, or "max"
                room.append(int((_GROUPS / folder / "memory.max").read_text()) - held.rss)
    return float(min(room))


def require_memory(size: float, what: str, remedy: str) -> None:
    _require(size, available_memory(), f"{what} needs {{}} of memory", remedy)


def require_disk(size: float, folder: Path, what: str, remedy: str) -> None:
    _require(size, shutil.disk_usage(folder).free, f"{what} needs {{}} of disk", remedy)


def _require(size: float, free: float, need: str, remedy: str) -> None:
    if size > free:
        raise InputError(f"{need.format(_spelled(size))}, and {_spelled(free)} is free: {remedy}")


def _spelled(size: float) -> str:
    return f"{size / 1e9:,.1f} GB" if size >= 1e9 else f"{size / 1e6:.3g} MB"

"""Many simulations: each is run once, side by side with others, and cached by its settings."""

import threading
import warnings
import zlib
from collections.abc import Callable, Sequence
from concurrent.futures import FIRST_EXCEPTION, ThreadPoolExecutor, wait
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

import xarray as xr
from filelock import FileLock

from rheoexp.data.store import join_cases, read_dataset, write_dataset
from rheoexp.errors import InputError, RheoexpWarning, UnstableError
from rheoexp.floes.case import Case
from rheoexp.floes.parameters import Progress
from rheoexp.floes.summary import summarise
from rheoexp.physics.forcing import HatCurrent

SIZE_TOLERANCE = 0.01


def hat_cases(
    base: Case, concentrations: Sequence[float], ocean_speeds: Sequence[float]
) -> list[Case]:
    """The hat current at each concentration and speed.

    Each case gets a floe field of its own, from a seed that the other cases do not change.
    """
    return [
        replace(
            base,
            dem=replace(base.dem, concentration=concentration),
            forcing=HatCurrent(speed),
            seed=zlib.crc32(f"{base.seed} {concentration:g} {speed:g}".encode()) >> 1,
        )
        for concentration in concentrations
        for speed in ocean_speeds
    ]


class Keeping(NamedTuple):
    """What is kept of a run: the end of its file's name, how it is made, and how it is read."""

    suffix: str
    summarise: Callable[[Case, Any], xr.Dataset]
    read: Callable[[Path], xr.Dataset]


MEANS = Keeping(".nc", summarise, read_dataset)


def cached_case(case: Case, cache: Path, keeping: Keeping = MEANS) -> xr.Dataset | None:
    """The finished case, unless the cache lacks a readable one."""
    try:
        return keeping.read(cache / f"{case.key}{keeping.suffix}")
    except InputError:
        return None


def run_case(
    case: Case, cache: Path, progress: Progress | None = None, keeping: Keeping = MEANS
) -> xr.Dataset:
    """One case: from the cache, from its checkpoint there, or from the start."""
    size = case.material.floe_size
    if size is not None and abs(case.dem.floe_size / size - 1) > SIZE_TOLERANCE:
        message = (
            f"material.floe_size={size:g} is not used: dem.length, dem.floes and dem.concentration "
            f"give floes of {case.dem.floe_size:,.0f} m"
        )
        warnings.warn(message, RheoexpWarning, stacklevel=2)
    if (dataset := cached_case(case, cache, keeping)) is None:  # the cache may be read-only
        cache.mkdir(parents=True, exist_ok=True)
        checkpoint = cache / f"{case.key}.checkpoint"
        with FileLock(cache / f"{case.key}.lock"):
            if (dataset := cached_case(case, cache, keeping)) is None:
                try:
                    dataset = keeping.summarise(case, case.dem.record(case, checkpoint, progress))
                except UnstableError as error:
                    raise UnstableError(f"{case.name}: {error}") from None
                write_dataset(dataset, cache / f"{case.key}{keeping.suffix}")
                checkpoint.unlink(missing_ok=True)
    if progress is not None:
        progress(1.0)
    return dataset


def available_cores() -> int:
    """Within this process's affinity, and a container's CPU quota."""
    from joblib import cpu_count

    return int(cpu_count())


class _StoppedError(Exception):
    """Ends a case, at its next sample, because another failed or the user interrupted."""


def run_cases(
    cases: Sequence[Case], cache: Path, workers: int | None = None, progress: Progress | None = None
) -> xr.Dataset:
    """Cases on one grid, as one dataset."""
    return join_cases(run_each(cases, cache, workers, progress, MEANS))


def run_each(
    cases: Sequence[Case],
    cache: Path,
    workers: int | None,
    progress: Progress | None,
    keeping: Keeping,
) -> list[xr.Dataset]:
    """Kernels release the GIL, so threads fill the cores."""
    workers = workers or max(1, available_cores() // cases[0].dem.threads)
    done = [0.0] * len(cases)
    stop = threading.Event()

    def run(index: int) -> xr.Dataset:
        def note(fraction: float) -> None:
            done[index] = fraction
            if stop.is_set():
                raise _StoppedError
            if progress is not None:
                progress(sum(done) / len(done))

        return run_case(cases[index], cache, note, keeping)

    if min(workers, len(cases)) == 1:
        return [run(index) for index in range(len(cases))]
    pool = ThreadPoolExecutor(workers)
    try:
        futures = [pool.submit(run, index) for index in range(len(cases))]
        for future in wait(futures, return_when=FIRST_EXCEPTION).done:
            future.result()
        return [future.result() for future in futures]
    finally:
        stop.set()
        pool.shutdown(cancel_futures=True)

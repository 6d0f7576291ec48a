"""Floe simulations."""

from collections.abc import Sequence
from pathlib import Path

from rheoexp.data.contents import Simulated
from rheoexp.errors import InputError
from rheoexp.files import user_cache
from rheoexp.floes.case import Case
from rheoexp.floes.cases import run_cases
from rheoexp.floes.parameters import Progress
from rheoexp.floes.summary import warn_of_doubts


def simulate(
    cases: Case | Sequence[Case] | None = None,
    *,
    cache: str | Path | None = None,
    workers: int | None = None,
    progress: Progress | None = None,
) -> Simulated:
    """Run one case, or many on the same grid, `workers` at a time. `train` takes the result.

    A case that the folder `cache` holds is not run again, and an interrupted one carries on.
    """
    cases = list(cases) if isinstance(cases, Sequence) else [cases or Case()]
    if not cases or not all(isinstance(case, Case) for case in cases):
        raise InputError("give a Case or a list of them, such as Case(FloeSettings(floes=500))")
    folder = user_cache() / "cases" if cache is None else Path(cache).expanduser()
    dataset = run_cases(cases, folder, workers, progress)
    warn_of_doubts(dataset)
    return Simulated(dataset)

"""-m key=a,b: every combination, as one parent run with a child for each."""

import itertools
from collections.abc import Sequence

from hydra.core.override_parser.types import Override
from hydra.utils import get_object

from rheoexp.errors import InputError, RheoexpError
from rheoexp.launch.naming import short_overrides, unescaped
from rheoexp.sweeps.jobs import Jobs


def spellings(override: Override) -> list[str]:
    """One override for each of its values."""
    key = override.get_key_element()
    if not override.is_sweep_override():
        return [str(override.input_line)]
    if not override.is_discrete_sweep():
        raise InputError(f"{key} has an interval, which needs +experiment=sweep_regularization")
    return list(dict.fromkeys(f"{key}={value}" for value in override.sweep_string_iterator()))


def _names(grid: list[list[str]], axes: list[list[str]]) -> list[str]:
    """What differs between the jobs: in short, unless two would then have one name."""
    swept = [[x for x, axis in zip(job, axes, strict=True) if len(axis) > 1] for job in grid]
    for spell in (short_overrides, _in_full, list):
        names = [" ".join(spell([x.lstrip("+") for x in changes])) for changes in swept]
        if len(set(names)) == len(names):
            break
    return list(filter(None, names))


def _in_full(overrides: Sequence[str]) -> list[str]:
    return [f"{key}={unescaped(value)}" for key, _, value in (x.partition("=") for x in overrides)]


def sweep(jobs: Jobs, arguments: Sequence[str]) -> None:
    axes = [spellings(override) for override in jobs.overrides(arguments)]
    grid = [list(job) for job in itertools.product(*axes)]
    configs = [jobs.check(job) for job in grid]
    names = _names(grid, axes) or [configs[0].name]
    parts = {
        f"{name} {' '.join(part)}": [*job, *part]
        for name, job, config in zip(names, grid, configs, strict=True)
        for part in (get_object(config.split)(config) if config.split else ())
    }

    from rheoexp.tasks.compare import overlay, summarise

    swept = [axis[0].partition("=")[0].lstrip("+") for axis in axes if len(axis) > 1]
    words = [key.removesuffix(".path").rpartition(".")[2] for key in swept]
    title = f"{configs[0].name} over {', '.join(words)}" if swept else f"{configs[0].name} sweep"
    with jobs.parent(configs[0], title, swept) as run:
        run.print(f"Launching {len(parts) + len(grid)} jobs")
        jobs.launch(run, parts)  # they fill the cache; one that fails is tried again below
        outcomes = jobs.launch(run, dict(zip(names, grid, strict=True)))
        table = summarise(outcomes, run)
        overlay(outcomes, run)
        failed = [outcome.name for outcome in outcomes if outcome.status != "FINISHED"]
        run.metrics({"sweep/jobs": len(outcomes), "sweep/failed": len(failed)})
        if failed:
            run.print(table)
            raise RheoexpError(f"{len(failed)} of {len(outcomes)} jobs failed: {'; '.join(failed)}")
        run.say(table)

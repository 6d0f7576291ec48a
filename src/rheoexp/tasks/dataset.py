"""+experiment=dataset: the hat current at each concentration and speed."""

import warnings
from dataclasses import dataclass

from rheoexp.errors import RheoexpWarning, check_numbers
from rheoexp.floes.case import Case
from rheoexp.floes.cases import cached_case, hat_cases
from rheoexp.tasks.config import Config
from rheoexp.tasks.simulate import save_simulations
from rheoexp.tracking.run import Run
from rheoexp.verbs.simulate import simulate

PACKED = 0.9  # from this concentration on, contacts carry enough stress to check the balance


@dataclass(frozen=True)
class DatasetSettings:
    concentrations: tuple[float, ...] = (0.8, 0.85, 0.9, 0.95)
    ocean_speeds: tuple[float, ...] = (0.05, 0.1, 0.25, 0.5, 1.0, 1.5, 2.0)

    def __post_init__(self) -> None:
        check_numbers(self, "concentrations", at_least=0.05, at_most=1)
        check_numbers(self, "ocean_speeds", at_least=-10, at_most=10)


def _cases(config: Config) -> list[Case]:
    base = Case(config.dem, material=config.material, seed=config.seed)
    return hat_cases(base, config.dataset.concentrations, config.dataset.ocean_speeds)


def _missing(config: Config) -> list[Case]:
    return [case for case in _cases(config) if cached_case(case, config.cache) is None]


def make_dataset(config: Config, run: Run) -> None:
    cases, missing = _cases(config), _missing(config)
    config.note_used({"dem.concentration": "each of dataset.concentrations"})
    config.warn_of_unused()
    with run.progress(f"Simulating {len(missing)} of {len(cases)} cases") as advance:
        if missing:
            with warnings.catch_warnings(action="ignore", category=RheoexpWarning):  # said below
                simulate(missing, cache=config.cache, workers=config.workers, progress=advance)
    dataset = simulate(cases, cache=config.cache, workers=1).dataset.drop_dims("time")
    save_simulations(dataset, run)
    run.metrics({"cases": len(cases), "unsteadiness/max": float(dataset.unsteadiness.max())})
    for name in {"balance_error", "balance_error_xy"} & set(map(str, dataset)):
        errors = dataset[name].to_series()
        levels = dataset.concentration.values
        run.metrics({f"{name}/A{a:g}": mean for a, mean in errors.groupby(levels).mean().items()})
        packed = errors[levels >= PACKED]
        run.metrics({f"{name}/packed_mean": packed.mean(), f"{name}/packed_max": packed.max()})
    run.headline("cases", "unsteadiness/max", "balance_error/packed_mean")
    run.headline("balance_error/packed_max", "balance_error_xy/packed_max")


def split(config: Config) -> list[list[str]]:
    """A job for each case that the cache lacks."""
    return [
        [
            f"dataset.concentrations=[{case.dem.concentration!r}]",
            f"dataset.ocean_speeds=[{case.describe()['forcing']['ocean_speed']!r}]",
        ]
        for case in _missing(config)
    ]

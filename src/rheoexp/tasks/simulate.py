"""+experiment=simulate: one floe simulation."""

import json
from dataclasses import dataclass, replace

import xarray as xr

from rheoexp.data.profile_csv import write_profiles
from rheoexp.data.profiles import digest
from rheoexp.data.store import to_profiles, write_dataset
from rheoexp.errors import check_choice, check_number
from rheoexp.figures.dataset import profiles_figure
from rheoexp.floes.case import Case, FloeSettings
from rheoexp.floes.summary import warn_of_doubts
from rheoexp.tasks.config import Config
from rheoexp.tracking.run import Run
from rheoexp.verbs import simulate as verb

FACTS = (
    "floes",
    "concentration",
    "size_exponent",
    "time_step",
    "unsteadiness",
    "balance_error",
    "balance_error_xy",
    "deepest_overlap",
)


@dataclass(frozen=True)
class MovieSettings:
    record: bool = False
    frames: int = 200

    def __post_init__(self) -> None:
        check_choice(self, "record", (False, True))
        check_number(self, "frames", at_least=2, at_most=10**5, whole=True)


def simulate(config: Config, run: Run) -> None:
    dem, size = config.dem, config.material.floe_size
    if size is not None and type(dem).field is FloeSettings.field:  # and not a file's floes
        dem = replace(dem, length=dem.length * size / dem.floe_size)
        run.say(f"For floes of {size:g} m, dem.length is {dem.length:.0f} m.")
    case = Case(dem, config.forcing, config.material, config.seed)
    with run.progress("Simulating") as advance:
        if config.movie.record:
            from rheoexp.tasks.movie import film_case

            path = run.folder / "floes.mp4"
            dataset = film_case(case, config.movie.frames, path, config.cache, advance)
            run.say(f"Movie: {path}")
        else:
            dataset = verb.simulate(case, cache=config.cache, progress=advance).dataset
    save_simulations(dataset, run)
    for step, distance in enumerate(dataset.distance_to_end.values[0]):
        run.curve("distance_to_end", step, distance)
    run.metrics({name: dataset[name].item() for name in FACTS if name in dataset})
    run.headline("unsteadiness", "balance_error", *FACTS[:4])


def save_simulations(dataset: xr.Dataset, run: Run) -> None:
    """Write dataset.nc and, for steady parallel flow in a full square, its profile table."""
    write_dataset(dataset, run.folder / "dataset.nc")
    warn_of_doubts(dataset)
    profiles = to_profiles(dataset)
    run.tags({"data.digest": digest(profiles)})
    dems = [json.loads(str(settings))["dem"] for settings in dataset.settings.values]
    full = not any("land" in dem or "cover" in dem for dem in dems)
    if full and dataset.steady_forcing.all() and dataset.parallel_forcing.all():
        write_profiles(profiles, run.folder / "profiles.csv")
        run.figure("profiles", profiles_figure(profiles))

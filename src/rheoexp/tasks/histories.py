"""+experiment=histories: the floe runs on which a compressible law is trained and tested."""

from dataclasses import dataclass

from rheoexp.data.store import write_dataset
from rheoexp.errors import SettingError
from rheoexp.floes.campaign import plan_histories, plan_storms, plan_travel
from rheoexp.floes.case import Case
from rheoexp.floes.history_runs import run_histories
from rheoexp.tasks.config import Config
from rheoexp.tracking.run import Run

PLANS = {"histories": plan_histories, "travel": plan_travel, "storms": plan_storms}


@dataclass(frozen=True)
class CampaignSettings:
    parts: tuple[str, ...] = tuple(PLANS)

    def __post_init__(self) -> None:
        if not isinstance(self.parts, tuple) or not self.parts or set(self.parts) - set(PLANS):
            raise SettingError(
                f"parts={self.parts!r} is not allowed: give a list from [{','.join(PLANS)}]"
            )


def make_histories(config: Config, run: Run) -> None:
    base = Case(config.dem, material=config.material, seed=config.seed)
    for name in config.campaign.parts:
        with run.progress(f"Simulating {name}") as advance:
            dataset = run_histories(PLANS[name](base), config.cache, config.workers, advance)
        write_dataset(dataset, run.folder / f"{name}.nc")
        run.metrics({f"runs/{name}": dataset.sizes["case"]})
        run.headline(f"runs/{name}")
    run.say(
        f"Train and test on these with: +experiment=compressible "
        f"data.path={run.folder / 'histories.nc'} validation.references={run.folder}"
    )

"""+experiment=campaign: the floe runs of the law for any floes, or runs on a user's own floes."""

import math
from dataclasses import dataclass

from rheoexp.data.history_store import SHIPPED_MIZ_RUNS
from rheoexp.data.store import write_dataset
from rheoexp.errors import SettingError, check_number
from rheoexp.floes.campaign import Planned
from rheoexp.floes.case import Case
from rheoexp.floes.cases import cached_case
from rheoexp.floes.history_runs import WITH_FLOES, run_campaign
from rheoexp.floes.miz_campaign import TRAINING_RUNS, plan_held_out, plan_training
from rheoexp.floes.shaking import warn_of_shaking
from rheoexp.tasks.config import Config
from rheoexp.tracking.run import Run

OWN_SHARE = 0.1  # of the training runs, which is enough to fine-tune a law for one kind of floe


@dataclass(frozen=True)
class CampaignSettings:
    """`share` is that of each kind of training run which is made. `only` names a single run."""

    share: float | None = None
    only: str | None = None

    def __post_init__(self) -> None:
        check_number(self, "share", above=0, at_most=100, optional=True)


def plan(config: Config) -> list[Planned]:
    """With a `material.floe_size`, training runs on the material's floes alone."""
    settings, material = config.campaign, config.material
    base, size = Case(config.dem, material=material, seed=config.seed), material.floe_size
    share = settings.share or (1.0 if size is None else OWN_SHARE)
    runs = {kind: math.ceil(share * count - 1e-9) for kind, count in TRAINING_RUNS.items()}
    if size is None:
        planned = plan_training(base, runs) + plan_held_out(base)
    else:
        frictions, thicknesses = (material.friction,) * 2, (material.thickness,) * 2
        planned = plan_training(base, runs, (size,), frictions, thicknesses)
    if not (chosen := [each for each in planned if settings.only in (None, each.name)]):
        raise SettingError(
            f"campaign.only={settings.only} is not a run: give one such as {planned[0].name}"
        )
    return chosen


def make_campaign(config: Config, run: Run) -> None:
    planned, path = plan(config), run.folder / SHIPPED_MIZ_RUNS.name
    with run.progress(f"Simulating {len(planned)} runs") as advance:
        dataset = run_campaign(planned, config.cache, config.workers, advance)
    write_dataset(dataset, path)
    warn_of_shaking(dataset)
    trained = sum(each.group == "train" for each in planned)
    run.metrics({"runs/train": trained, "runs/held_out": len(planned) - trained})
    run.headline("runs/train", "runs/held_out")
    experiment = "miz" if config.material.floe_size is None else "fine_tune"
    run.say(f"Learn from these with: +experiment={experiment} data.path={path}")


def split(config: Config) -> list[list[str]]:
    """A job for each run that the cache lacks."""
    return [
        [f"campaign.only={each.name}"]
        for each in plan(config)
        if cached_case(each.case, config.cache, WITH_FLOES) is None
    ]

"""+experiment=references: the floe simulations against which laws are tested."""

from rheoexp.data.store import write_dataset
from rheoexp.floes.case import Case
from rheoexp.floes.summary import warn_of_doubts
from rheoexp.problems.profiles.suite.references import load_reference, noise_floor
from rheoexp.problems.profiles.suite.remake import make_reference
from rheoexp.tasks.config import Config
from rheoexp.tracking.run import Run
from rheoexp.validation.settings import TESTS


def make_references(config: Config, run: Run) -> None:
    base = Case(config.dem, material=config.material, seed=config.seed)
    for test in TESTS:
        with run.progress(f"Simulating {test}") as advance:
            dataset = make_reference(test, base, config.cache, config.workers, advance)
        write_dataset(dataset, run.folder / f"{test}.nc")
        warn_of_doubts(dataset)
    run.metrics({"noise_floor": noise_floor(load_reference("seeds", run.folder))})
    run.headline("noise_floor")
    run.say(f"Test a law on these with: +experiment=validate validation.references={run.folder}")

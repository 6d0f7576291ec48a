"""+experiment=import_subzero: Subzero's output files as a dataset."""

from rheoexp.floes.case import Case
from rheoexp.floes.subzero.importing import import_cases
from rheoexp.tasks.config import Config
from rheoexp.tasks.simulate import save_simulations
from rheoexp.tracking.run import Run

STRESS_NOTES = {
    "Pa": "stress read as Pa, and multiplied by thickness",
    "N/m": "stress read as N/m",
    "none": "no stress",
}


def import_subzero(config: Config, run: Run) -> None:
    base = Case(config.dem, config.forcing, config.material, config.seed)
    with run.progress("Reading") as advance:
        dataset = import_cases(config.subzero, base, advance)
    save_simulations(dataset, run)
    run.metrics(
        {"cases": dataset.sizes["case"], "unsteadiness/max": float(dataset.unsteadiness.max())}
    )
    run.headline("cases", "unsteadiness/max")
    speeds = f", at speeds {list(config.subzero.speeds)}" if config.subzero.speeds else ""
    run.say(f"Subzero's files hold no forcing. It was taken to be {config.forcing}{speeds}.")
    for name, level, unit in zip(
        dataset.case.values,
        dataset.concentration.values,
        dataset.source_stress_unit.values,
        strict=True,
    ):
        run.say(f"{name}: concentration {level:.3f}, {STRESS_NOTES[unit]}.")

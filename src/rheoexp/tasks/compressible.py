"""+experiment=compressible: learn a law with a pressure from histories, and validate it."""

import dataclasses
import time

from rheoexp.data.contents import Data
from rheoexp.errors import InputError
from rheoexp.figures.history_scores import reversal_figure, storm_figure
from rheoexp.floes.cases import available_cores
from rheoexp.learning.history_descent import Epoch
from rheoexp.learning.methods.history import NEEDS_HISTORIES
from rheoexp.rheology.compressible.law import CompressibleLaw
from rheoexp.tasks.config import Config
from rheoexp.tasks.method import announce, choices_of, load_data
from rheoexp.tracking.run import Run
from rheoexp.validation.cases import ValidationSettings
from rheoexp.validation.history_report import write_history_report
from rheoexp.validation.history_targets import history_metrics, judge_history_targets
from rheoexp.verbs.train import Choices, pose_histories, train
from rheoexp.verbs.validate import validate


def compressible(config: Config, run: Run) -> None:
    if not (data := load_data(config)).histories:
        raise InputError(NEEDS_HISTORIES)
    validate_compressible(learn_histories(config, run, data), config, run, data)


def learn_histories(config: Config, run: Run, data: Data) -> CompressibleLaw:
    """Train, and record the law with its curves and figures."""
    announce(data, run)
    epochs = []

    def report(epoch: Epoch, _: float) -> None:
        epochs.append(epoch)
        for name, value in epoch.misfit._asdict().items():
            run.curve(f"{name}_misfit", len(epochs), value)

    with run.progress("Training") as advance:
        trained = train(data, **choices_of(config), progress=advance, report=report)
    trained = dataclasses.replace(trained, law=run.law(trained.law))
    errors = {"velocity_error": trained.errors.mean(), "velocity_error/max": trained.errors.max()}
    run.metrics({**errors, "seconds/training": trained.seconds})
    run.headline("velocity_error", "seconds/training")
    run.figure("optimisation", trained.plot())
    return trained.law


def cross_validate_histories(config: Config, run: Run, data: Data) -> None:
    """`+experiment=cross_validate`, on whole runs that are dealt to the folds in turn."""
    announce(data, run)
    settings, errors = config.cross_validation, []
    training, runs, form = pose_histories(data, Choices(**choices_of(config)))
    run.headline("cv/velocity_error")
    with run.progress("Cross-validating") as advance:
        folds = training.cross_validate(runs, form, settings.folds, config.seed, available_cores())
        for fold, fold_errors in enumerate(folds):
            errors += fold_errors
            run.metrics({f"cv/error_after_fold_{fold}": (mean := sum(errors) / len(errors))})
            advance((fold + 1) / settings.folds)
            limits = settings.give_up_above[: settings.folds - 1]
            if fold < len(limits) and mean > limits[fold]:
                return run.tags({"pruned": f"after fold {fold}"})
    run.metrics({"cv/velocity_error": mean})


def validate_compressible(
    law: CompressibleLaw, config: Config, run: Run, data: Data | None = None
) -> None:
    """Score a law, and write its metrics, figures and report.html into the run."""
    settings = getattr(config, "validation", ValidationSettings())
    run.uses_law(law)
    started = time.perf_counter()
    with run.progress("Validating") as advance:
        place = {"solver": config.solver, "material": config.material, "cache": config.cache}
        result = validate(law, data or config.data, settings, **place, progress=advance)  # type: ignore[arg-type]
    run.metrics({**history_metrics(result), "seconds/validation": time.perf_counter() - started})
    run.headline(*(f"{test}/error" for test in result.outcomes))
    run.figure("scores", result.plot())
    run.figure("rheology", law.plot())
    for test, name, draw in (
        ("shear", "reversal", reversal_figure),
        ("storm", "storm", storm_figure),
    ):
        if test in result.outcomes:
            run.figure(name, draw(result))
    figures = {path.stem: path for path in (run.folder / "figures").glob("*.png")}
    write_history_report(result, figures, run.folder / "report.html")
    lines = [f"  {v.word:<14}  {v.statement}: {v.evidence}" for v in judge_history_targets(result)]
    run.say("\n".join(["Targets", *lines]))
    run.say(f"Report: {run.folder / 'report.html'}")

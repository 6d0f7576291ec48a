"""+experiment=cross_validate: the velocity error on forcing cases that training leaves out."""

from dataclasses import dataclass

import numpy as np

from rheoexp.errors import SettingError, check_choice, check_number
from rheoexp.learning import cross_validation
from rheoexp.learning.scores import shape_scores
from rheoexp.tasks.channel import cross_validate_channel
from rheoexp.tasks.config import Config
from rheoexp.tasks.method import load_data
from rheoexp.tasks.train import pose
from rheoexp.tracking.run import Run


@dataclass(frozen=True)
class CrossValidationSettings:
    folds: int = 3
    give_up_above: tuple[float, ...] = ()
    leave_out: str = "cases"

    def __post_init__(self) -> None:
        check_number(self, "folds", at_least=2, whole=True)
        check_choice(self, "leave_out", ("cases", "speeds"))
        if not isinstance(self.give_up_above, tuple):
            raise SettingError("give_up_above must be a list, such as [0.03,0.02]")


def cross_validate(config: Config, run: Run) -> None:
    """`cv/error_after_fold_K` is the mean so far. A run that gives up has no final error."""
    if config.channel is not None:
        return cross_validate_channel(config, run)
    if (data := load_data(config)).histories:
        from rheoexp.tasks.compressible import cross_validate_histories

        return cross_validate_histories(config, run, data)
    settings = config.cross_validation
    problem = pose(config, run, data)
    run.headline("cv/velocity_error", "roughness", "nonlinearity")
    errors: list[float] = []
    shapes = []
    with run.progress("Cross-validating") as advance:
        folds = cross_validation.cross_validate(
            config.training, problem, settings.folds, settings.leave_out
        )
        for fold, (law, _, fold_errors) in enumerate(folds):
            errors += fold_errors.tolist()
            shapes.append(shape_scores(law))
            run.metrics({f"cv/error_after_fold_{fold}": float(np.mean(errors))})
            advance((fold + 1) / settings.folds)
            limits = settings.give_up_above[: settings.folds - 1]
            if fold < len(limits) and np.mean(errors) > limits[fold]:
                run.tags({"pruned": f"after fold {fold}"})
                break
        else:
            run.metrics({"cv/velocity_error": float(np.mean(errors))})
    run.metrics({name: float(np.mean([shape[name] for shape in shapes])) for name in shapes[0]})

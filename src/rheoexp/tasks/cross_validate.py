"""+experiment=cross_validate: the error on cases that training leaves out."""

from collections.abc import Sequence

from rheoexp.learning.cross_validation import Fold, mean_error
from rheoexp.tasks.config import Config
from rheoexp.tasks.method import announce, load_data, posed_training
from rheoexp.tasks.recording import record
from rheoexp.tracking.run import Run
from rheoexp.verbs.cross_validate import Folding


def cross_validate(config: Config, run: Run) -> None:
    """`cv/error_after_fold_K` is the mean so far. A run that gives up has no final error."""
    announce(load_data(config), run)
    folding = Folding.of(posed_training(config), config.cross_validation)
    config.note_used(folding.used)
    config.warn_of_unused()
    with run.progress("Cross-validating") as advance:

        def after_fold(folds: Sequence[Fold]) -> None:
            run.metrics({f"cv/error_after_fold_{len(folds) - 1}": mean_error(folds)})
            advance(len(folds) / folding.count)

        left_out = folding.run(after_fold)
    if not left_out.complete:
        run.tags({"pruned": f"after fold {len(left_out.folds) - 1}"})
    record(left_out.result(), run)

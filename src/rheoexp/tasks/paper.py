"""+experiment=paper: learn the law as the paper does, and put it through the paper's tests."""

from rheoexp.tasks.config import Config
from rheoexp.tasks.method import load_data
from rheoexp.tasks.train import learn
from rheoexp.tasks.validate import validate_law
from rheoexp.tracking.run import Run
from rheoexp.validation.references import load_reference


def paper(config: Config, run: Run) -> None:
    if config.validation.references:  # a bad folder is refused before training
        for test in ("seeds", *config.validation.tests):
            load_reference(test, config.validation.references)
    data = load_data(config)
    validate_law(learn(config, run, data).law, config, run, data)

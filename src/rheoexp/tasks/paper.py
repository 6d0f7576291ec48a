"""+experiment=paper, compressible and best: learn a law, and put it through its tests."""

from rheoexp.data.contents import Data
from rheoexp.errors import InputError
from rheoexp.problems.kind import Validator, learner_of
from rheoexp.rheology.storage import write_rheology
from rheoexp.settings import among, settings_of
from rheoexp.tasks.config import Config
from rheoexp.tasks.formula import record_formula
from rheoexp.tasks.method import load_data
from rheoexp.tasks.train import learn
from rheoexp.tasks.validate import validate_law, validation_settings
from rheoexp.tracking.run import Run


def learn_and_validate(config: Config, run: Run) -> None:
    data = _testable_data(config)
    validate_law(learn(config, run, data).law, config, run, data)


def best(config: Config, run: Run) -> None:
    """The same, with the law's short formula."""
    data = _testable_data(config)
    law = learn(config, run, data).law
    write_rheology(record_formula(law, config, run), run.folder / "formula.json")
    validate_law(law, config, run, data)


def _testable_data(config: Config) -> Data:
    """The data, once it is sure that its law can be tested: nobody should learn that afterwards."""
    data, settings = load_data(config), validation_settings(config)
    if not isinstance(kind := learner_of(data), Validator):
        raise InputError("this experiment needs profiles of sea ice: use +experiment=train")
    kind.check_references(settings)
    parts = settings_of(validation=settings, solver=config.nodes["solver"])
    config.note_used(among(parts, kind.validation_reads()))
    return data

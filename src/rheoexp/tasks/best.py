"""+experiment=best: the best method, with its formula and its validation."""

from rheoexp.rheology.storage import write_rheology
from rheoexp.tasks.config import Config
from rheoexp.tasks.formula import report_formula
from rheoexp.tasks.method import load_data
from rheoexp.tasks.train import learn, pose
from rheoexp.tasks.validate import validate_law
from rheoexp.tracking.run import Run


def best(config: Config, run: Run) -> None:
    data = load_data(config)
    law = learn(config, run, data).law
    write_rheology(report_formula(law, pose(config, run, data), run), run.folder / "formula.json")
    validate_law(law, config, run, data)

"""+experiment=hindcast: score a law on observed drift."""

from rheoexp.problems.drift.report import hindcast_result
from rheoexp.problems.drift.training import USUAL_START
from rheoexp.tasks.config import Config
from rheoexp.tasks.method import announce, note_reading, source_of
from rheoexp.tasks.recording import record
from rheoexp.tracking.run import Run
from rheoexp.verbs.hindcast import Scoring, drift_source
from rheoexp.verbs.read import read


def hindcast(config: Config, run: Run) -> None:
    law, source = config.rheology.load(USUAL_START), drift_source(source_of(config))
    data, nodes = read(source), config.nodes
    scoring = Scoring.of(law, data, nodes["material"], nodes["hindcast"], config.usage.given)
    note_reading(config, data)
    config.note_used(scoring.used)
    config.warn_of_unused()
    announce(data, run)
    run.expect_figures()
    with run.progress("Hindcasting") as advance:
        found = scoring.run(advance)
    record(hindcast_result(found, data.notes), run)

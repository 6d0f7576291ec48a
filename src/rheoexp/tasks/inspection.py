"""+experiment=inspect: what is understood of a file, before any training."""

import numpy as np

from rheoexp.data.profile_csv import write_profiles
from rheoexp.files import write_text
from rheoexp.problems.kind import learner_of
from rheoexp.reading.description import describe
from rheoexp.tasks.config import Config
from rheoexp.tasks.method import note_reading
from rheoexp.tracking.run import Run
from rheoexp.verbs.read import read


def inspect(config: Config, run: Run) -> None:
    data = read(config.nodes["data"], channel=config.nodes.get("channel"))
    note_reading(config, data)
    text = describe(data)
    write_text(run.folder / "data.txt", text + "\n")
    run.say(text)
    run.tags({"data.digest": data.digest, "data.kind": data.kind, "data.problem": data.content})
    cases = len(data.observations.listing()) - 1
    run.metrics({f"data/{name}": value for name, value in data.measures.items()})
    run.metrics({"data/cases": cases, "data/supports_law": float(not data.obstacles)})
    run.headline(*(f"data/{name}" for name in data.measures if not name.endswith("rows")))
    # A table of unknown or unsure forcing would pass for sound data when read back.
    if data.kind == "tracks" and not data.obstacles and data.stress_table is None:
        write_profiles(data.profiles, run.folder / "profiles.csv")
    moves = data.tracks is None or np.isfinite(data.tracks.u).any()
    if moves and (figure := learner_of(data).data_figure(data)) is not None:
        run.figure("data", figure)

"""+experiment=inspect: what is understood of a file, before any training."""

import numpy as np

from rheoexp.data.profile_csv import write_profiles
from rheoexp.figures.inspection import data_figure
from rheoexp.files import write_text
from rheoexp.reading.description import describe
from rheoexp.tasks.config import Config
from rheoexp.tracking.run import Run
from rheoexp.verbs.read import read


def inspect(config: Config, run: Run) -> None:
    data = read(config.data, channel=config.channel)
    text = describe(data)
    write_text(run.folder / "data.txt", text + "\n")
    run.say(text)
    run.tags({"data.digest": data.digest, "data.kind": data.kind})
    cases = len(data.profiles) if data.stress_table is None else len(data.stress_table.curves())
    cases += len(data.histories)
    cases = cases if data.channel_flows is None else len(data.channel_flows.cases)
    run.metrics({f"data/{name}": value for name, value in data.measures.items()})
    run.metrics({"data/cases": cases, "data/supports_law": float(not data.obstacles)})
    run.headline(*(f"data/{name}" for name in data.measures if not name.endswith("rows")))
    # A table of unknown or doubtful forcing would pass for sound data when read back.
    if data.kind == "tracks" and not data.obstacles and data.stress_table is None:
        write_profiles(data.profiles, run.folder / "profiles.csv")
    if data.tracks is None or np.isfinite(data.tracks.u).any():
        run.figure("data", data_figure(data))

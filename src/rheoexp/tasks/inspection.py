"""+experiment=inspect: what is understood of a file, before any training."""

import numpy as np

from rheoexp.data.profile_csv import write_profiles
from rheoexp.figures.forcing import forcing_figure
from rheoexp.files import write_text
from rheoexp.problems.kind import learner_of, reader_of
from rheoexp.reading.basin_file import survey
from rheoexp.reading.basin_options import GRID_KEYS
from rheoexp.reading.description import describe
from rheoexp.reading.source import DataSettings
from rheoexp.settings import among, settings_of
from rheoexp.tasks.config import Config
from rheoexp.tasks.method import note_reading, source_of
from rheoexp.tracking.run import Run
from rheoexp.verbs.read import holds_grids, read


def inspect(config: Config, run: Run) -> None:
    source, channel = source_of(config), config.nodes.get("channel")
    if channel is None and reader_of(source) is None and holds_grids(source):
        return _inspect_grids(source, config, run)
    data = read(source, channel=channel)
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


def _inspect_grids(source: DataSettings, config: Config, run: Run) -> None:
    material = config.nodes["material"]
    given = settings_of(data=source, basin=config.nodes.get("basin"), material=material)
    config.note_used(among(given, [*GRID_KEYS, "material.coriolis"]))
    found = survey(source, material)
    write_text(run.folder / "data.txt", (text := str(found)) + "\n")
    run.say(text)
    run.tags({"data.kind": "grid", "data.problem": "basin"})
    run.metrics({f"data/{name}": value for name, value in found.measures.items()})
    run.metrics({"data/supports_flow": float(not found.obstacles)})
    if maps := found.maps:
        run.figure("data", forcing_figure(maps, found.caption))

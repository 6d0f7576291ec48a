"""+experiment=storm: a prediction in the plane that needs no input file."""

from dataclasses import dataclass, replace

import numpy as np

from rheoexp.data.basin import periodic_basin
from rheoexp.errors import check_number
from rheoexp.reading.source import DataSettings
from rheoexp.settings import among
from rheoexp.tasks.config import Config
from rheoexp.tasks.predict import record_forecast
from rheoexp.tracking.run import Run
from rheoexp.verbs.predict import Forecast


@dataclass(frozen=True)
class StormSettings:
    concentration: float = 0.85
    length: float = 2e5
    cells: int = 64
    duration: float = 86400.0

    def __post_init__(self) -> None:
        check_number(self, "concentration", at_least=0, at_most=1)
        check_number(self, "length", "duration", above=0)
        check_number(self, "cells", at_least=4, at_most=2048, whole=True)


def storm(config: Config, run: Run) -> None:
    """Unless a law is named, it is the law for any floes where their size is given."""
    source, box, nodes = config.rheology, config.storm, config.nodes
    usual = "shipped:compressible" if nodes["material"].floe_size is None else "shipped:miz"
    law = replace(source, path=source.path or usual).load()
    if source.path is None:
        run.say(f"The law is {usual}.")
    time = nodes["predict"].saved_times(np.array([0, box.duration]))
    square = (box.concentration, box.length, box.cells, time)
    basin = DataSettings(periodic_basin(config.forcing, *square, nodes["material"]))
    forecast = Forecast.of(
        law, basin, nodes["predict"], None, nodes["solver"], nodes["material"], config.usage.given
    )
    config.note_used(among(forecast.used, ["predict", "solver", "material"]))
    record_forecast(forecast, config, run)

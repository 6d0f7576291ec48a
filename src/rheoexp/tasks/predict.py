"""+experiment=predict: the flow that a law gives under a user's forcing."""

from dataclasses import replace

from rheoexp.tasks.config import Config
from rheoexp.tasks.method import source_of
from rheoexp.tasks.recording import record
from rheoexp.tracking.run import Run
from rheoexp.verbs.predict import Forecast


def predict(config: Config, run: Run) -> None:
    law, nodes = config.rheology.load(), config.nodes
    flow = (source_of(config), nodes["predict"], nodes.get("channel"))
    forecast = Forecast.of(law, *flow, nodes["solver"], nodes["material"], config.usage.given)
    config.note_used(forecast.used)
    record_forecast(forecast, config, run)


def record_forecast(forecast: Forecast, config: Config, run: Run) -> None:
    config.warn_of_unused()
    name = str(config.rheology.path)
    request = replace(forecast.request, folder=run.folder, cache=config.cache, law_name=name)
    forecast = replace(forecast, request=request)
    with run.progress("Solving") as advance:
        flow = forecast.solve(advance)
    record(forecast.result(flow), run)

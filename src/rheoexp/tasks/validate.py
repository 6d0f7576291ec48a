"""+experiment=validate, and the experiments that run one of its tests."""

import shutil
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from matplotlib.figure import Figure

from rheoexp.data.contents import Data
from rheoexp.figures.overview import law_figure, setup_figure
from rheoexp.figures.plane import plane_figure
from rheoexp.figures.scoring import scores_figure
from rheoexp.figures.steady import seeds_figure, unseen_figure, wind_figure
from rheoexp.figures.unsteady import unsteady_figure
from rheoexp.files import atomic
from rheoexp.rheology.compressible.law import CompressibleLaw
from rheoexp.rheology.law import Rheology
from rheoexp.tasks.config import Config
from rheoexp.tracking.run import Run
from rheoexp.validation.cases import TESTS, ValidationSettings
from rheoexp.validation.claims import judge_claims
from rheoexp.validation.outcomes import LEARNED, Validation
from rheoexp.validation.references import load_reference
from rheoexp.validation.report import write_report
from rheoexp.validation.targets import judge_targets, metrics
from rheoexp.verbs import validate as verb

TRAINING_FIGURES = ("velocity_profiles", "optimisation", "rheology")
FIGURES = {
    "seeds": seeds_figure,
    "wind": wind_figure,
    "unseen": unseen_figure,
    "flow_2d": plane_figure,
}


def validate(config: Config, run: Run) -> None:
    if isinstance(law := config.rheology.load(), CompressibleLaw):
        from rheoexp.tasks.compressible import validate_compressible

        return validate_compressible(law, config, run)
    if config.rheology.path and config.validation.tests == TESTS:
        _copy_training_figures(Path(str(config.rheology.path)).expanduser(), run)
    validate_law(law, config, run)


def validate_law(law: Rheology, config: Config, run: Run, data: Data | None = None) -> Validation:
    """Score a law, and write its metrics, figures and report.html into the run.

    An experiment with no `validation` node runs every test. The report takes in the training
    figures that the run already has.
    """
    settings = getattr(config, "validation", ValidationSettings())
    run.uses_law(law)
    run.expect_figures()
    early = data is not None and settings.tests == TESTS
    if data is not None and early:  # the overview needs no test, so it is drawn meanwhile
        seeds = load_reference("seeds", settings.references)
        material = data.material or config.material
        for name, figure in _overview(
            Validation({LEARNED: law}, {}, seeds, data.profiles, material)
        ):
            run.figure(name, figure)
    started = time.perf_counter()
    with run.progress("Validating") as advance:
        place: dict[str, Any] = {
            "solver": config.solver,
            "material": config.material,
            "cache": config.cache,
        }
        result = verb.validate(law, data or config.data, settings, **place, progress=advance)
    run.metrics({**metrics(result), "seconds/validation": time.perf_counter() - started})
    with run.progress("Drawing") as advance:
        for count, (name, figure) in enumerate(_figures(result, overview=not early), 1):
            run.figure(name, figure)
            advance(count / (len(result.outcomes) + 5))
        run.finish_files()
    figures = {path.stem: path for path in (run.folder / "figures").glob("*.png")}
    write_report(result, figures, run.folder / "report.html")

    tests = ["held_out"] * result.has_held_out + list(result.outcomes)
    run.headline(*(f"{test}/error" for test in tests), f"{tests[0]}/error/free_drift")
    run.headline("noise_floor")
    if settings.tests == TESTS:
        for title, judge in (("Targets", judge_targets), ("The paper's claims", judge_claims)):
            lines = [f"  {verdict.word:<14}  {verdict.statement}" for verdict in judge(result)]
            run.say("\n".join([title, *lines]))
    run.say(f"Report: {run.folder / 'report.html'}")
    return result


def _overview(result: Validation) -> Iterator[tuple[str, Figure]]:
    yield "setup", setup_figure(result)
    yield "law", law_figure(result)


def _figures(result: Validation, overview: bool) -> Iterator[tuple[str, Figure]]:
    """The slowest come first, so that two processes finish together."""
    if overview and len(result.outcomes) == len(TESTS):
        yield from _overview(result)
    for test, outcome in result.outcomes.items():
        if test in FIGURES:
            yield test, FIGURES[test](outcome)
        else:
            for case in range(len(outcome.reference.profiles)):
                yield f"{test}_{case + 1}", unsteady_figure(outcome, case)
    yield "scores", scores_figure(result)


def _copy_training_figures(source: Path, run: Run) -> None:
    """Those in the folder of the run that trained the law, if the law is that run's own file."""
    folder = source.parent if source.name == "rheology.json" else source
    for name in TRAINING_FIGURES:
        for suffix in ("png", "pdf"):
            if (path := folder / "figures" / f"{name}.{suffix}").is_file():
                with atomic(run.folder / "figures" / path.name) as scratch:
                    shutil.copyfile(path, scratch)

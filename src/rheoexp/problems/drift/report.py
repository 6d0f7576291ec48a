"""What a run keeps of a hindcast, and of a fit to drift."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import pairwise

import numpy as np

from rheoexp.display import counted
from rheoexp.learning.method import LEARNED, of_law
from rheoexp.physics.durations import HOUR
from rheoexp.problems.drift.figures import errors_figure
from rheoexp.problems.drift.hindcast import Hindcast
from rheoexp.problems.drift.scores import LEVEL, TITLES, Interval, Scores
from rheoexp.problems.drift.training import DriftTraining, FittedToDrift
from rheoexp.result import Result, Table
from rheoexp.validation.report import REPORT, Cell, Grid, Report, Section

ERROR = DriftTraining.error
CONCENTRATIONS = (0.7, 0.85, 0.97)  # between the classes: loose, touching, close, and closed pack
COAST_DISTANCES = (50, 150)  # km
OUTCOMES = {-1: ("better", "true"), 0: ("a tie", "none"), 1: ("worse", "false")}  # word and look
CAPTIONS = {
    "tracks": "Where the buoys went, and where this law took virtual ones that started with them.",
    "errors": "Each law's error by day, and by how much this law's exceeds each rival's.",
}


def hindcast_result(hindcast: Hindcast, reading_notes: Sequence[str]) -> Result:
    scores, metrics = hindcast.scores, dict[str, float]()
    for law in hindcast.misses:
        metrics |= _with_ends(of_law(ERROR, law), scores.error(law))
        if law != LEARNED:
            metrics |= _with_ends(f"drift_error_over/{law}", scores.excess(law))
    groups = _groups(hindcast)
    for group, classes in groups.items():
        for title, own in classes.items():
            key = f"by_{group}/{title.replace(' ', '_')}/{ERROR}"
            metrics |= {of_law(key, law): own.error(law).value for law in hindcast.misses}
    metrics |= {"data/days": hindcast.drift.count, "data/legs": hindcast.drift.legs.sum()}
    return Result(
        metrics,
        [of_law(ERROR, law) for law in hindcast.misses],
        [*hindcast.notes, *(f"{verdict}." for verdict in hindcast.verdicts)],
        {"drift.csv": _legs_table(hindcast)},
        {"tracks": hindcast.plot, "errors": partial(errors_figure, hindcast)},
        {REPORT: _report(hindcast, groups, reading_notes).write},
    )


def _with_ends(name: str, interval: Interval) -> dict[str, float]:
    ends = {f"{name}/low": interval.low, f"{name}/high": interval.high}
    return {name: interval.value} | (ends if np.isfinite(interval.low) else {})


def _groups(hindcast: Hindcast) -> dict[str, dict[str, Scores]]:
    """The scores of each class that has legs. A grid with no land has no classes of coast."""
    groups = {"concentration": _classes(hindcast.concentration, CONCENTRATIONS, "")}
    if np.isfinite(hindcast.coast).any():
        groups["coast"] = _classes(hindcast.coast / 1e3, COAST_DISTANCES, " km")
    return {
        group: {title: hindcast.scores.select(legs) for title, legs in classes if legs.any()}
        for group, classes in groups.items()
    }


def _classes(values: np.ndarray, edges: Sequence[float], unit: str) -> list[tuple[str, np.ndarray]]:
    between = (f"{low:g} to {high:g}" for low, high in pairwise(edges))
    titles, number = (
        [f"under {edges[0]:g}", *between, f"over {edges[-1]:g}"],
        np.digitize(values, edges),
    )
    return [(title + unit, number == k) for k, title in enumerate(titles)]


def _report(
    hindcast: Hindcast, groups: dict[str, dict[str, Scores]], reading_notes: Sequence[str]
) -> Report:
    drift = hindcast.drift
    method = (
        "A leg is one buoy's way through one day. A virtual buoy starts where the real one does, "
        "and its error is the distance between the two at the end, over the time. The table has "
        f"RMS errors in cm/s. Intervals of {LEVEL:.0%} come from resampling "
        f"{counted(drift.blocks.max() + 1, 'block')} of {counted(drift.block_days, 'day')}. "
        "A tie means that this drift cannot tell the two laws apart."
    )
    verdicts = Grid((), [[f"{verdict}."] for verdict in hindcast.verdicts])
    titles = {"concentration": "By concentration", "coast": "By distance from the coast"}
    assumed = Grid((), [[note] for note in (*reading_notes, *hindcast.notes)])
    sections = [
        Section("verdict", "Verdict", "", [verdicts]),
        Section("errors", "Errors", method, [_grid("", {"all": hindcast.scores})]),
        *(Section(k, titles[k], "", [_grid(k, classes)]) for k, classes in groups.items()),
        Section("assumed", "What was read and assumed", "", [assumed]),
    ]
    against = f"{drift.summary()}, from {drift.date(drift.days[0].start)}"
    return Report(hindcast.law, against, [], sections, CAPTIONS, "Hindcast of observed drift")


def _grid(heading: str, classes: dict[str, Scores]) -> Grid:
    laws = list(next(iter(classes.values())).squares)
    rivals = [law for law in laws if law != LEARNED]
    rows: list[list[Cell | str]] = []
    for title, scores in classes.items():
        row: list[Cell | str] = [title, f"{len(scores.blocks):,}"]
        row += [Cell(f"{100 * x.value:.2f}", _span(x, "")) for x in map(scores.error, laws)]
        for excess in map(scores.excess, rivals):
            word, look = OUTCOMES[excess.sign]
            row.append(Cell(word, _span(excess, "+"), f"verdict {look}"))
        rows.append(row)
    against = [f"against {TITLES[rival]}" for rival in rivals]
    return Grid([heading, "legs", *(TITLES[law] for law in laws), *against], rows, "scores")


def _span(interval: Interval, sign: str) -> str:
    if np.isnan(interval.low):
        return "one block"
    return f"{100 * interval.low:{sign}.2f} to {100 * interval.high:{sign}.2f}"


def _legs_table(hindcast: Hindcast) -> Table:
    """Each leg, with its mean velocity and each law's, along the grid's axes in m/s."""
    drift, grid = hindcast.drift, hindcast.drift.forcing.domain.grid
    starts = np.concatenate([day.place[day.first] for day in drift.days])
    observed = np.concatenate([day.velocities for day in drift.days])
    times = np.concatenate([day.time[day.first] for day in drift.days])
    dates = {time: drift.date(time) for time in np.unique(times)}
    columns: dict[str, Sequence[object] | np.ndarray] = {
        "id": [str(name) for day in drift.days for name in day.names],
        "start": [dates[time] for time in times],
        "hours": np.concatenate([day.durations for day in drift.days]) / HOUR,
        "x": starts.real,
        "y": starts.imag,
    }
    if grid.crs is not None:
        columns["longitude"], columns["latitude"] = grid.unproject(starts.real, starts.imag)
    columns |= {"concentration": hindcast.concentration, "u": observed.real, "v": observed.imag}
    for law, misses in hindcast.misses.items():
        columns |= {f"u_{law}": (observed + misses).real, f"v_{law}": (observed + misses).imag}
    return Table(columns, zip(*columns.values(), strict=True))


def fit_result(fit: FittedToDrift, error: float, error_bars: bool) -> Result:
    """`error` is that of a hindcast of the days that were fitted."""
    metrics = {ERROR: error, "passes": len(fit.errors)}
    metrics |= {f"fitted/{name}": each.value for name, each in fit.estimates.items()}
    if fit.current is not None:
        speeds = np.abs(fit.current[0])
        metrics["fitted/current"] = float(np.sqrt((speeds**2).sum() / max(1, (speeds > 0).sum())))
    headline = [name for name in metrics if name != "passes"]
    remarks = ["The fit had not settled: raise training.iterations."] * (not fit.settled)
    if error_bars:
        for name, each in fit.estimates.items():
            metrics |= {f"fitted/{name}/low": each.low, f"fitted/{name}/high": each.high}
        metrics |= {f"determined/{name}": float(known) for name, known in fit.determined.items()}
        remarks += _findings(fit)
    return Result(metrics, headline, remarks, figures={"fit": fit.plot, "rheology": fit.law.plot})


def _findings(fit: FittedToDrift) -> Iterator[str]:
    for name, each in fit.estimates.items():
        yield f"{name} is {each.value:.4g}, from {each.low:.4g} to {each.high:.4g} ({LEVEL:.0%})."
    for name, (count, known) in fit.patterns.items():
        yield f"The drift determines {counted(known, 'pattern')} in the {name}'s {count:,} numbers."
    if fit.undetermined:
        yield (
            f"The drift does not determine {', '.join(fit.undetermined)}: it leaves over half of "
            "the spread that was assumed at the start."
        )

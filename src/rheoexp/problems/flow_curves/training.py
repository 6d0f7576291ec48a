"""The stress fit of a network to a stress table."""

import warnings
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import ClassVar

import numpy as np

from rheoexp.data.stress_table import MOST_CURVES, StressTable
from rheoexp.errors import InputError, RheoexpWarning, check_number
from rheoexp.learning.method import LEARNED, SMOOTHINGS, Learned, Method, Monitor, Parts
from rheoexp.learning.misfits import Monotonicity, Prior, ViscosityMisfit
from rheoexp.learning.objective import Objective, Penalty
from rheoexp.learning.optimisers import Optimiser
from rheoexp.problems.flow_curves.classical import LAWS, FlowCurveFit, fit_flow_curve, levels_of
from rheoexp.rheology.form import Form
from rheoexp.rheology.law import Rheology
from rheoexp.rheology.monotone import MonotoneNetwork
from rheoexp.rheology.provenance import describe_data
from rheoexp.rheology.soundness import UnsoundLawError, trained_law
from rheoexp.settings import Settings

UPDATES = 1200  # at most, however many of them the optimiser counts as an iteration
MOST_POINTS = 3000
MOST_SECTIONS = 16
REST_BELOW = 5  # viscosity levels off this factor below the lowest rate, so not within the data
HELD_OUT_EVERY = 4
SCATTER = 0.03  # of ln stress, as assumed in weighing a prior against the data
POOR_FIT = 0.3  # RMS error of ln stress
LABELS = {"learned": "learned law"} | {name: law.label for name, law in LAWS.items()}

# Stress in SI, from our rate and the concentration.
Curve = Callable[[np.ndarray, np.ndarray], np.ndarray]


@dataclass(frozen=True, eq=False, repr=False)
class FittedCurves(Learned):
    """The learned law and the classical `fits` of a table.

    `held_out` has each one's RMS error of ln stress on points that a second fit left out.
    """

    drawn_by: ClassVar[str] = "rheoexp.problems.flow_curves.figures:fits_figure"

    law: Rheology
    fits: Mapping[str, FlowCurveFit]
    table: StressTable
    held_out: Mapping[str, float]
    notes: Sequence[str] = ()

    @property
    def curves(self) -> dict[str, Curve]:
        def learned(rate: np.ndarray, concentration: np.ndarray) -> np.ndarray:
            return np.asarray(2 * rate * np.exp(self.law.evaluate(rate, concentration)[0]))

        return {"learned": learned, **{name: fit.stress for name, fit in self.fits.items()}}

    @property
    def misses(self) -> dict[str, np.ndarray]:
        """ln (each law's stress / the table's), at each point."""
        rate, level, stress = self.table.rate, levels_of(self.table), self.table.stress
        return {name: np.log(curve(rate, level) / stress) for name, curve in self.curves.items()}

    @property
    def errors(self) -> dict[str, float]:
        """Each law's RMS error of ln stress on the table."""
        return {name: float(np.sqrt(np.mean(miss**2))) for name, miss in self.misses.items()}

    def summary(self) -> str:
        return f"{self.law.summary()}, error of ln stress {self.errors['learned']:.2g}"


@dataclass(frozen=True)
class StressTraining(Method[StressTable]):
    """The stress fit. `smoothing` strengthens the prior of a network that is monotone by itself."""

    name: ClassVar[str] = "stress_fit"
    error: ClassVar[str] = "log_stress_error"
    needs: ClassVar[str] = "training=stress_fit takes a table of stresses and rates"

    smoothing: float = 1.0

    def __post_init__(self) -> None:
        check_number(self, "smoothing", above=0)

    def reads(self, parts: Parts) -> Sequence[str]:
        penalties = [] if parts.network.monotone else ["penalty.alpha1", "penalty.alpha2"]
        return ["network", "optimizer", "seed", *penalties]

    def used(self, observations: StressTable, parts: Parts) -> Settings:
        used = super().used(observations, parts)
        if not parts.network.monotone:
            del used["training.smoothing"]
        return used

    def search_space(self, parts: Parts) -> Mapping[str, str]:
        return {"training.smoothing": SMOOTHINGS} if parts.network.monotone else {}

    def train(self, observations: StressTable, parts: Parts, monitor: Monitor) -> FittedCurves:
        chosen = (parts.network, parts.penalty, parts.optimizer, parts.seed)
        fitted = fit_curves(observations, *chosen, monitor.progress, self.smoothing)
        law = fitted.law.with_origin(method=self.name, data_digest=observations.digest)
        return replace(fitted, law=law)

    def errors(
        self, law: Rheology, observations: StressTable, cases: np.ndarray, parts: Parts
    ) -> np.ndarray:
        """|ln (the law's stress / the table's)| at each point."""
        if law.fluid != (observations.units["stress"].si == "Pa"):
            raise InputError(
                f"the law's stress is in {law.units['stress']}, and the table's is not"
            )
        fitted = FittedCurves(law, {}, observations, {})
        return self.left_out_errors(fitted, observations, cases, parts)[LEARNED]

    def left_out_errors(
        self, learned: FittedCurves, observations: StressTable, cases: np.ndarray, parts: Parts
    ) -> dict[str, np.ndarray]:
        misses = replace(learned, table=observations.select(cases)).misses
        return {name: np.abs(miss) for name, miss in misses.items()}


def fit_curves(
    table: StressTable,
    form: Form,
    penalty: Penalty,
    optimiser: Optimiser,
    seed: int,
    progress: Callable[[float], None],
    smoothing: float = 1.0,
) -> FittedCurves:
    """Every law is fitted twice: to all points, and without a quarter of them to score it."""

    def fit(seen: StressTable, scored: StressTable) -> FittedCurves:
        law = fit_network(seen, form, penalty, optimiser, seed, smoothing)
        fits = {name: fit_flow_curve(classical, seen) for name, classical in LAWS.items()}
        return FittedCurves(law, fits, scored, {})

    points, notes, scores = condense(table), [], {}
    if len(points.rate) < len(table.rate):
        notes.append(f"Fitted to {len(points.rate):,} means of neighbouring rows.")
    fitted = fit(points, table)
    progress(0.5)
    try:
        if (tests := held_out(points)).sum() >= 2:
            scores = fit(points.select(~tests), points.select(tests)).errors
    except UnsoundLawError:
        notes.append("No error is held out: without those points, the law was not monotone.")
    if (error := fitted.errors["learned"]) > POOR_FIT:
        message = (
            f"the law misses the stresses by a factor of {np.exp(error):.2f}: they "
            "scatter, fall as the rate rises, or mix samples that need a concentration column"
        )
        warnings.warn(message, RheoexpWarning, stacklevel=2)
    return replace(fitted, held_out=scores, notes=notes)


def sections_for(table: StressTable) -> int:
    """Of a monotone network: so many that each sample's curve can lie where it does.

    A few samples are never evenly spaced in stress, as each one's concentration is a little off.
    """
    levels = np.unique(levels_of(table))
    if not 2 < len(levels) <= MOST_CURVES:
        return MonotoneNetwork.sections
    return min(round(np.ptp(levels) / np.diff(levels).min()), MOST_SECTIONS)


def fit_network(
    table: StressTable,
    form: Form,
    penalty: Penalty,
    optimiser: Optimiser,
    seed: int,
    smoothing: float = 1.0,
) -> Rheology:
    """Minimise Σ (ln τ − ln 2 ψ rate)², with the paper's penalties of the stress step.

    A form that is monotone by itself gets its prior in their place, which `smoothing` strengthens.
    """
    level, log_viscosity = levels_of(table), np.log(table.viscosity)
    rates = (float(table.rate.min()), float(table.rate.max()))
    levels = (float(level.min()), float(level.max()))
    reach = (rates[0] / REST_BELOW, rates[1])
    form = form.scaled(reach, levels, float(np.exp(log_viscosity.mean())))
    misfit = ViscosityMisfit(form, table.rate, level, log_viscosity)
    if form.monotone:
        objective = Objective([(1, misfit), (smoothing * SCATTER**2, Prior(form))])
    else:
        monotone = Monotonicity(form, reach, levels)
        objective = Objective([(1, misfit), (penalty.alpha1, monotone)], penalty.alpha2)
    weights = form.initial_weights(np.random.default_rng(seed))
    weights = optimiser.minimise(objective, weights, max(1, UPDATES // optimiser.updates))
    fluid = table.units["stress"].si == "Pa"
    origin = describe_data(fluid, table.shear_rate)
    law = replace(trained_law(form, weights, rates, levels, origin), fluid=fluid)
    return law if table.concentration is not None else replace(law, concentration_range=(0.0, 1.0))


def condense(table: StressTable) -> StressTable:
    """At most `MOST_POINTS`: geometric means of runs of neighbours in rate."""
    if len(table.rate) <= MOST_POINTS:
        return table
    level = levels_of(table)
    distinct, group = np.unique(level, return_inverse=True)
    if len(distinct) > 50:
        group = ((level - distinct[0]) / np.ptp(distinct) * 49.999).astype(int)
    log_rate, bins = np.log(table.rate), MOST_POINTS // (group.max() + 1)
    column = ((log_rate - log_rate.min()) / np.ptp(log_rate) * (bins - 1e-6)).astype(int)
    _, first, cell, count = np.unique(group * bins + column, True, True, True)
    rate, stress, mean_level = (
        np.bincount(cell, values) / count for values in (log_rate, np.log(table.stress), level)
    )
    return replace(
        table.select(first),
        rate=np.exp(rate),
        stress=np.exp(stress),
        concentration=None if table.concentration is None else np.round(mean_level, 10),
    )


def held_out(table: StressTable) -> np.ndarray:
    """Every fourth rate of each curve, but never its ends. Rates within 1% go together."""
    chosen = np.zeros(len(table.rate), bool)
    groups = [np.arange(len(chosen))] if table.concentration is None else table.curves().values()
    for points in groups:
        points = points[np.argsort(table.rate[points])]
        log_rate = np.log(table.rate[points])
        apart = min(0.01, np.ptp(log_rate) / (2 * len(points)))
        rank = np.append(0, np.cumsum(np.diff(log_rate) > apart))
        chosen[points] = (rank % HELD_OUT_EVERY == 2) & (rank < rank[-1])
    return chosen

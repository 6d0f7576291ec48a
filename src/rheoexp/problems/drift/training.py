"""training=drift: fit a law, or what it is run with, to observed drift."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, ClassVar

import numpy as np

from rheoexp.errors import InputError, SettingError
from rheoexp.files import SHIPPED
from rheoexp.learning.method import SMOOTHINGS, Learned, Method, Monitor, Parts
from rheoexp.learning.uncertainty import Laplace
from rheoexp.physics.material import DRAG, INERTIA, ROTATION, Material
from rheoexp.problems.drift.observations import Drift
from rheoexp.problems.drift.settings import Fitting, check_unknowns
from rheoexp.rheology.compressible.law import CompressibleLaw
from rheoexp.rheology.form import Weighted
from rheoexp.rheology.storage import read_rheology
from rheoexp.settings import Settings, among, keys_of

if TYPE_CHECKING:
    from rheoexp.problems.drift.estimates import Estimate, Patterns

USUAL_START = "shipped:miz"
# The steps of every law follow the floe size.
MATERIAL_KEYS = keys_of("material", *INERTIA, *DRAG, *ROTATION, "floe_size")


@dataclass(frozen=True, eq=False, repr=False)
class FittedToDrift(Learned):
    """`estimates` are of single numbers, and `patterns` of the unknowns that have many.

    `errors` is the RMS misfit after each pass, in m/s. `current` is the fitted one with its error,
    on the solver's cells. A fit that is not `settled` ran out of passes.
    """

    drawn_by: ClassVar[str] = "rheoexp.problems.drift.figures:fit_figure"

    law: CompressibleLaw
    drift: Drift
    estimates: Mapping[str, Estimate]
    patterns: Mapping[str, Patterns]
    current: tuple[np.ndarray, np.ndarray] | None
    errors: Sequence[float]
    settled: bool

    @property
    def determined(self) -> dict[str, bool]:
        numbers = {name: each.determined for name, each in self.estimates.items()}
        return numbers | {name: each.determined for name, each in self.patterns.items()}

    @property
    def undetermined(self) -> list[str]:
        """The unknowns that the drift leaves nearly as open as they were."""
        return [name for name, known in self.determined.items() if not known]


@dataclass(frozen=True, kw_only=True)
class DriftTraining(Fitting, Method[Drift]):
    """Fits the `unknowns`, starting from the law that is given as `rheology`."""

    name: ClassVar[str] = "drift"
    form: ClassVar[type] = Weighted  # the network is not read: the law has its start's form
    error: ClassVar[str] = "drift_error"
    needs: ClassVar[str] = (
        "training=drift needs drift at data.path, and its forcing in basin.wind, basin.current "
        "and basin.ice"
    )

    unknowns: Sequence[str] = ("law",)

    def __post_init__(self) -> None:
        super().__post_init__()
        check_unknowns(self, "unknowns")
        if not self.unknowns:
            raise SettingError("unknowns is empty: name what to fit, as in [air_drag,current]")

    def reads(self, parts: Parts) -> Sequence[str]:
        start = start_of(parts)
        inputs = keys_of("material", *start.form.input_names)
        return ["rheology", "uncertainty", "seed", *MATERIAL_KEYS, *inputs]

    def used(self, observations: Drift, parts: Parts) -> Settings:
        used = super().used(observations, parts)
        return among(used, list(used), but=keys_of("training", *self.unread(self.unknowns)))

    def train(self, observations: Drift, parts: Parts, monitor: Monitor) -> FittedToDrift:
        from rheoexp.data.fitted_forcing import yielding_to

        start, bars = yielding_to(start_of(parts), parts.material), parts.uncertainty
        return self.fit(
            start, observations, parts.material, isinstance(bars, Laplace), parts.seed, monitor
        )

    def fit(
        self,
        start: CompressibleLaw,
        drift: Drift,
        material: Material,
        error_bars: bool,
        seed: int,
        monitor: Monitor,
    ) -> FittedToDrift:
        """Without `error_bars`, the intervals are those of the last round's start."""
        from rheoexp.problems.drift import estimates
        from rheoexp.problems.drift.episodes import episodes_of
        from rheoexp.problems.drift.fit import Fit
        from rheoexp.problems.drift.misfit import DayMisfit
        from rheoexp.problems.drift.unknowns import Unknowns

        misfits = [DayMisfit.of(each, self.interval) for each in episodes_of(drift, material, self)]
        unknowns, errors = Unknowns(self.unknowns, start, misfits[0].episode, self), []

        def report(error: float, share: float) -> None:
            errors.append(error)
            monitor.report({"loss/drift": error}, share)
            monitor.progress(share)

        posterior = Fit(misfits, unknowns, report, seed).run(drift.blocks if error_bars else None)
        law = unknowns.law(posterior.z)
        origin = {key: x for key, x in law.origin.items() if key in ("floes", "fitted")}
        origin |= {"method": self.name, "data_digest": drift.digest, "unknowns": self.unknowns}
        law = replace(law, origin=origin, ensemble=None if "law" in self.unknowns else law.ensemble)
        return FittedToDrift(
            law,
            drift,
            estimates.estimates_of(unknowns, posterior),
            estimates.patterns_of(unknowns, posterior),
            estimates.current_of(unknowns, posterior),
            errors,
            posterior.settled,
        )

    def errors(
        self, law: CompressibleLaw, observations: Drift, cases: np.ndarray, parts: Parts
    ) -> np.ndarray:
        """Each day's RMS error, as a hindcast scores it."""
        from rheoexp.problems.drift.episodes import episodes_of, side_by_side

        episodes = episodes_of(observations.select(cases), parts.material, self)
        misses = side_by_side(lambda day: day.misses(day.paths(law)), episodes, self.threads)
        return np.sqrt([np.mean(np.abs(each) ** 2) for each in misses])

    def search_space(self, parts: Parts) -> Mapping[str, str]:
        if "law" not in self.unknowns:
            raise InputError(
                "the penalty holds the law's weights, which are not fitted: add law to "
                "training.unknowns, or name the keys to search"
            )
        return {"training.penalty": SMOOTHINGS}


def start_of(parts: Parts) -> CompressibleLaw:
    if parts.rheology is None:
        return with_pressure(read_rheology(SHIPPED / "miz.json"))
    return with_pressure(parts.rheology.load(USUAL_START))


def with_pressure(law: object) -> CompressibleLaw:
    if not isinstance(law, CompressibleLaw):
        raise InputError(f"drift needs a law with a pressure: set rheology.path={USUAL_START}")
    return law

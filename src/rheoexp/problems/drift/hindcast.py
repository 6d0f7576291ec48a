"""A law and its rivals, run over the observed days."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, fields
from functools import cached_property
from typing import ClassVar, NamedTuple

import numpy as np
from scipy import ndimage

from rheoexp.continuum.compressible.buoys import values_at
from rheoexp.continuum.compressible.equations import warn_of_turning
from rheoexp.data.basin import Basin
from rheoexp.data.fitted_forcing import FittedForcing
from rheoexp.display import Shown
from rheoexp.learning.method import LEARNED, Monitor
from rheoexp.physics.floe_range import warn_of_other_floes
from rheoexp.physics.material import Material
from rheoexp.problems.drift.episodes import Episode, episodes_of, forcing_notes, side_by_side
from rheoexp.problems.drift.observations import Drift
from rheoexp.problems.drift.scores import TITLES, Scores
from rheoexp.problems.drift.settings import Fitting, HindcastSettings, Stepping
from rheoexp.problems.drift.training import DriftTraining
from rheoexp.problems.drift.unknowns import FLOE_CONSTANTS
from rheoexp.rheology.compressible.classical import ViscousPlastic
from rheoexp.rheology.compressible.law import CompressibleLaw

NO_STRENGTH = np.array([-40.0, 0, 0, 0])  # Hibler's weights for a P* of 10⁻¹³ Pa
RIVALS = {
    "free_drift": CompressibleLaw(ViscousPlastic(), NO_STRENGTH),
    "hibler": CompressibleLaw(ViscousPlastic(), np.zeros(4)),
}
DRAWN_POINTS = 16  # that are kept of each virtual buoy's path
Laws = Mapping[str, CompressibleLaw]


@dataclass(frozen=True, eq=False, repr=False)
class Hindcast(Shown):
    """Each array has a value for each leg, day after day.

    `misses` are from the real buoy to each law's virtual one, as u + iv in m/s. `concentration`
    and `coast`, the distance to land in m, are those at a leg's start. `paths` has, for each day,
    the virtual buoys of the law under study as (time, leg).
    """

    drawn_by: ClassVar[str] = "rheoexp.problems.drift.figures:tracks_figure"

    law: CompressibleLaw
    drift: Drift
    misses: Mapping[str, np.ndarray]
    concentration: np.ndarray
    coast: np.ndarray
    paths: Sequence[np.ndarray]
    notes: Sequence[str]

    @cached_property
    def scores(self) -> Scores:
        squares = {law: np.abs(misses) ** 2 for law, misses in self.misses.items()}
        return Scores(squares, self.drift.blocks.repeat(self.drift.legs))

    @property
    def errors(self) -> dict[str, float]:
        """The RMS miss of "learned" and of each rival, in m/s."""
        return {law: self.scores.error(law).value for law in self.misses}

    @property
    def verdicts(self) -> list[str]:
        return [self.scores.verdict(rival) for rival in self.misses if rival != LEARNED]

    def summary(self) -> str:
        errors = ", ".join(f"{TITLES[law]} {100 * x:.3g}" for law, x in self.errors.items())
        return f"{self.drift.summary()}, with errors in cm/s of {errors}"


def run_hindcast(
    law: CompressibleLaw,
    drift: Drift,
    material: Material,
    settings: HindcastSettings,
    progress: Callable[[float], None],
) -> Hindcast:
    """The rivals get the forcing that was fitted with the law, unless it is refitted for each."""
    fitted = FittedForcing.of(law)
    warn_of_other_floes(law.origin, fitted.material(material), drift.basin.floe_size)
    rotation = material.coriolis or drift.basin.coriolis
    warn_of_turning(fitted.material(material).turning_angle, 0.0 if rotation is None else rotation)
    laws = {LEARNED: law} | {name: fitted.kept_in(rival) for name, rival in RIVALS.items()}
    notes = [*forcing_notes(drift, material), *fitted.notes]
    if law.origin.get("data_digest") == drift.digest:
        notes.append("The law was fitted to this drift, so its score flatters it.")
    if not settings.refit:
        if fitted.current or fitted.constants.keys() - set(FLOE_CONSTANTS):
            notes.append("The rivals get that forcing too: hindcast.refit fits each its own.")
        return follow_days([laws] * drift.count, drift, material, settings, notes, progress)

    fold_of, by_fold = drift.dealt(settings.folds, material), []
    for fold in range(settings.folds):
        by_fold.append(_refitted(laws, drift.select(fold_of != fold), material, settings))
        progress((fold + 1) / (settings.folds + 1))
    notes.append(
        f"For each law, {', '.join(settings.refit)} were fitted anew, as far as it has them. Each "
        f"day is scored by a fit that left out its block of days, in {settings.folds} folds."
    )
    notes += dict.fromkeys(note for _, unsettled in by_fold for note in unsettled)
    daily = [by_fold[fold][0] for fold in fold_of]
    return follow_days(daily, drift, material, settings, notes, lambda share: None)


def _refitted(
    laws: Laws, drift: Drift, material: Material, settings: HindcastSettings
) -> tuple[Laws, list[str]]:
    """And a note for each law whose fit did not settle."""
    shared = {each.name: getattr(settings, each.name) for each in fields(Fitting)}
    found, notes = dict(laws), []
    for name, law in laws.items():
        lacking = {*FLOE_CONSTANTS} - {*law.form.input_names}
        lacking |= {"law"} if name == "free_drift" else set()
        if unknowns := [unknown for unknown in settings.refit if unknown not in lacking]:
            training = DriftTraining(unknowns=unknowns, **shared)
            fit = training.fit(law, drift, material, False, 0, Monitor())
            found[name] = fit.law
            if not fit.settled:
                notes.append(f"A fit of {TITLES[name]} had not settled: raise hindcast.iterations.")
    return found, notes


def follow_days(
    daily: Sequence[Laws],
    drift: Drift,
    material: Material,
    settings: Stepping,
    notes: Sequence[str],
    progress: Callable[[float], None],
) -> Hindcast:
    """`daily` has the laws to run on each day."""
    days, pairs = [], zip(episodes_of(drift, material, settings), daily, strict=True)
    for day in side_by_side(lambda pair: _followed(*pair), pairs, settings.threads):
        days.append(day)
        progress(len(days) / drift.count)
    misses = {law: np.concatenate([day.misses[law] for day in days]) for law in daily[0]}
    concentration = np.concatenate([day.concentration for day in days])
    starts = np.concatenate([day.place[day.first] for day in drift.days])
    coast, paths = _coast_distances(drift.basin, starts), [day.paths for day in days]
    return Hindcast(daily[0][LEARNED], drift, misses, concentration, coast, paths, notes)


class _Followed(NamedTuple):
    """One day's part of a `Hindcast`."""

    misses: dict[str, np.ndarray]
    concentration: np.ndarray
    paths: np.ndarray


def _followed(episode: Episode, laws: Laws) -> _Followed:
    basin, starts = episode.basin, episode.day.place[episode.day.first]
    paths = {name: episode.paths(law) for name, law in laws.items()}
    ice, sea = (values_at(basin, x * basin.sea, starts) for x in (basin.concentration, 1.0))
    drawn = np.linspace(0, len(basin.time) - 1, DRAWN_POINTS).astype(int)
    misses = {name: episode.misses(path) for name, path in paths.items()}
    return _Followed(misses, ice / sea, paths[LEARNED][drawn])


def _coast_distances(basin: Basin, places: np.ndarray) -> np.ndarray:
    """To the edge of the nearest cell of land, in m. It is infinite if the grid has none."""
    if basin.land is None:
        return np.full(len(places), np.inf)
    centres = ndimage.distance_transform_edt(basin.sea, sampling=basin.spacing[::-1])
    return np.maximum(values_at(basin, centres, places) - min(basin.spacing) / 2, 0)

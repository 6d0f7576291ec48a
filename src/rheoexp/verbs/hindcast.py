"""A law, scored on observed drift."""

from collections.abc import Collection
from dataclasses import dataclass, fields, replace
from typing import Any

from rheoexp.data.contents import Data
from rheoexp.data.fitted_forcing import yielding_to
from rheoexp.errors import InputError
from rheoexp.learning.uncertainty import Progress
from rheoexp.physics.material import Material
from rheoexp.problems.drift.hindcast import Hindcast, run_hindcast
from rheoexp.problems.drift.kind import EXAMPLE
from rheoexp.problems.drift.observations import Drift
from rheoexp.problems.drift.settings import HindcastSettings, Stepping
from rheoexp.problems.drift.training import MATERIAL_KEYS, with_pressure
from rheoexp.reading.source import DataSettings
from rheoexp.rheology.base import law_of
from rheoexp.rheology.compressible.law import CompressibleLaw
from rheoexp.settings import Settings, among, changed_settings, keys_of, settings_of, warn_of_unused
from rheoexp.verbs.read import read, settings_for


@dataclass(frozen=True)
class Scoring:
    """A law, and the drift to score it on."""

    law: CompressibleLaw
    drift: Drift
    material: Material
    settings: HindcastSettings

    @classmethod
    def of(
        cls,
        law: object,
        data: Data,
        material: Material,
        settings: HindcastSettings,
        named: Collection[str] = (),
    ) -> "Scoring":
        """`named` are the keys that the user gave, which hold against what the law has fitted."""
        if not isinstance(data.observations, Drift):
            raise InputError(NEEDS)
        own = yielding_to(with_pressure(law_of(law)), material, named)
        return cls(own, data.observations, material, settings)

    @property
    def used(self) -> Settings:
        stepping = keys_of("hindcast", "refit", *(each.name for each in fields(Stepping)))
        keys = [*MATERIAL_KEYS, *keys_of("material", *self.law.form.input_names)]
        keys += ["hindcast"] if self.settings.refit else stepping
        unread = keys_of("hindcast", *self.settings.unread(self.settings.refit))
        return among(settings_of(material=self.material, hindcast=self.settings), keys, unread)

    def run(self, progress: Progress) -> Hindcast:
        return run_hindcast(self.law, self.drift, self.material, self.settings, progress)


NEEDS = (
    "a hindcast needs drift at data.path, and its forcing in basin.wind, basin.current and "
    "basin.ice: give both, or neither for the shipped example"
)


def drift_source(source: DataSettings) -> DataSettings:
    """With neither drift nor forcing, the shipped example."""
    forced = source.basin is not None and source.basin.names_files
    if source.path is None and not forced:
        return replace(source, path=EXAMPLE)
    if source.path is None or not (forced or str(source.path) == EXAMPLE):
        raise InputError(NEEDS)
    return source


def hindcast(
    law: Any,
    drift: Any = None,
    settings: HindcastSettings | None = None,
    *,
    material: Material | None = None,
    progress: Progress | None = None,
    **options: Any,
) -> Hindcast:
    """Score a law, free drift and Hibler's law on the drift in a file or table.

    `basin=BasinSettings(...)` names the forcing, among the `options` of `read`. An option may also
    be a field of the settings. The result has the `errors`, the `verdicts` and a `plot()`.
    """
    own = {f.name: options.pop(f.name) for f in fields(HindcastSettings) if f.name in options}
    settings, material = replace(settings or HindcastSettings(), **own), material or Material()
    if not isinstance(drift, Data):
        drift, options = drift_source(settings_for(drift, options)), {}
    scoring = Scoring.of(law, read(drift, **options), material, settings)
    warn_of_unused(changed_settings(material=material, hindcast=settings), scoring.used)
    return scoring.run(progress or (lambda fraction: None))

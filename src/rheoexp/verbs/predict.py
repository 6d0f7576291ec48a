"""The flow that a law gives under a user's forcing."""

import warnings
from collections.abc import Collection
from dataclasses import dataclass, fields, replace
from typing import Any

from rheoexp.continuum.prediction import PredictSettings
from rheoexp.continuum.solver import Solver
from rheoexp.data.basin import Basin
from rheoexp.data.fitted_forcing import FittedForcing, yielding_to
from rheoexp.errors import InputError, RheoexpWarning
from rheoexp.floes.parameters import Progress
from rheoexp.physics.channel import Channel
from rheoexp.physics.floe_range import warn_of_other_floes
from rheoexp.physics.material import Material
from rheoexp.problems.kind import Predictor, Request, predictor_of
from rheoexp.reading.basin_file import is_gridded
from rheoexp.reading.basin_options import BasinSettings
from rheoexp.reading.source import DataSettings
from rheoexp.result import Result
from rheoexp.rheology.base import Law, law_of
from rheoexp.rheology.provenance import channel_of
from rheoexp.settings import Settings, among, changed_settings, settings_of, warn_of_unused
from rheoexp.verbs.read import checked, settings_for


@dataclass(frozen=True)
class Forecast:
    """A law and a flow to solve for, with the kind of problem that does so."""

    kind: Predictor
    law: Law
    request: Request

    @classmethod
    def of(
        cls,
        law: Law,
        forcing: DataSettings,
        settings: PredictSettings,
        channel: Channel | None,
        solver: Solver,
        material: Material,
        named: Collection[str] = (),
    ) -> "Forecast":
        """A fluid flows through the channel that its law was learned in, unless one is given.

        Constants that were fitted with a law stand for the material's, but for the keys `named`.
        """
        law = yielding_to(law, material, named)
        material = (fitted := FittedForcing.of(law)).material(material)
        channel = channel_of(law) if channel is None else checked(channel)
        if channel is not None:
            geometry = "channel"
        elif settings.pressure_drop or settings.pressure_gradient:
            raise InputError("a pressure needs a channel: add channel=slit, pipe or duct")
        elif isinstance(forcing.path, Basin) or is_gridded(forcing):
            geometry = "plane"
        else:
            geometry = "parallel"
        if fitted.current is not None and geometry != "plane":
            message = "the law's fitted current is not used, since the flow is not in the plane"
            warnings.warn(message, RheoexpWarning, stacklevel=2)
        request = Request(geometry, forcing, settings, channel, solver, material)
        return cls(predictor_of(law, request), law, request)

    @property
    def used(self) -> Settings:
        given = self.request
        parts = settings_of(data=given.forcing, predict=given.settings, channel=given.channel)
        parts |= settings_of(solver=given.solver, material=given.material)
        parts |= settings_of(basin=given.forcing.basin or BasinSettings())
        return among(parts, self.kind.prediction_reads(self.law, given))

    def solve(self, progress: Progress) -> Any:
        warn_of_other_floes(self.law.origin, self.request.material)
        return self.kind.predict(self.law, self.request, progress)

    def result(self, flow: object) -> Result:
        result = self.kind.prediction_result(flow, self.request)
        return replace(result, remarks=[*FittedForcing.of(self.law).notes, *result.remarks])


def predict(
    law: Any,
    forcing: Any = None,
    settings: PredictSettings | None = None,
    *,
    channel: Channel | None = None,
    solver: Solver | None = None,
    material: Material | None = None,
    progress: Progress | None = None,
    **options: Any,
) -> Any:
    """Solve for the flow under the forcing in a file or table, which is read with `options`.

    A fluid flows through the `channel`, by default the one that its law was learned in, under the
    table's pressures or those of the `settings`. An option may also be a field of the settings.
    The result has a flow for each case, a `plot()`, and `to_frame()` for a pandas DataFrame.
    """
    law, solver, material = law_of(law), solver or Solver(), material or Material()
    own = {f.name: options.pop(f.name) for f in fields(PredictSettings) if f.name in options}
    source, settings = settings_for(forcing, options), replace(settings or PredictSettings(), **own)
    forecast = Forecast.of(law, source, settings, channel, solver, material)
    given = changed_settings(predict=settings, solver=solver, material=material)
    warn_of_unused(given, forecast.used)
    return forecast.solve(progress or (lambda fraction: None))

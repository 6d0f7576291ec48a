"""Flow in the plane as a kind of problem."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

from rheoexp.errors import InputError
from rheoexp.problems.kind import Predictor, Request, register
from rheoexp.reading.basin_options import GRID_KEYS
from rheoexp.rheology.compressible.law import CompressibleLaw
from rheoexp.settings import keys_of

if TYPE_CHECKING:
    from rheoexp.continuum.compressible.basin_flow import BasinFlow
    from rheoexp.result import Result
    from rheoexp.rheology.base import Law


@register
class BasinKind(Predictor):
    def solves(self, law: Law, request: Request) -> bool:
        if request.geometry == "plane" and not isinstance(law, CompressibleLaw):
            raise InputError(
                "flow in the plane needs a law with a pressure: set "
                "rheology.path=shipped:compressible"
            )
        return request.geometry == "plane"

    def prediction_reads(self, law: CompressibleLaw, request: Request) -> Sequence[str]:
        steps = keys_of("predict", "time_step", "start", "snapshots", "plane")
        return [*GRID_KEYS, *steps, *keys_of("material", *law.form.material_fields)]

    def predict(
        self, law: CompressibleLaw, request: Request, progress: Callable[[float], None]
    ) -> BasinFlow:
        from rheoexp.problems.basin.prediction import predict_flow

        return predict_flow(law, request, progress)

    def prediction_result(self, flow: BasinFlow, request: Request) -> Result:
        from rheoexp.problems.basin.prediction import prediction_result

        return prediction_result(flow, request)

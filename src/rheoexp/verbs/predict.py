"""The flow that a law gives under a user's forcing."""

import warnings
from collections.abc import Callable
from dataclasses import fields, replace
from typing import Any, cast

import numpy as np

from rheoexp.continuum.channel.prediction import ChannelPredictions, predict_channel
from rheoexp.continuum.prediction import Predictions, PredictSettings
from rheoexp.continuum.solver import Solver
from rheoexp.data.basin import Basin
from rheoexp.data.channel_flows import ChannelCase, ChannelFlows
from rheoexp.errors import InputError, RheoexpWarning
from rheoexp.floes.parameters import Progress
from rheoexp.learning.bands import velocity_bands
from rheoexp.physics.channel import Channel
from rheoexp.physics.material import Material
from rheoexp.reading.basin_file import is_gridded, read_basin
from rheoexp.reading.channel_table import read_channel
from rheoexp.reading.forcing_table import read_forcing
from rheoexp.reading.source import DataSettings
from rheoexp.rheology.compressible.law import CompressibleLaw
from rheoexp.rheology.law import RangeWarning, Rheology
from rheoexp.rheology.provenance import channel_of, require_fluid, require_sea_ice
from rheoexp.verbs.laws import for_law
from rheoexp.verbs.read import checked, settings_for

MOST_OUTSIDE = 0.02  # of a compressible flow, beyond its law's range, before a warning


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
    work, law = for_law(PREDICTORS, law)
    own = {f.name: options.pop(f.name) for f in fields(PredictSettings) if f.name in options}
    source, settings = settings_for(forcing, options), replace(settings or PredictSettings(), **own)
    if channel is None and work is _shear:
        channel = channel_of(law)
    if channel is not None:
        return _channel(law, source, checked(channel), settings, solver or Solver())
    if settings.pressure_drop or settings.pressure_gradient:
        raise InputError("a pressure needs a channel: add channel=slit, pipe or duct")
    chosen = (settings, solver or Solver(), material or Material())
    return work(law, source, *chosen, progress or (lambda _: None))


def _channel(
    law: Rheology, source: DataSettings, channel: Channel, settings: PredictSettings, solver: Solver
) -> ChannelPredictions:
    require_fluid(law)
    if law.needs_concentration:
        if (level := source.concentration) is None:
            raise InputError("this law depends on the concentration: set data.concentration")
        law.warn_outside(law.rate_range[0], level)
    drops, gradients = np.array(settings.pressure_drop), np.array(settings.pressure_gradient)
    if (source.path is None) != bool(drops.size or gradients.size):
        raise InputError(
            "give the pressures in one way: as predict.pressure_drop=[...] in Pa, as "
            "predict.pressure_gradient=[...] in Pa/m, or in a table as data.path=FILE"
        )
    if source.path is not None:
        data = read_channel(source, channel)
        given, notes = cast(ChannelFlows, data.channel_flows), list(data.notes)
    elif drops.size and channel.length is None:
        raise InputError(
            "a pressure drop needs the distance over which it falls: set channel.length"
        )
    else:
        named = {f"{drop:g} Pa": drop / (channel.length or 1) for drop in drops}
        named |= {f"{gradient:g} Pa/m": gradient for gradient in gradients}
        cases = [ChannelCase(name, float(x), np.zeros(0), np.zeros(0)) for name, x in named.items()]
        given, notes = ChannelFlows(channel, sorted(cases, key=lambda case: case.gradient)), []
    if (trained := channel_of(law)) is not None and trained.slip and not channel.slip:
        message = (
            "this channel has no slip, and the law's own had channel.slip="
            f"{trained.slip:.4g} channel.slip_exponent={trained.slip_exponent:.4g}"
        )
        warnings.warn(message, RheoexpWarning, stacklevel=2)
    result = predict_channel(law, given, solver, source.concentration, notes)
    fastest = max(result.flow.shear_rate.max() / 2, law.rate_range[0])
    law.warn_outside(fastest, law.concentration_range[1])
    return result


def _shear(
    law: Rheology,
    forcing: DataSettings,
    settings: PredictSettings,
    solver: Solver,
    material: Material,
    progress: Progress,
) -> Predictions:
    require_sea_ice(law)
    if isinstance(forcing.path, Basin) or is_gridded(forcing):
        raise InputError(
            "flow in the plane needs a law with a pressure: set rheology.path=shipped:compressible"
        )
    cases, notes = read_forcing(forcing)
    flows, steady = [], all(len(case.times) == 1 for case in cases)
    for case in cases:
        flow = settings.solve(law, case, material, solver)
        if steady and law.posterior is not None:
            (band,) = velocity_bands(law, case.snapshots, material, solver)
            flow = replace(flow, band=(band.low, band.high))
        flows.append(flow)
        progress(len(flows) / len(cases))
    fastest = max(np.abs(flow.strain_rate).max() for flow in flows)
    # Every flow has points at rest, so low rates are no cause for a warning.
    levels = [case.snapshots[0].concentration for case in cases]
    law.warn_outside(max(fastest, law.rate_range[0]), levels)
    _warn_of_thickness(law, material.thickness)
    return Predictions(flows, notes)


def _warn_of_thickness(law: Rheology, thickness: float) -> None:
    material = law.origin.get("material")
    trained = material.get("thickness") if isinstance(material, dict) else None
    if isinstance(trained, int | float) and trained != thickness:
        message = f"the law was learned for ice {trained:g} m thick, and is not scaled to yours"
        warnings.warn(message, RheoexpWarning, stacklevel=2)


def _compressible(
    law: CompressibleLaw,
    forcing: DataSettings,
    settings: PredictSettings,
    solver: Solver,
    material: Material,
    progress: Progress,
) -> Any:
    from rheoexp.learning.history_prediction import StripFlows, predict_history
    from rheoexp.reading.history_table import read_forcing_histories

    solver.require_default()
    result: Any
    if isinstance(given := forcing.path, Basin) or is_gridded(forcing):
        basin, notes = (given, []) if isinstance(given, Basin) else read_basin(forcing, material)
        basin = replace(basin, time=settings.saved_times(basin.time)) if notes else basin
        flow = settings.plane.solve(
            law, basin, settings.time_step, settings.start == "rest", progress
        )
        result, outside = replace(flow, notes=tuple(notes)), flow.outside
    else:
        cases, notes = read_forcing_histories(forcing)
        flows = []
        for case in cases:
            flows.append(predict_history(law, replace(case, material=material), settings, solver))
            progress(len(flows) / len(cases))
        result, outside = StripFlows(flows, notes), max(each.outside for each in flows)
    if outside > MOST_OUTSIDE:
        low, high = law.concentration_range
        message = (
            f"the law is extrapolated for {outside:.0%} of the ice and the time: it was trained on "
            f"concentrations {low:.2f} to {high:.3f}, and rates up to {law.rate_range[1]:.1e} 1/s"
        )
        warnings.warn(message, RangeWarning, stacklevel=2)
    return result


PREDICTORS: dict[type, Callable[..., Any]] = {Rheology: _shear, CompressibleLaw: _compressible}

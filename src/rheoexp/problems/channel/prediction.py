"""The flow of a fluid through a channel, under a table's pressures or those of the settings."""

import warnings

import numpy as np

from rheoexp.continuum.channel.prediction import ChannelPredictions, predict_channel
from rheoexp.data.channel_flows import ChannelCase, ChannelFlows
from rheoexp.errors import InputError, RheoexpWarning
from rheoexp.problems.kind import Request
from rheoexp.reading.channel_table import read_channel
from rheoexp.result import Result, Table
from rheoexp.rheology.law import Rheology
from rheoexp.rheology.provenance import channel_of, require_fluid

MOST_PRINTED = 12  # flow rates


def predict_flows(law: Rheology, request: Request) -> ChannelPredictions:
    source, channel, settings = request.forcing, request.channel, request.settings
    assert channel is not None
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
        given, notes = data.observations, list(data.notes)
        assert isinstance(given, ChannelFlows)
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
    result = predict_channel(law, given, request.solver, source.concentration, notes)
    fastest = max(result.flow.shear_rate.max() / 2, law.rate_range[0])
    law.warn_outside(fastest, law.concentration_range[1])
    return result


def prediction_result(predicted: ChannelPredictions) -> Result:
    flow, names = predicted.flow, [case.name for case in predicted.given.cases]
    columns = {"pressure_gradient": predicted.given.gradients, "flow_rate": flow.flow_rate}
    if predicted.flow_rate_band is not None:
        columns["flow_rate_low"], columns["flow_rate_high"] = predicted.flow_rate_band
    columns |= {"centre_speed": flow.u[:, 0], "wall_shear_rate": flow.shear_rate[:, -1]}
    tables = {
        "prediction.csv": Table(predicted.header, predicted.rows()),
        "flow_rates.csv": Table(["case", *columns], zip(names, *columns.values(), strict=True)),
    }
    rates = zip(names[:MOST_PRINTED], flow.flow_rate, strict=False)
    remarks = [
        *predicted.notes,
        "\n".join(f"{name}: {rate:.4g} {predicted.flow_rate_unit}" for name, rate in rates),
        "Wrote the profiles to prediction.csv and the flow rates to flow_rates.csv, in SI.",
    ]
    errors = predicted.errors
    metrics = {
        "cases": len(names),
        "largest/speed": flow.u.max(),
        "largest/shear_rate": flow.shear_rate.max(),
        "largest/flow_rate": flow.flow_rate.max(),
        "velocity_rms_difference": float(np.mean(errors)) if errors else np.nan,
    }
    return Result(metrics, list(metrics), remarks, tables, {"prediction": predicted.plot})

"""The velocity error at pressures that training has not seen."""

from collections.abc import Callable

import numpy as np

from rheoexp.continuum.solver import Solver
from rheoexp.data.channel_flows import ChannelFlows
from rheoexp.errors import InputError
from rheoexp.learning.channel.training import train_channel
from rheoexp.rheology.form import Form

ONE_BY_ONE = 12  # so many pressures, or fewer, are each left out alone


def left_out_errors(
    flows: ChannelFlows,
    form: Form,
    solver: Solver,
    folds: int = 3,
    seed: int = 0,
    progress: Callable[[float], None] = lambda _: None,
) -> dict[str, np.ndarray]:
    """For each law, each case's RMS error over its centre speed, when its pressure is left out.

    With many pressures, they are dealt in turn into `folds`. All that training chooses, it
    chooses anew in each fold.
    """
    pressures, rank = np.unique(flows.gradients, return_inverse=True)
    if len(pressures) < 2:
        raise InputError("leaving a pressure out needs two or more, and the data has one")
    folds = len(pressures) if len(pressures) <= ONE_BY_ONE else min(folds, len(pressures))
    errors: dict[str, np.ndarray] = {}
    for fold in range(folds):
        unseen = rank % folds == fold
        trained = train_channel(flows.select(~unseen), form, solver, seed)
        for name, values in trained.errors_on(flows).items():
            errors.setdefault(name, np.full(len(rank), np.nan))[unseen] = values[unseen]
        progress((fold + 1) / folds)
    return errors

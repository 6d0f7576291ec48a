"""Compressible flow in the plane, through time, for any law with a pressure."""

from __future__ import annotations

import contextlib
import hashlib
import math
import warnings
from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from rheoexp.compute.kernel_cache import source_digest
from rheoexp.compute.memory import require_memory
from rheoexp.continuum.compressible.basin_flow import CARRIED, cell_means, fields_of
from rheoexp.continuum.compressible.basin_flow import VARIABLES as VARIABLES
from rheoexp.continuum.compressible.basin_flow import BasinFlow as BasinFlow
from rheoexp.continuum.compressible.basin_output import FrameWriter, Output
from rheoexp.continuum.compressible.equations import warn_of_turning
from rheoexp.continuum.compressible.plane_run import PlaneRun
from rheoexp.continuum.compressible.plane_stencils import PLACE
from rheoexp.data.basin import Basin
from rheoexp.data.frame_file import StoredFrames
from rheoexp.errors import RheoexpWarning
from rheoexp.rheology.compressible.law import CompressibleLaw

_OVER_ICE = [PLACE[name][1] for name in ("ice_u", "ice_v", "floe_size")]


def solve_basin(
    law: CompressibleLaw,
    basin: Basin,
    time_step: float,
    tolerance: float,
    max_iterations: int,
    threads: int = 1,
    at_rest: bool = False,
    progress: Callable[[float], None] | None = None,
    parts: int = 1,
    output: Output | None = None,
) -> BasinFlow:
    """The flow from free drift, or from rest. It does not depend on `threads`.

    Steps are shorter than `time_step` where fast ice needs it. A step that does not reach the
    tolerance is kept, as sea-ice models keep theirs, and the result and a warning say so.
    Each of the basin's cells is solved as `parts` × `parts`. With an `output`, the flow is written
    as it is solved, and is not held in memory.
    """
    material = basin.material
    coriolis = material.coriolis if basin.coriolis is None else basin.coriolis[basin.sea]
    warn_of_turning(material.turning_angle, coriolis)
    carried = basin.floe_size is not None and "floe_size" in law.form.input_names
    names = [*VARIABLES, *(CARRIED if carried else ())]
    shape = (len(basin.time), len(names), *basin.shape)
    size = 8.0 * math.prod(shape)
    if output is None:
        require_memory(size, "the flow", "save fewer times, or write it to a file as it is solved")
    limits = (time_step, tolerance, max_iterations, at_rest)
    run = PlaneRun(law.form, law.weights, basin.refined(parts), *limits)
    totals = np.zeros(2)  # the ice beyond the law's range, and all ice, over the frames so far
    name = _name(law, output.law_name if output else "")

    def flow(fields: np.ndarray | StoredFrames) -> BasinFlow:
        outside = float(totals[0] / totals[1]) if totals[1] else 0.0
        return BasinFlow(basin, fields, run.iterations, run.errors, tolerance, outside, law=name)

    with contextlib.ExitStack() as stack:
        if output is None:
            held, count = flow(fields := np.empty(shape)), 0
        else:
            held = flow(StoredFrames(output.path.absolute(), names, shape[0]))
            key = _digest(name, run.basin.digest, parts, limits, source_digest(__name__))
            writer = stack.enter_context(FrameWriter.opened(run, basin, output, key, size, totals))
            if run.done:
                note = f"Carried on from {run.times[run.done] / 3600:.3g} h, where a run stopped."
                held = replace(held, notes=(note,))
        marching = run.march(threads, partial(cell_means, parts=parts, over_ice=_OVER_ICE))
        for records in stack.enter_context(contextlib.closing(marching)):
            frames = [fields_of(record, basin, carried) for record in records]
            for frame in frames if run.done else ():
                totals += _outside(law, basin, frame)
            if output is not None:
                writer.add(frames, lambda: flow(held.fields).attributes | {"run": key})
            elif frames:
                fields[count : count + len(frames)] = frames
                count += len(frames)
            if progress is not None and run.done:
                progress(float(run.times[run.done] / run.times[-1]))
    if not held.converged:
        message = (
            f"{(run.errors > tolerance).sum():,} of {len(run.errors):,} steps did not converge in "
            f"{max_iterations:,} iterations, and left errors of up to {run.errors.max():.2g} of "
            "the speed: raise predict.plane.max_iterations or predict.plane.tolerance"
        )
        warnings.warn(message, RheoexpWarning, stacklevel=2)
    return replace(flow(held.fields), notes=held.notes)


def _outside(law: CompressibleLaw, basin: Basin, frame: np.ndarray) -> tuple[float, float]:
    """The sum of A over the cells beyond the law's range, and over all."""
    named = dict(zip(VARIABLES | CARRIED, frame[:, basin.sea], strict=False))
    size = basin.material.floe_size if basin.floe_size is None else basin.floe_size[basin.sea]
    area, floes = named["concentration"], (named.get("floe_size", size), basin.material.friction)
    return law.share_outside(named["strain_rate"], area, *floes) * area.sum(), area.sum()


def _name(law: CompressibleLaw, given: str) -> str:
    digest = _digest(law.form, np.asarray(law.weights, "<f8").tobytes())
    return f"{given}: " * bool(given) + f"{law.summary()} (digest {digest})"


def _digest(*values: object) -> str:
    return hashlib.sha256(repr(values).encode()).hexdigest()[:16]

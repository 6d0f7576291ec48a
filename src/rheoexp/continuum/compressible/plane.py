"""Compressible flow in the plane, through time, for any law with a pressure."""

from __future__ import annotations

import hashlib
import math
import warnings
from collections.abc import Callable, Generator
from contextlib import closing
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import chain

import numpy as np

from rheoexp.compute.kernel_cache import source_digest
from rheoexp.compute.memory import require_memory
from rheoexp.continuum.compressible.basin_flow import BANDS, CARRIED, cell_means, fields_of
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
    limits = (time_step, tolerance, max_iterations, at_rest)
    run = PlaneRun(law.form, law.weights, basin.refined(parts), *limits)
    frames = _Frames(law, basin, run, parts, threads, progress)
    if output is None:
        flow = frames.held()
    else:
        inputs = (
            law.form,
            law.weights.tobytes(),
            law.plane_scatter,
            run.basin.digest,
            parts,
        )
        flow = frames.written(output, _digest(*inputs, *limits, source_digest(__name__)))
    if not flow.converged:
        message = (
            f"{(run.errors > tolerance).sum():,} of {len(run.errors):,} steps did not converge in "
            f"{max_iterations:,} iterations, and left errors of up to {run.errors.max():.2g} of "
            "the speed: raise predict.plane.max_iterations or predict.plane.tolerance"
        )
        warnings.warn(message, RheoexpWarning, stacklevel=2)
    return flow


@dataclass
class _Frames:
    """A run's frames on the basin's own cells, which are either `held` or `written`.

    `totals` sums, over the frames so far, the ice beyond the law's range and all the ice.
    """

    law: CompressibleLaw
    basin: Basin
    run: PlaneRun
    parts: int
    threads: int
    progress: Callable[[float], None] | None
    totals: np.ndarray = field(default_factory=lambda: np.zeros(2))

    @property
    def names(self) -> list[str]:
        carried = self.basin.floe_size is not None and "floe_size" in self.law.form.input_names
        return [*VARIABLES, *(CARRIED if carried else ())]

    @property
    def variable_bytes(self) -> float:
        return 8.0 * len(self.basin.time) * math.prod(self.basin.shape)

    def held(self) -> BasinFlow:
        remedy = "save fewer times, or write it to a file as it is solved"
        require_memory(len(self.names) * self.variable_bytes, "the flow", remedy)
        fields, count = np.empty((len(self.basin.time), len(self.names), *self.basin.shape)), 0
        with closing(self._by_step()) as steps:
            for frame in chain.from_iterable(steps):
                fields[count], count = frame, count + 1
        return self._flow(fields)

    def written(self, output: Output, key: str) -> BasinFlow:
        """`key` stands for all that the flow depends on."""
        run, basin = self.run, self.basin
        fields = StoredFrames(output.path.absolute(), self.names, len(basin.time))
        size = (len(self.names) + len(BANDS) * bool(self.law.plane_scatter)) * self.variable_bytes
        with FrameWriter.opened(run, basin, output, key, size, self.totals) as writer:
            note = f"Carried on from {run.times[run.done] / 3600:.3g} h, where a run had stopped."
            notes, flow = (note,) if run.done else (), self._flow(fields)

            def attributes() -> dict[str, object]:
                return self._flow(fields, output.law_name).attributes | {"run": key}

            with closing(self._by_step()) as steps:
                for frames in steps:
                    times = basin.time[writer.taken :]
                    writer.add(list(map(flow.with_bands, times, frames)), attributes)
        return replace(self._flow(fields, output.law_name), notes=notes)

    def _by_step(self) -> Generator[list[np.ndarray], None, None]:
        run, carried = self.run, len(self.names) > len(VARIABLES)
        means = partial(cell_means, parts=self.parts, over_ice=_OVER_ICE)
        with closing(run.march(self.threads, means)) as steps:
            for records in steps:
                frames = [fields_of(record, self.basin, carried) for record in records]
                for frame in frames if run.done else ():
                    self.totals += _outside(self.law, self.basin, frame)
                yield frames
                if self.progress is not None and run.done:
                    self.progress(float(run.times[run.done] / run.times[-1]))

    def _flow(self, fields: np.ndarray | StoredFrames, law_name: str = "") -> BasinFlow:
        law, run, (beyond, ice) = self.law, self.run, self.totals
        digest = _digest(law.form, np.asarray(law.weights, "<f8").tobytes())
        name = f"{law_name}: " * bool(law_name) + f"{law.summary()} (digest {digest})"
        solved = (run.iterations, run.errors, run.tolerance, float(beyond / ice) if ice else 0.0)
        return BasinFlow(self.basin, fields, *solved, law=name, scatter=law.plane_scatter)


def _outside(law: CompressibleLaw, basin: Basin, frame: np.ndarray) -> tuple[float, float]:
    """The sum of A over the cells beyond the law's range, and over all."""
    named = dict(zip(VARIABLES | CARRIED, frame[:, basin.sea], strict=False))
    size = basin.material.floe_size if basin.floe_size is None else basin.floe_size[basin.sea]
    area, floes = named["concentration"], (named.get("floe_size", size), basin.material.friction)
    return law.share_outside(named["strain_rate"], area, *floes) * area.sum(), area.sum()


def _digest(*values: object) -> str:
    return hashlib.sha256(repr(values).encode()).hexdigest()[:16]

"""Old module paths, which keep importing with the names that they had."""

import importlib
import sys
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any

_READERS = (
    "account domain forcing_table geojson jld2 profile_table projection recognition stress_table "
    "support tables tables.columns tables.dates tables.names tables.netcdf tables.numbers "
    "tables.reading tables.sheet tables.table tables.text tables.units tables.workbook tracks "
    "tracks.averaging tracks.motion tracks.profiles tracks.strips"
)
_PARALLEL = "adjoint balance elements newton unsteady"

# Each old path under `rheoexp.`, with the modules that hold its names now.
MOVED = {
    **{f"data.{name}": f"reading.{name}" for name in _READERS.split()},
    **{f"continuum.{name}": f"continuum.parallel.{name}" for name in _PARALLEL.split()},
    "continuum.compressible.machine_code": "compute.machine_code",
    "continuum.compressible.stencil": "compute.stencil",
    "continuum.compressible.team": "compute.threads",
    "floes.kernels.compiler": "compute.kernel_cache",
    "rheology.symbols": "compute.symbols",
    "continuum.plane": "continuum.incompressible.newton",
    "continuum.plane_elements": "continuum.incompressible.elements",
    "continuum.plane_flow": "continuum.incompressible.flow",
    "data.recognition": "reading.recognition reading.tables.reading",
    "data.settings": "reading.source",
    "floes.settings": "floes.case floes.parameters",
    "floes.subzero.settings": "floes.subzero.bridge floes.subzero.output",
    "learning.joint": "learning.methods.joint",
    "learning.posteriors": "learning.uncertainty",
    "learning.settings": "learning.problem learning.methods.paper learning.methods.joint",
    "learning.two_step": "learning.methods.paper",
    "rheology.export.settings": "rheology.export.writing",
    "sweeps.settings": "sweeps.options",
    "tasks.movie_settings": "tasks.simulate",
    "tasks.settings": "tasks.upload tasks.repeat tasks.compare tasks.cross_validate tasks.dataset",
    "tracking.settings": "tracking.location",
    "validation.settings": "validation.cases",
}


class _OldPaths:
    """Last on `sys.meta_path`, so that it is asked only for modules that have no file."""

    def find_spec(self, name: str, *_: Any) -> ModuleSpec | None:
        old = name.removeprefix("rheoexp.")
        if old == name or old not in MOVED:
            return None
        loader: Any = self
        return ModuleSpec(name, loader, is_package=any(k.startswith(f"{old}.") for k in MOVED))

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        for new in MOVED[module.__name__.removeprefix("rheoexp.")].split():
            for name, value in vars(importlib.import_module(f"rheoexp.{new}")).items():
                if not name.startswith("__") and not isinstance(value, ModuleType):
                    vars(module).setdefault(name, value)


def keep_old_paths() -> None:
    sys.meta_path.append(_OldPaths())

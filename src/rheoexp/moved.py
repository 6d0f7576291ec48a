"""Released module paths and names, which keep importing after they have moved."""

import functools
import importlib
import sys
from collections.abc import Callable, Sequence
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from types import ModuleType
from typing import TypeVar, cast

_READERS = (
    "account domain forcing_table geojson jld2 profile_table projection recognition stress_table "
    "support tables tables.columns tables.dates tables.names tables.netcdf tables.numbers "
    "tables.reading tables.sheet tables.table tables.text tables.units tables.workbook tracks "
    "tracks.averaging tracks.motion tracks.profiles tracks.strips"
)
_PARALLEL = "adjoint balance elements newton unsteady"

# Each old path under `rheoexp.`, with the modules that hold its names now. A module that is still
# there is listed with those that took some of its names.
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
    "floes.kernels.remembered": "floes.kernels.lasting_contacts",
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
    "launch.hiring": "launch.store_worker",
    "launch.receipts": "launch.job_results",
    "reading.account": "reading.description",
    "reading.shelf": "reading.array_file",
    "tracking.assistant": "tracking.worker",
    "tracking.clerk": "tracking.store_calls",
    "tracking.settings": "tracking.location",
    "validation.settings": "validation.cases",
}

# Each released name that has another now: "old.module:old_name", with "new.module:new_name".
RENAMED = {
    "launch.hiring:hired_clerk": "launch.store_worker:store_worker",
    "launch.receipts:once": "launch.job_results:run_once",
    "launch.receipts:receipt": "launch.job_results:stored_result",
    "reading.account:account": "reading.description:describe",
    "reading.shelf:Shelf": "reading.array_file:ArrayFile",
    "tracking.assistant:Assistant": "tracking.worker:Worker",
    "tracking.clerk:errand": "tracking.store_calls:call_in_store",
    "continuum.compressible.team:Member": "compute.threads:Worker",
    "continuum.compressible.team:meet": "compute.threads:barrier",
    "continuum.compressible.team:team": "compute.threads:thread_group",
}


def _former_names(old: str) -> dict[str, object]:
    """All that the module at the path `old` lends from other modules."""
    names: dict[str, object] = {}
    for home in reversed(MOVED.get(old, "").split()):
        held = vars(importlib.import_module(f"rheoexp.{home}"))
        names |= {
            name: value
            for name, value in held.items()
            if not name.startswith("__") and not isinstance(value, ModuleType)
        }
    for former, now in RENAMED.items():
        if former.startswith(f"{old}:"):
            home, name = now.split(":")
            value = getattr(importlib.import_module(f"rheoexp.{home}"), name)
            names[former.partition(":")[2]] = value
    return names


class _Gone(SourceFileLoader):
    """Makes a module that has no file any more."""

    def exec_module(self, module: ModuleType) -> None:
        vars(module).update(_former_names(self.name.removeprefix("rheoexp.")))


class _Thinned(SourceFileLoader):
    """Runs a module's file. The names that it has lost are imported only if one is asked for."""

    def exec_module(self, module: ModuleType) -> None:
        super().exec_module(module)
        old = self.name.removeprefix("rheoexp.")

        def lend(name: str) -> object:
            if name.startswith("_") or name not in (former := _former_names(old)):
                raise AttributeError(f"module {self.name!r} has no attribute {name!r}")
            return former[name]

        vars(module).update(__getattr__=lend, __dir__=lambda: [*vars(module), *_former_names(old)])


class _OldPaths:
    """First on `sys.meta_path`, where it answers for the paths in the two tables alone."""

    paths = frozenset({*MOVED, *(former.partition(":")[0] for former in RENAMED)})

    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        old = name.removeprefix("rheoexp.")
        if old == name or old not in self.paths:
            return None
        spec = PathFinder.find_spec(name, path)
        if spec is not None and spec.origin is not None:  # a folder of stale bytecode has none
            spec.loader = _Thinned(name, spec.origin)
            return spec
        is_package = any(other.startswith(f"{old}.") for other in self.paths)
        return ModuleSpec(name, _Gone(name, ""), is_package=is_package)


_Function = TypeVar("_Function", bound=Callable[..., object])


def renamed_argument(**now: str) -> Callable[[_Function], _Function]:
    """Let a function take its released keywords, given here as `old_name="new_name"`."""

    def decorate(function: _Function) -> _Function:
        @functools.wraps(function)
        def call(*arguments: object, **named: object) -> object:
            return function(*arguments, **{now.get(k, k): x for k, x in named.items()})

        return cast(_Function, call)

    return decorate


def keep_old_paths() -> None:
    sys.meta_path.insert(0, _OldPaths())

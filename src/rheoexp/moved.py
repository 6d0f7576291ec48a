"""Released module paths and names, which keep importing after they have moved."""

import functools
import importlib
import sys
from collections.abc import Callable, Sequence
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from types import ModuleType
from typing import TypeVar, cast

_READERS = (
    "domain forcing_table geojson jld2 profile_table projection recognition stress_table "
    "support tables tables.columns tables.dates tables.names tables.netcdf tables.numbers "
    "tables.reading tables.sheet tables.table tables.text tables.units tables.workbook tracks "
    "tracks.averaging tracks.motion tracks.profiles tracks.strips"
)
_PARALLEL = "adjoint balance elements newton unsteady"
_PROFILES, _STRIP = "problems.profiles", "problems.strip"


def _each(old: str, new: str, names: str) -> dict[str, str]:
    """The rows of modules that kept their names, behind another beginning."""
    return {old + name: new + name for name in names.split()}


# Each old path under `rheoexp.`, with the modules that hold its names now. A module that is still
# there is listed with those that took some of its names.
MOVED = {
    **_each("data.", "reading.", _READERS),
    **_each("continuum.", "continuum.parallel.", _PARALLEL),
    **_each("figures.", f"{_PROFILES}.figures.", "prediction training"),
    **_each("figures.", f"{_PROFILES}.suite.figures.", "overview plane scoring steady unsteady"),
    **_each("learning.", f"{_PROFILES}.", "bands closed_form distillation misfits rebuilt_stress"),
    **_each("learning.", f"{_PROFILES}.", "joint rivals scales scores"),
    **_each("learning.methods.", f"{_PROFILES}.", "joint paper"),
    **_each("learning.channel.", "problems.channel.", "evidence fit formula training"),
    **_each("learning.history_", f"{_STRIP}.", "bands descent misfit prediction"),
    **_each("validation.", f"{_PROFILES}.suite.", "outcomes predictions references remake targets"),
    **_each("rheology.export.", "rheology.export.shear.", "sources subject table"),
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
    "learning.posteriors": "learning.uncertainty",
    "sweeps.settings": "sweeps.options",
    "tasks.movie_settings": "tasks.simulate",
    "launch.hiring": "launch.store_worker",
    "launch.receipts": "launch.job_results",
    "reading.account": "reading.description",
    "reading.basin_file": "retired.library",
    "reading.shelf": "reading.array_file",
    "tracking.assistant": "tracking.worker",
    "tracking.clerk": "tracking.store_calls",
    "tracking.settings": "tracking.location",
    "data.account": "reading.description",
    "data.contents": "data.stress_table",
    "figures.bands": "figures.laws",
    "figures.channel": "problems.channel.figures",
    "figures.flow_curves": "problems.flow_curves.figures",
    "figures.histories": f"{_STRIP}.figures",
    "figures.history_scores": f"{_STRIP}.suite.figures",
    "figures.inspection": f"{_PROFILES}.figures.inspection problems.kind",
    "figures.plots": "retired.library",
    "learning.channel": "",
    "learning.channel.cross_validation": "data.channel_flows retired.library",
    "learning.cross_validation": "retired.library",
    "learning.evidence": "data.profiles",
    "learning.flow_curve_laws": "problems.flow_curves.classical",
    "learning.methods": "",
    "learning.methods.history": f"{_STRIP}.training",
    "learning.problem": f"{_PROFILES}.problem {_PROFILES}.training",
    "learning.settings": "learning.problem learning.methods.paper learning.methods.joint",
    "learning.stress_fit": "problems.flow_curves.training retired.library",
    "learning.two_step": f"{_PROFILES}.paper",
    "rheology.export.compressible.writing": "retired.library",
    "rheology.export.torchscript": "rheology.export.shear.torch_module",
    "rheology.export.tracing": "compute.symbols rheology.export.shear.sources",
    "rheology.export.writing": (
        "rheology.export.settings rheology.export.shear.checks rheology.export.running "
        "retired.library"
    ),
    "tasks.best": "tasks.paper",
    "tasks.channel": "retired.tasks",
    "tasks.compressible": "retired.tasks",
    "tasks.compressible_flows": "tasks.storm retired.tasks",
    "tasks.cross_validate": "learning.cross_validation",
    "tasks.export": "rheology.export.writing",
    "tasks.formula": "retired.tasks",
    "tasks.method": "retired.tasks",
    "tasks.predict": "continuum.prediction retired.tasks",
    "tasks.settings": (
        "tasks.upload tasks.repeat tasks.compare learning.cross_validation tasks.dataset"
    ),
    "tasks.stress_table": "problems.flow_curves.training retired.tasks",
    "tasks.train": f"{_PROFILES}.results retired.tasks",
    "tasks.validate": f"{_PROFILES}.suite.results",
    "validation.cases": f"{_PROFILES}.suite.cases validation.settings",
    "validation.claims": f"{_PROFILES}.suite.claims",
    "validation.history_report": f"{_STRIP}.suite.results retired.reports",
    "validation.history_suite": f"{_STRIP}.suite.tests retired.library",
    "validation.history_targets": f"{_STRIP}.suite.targets",
    "validation.remembered": f"validation.cache {_PROFILES}.suite.tests retired.reports",
    "validation.report": f"{_PROFILES}.suite.results retired.reports",
    "validation.suite": "retired.library",
    "validation.trials": f"{_STRIP}.suite.trials",
    "verbs.export": "rheology.export.writing retired.library",
    "verbs.laws": "retired.library",
    "verbs.predict": "rheology.compressible.law retired.library",
    "verbs.train": "retired.library",
    "verbs.validate": "retired.library",
}

# Each released name that has another now: "old.module:old_name", with "new.module:new_name".
RENAMED = {
    "data.account:account": "reading.description:describe",
    "learning.channel.evidence:Doubts": "problems.channel.evidence:Deviations",
    "learning.channel.fit:SLIP_DOUBTS": "problems.channel.fit:SLIP_DEVIATIONS",
    "learning.channel.training:CONSTANT_DOUBT": "problems.channel.training:CONSTANT_DEVIATION",
    "learning.channel.training:DOUBT_BOUNDS": "problems.channel.training:DEVIATION_BOUNDS",
    "learning.closed_form:VELOCITY_DOUBT": f"{_PROFILES}.closed_form:VELOCITY_TOLERANCE",
    "learning.history_bands:doubts": f"{_STRIP}.bands:scatter_terms",
    "learning.joint:STRESS_DOUBT": f"{_PROFILES}.joint:STRESS_DEVIATION",
    "learning.methods.joint:STRESS_DOUBT": f"{_PROFILES}.joint:STRESS_DEVIATION",
    "rheology.law:REST_SLOPE_DOUBT": "rheology.law:REST_SLOPE_DEVIATION",
    "rheology.law:TREND_DOUBT": "rheology.law:TREND_DEVIATION",
    "tasks.compressible:compressible": "tasks.paper:learn_and_validate",
    "tasks.paper:paper": "tasks.paper:learn_and_validate",
    "tasks.train:RECORDERS": "retired.tasks:TRAINING_RECORDERS",
    "launch.hiring:hired_clerk": "launch.store_worker:store_worker",
    "launch.receipts:once": "launch.job_results:run_once",
    "launch.receipts:receipt": "launch.job_results:stored_result",
    "reading.account:account": "reading.description:describe",
    "reading.shelf:Shelf": "reading.array_file:ArrayFile",
    "tracking.assistant:Assistant": "tracking.worker:Worker",
    "tracking.clerk:link_to": "retired.tasks:link_to",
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

"""A compressible law, as the exporter takes it."""

from pathlib import Path
from typing import ClassVar

from rheoexp.errors import InputError
from rheoexp.files import write_text
from rheoexp.rheology.compressible.law import CompressibleLaw
from rheoexp.rheology.export.compressible.array_sources import python_source, torch_source
from rheoexp.rheology.export.compressible.checks import largest_error
from rheoexp.rheology.export.compressible.compiled_sources import c_source, fortran_source
from rheoexp.rheology.export.compressible.routines import bounds, description, file_heading
from rheoexp.rheology.export.settings import ExportSettings
from rheoexp.rheology.export.writing import Exportable


class CompressibleExport(Exportable):
    lacks: ClassVar[dict[str, str]] = {"table": "A compressible law has no look-up table"}

    def __init__(self, law: CompressibleLaw, settings: ExportSettings) -> None:
        if settings.rate is not None:
            raise InputError("a compressible law takes the whole strain rate: unset export.rate")
        self.law, self.settings = law, settings

    def description(self) -> list[str]:
        return description(self.law)

    def write(self, kind: str, path: Path) -> None:
        if kind == "torch":
            self._write_torchscript(path)
        elif kind in ("numpy", "jax"):
            write_text(path, python_source(self.law, jax=kind == "jax"))
        elif kind == "fortran":
            write_text(path, fortran_source(self.law, self.settings.name, self.settings.precision))
        else:
            write_text(path, c_source(self.law, self.settings.name))

    def errors(self, kind: str, path: Path) -> dict[str, float] | None:
        found = largest_error(self.law, self.settings.name, kind, path)
        return None if found is None else {kind: float(found.max())}

    def _write_torchscript(self, path: Path) -> None:
        import torch

        from rheoexp.rheology.export import torchscript

        # A class of its own, or torch would give every law's module one set of methods.
        holder = type("CompressibleLaw", (torch.nn.Module,), {})()
        torchscript.hold(holder, bounds(self.law) | {"state_count": len(self.law.state_names)})
        with torchscript.quietly():
            module = torch.jit.script(holder)
            module.define(torch_source(self.law))
        torchscript.save(module, file_heading(self.law), path)

"""A shear law, as the exporter takes it."""

from pathlib import Path
from typing import ClassVar

from rheoexp.files import write_text
from rheoexp.rheology.export.settings import ExportSettings
from rheoexp.rheology.export.shear.checks import export_errors
from rheoexp.rheology.export.shear.sources import c_source, fortran_source, numpy_source
from rheoexp.rheology.export.shear.subject import Subject
from rheoexp.rheology.export.writing import Exportable
from rheoexp.rheology.law import Rheology
from rheoexp.rheology.provenance import fitted_to_shear_rate

_SOURCES = {"c": c_source, "numpy": numpy_source}


class ShearExport(Exportable):
    lacks: ClassVar[dict[str, str]] = {"jax": "A shear law has no export for JAX"}

    def __init__(self, law: Rheology, settings: ExportSettings) -> None:
        shear_rate = settings.rate == "shear" if settings.rate else fitted_to_shear_rate(law)
        self.subject, self.settings = Subject(law, settings.name, shear_rate), settings

    def description(self) -> list[str]:
        return self.subject.description()

    def write(self, kind: str, path: Path) -> None:
        if kind == "torch":
            from rheoexp.rheology.export.shear.torch_module import write_torchscript

            write_torchscript(self.subject, path)
        elif kind == "table":
            from rheoexp.rheology.export.shear.table import write_table

            settings = self.settings
            write_table(self.subject, path, settings.table_tolerance, settings.table_compression)
        elif kind == "fortran":
            write_text(path, fortran_source(self.subject, self.settings.precision))
        else:
            write_text(path, _SOURCES[kind](self.subject))

    def errors(self, kind: str, path: Path) -> dict[str, float] | None:
        """A table's tolerance is for its viscosity and stress, so its derivative stands apart."""
        if (found := export_errors(self.subject, kind, path)) is None:
            return None
        if kind == "table":
            return {"table_derivative": float(found[2]), kind: float(found[:2].max())}
        return {kind: float(found.max())}

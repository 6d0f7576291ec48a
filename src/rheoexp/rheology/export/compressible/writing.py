"""Write a compressible law in one format."""

from pathlib import Path

from rheoexp.files import atomic, write_text
from rheoexp.rheology.compressible.law import CompressibleLaw
from rheoexp.rheology.export.compressible.array_sources import python_source, torch_source
from rheoexp.rheology.export.compressible.compiled_sources import c_source, fortran_source
from rheoexp.rheology.export.compressible.routines import bounds, description
from rheoexp.rheology.export.writing import SUFFIXES


def write_law(law: CompressibleLaw, name: str, kind: str, folder: Path) -> Path:
    path = folder / (f"{name}_jax.py" if kind == "jax" else name + SUFFIXES[kind])
    if kind == "torch":
        _write_torchscript(law, path)
    elif kind in ("numpy", "jax"):
        write_text(path, python_source(law, jax=kind == "jax"))
    else:
        write_text(path, {"fortran": fortran_source, "c": c_source}[kind](law, name))
    return path


def _write_torchscript(law: CompressibleLaw, path: Path) -> None:
    import torch

    from rheoexp.rheology.export.torchscript import _quietly

    holder = torch.nn.Module()
    for name, bound in (bounds(law) | {"state_count": len(law.state_names)}).items():
        holder.register_buffer(name, torch.tensor(bound, dtype=torch.float64))
    with _quietly(), atomic(path) as scratch, scratch.open("wb") as stream:
        # A class of its own, or torch would give every law's module one set of methods.
        holder.__class__ = type("CompressibleLaw", (torch.nn.Module,), {})
        module = torch.jit.script(holder)
        module.define(torch_source(law))
        words = {"description.txt": "\n".join(description(law))}
        torch.jit.save(module, stream, _extra_files=words)

"""TorchScript files. FTorch loads one with `torch::jit::load`, and passes it tensors."""

import contextlib
import warnings
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

import torch

from rheoexp.files import atomic


@contextlib.contextmanager
def quietly() -> Iterator[None]:
    """torch has deprecated TorchScript, but FTorch reads nothing else."""
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", message=r".*torch\.jit.*")
        yield


def hold(module: torch.nn.Module, constants: Mapping[str, float]) -> None:
    for name, value in constants.items():
        module.register_buffer(name, torch.tensor(value, dtype=torch.float64))


def save(module: torch.jit.ScriptModule, head: Sequence[str], path: Path) -> None:
    with quietly(), atomic(path) as scratch, scratch.open("wb") as stream:
        torch.jit.save(module, stream, _extra_files={"description.txt": "\n".join(head)})


def load(path: Path) -> torch.jit.ScriptModule:
    with quietly(), path.open("rb") as stream:
        return torch.jit.load(stream)

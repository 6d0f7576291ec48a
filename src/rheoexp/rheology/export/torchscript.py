"""A law as TorchScript. FTorch loads that with `torch::jit::load`, and passes it tensors."""

import contextlib
import warnings
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import torch

from rheoexp.files import atomic
from rheoexp.rheology.export.subject import Subject


class _Law(torch.nn.Module):
    """Two tensors of any rank in and three out, in double precision whatever comes in."""

    weights: torch.Tensor

    def __init__(self, subject: Subject) -> None:
        super().__init__()
        self.subject = subject
        self.register_buffer("weights", torch.tensor(subject.law.weights, dtype=torch.float64))
        for name, bound in subject.bounds.items():
            self.register_buffer(name, torch.tensor(bound, dtype=torch.float64))

    def forward(self, rate: torch.Tensor, concentration: torch.Tensor) -> tuple[torch.Tensor, ...]:
        inputs = torch.broadcast_tensors(rate.double(), concentration.double())
        # A trace fixes which axis `x[..., None]` means, so the formula sees only flat tensors.
        flat = inputs[0].reshape(-1), inputs[1].reshape(-1)
        outputs = self.subject.outputs(self.subject.law.form.unpack(self.weights), *flat, torch)
        return tuple(output.reshape_as(inputs[0]) for output in outputs)


@contextlib.contextmanager
def _quietly() -> Iterator[None]:
    """torch has deprecated TorchScript, but FTorch reads nothing else."""
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", message=r".*torch\.jit.*")
        yield


def write_torchscript(subject: Subject, path: Path) -> None:
    example = torch.tensor(subject.sampled_rates), torch.tensor(subject.law.concentration_range)
    with _quietly(), atomic(path) as scratch:
        module = torch.jit.trace(_Law(subject).eval(), example, check_trace=False)
        description = {"description.txt": "\n".join(subject.description())}
        with scratch.open("wb") as stream:
            torch.jit.save(module, stream, _extra_files=description)


def run_torchscript(path: Path, rate: np.ndarray, concentration: np.ndarray) -> np.ndarray:
    with _quietly(), path.open("rb") as stream:
        outputs = torch.jit.load(stream)(torch.tensor(rate), torch.tensor(concentration))
    return torch.stack(outputs).numpy()

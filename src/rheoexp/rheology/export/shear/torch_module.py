"""A shear law as TorchScript."""

from pathlib import Path

import numpy as np
import torch

from rheoexp.rheology.export import torchscript
from rheoexp.rheology.export.shear.subject import Subject


class _Law(torch.nn.Module):
    """Two tensors of any rank in and three out, in double precision whatever comes in."""

    weights: torch.Tensor

    def __init__(self, subject: Subject) -> None:
        super().__init__()
        self.subject = subject
        self.register_buffer("weights", torch.tensor(subject.law.weights, dtype=torch.float64))
        torchscript.hold(self, subject.bounds)

    def forward(self, rate: torch.Tensor, concentration: torch.Tensor) -> tuple[torch.Tensor, ...]:
        inputs = torch.broadcast_tensors(rate.double(), concentration.double())
        # A trace fixes which axis `x[..., None]` means, so the formula sees only flat tensors.
        flat = inputs[0].reshape(-1), inputs[1].reshape(-1)
        outputs = self.subject.outputs(self.subject.law.form.unpack(self.weights), *flat, torch)
        return tuple(output.reshape_as(inputs[0]) for output in outputs)


def write_torchscript(subject: Subject, path: Path) -> None:
    example = torch.tensor(subject.sampled_rates), torch.tensor(subject.law.concentration_range)
    with torchscript.quietly():
        module = torch.jit.trace(_Law(subject).eval(), example, check_trace=False)
    torchscript.save(module, subject.heading(), path)


def run_torchscript(path: Path, rate: np.ndarray, concentration: np.ndarray) -> np.ndarray:
    outputs = torchscript.load(path)(torch.tensor(rate), torch.tensor(concentration))
    return torch.stack(outputs).numpy()

"""Run an export of a shear law on arrays of rank 0 to 3, and compare it with the law."""

import math
import runpy
from pathlib import Path

import numpy as np

from rheoexp.rheology.export.running import COMPILERS, run_compiled
from rheoexp.rheology.export.shear.subject import Subject

CHECKED_SHAPES = ((2000,), (400, 5), (10, 10, 20), ())  # some end in a network's usual width
# Each reads pairs of rate and concentration, and prints the three outputs. Fortran's then puts
# the last pair through the elemental routine as a field.
_DRIVERS = {
    "fortran": """\
program {name}_check
  use {name}_mod
  implicit none
  real({name}_kind) :: {name}_point(5), {name}_field(2, 3, 4, 5)
  integer :: {name}_status
  do
    read (*, *, iostat={name}_status) {name}_point(1:2)
    if ({name}_status /= 0) exit
    associate (p => {name}_point)
      call {name}_evaluate(p(1), p(2), p(3), p(4), p(5))
      print '(3es26.17e3)', p(3:5)
    end associate
  end do
  associate (p => {name}_point, f => {name}_field)
    f(:, :, :, 1) = p(1)
    f(:, :, :, 2) = p(2)
    call {name}_evaluate(f(:, :, :, 1), f(:, :, :, 2), &
      f(:, :, :, 3), f(:, :, :, 4), f(:, :, :, 5))
    if (any(abs(f(:, :, :, 4) - p(4)) > 1000 * spacing(p(4)))) &
      error stop "arrays differ from scalars"
  end associate
end program
""",
    "c": """\
#include <stdio.h>
int main(void)
{{
    double rate, level;
    while (scanf("%lf %lf", &rate, &level) == 2) {{
        {name}_values law = {name}_evaluate(rate, level);
        printf("%.17g %.17g %.17g\\n", law.viscosity, law.stress, law.stress_derivative);
    }}
    return 0;
}}
""",
}


def export_errors(subject: Subject, kind: str, path: Path) -> np.ndarray | None:
    """The largest relative error of each output, or None if there is no compiler to find it.

    The derivative's is relative to stress over rate where that is larger, as it may vanish.
    """
    random = np.random.default_rng(0)
    low, high = np.log(subject.sampled_rates)
    rate = np.exp(random.uniform(low, high, 2000)) * random.choice([-1, 1], 2000)
    concentration = random.uniform(*subject.law.concentration_range, 2000)
    if kind != "table":  # code also holds at rest, and at every concentration
        rate[0], concentration[1:200] = 0, np.linspace(0, 1, 199)
    expected = subject.evaluate(rate, concentration)
    scale = np.maximum(np.abs(expected), 1e-300)
    scale[2] = np.maximum(scale[2], 2 * expected[0] / subject.factor)
    errors = []
    for shape in CHECKED_SHAPES[: 1 if kind in COMPILERS else None]:
        part = slice(-math.prod(shape), None)
        points = rate[part].reshape(shape), concentration[part].reshape(shape)
        if (found := run_export(subject.name, kind, path, *points)) is None:
            return None
        if found.shape != (3, *shape):
            return np.full(3, np.inf)
        errors.append(np.abs(found.reshape(3, -1) - expected[:, part]) / scale[:, part])
    return np.asarray(np.hstack(errors).max(axis=1))


def run_export(
    name: str, kind: str, path: Path, rate: np.ndarray, concentration: np.ndarray
) -> np.ndarray | None:
    """Viscosity, stress and its derivative from a file that has just been written."""
    if kind == "numpy":
        return np.array(runpy.run_path(str(path))["evaluate"](rate, concentration))
    if kind == "torch":
        from rheoexp.rheology.export.shear.torch_module import run_torchscript

        return run_torchscript(path, rate, concentration)
    if kind == "table":
        from rheoexp.rheology.export.shear.table import look_up

        return look_up(path, rate, concentration)
    driver = _DRIVERS[kind].format(name=name)
    return run_compiled(kind, path, driver, np.column_stack([rate, concentration]))

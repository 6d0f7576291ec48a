"""Write a law in each format, then run what was written and compare it with the law."""

import math
import re
import runpy
import shutil
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from rheoexp.errors import RheoexpError, SettingError, check_choice, check_number
from rheoexp.files import write_text
from rheoexp.rheology.export import sources
from rheoexp.rheology.export.subject import Subject

SUFFIXES = {"fortran": ".f90", "c": ".h", "numpy": ".py", "torch": ".pt", "table": ".nc"}
FORMATS = (*SUFFIXES, "jax")  # which a compressible law has in place of the table
_SOURCES = {"fortran": sources.fortran_source, "c": sources.c_source, "numpy": sources.numpy_source}
COMPILERS = {
    "fortran": ["gfortran", "-std=f2008", "-Wall", "-Wno-unused-dummy-argument", "-Werror"],
    "c": ["cc", "-std=c99", "-pedantic", "-Wall", "-Wextra", "-Werror"],
}
CHECKED_SHAPES = ((2000,), (400, 5), (10, 10, 20), ())  # some end in a network's usual width
# Each reads pairs of rate and concentration, and prints the three outputs. Fortran's then puts
# the last pair through the elemental routine as a field.
_DRIVERS = {
    "fortran": """\
program {name}_check
  use {name}_mod
  implicit none
  double precision :: {name}_point(5), {name}_field(2, 3, 4, 5)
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
    if (any(abs(f(:, :, :, 4) - p(4)) > 1d-12 * abs(p(4)))) error stop "arrays differ from scalars"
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


@dataclass(frozen=True)
class ExportSettings:
    name: str = "rheology"
    formats: tuple[str, ...] = tuple(SUFFIXES)
    folder: str | None = None
    rate: str | None = None
    table_tolerance: float = 1e-3
    table_compression: bool = True

    def __post_init__(self) -> None:
        if not re.fullmatch(r"[a-z][a-z0-9_]{0,29}", str(self.name)) or self.name == "numpy":
            raise SettingError(
                f"name={self.name!r} is not allowed: give up to 30 of a-z, 0-9 and _, with a "
                "letter first, as it names functions and a module"
            )
        formats = self.formats if isinstance(self.formats, tuple | list) else (self.formats,)
        if not formats or not all(isinstance(f, str) and f in FORMATS for f in formats):
            raise SettingError(
                f"formats={list(formats)} is not allowed: choose from {', '.join(FORMATS)}"
            )
        object.__setattr__(self, "formats", tuple(dict.fromkeys(formats)))
        check_choice(self, "rate", (None, "shear", "strain"))
        check_choice(self, "table_compression", (True, False))
        check_number(self, "table_tolerance", at_least=1e-6, at_most=0.1)


def write_export(subject: Subject, kind: str, folder: Path, settings: ExportSettings) -> Path:
    path = folder / f"{subject.name}{SUFFIXES[kind]}"
    if kind == "torch":
        from rheoexp.rheology.export.torchscript import write_torchscript

        write_torchscript(subject, path)
    elif kind == "table":
        from rheoexp.rheology.export.table import write_table

        write_table(subject, path, settings.table_tolerance, settings.table_compression)
    else:
        write_text(path, _SOURCES[kind](subject))
    return path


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
    """Viscosity, stress and its derivative from a file that `write_export` has just written."""
    if kind == "numpy":
        return np.array(runpy.run_path(str(path))["evaluate"](rate, concentration))
    if kind == "torch":
        from rheoexp.rheology.export.torchscript import run_torchscript

        return run_torchscript(path, rate, concentration)
    if kind == "table":
        from rheoexp.rheology.export.table import look_up

        return look_up(path, rate, concentration)
    driver = _DRIVERS[kind].format(name=name)
    return run_compiled(kind, path, driver, np.column_stack([rate, concentration]))


def run_compiled(kind: str, path: Path, driver: str, rows: np.ndarray) -> np.ndarray | None:
    """What a program prints for each row that it reads, by columns. None without a compiler."""
    if shutil.which(COMPILERS[kind][0]) is None:
        return None
    points = "".join(f"{' '.join(map(repr, row))}\n" for row in rows.tolist())
    with tempfile.TemporaryDirectory() as folder:
        source = Path(folder, "check.f90" if kind == "fortran" else "check.c")
        source.write_text(path.read_text() + driver)
        compile_it = [*COMPILERS[kind], source.name, "-o", "check", "-lm"]
        for command in (compile_it, [str(source.with_suffix(""))]):
            done = subprocess.run(command, cwd=folder, input=points, capture_output=True, text=True)
            if done.returncode:
                raise CheckError(f"{command[0]} failed on {path.name}: {done.stderr[:300]}")
    return np.array(done.stdout.split(), float).reshape(len(rows), -1).T


class CheckError(RheoexpError):
    """An export could not be compiled or run on this machine."""

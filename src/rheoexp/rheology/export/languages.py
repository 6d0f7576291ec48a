"""What every exported file has, in each language: its heading, its constants and its statements."""

import re
import textwrap
from collections.abc import Iterable, Mapping, Sequence

from rheoexp.compute.symbols import FUNCTIONS
from rheoexp.rheology.base import Law
from rheoexp.rheology.export.tracing import Dialect

LARGEST = 1e300  # stands for a range without an upper end
WIDTH = 96  # columns, which leaves room for Fortran's mark of continuation
Assignments = Iterable[tuple[str, str]]

SINGLE_RANGE = (1e-37, 1e37)  # of the sizes that single precision holds
FORTRAN_KINDS = {"double": "selected_real_kind(15, 307)", "single": "selected_real_kind(6, 37)"}


def fortran_number(value: float) -> str:
    """Of the kind `wp`. One that is out of that kind's range becomes the nearest within it."""
    size, sign = abs(value), "-" * (value < 0)
    if size == 0 or SINGLE_RANGE[0] < size < SINGLE_RANGE[1]:
        return f"{value!r}_wp"
    nearest, limit = ("max", "tiny") if size < 1 else ("min", "huge")
    double = repr(size).replace("e", "d")
    return f"{sign}real({nearest}({double}, dble({limit}(1.0_wp))), wp)"


FORTRAN = Dialect(fortran_number, "t({})", {"pow": "power", "log1p": "log_1p"})
C = Dialect(repr, "t{}", {"abs": "fabs", "min": "fmin", "max": "fmax"})


def array_dialect(module: str, **names: str) -> Dialect:
    """For NumPy, JAX or torch under the name `module`. `names` are its own for our functions."""
    usual = {name: name for name in FUNCTIONS} | {
        "min": "minimum",
        "max": "maximum",
        "pow": "power",
    }
    return Dialect(repr, "t{}", {ours: f"{module}.{its}" for ours, its in (usual | names).items()})


def heading(law: Law, sort: str, description: Sequence[str]) -> list[str]:
    """Of a file's own text, only a run's id is taken, and only if it looks like one."""
    run = str(law.origin.get("run_id", ""))
    source = f", from run {run}" if re.fullmatch(r"[0-9a-f]{32}", run) else ""
    return [
        f"A {sort} of the form {law.form.kind}{source}.",
        "Written by rheoexp, after the method of arXiv:2509.16426.",
        "",
        *description,
    ]


def wrap(statement: str, indent: str = "    ", ending: str = "") -> str:
    wrapper = textwrap.TextWrapper(
        WIDTH, indent, indent + "    ", break_long_words=False, break_on_hyphens=False
    )
    return f"{ending}\n".join(wrapper.wrap(statement))


def lines(*blocks: Iterable[str]) -> str:
    return "\n".join(line.rstrip() for block in blocks for line in block)


def fortran_statements(assignments: Assignments) -> list[str]:
    return [wrap(f"{name} = {value}", ending=" &") for name, value in assignments]


def fortran_unused(arguments: Iterable[str], body: str) -> list[str]:
    """Not every law reads every argument, which a compiler would warn of."""
    unread = [argument for argument in arguments if not re.search(rf"\b{argument}\b", body)]
    return [f"    associate (unused => {argument}); end associate" for argument in unread]


def c_statements(assignments: Assignments, before: str) -> list[str]:
    return [wrap(f"{before}{name} = {value};") for name, value in assignments]


def python_statements(assignments: Assignments) -> list[str]:
    """One that may be wrapped gets parentheses."""
    return [
        wrap(f"{name} = ({value})" if len(name + value) > WIDTH - 8 else f"{name} = {value}")
        for name, value in assignments
    ]


def python_constants(constants: Mapping[str, float]) -> list[str]:
    return [f"{name.upper()} = {value!r}" for name, value in constants.items()]


def fortran_module(
    name: str,
    head: Sequence[str],
    constants: Mapping[str, float],
    public: Sequence[str],
    procedures: str,
    types: str = "",
    precision: str = "double",
) -> str:
    """Fortran 2008. Everything is elemental, so it takes arrays and may be called in threads."""
    declared = [
        f"  integer, parameter, public :: {name}_{key} = {value}"
        if isinstance(value, int)
        else wrap(
            f"real(wp), parameter, public :: {name}_{key} = {fortran_number(value)}", "  ", " &"
        )
        for key, value in constants.items()
    ]
    supplied = [code for function, code in _FORTRAN_LACKS.items() if f"{function}(" in procedures]
    return f"""\
{lines(f"! {line}" for line in head)}
module {name}_mod
  implicit none
  private
{lines(f"  public :: {name}_{procedure}" for procedure in public)}

  integer, parameter :: wp = {FORTRAN_KINDS[precision]}  ! {precision} precision
  integer, parameter, public :: {name}_kind = wp
{lines(declared)}
{types}
contains

{lines([procedures], supplied)}

end module {name}_mod
"""


_FORTRAN_LACKS = {
    "log_1p": """
  ! log(1 + x), accurate for small x too.
  elemental real(wp) function log_1p(x)
    real(wp), intent(in) :: x
    if (abs(x) < 0.5_wp) then
      log_1p = 2 * atanh(x / (2 + x))
    else
      log_1p = log(1 + x)
    end if
  end function""",
    "power": """
  elemental real(wp) function power(x, y)
    real(wp), intent(in) :: x, y
    power = x**y
  end function""",
}


def c_header(name: str, head: Sequence[str], constants: Mapping[str, float], body: str) -> str:
    """C99, and C++ too."""
    upper = name.upper()
    return f"""\
/*
{lines(f" * {line}" for line in head)}
 */
#ifndef {upper}_LAW_H
#define {upper}_LAW_H

#include <math.h>

{lines(f"#define {upper}_{key.upper()} {value!r}" for key, value in constants.items())}

{body}

#endif
"""

"""A compressible law as a Fortran module and as a C header."""

from rheoexp.rheology.compressible.law import CompressibleLaw
from rheoexp.rheology.export.compressible.routines import bounds, description, trace_routines
from rheoexp.rheology.export.sources import _lines, _wrap
from rheoexp.rheology.export.tracing import Dialect, Program


def fortran_source(law: CompressibleLaw, name: str) -> str:
    """Fortran 2008. A point's numbers are held in derived types, so that all can be elemental."""
    dialect = Dialect("{}_dp", "t({})", {})
    routines = trace_routines(law, dialect, lambda held, k: f"{held}%values({k + 1})")

    def body(program: Program) -> str:
        scratch = [f"    real(dp) :: t({len(program.variables)})"] if program.variables else []
        statements = [_wrap(f"{k} = {x}", "    ", " &") for part in program for k, x in part]
        return _lines(scratch, statements)

    procedures = ("prepare", "respond", "advance", "cice_prepare", "cice_visc_replpress")
    sizes = [f"integer, parameter, public :: {name}_{k} = {n}" for k, n in routines.sizes.items()]
    limits = [
        f"real(dp), parameter, public :: {name}_{k} = {x!r}_dp" for k, x in bounds(law).items()
    ]
    return f"""\
{_lines([f"! {line}" for line in description(law)])}
module {name}_mod
  implicit none
  private
{_lines([f"  public :: {name}_{procedure}" for procedure in procedures])}

  integer, parameter :: dp = selected_real_kind(15, 307)
{_lines([f"  {line}" for line in sizes + limits])}

  type, public :: {name}_coefficients
    real(dp) :: values({name}_coefficient_count)
  end type

  type, public :: {name}_state
    real(dp) :: values({name}_state_count) = 0
  end type

contains

  elemental subroutine {name}_prepare(concentration, thickness, state, coefficients)
    real(dp), intent(in) :: concentration, thickness
    type({name}_state), intent(in) :: state
    type({name}_coefficients), intent(out) :: coefficients
{body(routines.prepare)}
  end subroutine

  elemental subroutine {name}_respond(coefficients, divergence, tension, shear, &
      zeta, eta, pressure)
    type({name}_coefficients), intent(in) :: coefficients
    real(dp), intent(in) :: divergence, tension, shear
    real(dp), intent(out) :: zeta, eta, pressure
{body(routines.respond)}
  end subroutine

  elemental subroutine {name}_advance(coefficients, state, &
      divergence, tension, shear, spin, time_step)
    type({name}_coefficients), intent(in) :: coefficients
    type({name}_state), intent(inout) :: state
    real(dp), intent(in) :: divergence, tension, shear, spin, time_step
    type({name}_state) :: advanced
{body(routines.advance)}
    state = advanced
  end subroutine

  ! For CICE, once a step. vice is the ice's volume over the cell's area, in m.
  elemental subroutine {name}_cice_prepare(aice, vice, state, coefficients)
    real(dp), intent(in) :: aice, vice
    type({name}_state), intent(in) :: state
    type({name}_coefficients), intent(out) :: coefficients
    call {name}_prepare(aice, vice / max(aice, 1e-30_dp), state, coefficients)
  end subroutine

  ! For CICE, in place of visc_replpress. divu, tension and shear are multiplied by the cell's
  ! area, as its strain_rates gives them. zetax2 = 2 zeta / tarea, etax2 = 2 eta / tarea and
  ! rep_prs = 2 pressure.
  elemental subroutine {name}_cice_visc_replpress(coefficients, &
      divu, tension, shear, tarear, zetax2, etax2, rep_prs)
    type({name}_coefficients), intent(in) :: coefficients
    real(dp), intent(in) :: divu, tension, shear
    real(dp), intent(in) :: tarear  ! 1 / tarea
    real(dp), intent(out) :: zetax2, etax2, rep_prs
    real(dp) :: zeta, eta, pressure
    call {name}_respond(coefficients, divu * tarear, tension * tarear, &
        shear * tarear, zeta, eta, pressure)
    zetax2 = 2 * zeta * tarear
    etax2 = 2 * eta * tarear
    rep_prs = 2 * pressure
  end subroutine

end module {name}_mod
"""


def c_source(law: CompressibleLaw, name: str) -> str:
    """C99, and C++ too."""
    dialect, upper = Dialect("{}", "t{}", {"min": "fmin", "max": "fmax"}), name.upper()
    routines = trace_routines(law, dialect, lambda held, k: f"{held}[{k}]")

    def body(program: Program, result: str, arguments: str) -> str:
        """Not every law reads every argument, which a compiler would warn of."""
        return _lines(
            [_wrap(f"const double {k} = {x};", "    ") for k, x in program.variables],
            [_wrap(f"{result}{k} = {x};", "    ") for k, x in program.results],
            [_wrap(" ".join(f"(void){argument};" for argument in arguments.split()), "    ")],
        )

    rates, size = "divergence tension shear", len(law.state_names)
    constants = routines.sizes | bounds(law)
    return f"""\
/*
{_lines([f" * {line}" for line in description(law)])}
 */
#ifndef {upper}_LAW_H
#define {upper}_LAW_H

#include <math.h>

{_lines([f"#define {upper}_{k.upper()} {x!r}" for k, x in constants.items()])}

typedef struct {{
    double zeta, eta, pressure;
}} {name}_response;

/* Each call is for one point. If the law has no state, `state` may be NULL. */
static inline void {name}_prepare(
    double concentration, double thickness, const double *state, double *coefficients)
{{
{body(routines.prepare, "", "concentration thickness state")}
}}

static inline {name}_response {name}_respond(
    const double *coefficients, double divergence, double tension, double shear)
{{
    {name}_response law;
{body(routines.respond, "law.", f"coefficients {rates}")}
    return law;
}}

static inline void {name}_advance(
    const double *coefficients, double *state,
    double divergence, double tension, double shear, double spin, double time_step)
{{
    double advanced[{max(size, 1)}];
{body(routines.advance, "", f"coefficients {rates} spin time_step")}
    for (int k = 0; k < {upper}_STATE_COUNT; k++)
        state[k] = advanced[k];
}}

#endif
"""

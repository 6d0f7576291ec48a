"""A compressible law as a Fortran module and as a C header."""

from rheoexp.rheology.compressible.law import CompressibleLaw
from rheoexp.rheology.export.compressible.routines import (
    bounds,
    file_heading,
    listed,
    trace_routines,
)
from rheoexp.rheology.export.languages import (
    FORTRAN,
    C,
    c_header,
    c_statements,
    fortran_module,
    fortran_statements,
    lines,
    wrap,
)
from rheoexp.rheology.export.tracing import Program


def fortran_source(law: CompressibleLaw, name: str) -> str:
    """A point's numbers are held in derived types, so that all can be elemental."""
    routines = trace_routines(law, FORTRAN, lambda held, k: f"{held}%values({k + 1})")
    floes = listed(law.form.input_names)

    def body(program: Program) -> str:
        scratch = [f"    real(dp) :: t({len(program.variables)})"] if program.variables else []
        return lines(scratch, fortran_statements(program.variables + program.results))

    types = f"""
  type, public :: {name}_coefficients
    real(dp) :: values({name}_coefficient_count)
  end type

  type, public :: {name}_state
    real(dp) :: values({name}_state_count) = 0
  end type
"""
    procedures = f"""\
  elemental subroutine {name}_prepare(concentration, thickness, state{floes}, coefficients)
    real(dp), intent(in) :: concentration, thickness{floes}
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
  elemental subroutine {name}_cice_prepare(aice, vice, state{floes}, coefficients)
    real(dp), intent(in) :: aice, vice{floes}
    type({name}_state), intent(in) :: state
    type({name}_coefficients), intent(out) :: coefficients
    call {name}_prepare(aice, vice / max(aice, 1e-30_dp), state{floes}, coefficients)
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
  end subroutine"""
    public = ("prepare", "respond", "advance", "cice_prepare", "cice_visc_replpress")
    constants = routines.sizes | bounds(law)
    return fortran_module(name, file_heading(law), constants, public, procedures, types)


def c_source(law: CompressibleLaw, name: str) -> str:
    routines = trace_routines(law, C, lambda held, k: f"{held}[{k}]")
    upper, inputs = name.upper(), law.form.input_names
    rates, size = "divergence tension shear", len(law.state_names)

    def body(program: Program, result: str, arguments: str) -> str:
        """Not every law reads every argument, which a compiler would warn of."""
        return lines(
            c_statements(program.variables, "const double "),
            c_statements(program.results, result),
            [wrap(" ".join(f"(void){argument};" for argument in arguments.split()))],
        )

    functions = f"""\
typedef struct {{
    double zeta, eta, pressure;
}} {name}_response;

/* Each call is for one point. If the law has no state, `state` may be NULL. */
static inline void {name}_prepare(
    double concentration, double thickness, const double *state{listed(inputs, "double ")},
    double *coefficients)
{{
{body(routines.prepare, "", " ".join(["concentration thickness state", *inputs]))}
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
}}"""
    return c_header(name, file_heading(law), routines.sizes | bounds(law), functions)

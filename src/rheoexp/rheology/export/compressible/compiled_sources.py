"""A compressible law as a Fortran module and as a C header."""

from rheoexp.rheology.compressible.law import CompressibleLaw
from rheoexp.rheology.compressible.stepping import MOST_PARTS, damped_rows
from rheoexp.rheology.export.compressible.cice import CICE_PUBLIC, cice_procedures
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
    fortran_unused,
    lines,
    wrap,
)
from rheoexp.rheology.export.tracing import Program

_RATES = "divergence, tension, shear"
_LISTS = ("u", "v", "sides")  # plain arrays; a point's other lists are held in derived types


def _fortran_item(held: str, k: int) -> str:
    return f"{held}({k + 1})" if held in _LISTS else f"{held}%values({k + 1})"


def _fortran_body(program: Program, arguments: str = "") -> str:
    scratch = [f"    real(wp) :: t({len(program.variables)})"] if program.variables else []
    statements = lines(fortran_statements(program.variables + program.results))
    unused = fortran_unused(arguments.replace(",", " ").split(), statements)
    return lines(scratch, unused, statements.splitlines())


def fortran_source(law: CompressibleLaw, name: str, precision: str = "double") -> str:
    """A point's numbers are held in derived types, so that all can be elemental."""
    routines, body = trace_routines(law, FORTRAN, _fortran_item), _fortran_body
    floes = listed(law.form.input_names)
    prepare_again = f"call {name}_prepare({routines.prepared_from('state')}, renewed)"
    types = f"""
  type, public :: {name}_coefficients
    real(wp) :: values({name}_coefficient_count)
  end type

  type, public :: {name}_state
    real(wp) :: values({name}_state_count) = 0
  end type
"""
    procedures = f"""\
  elemental subroutine {name}_prepare( &
      concentration, thickness, state{floes}, coefficients)
    real(wp), intent(in) :: concentration, thickness{floes}
    type({name}_state), intent(in) :: state
    type({name}_coefficients), intent(out) :: coefficients
{body(routines.prepare, "state")}
  end subroutine

  elemental subroutine {name}_respond(coefficients, {_RATES}, &
      zeta, eta, pressure)
    type({name}_coefficients), intent(in) :: coefficients
    real(wp), intent(in) :: {_RATES}
    real(wp), intent(out) :: zeta, eta, pressure
{body(routines.respond, f"coefficients, {_RATES}")}
  end subroutine

  ! A long step is taken in parts, each with the coefficients of the state that it starts from.
  elemental subroutine {name}_advance(coefficients, state, &
      {_RATES}, spin, time_step)
    type({name}_coefficients), intent(in) :: coefficients
    type({name}_state), intent(inout) :: state
    real(wp), intent(in) :: {_RATES}, spin, time_step
    type({name}_coefficients) :: renewed
    real(wp) :: longest, left
    integer :: done
{body(routines.longest)}
    renewed = coefficients
    do done = 0, {MOST_PARTS - 1 if law.state_names else 0}
      left = time_step - real(done, wp) * longest
      if (done > 0) then
        if (left <= 0) exit
{wrap(prepare_again, "        ", " &")}
      end if
      call advance_one_part(renewed, state, {_RATES}, spin, min(left, longest))
    end do
  end subroutine

  elemental subroutine advance_one_part(coefficients, state, &
      {_RATES}, spin, time_step)
    type({name}_coefficients), intent(in) :: coefficients
    type({name}_state), intent(inout) :: state
    real(wp), intent(in) :: {_RATES}, spin, time_step
    type({name}_state) :: advanced
{body(routines.advance, f"coefficients, {_RATES}, spin, time_step")}
    state = advanced
  end subroutine

  elemental subroutine {name}_start(state)
    type({name}_state), intent(out) :: state
    state%values = 0
  end subroutine

  elemental subroutine {name}_mix(state, area, other, other_area)
    type({name}_state), intent(inout) :: state
    type({name}_state), intent(in) :: other
    real(wp), intent(in) :: area, other_area
    type({name}_state) :: mixed
{body(routines.mix, "area, other, other_area")}
    state = mixed
  end subroutine

  pure subroutine {name}_cell_rates(u, v, sides, {_RATES}, spin)
    real(wp), intent(in) :: u(4), v(4), sides(4)  ! west, east, south, north
    real(wp), intent(out) :: {_RATES}, spin
{body(routines.cell_rates)}
  end subroutine

{cice_procedures(name, floes, damped_rows(law.form))}"""
    public = ("prepare", "respond", "advance", "start", "mix", "cell_rates", *CICE_PUBLIC)
    constants = routines.sizes | bounds(law)
    return fortran_module(name, file_heading(law), constants, public, procedures, types, precision)


def c_source(law: CompressibleLaw, name: str) -> str:
    routines = trace_routines(law, C, lambda held, k: f"{held}[{k}]")
    upper, inputs = name.upper(), law.form.input_names
    rates, size = "divergence tension shear", max(len(law.state_names), 1)
    prepare_again = f"{name}_prepare({routines.prepared_from('state')}, renewed);"

    def body(program: Program, result: str, arguments: str = "") -> str:
        """Not every law reads every argument, which a compiler would warn of."""
        return lines(
            c_statements(program.variables, "const double "),
            c_statements(program.results, result),
            wrap(" ".join(f"(void){argument};" for argument in arguments.split())).splitlines(),
        )

    functions = f"""\
typedef struct {{
    double zeta, eta, pressure;
}} {name}_response;

typedef struct {{
    double {_RATES}, spin;
}} {name}_rates;

/* Each call is for one point. If the law has no state, `state` may be NULL. */
static inline void {name}_prepare(
    double concentration, double thickness, const double *state{listed(inputs, "double ")},
    double *coefficients)
{{
{body(routines.prepare, "", "state")}
}}

static inline {name}_response {name}_respond(
    const double *coefficients, double divergence, double tension, double shear)
{{
    {name}_response law;
{body(routines.respond, "law.", f"coefficients {rates}")}
    return law;
}}

static inline void {name}_advance_one_part(
    const double *coefficients, double *state,
    double divergence, double tension, double shear, double spin, double time_step)
{{
    double advanced[{size}];
{body(routines.advance, "", f"coefficients {rates} spin time_step")}
    for (int k = 0; k < {upper}_STATE_COUNT; k++)
        state[k] = advanced[k];
}}

/* A long step is taken in parts, each with the coefficients of the state that it starts from. */
static inline void {name}_advance(
    const double *coefficients, double *state,
    double divergence, double tension, double shear, double spin, double time_step)
{{
    double renewed[{upper}_COEFFICIENT_COUNT];
{body(routines.longest, "const double ")}
    for (int done = 0; done < {MOST_PARTS if law.state_names else 0}; done++) {{
        const double left = time_step - done * longest;
        if (done > 0) {{
            if (left <= 0)
                break;
{wrap(prepare_again, " " * 12)}
        }}
        {name}_advance_one_part(done > 0 ? renewed : coefficients, state,
            {_RATES}, spin, fmin(left, longest));
    }}
}}

static inline void {name}_start(double *state)
{{
    for (int k = 0; k < {upper}_STATE_COUNT; k++)
        state[k] = 0;
}}

static inline void {name}_mix(
    double *state, double area, const double *other, double other_area)
{{
    double mixed[{size}];
{body(routines.mix, "", "area other other_area")}
    for (int k = 0; k < {upper}_STATE_COUNT; k++)
        state[k] = mixed[k];
}}

/* Each argument lists a cell's west, east, south and north side. */
static inline {name}_rates {name}_cell_rates(
    const double *u, const double *v, const double *sides)
{{
    {name}_rates rates;
{body(routines.cell_rates, "rates.")}
    return rates;
}}"""
    return c_header(name, file_heading(law), routines.sizes | bounds(law), functions)

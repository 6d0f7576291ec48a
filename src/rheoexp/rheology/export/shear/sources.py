"""A shear law as a Fortran module, a C header and a NumPy module."""

import numpy as np

from rheoexp.compute.symbols import Graph, Node
from rheoexp.rheology.export.languages import (
    FORTRAN,
    C,
    array_dialect,
    c_header,
    c_statements,
    fortran_module,
    fortran_statements,
    fortran_unused,
    lines,
    python_constants,
    python_statements,
)
from rheoexp.rheology.export.shear.subject import OUTPUTS, Subject
from rheoexp.rheology.export.tracing import Dialect, Program, write_out


def trace(subject: Subject, dialect: Dialect) -> Program:
    graph = Graph()
    inputs = [Node(graph, name) for name in (subject.argument, "concentration")]
    rate, concentration = (np.array([node]) for node in inputs)
    arrays = subject.outputs(subject.law.named_weights, rate, concentration, graph.namespace())
    outputs = {name: np.ravel(array)[0] for name, array in zip(OUTPUTS, arrays, strict=True)}
    return write_out(graph, inputs, outputs, dialect)


def fortran_source(subject: Subject, precision: str = "double") -> str:
    name, rate, program = subject.name, subject.argument, trace(subject, FORTRAN)
    body = lines(fortran_statements(program.variables + program.results))
    body = lines(fortran_unused([rate, "concentration"], body), [body])
    functions = [
        f"""
  elemental function {name}_{output}({rate}, concentration) result({output})
    real(wp), intent(in) :: {rate}, concentration
    real(wp) :: {", ".join(OUTPUTS)}
    call {name}_evaluate({rate}, concentration, {", ".join(OUTPUTS)})
  end function"""
        for output in OUTPUTS
    ]
    procedures = f"""\
  elemental subroutine {name}_evaluate({rate}, concentration, &
      {", ".join(OUTPUTS)})
    real(wp), intent(in) :: {rate}, concentration
    real(wp), intent(out) :: {", ".join(OUTPUTS)}
    real(wp) :: t({len(program.variables)})
{body}
  end subroutine
{lines(functions)}

  elemental logical function {name}_in_range({rate}, concentration) result(inside)
    real(wp), intent(in) :: {rate}, concentration
    inside = abs({rate}) >= {name}_rate_min &
        .and. abs({rate}) <= {name}_rate_max &
        .and. concentration >= {name}_concentration_min &
        .and. concentration <= {name}_concentration_max
  end function"""
    public = ("evaluate", *OUTPUTS, "in_range")
    return fortran_module(
        name, subject.heading(), subject.bounds, public, procedures, "", precision
    )


def c_source(subject: Subject) -> str:
    name, upper, rate = subject.name, subject.name.upper(), subject.argument
    program = trace(subject, C)
    variables = c_statements(program.variables, "const double ")
    results = c_statements(program.results, "law.")
    functions = [
        f"""
static inline double {name}_{output}(double {rate}, double concentration)
{{
    return {name}_evaluate({rate}, concentration).{output};
}}"""
        for output in OUTPUTS
    ]
    body = f"""\
typedef struct {{
    double {", ".join(OUTPUTS)};
}} {name}_values;

static inline {name}_values {name}_evaluate(double {rate}, double concentration)
{{
    {name}_values law;
{lines(variables, results)}
    (void)concentration; /* some laws do not depend on it */
    return law;
}}
{lines(functions)}

static inline int {name}_in_range(double {rate}, double concentration)
{{
    return fabs({rate}) >= {upper}_RATE_MIN && fabs({rate}) <= {upper}_RATE_MAX
        && concentration >= {upper}_CONCENTRATION_MIN
        && concentration <= {upper}_CONCENTRATION_MAX;
}}"""
    return c_header(name, subject.heading(), subject.bounds, body)


def numpy_source(subject: Subject) -> str:
    rate, program = subject.argument, trace(subject, array_dialect("np"))
    body = python_statements(program.variables + program.results)
    functions = [
        f"\n\ndef {output}({rate}, concentration):\n    return evaluate({rate}, concentration)[{i}]"
        for i, output in enumerate(OUTPUTS)
    ]
    return f'''\
"""{lines(subject.heading())}
"""

import numpy as np

{lines(python_constants(subject.bounds))}


def evaluate({rate}, concentration):
    """Viscosity, stress and its derivative, for arrays that broadcast."""
    inputs = np.array(np.broadcast_arrays({rate}, concentration), float)
    points = inputs.reshape(2, -1)
    outputs = np.empty((3, points.shape[1]))
    for start in range(0, points.shape[1], 8192):  # in blocks, which stay in the cache
        block = slice(start, start + 8192)
        outputs[0, block], outputs[1, block], outputs[2, block] = _formula(*points[:, block])
    return tuple(outputs.reshape(3, *inputs.shape[1:]))
{lines(functions)}


def in_range({rate}, concentration):
    rate, fraction = np.abs({rate}), np.asarray(concentration)
    inside = (rate >= RATE_MIN) & (rate <= RATE_MAX)
    return inside & (fraction >= CONCENTRATION_MIN) & (fraction <= CONCENTRATION_MAX)


def _formula({rate}, concentration):
{lines(body)}
    return {", ".join(OUTPUTS)}
'''

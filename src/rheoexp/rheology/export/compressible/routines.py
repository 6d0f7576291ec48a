"""The routines of every export, as straight-line code, and the words that head each file."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np

from rheoexp.compute.symbols import Graph, Node
from rheoexp.physics.floe_range import FloeRange
from rheoexp.physics.material import USUAL_FLOE_SIZE
from rheoexp.rheology.compressible.form import Rates
from rheoexp.rheology.compressible.law import CompressibleLaw
from rheoexp.rheology.compressible.stepping import cell_rates, longest_part, mixed_state
from rheoexp.rheology.export.languages import LARGEST, heading
from rheoexp.rheology.export.tracing import Dialect, Program, write_out

SIDES = ("west", "east", "south", "north")
INPUTS = {
    "floe_size": "  floe_size      m      the root of the floes' mean area",
    "friction": "  friction       1      the coefficient of friction between floes",
}


def listed(names: Sequence[str], before: str = "") -> str:
    """Further arguments, each after a comma."""
    return "".join(f", {before}{name}" for name in names)


class Routines(NamedTuple):
    """`prepare` sets the items of `coefficients`, `advance` of `advanced`, and `mix` of `mixed`.

    `advance` is for one part of a step, of at most `longest`. Before the next part, `prepare` is
    called again. Its arguments but the state are `kept` among the coefficients for that.
    """

    prepare: Program
    respond: Program
    advance: Program
    longest: Program
    mix: Program
    cell_rates: Program
    kept: list[str]

    def prepared_from(self, state: str) -> str:
        """The arguments with which `advance` calls `prepare`."""
        return ", ".join([*self.kept[:2], state, *self.kept[2:]])

    @property
    def sizes(self) -> dict[str, int]:
        counts = len(self.prepare.results), len(self.advance.results)
        return dict(zip(("coefficient_count", "state_count"), counts, strict=True))


def trace_routines(
    law: CompressibleLaw, dialect: Dialect, item: Callable[[str, int], str]
) -> Routines:
    """`item(name, k)` is how the language spells the kth number of a list, counted from 0."""
    graph, form, inputs = Graph(), law.form, []
    xp = graph.namespace()

    def given(*names: str) -> list[Node]:
        inputs.extend(nodes := [Node(graph, name) for name in names])
        return nodes

    def items(name: str, values: Any) -> dict[str, Any]:
        return {item(name, k): value for k, value in enumerate(values)}

    concentration, thickness, time_step = given("concentration", "thickness", "time_step")
    state, rates = given(*items("state", law.state_names)), Rates(*given(*Rates._fields))
    fraction = xp.clip(concentration, 0.0, 1.0)  # a host's transport may overshoot
    floes = given(*form.input_names)
    found = form.coefficients_of(law.named_weights, [fraction, thickness, *state, *floes], xp)
    prepared = items("coefficients", [*found, concentration, thickness, *floes])
    coefficients = given(*prepared)[: len(found)]
    response = form.respond(coefficients, rates.divergence, rates.distortion, xp)
    advanced = form.advance(coefficients, state, rates, time_step, xp)
    other, (area, other_area) = given(*items("other", state)), given("area", "other_area")
    sides = (given(*items(name, SIDES)) for name in ("u", "v", "sides"))
    results = {
        "prepare": prepared,
        "respond": response._asdict(),
        "advance": items("advanced", advanced),
        "longest": {"longest": longest_part(form, rates, xp)},
        "mix": items("mixed", mixed_state(state, area, other, other_area)),
        "cell_rates": cell_rates(*sides)._asdict(),
    }
    programs = {key: write_out(graph, inputs, part, dialect) for key, part in results.items()}
    return Routines(**programs, kept=list(prepared)[len(found) :])


def bounds(law: CompressibleLaw) -> dict[str, float]:
    """The limits of `CompressibleLaw.share_outside`."""
    least, most = map(float, law.concentration_range)
    fastest = min(float(law.rate_range[1]), LARGEST)
    return {"rate_max": fastest, "concentration_min": least, "concentration_max": most}


def file_heading(law: CompressibleLaw) -> list[str]:
    return heading(law, "compressible rheology", description(law))


def description(law: CompressibleLaw) -> list[str]:
    """Lines of ASCII on its routines, units and range."""
    inputs = law.form.input_names
    fastest, least, most = bounds(law).values()
    memory = [
        f"The state is {len(law.state_names)} numbers, all zero in floes that remember nothing. "
        "Carry each with",
        "the ice's area. Its tensors lie along the grid's x and y. The step may be of any length.",
        "",
        "  start       the state of fresh floes",
        "  mix         state, area, other, other_area -> the state of both lots of ice together",
        "  cell_rates  u, v, sides -> divergence, tension, shear, spin, on a curved grid too. Each",
        "              lists a cell's west, east, south and north side: velocities, and lengths.",
        "",
    ]
    valid = [
        f"Trained for concentration from {least:.4g} to {most:.4g}, and for",
        f"sqrt(divergence^2 + tension^2 + shear^2) / 2 up to {fastest:.4g} 1/s.",
        *(_trained_floes(law.floes) if inputs and law.floes else []),
        "Elsewhere the law is extrapolated, with no warning.",
    ]
    return [
        "stress = 2 eta D' + (zeta divergence - pressure) I in N/m, as a mean over the whole cell.",
        "D' is the deviator of the strain rate tensor.",
        "",
        f"  prepare  once a step        concentration, thickness, state{listed(inputs)}"
        " -> coefficients",
        "  respond  at each iteration  coefficients, divergence, tension, shear",
        "                              -> zeta, eta, pressure",
        "  advance  after the step     coefficients, state, divergence, tension, shear, spin,",
        "                              time_step -> state",
        "",
        "  concentration  1      a fraction, which is cut off at 0 and 1",
        "  thickness      m      the floes' own: the ice's volume over its area",
        *(INPUTS[name] for name in inputs),
        "  divergence     1/s    du/dx + dv/dy",
        "  tension        1/s    du/dx - dv/dy",
        "  shear          1/s    du/dy + dv/dx",
        "  spin           1/s    (dv/dx - du/dy) / 2",
        "  time_step      s",
        "  zeta, eta      N s/m  the bulk and shear viscosities",
        "  pressure       N/m    half of Hibler's P",
        "",
        *(memory if law.state_names else ["This law has no state, so it needs no advance."]),
        *(valid if np.isfinite(law.rate_range[1]) else []),
    ]


def _trained_floes(floes: FloeRange) -> list[str]:
    (small, large), (smooth, rough) = floes.floe_size, floes.friction
    return [
        f"That rate is for floes of {USUAL_FLOE_SIZE:g} m, and falls in proportion as they grow.",
        f"The floes were of {small:g} to {large:g} m, with frictions of {smooth:g} to {rough:g}.",
    ]

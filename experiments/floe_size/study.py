"""What the law for any floes has learned, and whether its flows converge with the grid.

Writes the figures and results.json beside this file, in about three minutes.
"""

import math
import tempfile
import time
from dataclasses import replace
from itertools import pairwise
from pathlib import Path

import numpy as np

import rheoexp
from rheoexp.continuum.plane_prediction import PlaneSettings
from rheoexp.continuum.prediction import PredictSettings
from rheoexp.data.basin import periodic_basin
from rheoexp.data.history_store import to_runs
from rheoexp.figures import style
from rheoexp.files import write_json
from rheoexp.floes.case import Case, FloeSettings
from rheoexp.floes.history_runs import run_campaign
from rheoexp.floes.miz_campaign import plan_training
from rheoexp.floes.simulation import Simulation, record
from rheoexp.physics.material import USUAL_FLOE_SIZE
from rheoexp.problems.strip.misfit import history_misfit

HERE = Path(__file__).parent
RATE = 2e-6  # 1/s: ½ ∂u/∂y of a shear of 0.1 m/s over 25 km
SIZES, FRICTIONS = (500.0, 1500.0, 5000.0, 10000.0), (0.1, 0.2, 0.4, 0.7)
SIZE, FRICTION = 1500.0, 0.4  # of the floes while the other is varied
JAMMED = 1000.0  # N/m of pressure: the push of a wind of 10 m/s on 10 km of ice
LEVELS = np.linspace(0.65, 0.97, 161)
# The cyclone: its square's side in m, how long it blows in s, and the cells a side of each grid.
SIDE, DURATION, GRIDS = 1e5, 43200.0, (10, 20, 40, 80)
ROUNDS = 4  # of solves by each law in turn, of which the fastest counts
STORM_LEVELS = (0.85, 0.92)  # concentrations at its start
SMALL_SIZES, CLOSE_PACK = (250.0, 550.0, 1100.0), 0.83
STORM = rheoexp.TravellingStorm(wind_speed=22.0, crossing=2 * DURATION)


def pressure(law, levels, size, friction):
    return law.steady_shear(RATE, levels, floe_size=size, friction=friction).pressure


def law_figure(law):
    figure, ((by_friction, by_size), (jamming, curve)) = style.new_figure(2, 2, (4.6, 3.6))
    for colour, friction in zip(style.COLOURS, FRICTIONS, strict=False):
        values = pressure(law, LEVELS, SIZE, friction)
        by_friction.semilogy(LEVELS, values, color=colour, label=f"friction {friction:g}")
    frictions = np.linspace(0.1, 0.7, 13)
    for colour, size in zip(style.COLOURS, SIZES, strict=False):
        look = {"color": colour, "label": f"floes of {size / 1e3:g} km"}
        by_size.semilogy(LEVELS, pressure(law, LEVELS, size, FRICTION), **look)
        jammed = pressure(law, LEVELS[:, None], size, frictions) > JAMMED
        jamming.plot(frictions, LEVELS[jammed.argmax(axis=0)], **look)
    hibler = rheoexp.load_rheology("shipped:hibler")
    for ax, title in ((by_friction, "floes of 1.5 km"), (by_size, "a friction of 0.4")):
        ax.semilogy(LEVELS, pressure(hibler, LEVELS, None, None), "k--", label="Hibler")
        ax.set(xlabel="concentration", ylabel="pressure (N/m)", ylim=(1, 1e6))
        ax.set_title(f"Strength in long shear, for {title}", fontsize="medium")
    jamming.set(xlabel="friction", ylabel="concentration at 1 kN/m of pressure")
    jamming.set_title("Where the floes jam", fontsize="medium")
    draw_yield_curves(curve, law, hibler)
    for ax in (by_friction, by_size, jamming, curve):
        ax.legend(frameon=False, fontsize="small")
    return figure


def draw_yield_curves(ax, law, hibler):
    """The stress at one size of the rate in every direction, of ice at A = 0.9 after long shear."""
    angle = np.linspace(0, np.pi, 721)
    rates = rheoexp.Rates(2 * RATE * np.cos(angle), 0.0, 2 * RATE * np.sin(angle))
    responses = {"Hibler": hibler.response(rates, 0.9)}
    for friction in (0.1, 0.7):
        floes = {"floe_size": SIZE, "friction": friction}
        state = law.advance(rheoexp.Rates(0.0, 0.0, 2 * RATE, -RATE), 1 / RATE, 0.9, **floes)
        responses[f"friction {friction:g}"] = law.response(rates, 0.9, state=state, **floes)
    colours = (style.BLACK, style.COLOURS[0], style.COLOURS[3])
    for colour, (label, response) in zip(colours, responses.items(), strict=True):
        mean, shear, _ = response.stress(rates)
        line = "--" if label == "Hibler" else "-"
        ax.plot(mean / mean.min(), -shear / mean.min(), line, color=colour, label=label)
    ax.fill([0, 0.5, 0], [0, 0.5, 0.5], color=style.GREY, alpha=0.2, linewidth=0)
    ax.text(0.03, 0.42, "tension")
    ax.set(xlabel="pressure, over its greatest", ylabel="shear stress, over the same")
    ax.set(xlim=(0, 1.03), ylim=(0, 0.5))
    ax.set_title("Yield curves at A = 0.9", fontsize="medium")


def storm_rates(law, level, cells):
    """The strain rate at the cyclone's end, and the CPU seconds that its solve took."""
    material = rheoexp.Material(floe_size=USUAL_FLOE_SIZE)
    basin = periodic_basin(STORM, level, SIDE, cells, np.array([0, DURATION]), material)
    started = time.process_time()
    flow = PlaneSettings(least_cells=1).solve(law, basin, PredictSettings.time_step)
    assert flow.converged
    return np.nan_to_num(flow["strain_rate"][-1]), time.process_time() - started


def floe_rates(level, cells):
    """The same from floes, by differences of their mean velocity over the last hour."""
    floes = round(level * (SIDE / USUAL_FLOE_SIZE) ** 2)
    dem = FloeSettings(floes, level, SIDE, contact_rules="rigid", duration=DURATION)
    recording = record(Case(replace(dem, strips=cells, columns=cells), STORM))
    ice, *momentum = np.moveaxis(recording.sums[recording.time > DURATION - 3600].sum(0), -1, 0)[:3]
    with np.errstate(invalid="ignore"):
        u, v = np.array(momentum) / ice
    (uy, ux), (vy, vx) = (np.gradient(part, SIDE / cells) for part in (u, v))
    return np.sqrt((ux + vy) ** 2 + (ux - vy) ** 2 + (uy + vx) ** 2) / 2


def gap(rates, other):
    """The RMS difference from a rate on the same grid or a finer one, over the RMS rate."""
    parts = len(other) // len(rates)
    means = other.reshape(len(rates), parts, -1, parts).mean(axis=(1, 3))
    return np.linalg.norm(means - rates) / np.linalg.norm(rates)


def convergence(law, level):
    """Each law's cost and gap from the next finer grid, and what the law's length changes."""
    results, maps = {}, []
    laws = {name: rheoexp.load_rheology(name) for name in ("shipped:miz", "shipped:compressible")}
    solves = {(name, cells): [] for cells in GRIDS for name in laws}
    for _ in range(ROUNDS):
        for (name, cells), found in solves.items():
            found.append(storm_rates(laws[name], level, cells))
    for name in laws:
        fastest = (min(solves[name, cells], key=lambda each: each[1]) for cells in GRIDS)
        rates, seconds = zip(*fastest, strict=True)
        gaps, peaks = [gap(*pair) for pair in pairwise(rates)], [part.max() for part in rates]
        results[name] = {"gaps": gaps, "peaks": peaks, "seconds": seconds}
        maps.append(rates)
    local = replace(law, form=replace(law.form, length=0.0))
    without = [storm_rates(local, level, cells)[0] for cells in GRIDS[:-1]]
    results["with no length"] = [gap(*pair) for pair in zip(maps[0], without, strict=False)]

    panels = [("shipped:miz", rates) for rates in maps[0][-2:]]
    panels.append(("floes", floe_rates(level, GRIDS[-2])))
    panels += [("shipped:compressible", rates) for rates in maps[1][-2:]]
    panels.append(("shipped:miz with no length", without[-1]))
    figure, axes = style.new_figure(2, 3, (3.5, 3.2), sharex=True, sharey=True)
    for ax, (name, rates) in zip(axes.flat, panels, strict=True):
        extent = (0, SIDE / 1e3) * 2
        image = ax.imshow(1e6 * rates, origin="lower", extent=extent, vmin=0, vmax=12)
        ax.set_title(f"{name}, cells of {SIDE / 1e3 / len(rates):g} km", fontsize="small")
    figure.colorbar(image, ax=axes, label="strain rate (10⁻⁶/s)", extend="max", shrink=0.8)
    figure.supxlabel("x (km)", fontsize="medium")
    figure.supylabel("y (km)", fontsize="medium")
    return results, figure


def agitation(size, rules, shortening=1):
    """The RMS speed across a weak shear flow, in m/s, with steps `shortening` times shorter."""
    scale, floes, level = size / USUAL_FLOE_SIZE, 300, 0.9
    dem = FloeSettings(floes, level, size * math.sqrt(floes / level), contact_rules=rules)
    dem = replace(dem, duration=2e4 * scale, sample_interval=250 * scale)
    case = Case(dem, rheoexp.HatCurrent(0.05))
    simulation = Simulation(case)
    if shortening > 1:
        step = simulation.engine.rules.time_step / shortening
        simulation = Simulation(replace(case, dem=replace(dem, time_step=step)))
    while simulation.done < dem.samples:
        simulation.advance()
    return float(simulation.engine.floes.motion["v"].std())


def with_smooth_contacts(size):
    """What they change in the campaign's first run on such floes that squeezes close pack."""
    shipped = rheoexp.read("shipped:miz_runs").observations.histories
    close = (each for each in shipped if each.start[0] > CLOSE_PACK)
    run = next(each for each in close if round(each.material.floe_size) == size)
    planned = plan_training(Case(FloeSettings(contact_rules="smooth")))
    with tempfile.TemporaryDirectory() as cache:
        again = run_campaign([each for each in planned if each.name == run.name], Path(cache))
    rigid, smooth = run.coarsened(), to_runs(again)[0].coarsened()
    pressures = [-np.nanmean(each.measured[:, [3, 5]]) for each in (rigid, smooth)]
    difference = history_misfit(rigid, smooth.measured)[0].velocity
    return {"run": run.name, "velocity_difference": difference, "pressures": pressures}


def main():
    law = rheoexp.load_rheology("shipped:miz")
    law_figure(law).savefig(HERE / "law.png")
    results = {}
    for level in STORM_LEVELS:
        results[f"A = {level}"], figure = convergence(law, level)
    figure.savefig(HERE / "grids.png")  # of the closest pack
    for size in SMALL_SIZES:
        speeds = [agitation(size, *each) for each in (("rigid", 1), ("rigid", 8), ("smooth", 1))]
        results[f"{size:g} m"] = {"agitation": speeds, **with_smooth_contacts(size)}
    write_json(HERE / "results.json", results)


if __name__ == "__main__":
    main()

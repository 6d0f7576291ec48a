"""Benchmarks of the floe simulator, under the hat current at 0.5 m/s and A = 0.9."""

import math
import multiprocessing
import re
import time
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from pathlib import Path

import numpy as np
from timing import Row, duration, faster, interleave, scaling, three_figures

import rheoexp
from rheoexp.floes.campaign import plan_histories
from rheoexp.floes.case import Case, FloeSettings
from rheoexp.floes.simulation import Simulation, record
from rheoexp.problems.strip.prediction import predict_history
from rheoexp.problems.strip.suite.trials import load_trials

FLOES = 5000
# A default simulation that waits for its turn, and prints its CPU time so far after each.
SPIN_UP = 2e4  # s, by when floes are in contact throughout


def sheared(spin_up: float = SPIN_UP, **settings) -> Simulation:
    simulation = Simulation(Case(FloeSettings(concentration=0.9, **settings)))
    while simulation.time < spin_up:
        simulation.advance()
    return simulation


def samples(simulation: Simulation, count: int):
    """Work that includes neighbour lists, drag and the sampling on the grid."""
    return lambda: [simulation.advance() for _ in range(count)]


def chipmunk_space(simulation: Simulation, hashed: bool):
    """The same floes and velocities, with no drag and no periodic walls, which spares it work."""
    import pymunk

    field, material = simulation.field(), simulation.case.material
    space = pymunk.Space()
    space.collision_slop = 1.0  # m
    if hashed:
        space.use_spatial_hash(1.5 * math.sqrt(field.areas.mean()), 10 * len(field))
    floes = zip(field.outlines, field.centroids, simulation.engine.floes.motion, strict=True)
    for outline, centroid, motion in floes:
        body = pymunk.Body()
        shape = pymunk.Poly(body, (outline - centroid).tolist())
        shape.density = material.ice_mass
        shape.friction = math.sqrt(material.friction)  # a contact takes the product of two
        space.add(body, shape)
        body.position, body.velocity = tuple(centroid), (motion["u"], motion["v"])
        body.angular_velocity = motion["spin"]
    return space


def step() -> list[Row]:
    simulation = sheared()
    time_step, steps = simulation.engine.rules.time_step, simulation.steps

    def stepper(hashed: bool):
        space = chipmunk_space(simulation, hashed)
        for _ in range(20):  # while it pushes our overlaps apart
            space.step(time_step)
        return lambda: [space.step(time_step) for _ in range(steps)]

    ours, *theirs = interleave(7, samples(simulation, 4), stepper(False), stepper(True))
    ours, peer = ours / (4 * steps), min(theirs) / steps
    nanoseconds = 1e9 * ours / FLOES
    return [
        faster("a floe step at 5,000 floes, one core", ours, "Chipmunk2D", peer, 30),
        Row(
            "the same, for each floe", duration(ours / FLOES), "none", nanoseconds, " ns", 300, True
        ),
    ]


def threads() -> list[Row]:
    one, two = sheared(threads=1), sheared(threads=2)
    single, double = interleave(9, samples(one, 10), samples(two, 10), clock=time.perf_counter)
    if not np.array_equal(one.sums, two.sums):
        raise SystemExit("two threads gave another result than one")
    work = "2,500 s of one simulation on two threads, the same to the bit"
    return [faster(work, double, "one thread", single, 1.8)]


def same_floe_size(floes: int) -> dict:
    return {"floes": floes, "length": 1e5 * math.sqrt(floes / FLOES)}


def resident(name: str) -> int:
    status = Path("/proc/self/status").read_text()
    return 1024 * int(re.search(rf"{name}:\s*(\d+)", status)[1])


def peak_memory(floes: int) -> int:
    """What packing and stepping add to a process that has loaded the libraries and kernels."""
    sheared(500, **same_floe_size(100))
    Path("/proc/self/clear_refs").write_text("5")  # resets the peak
    before = resident("VmRSS")
    sheared(1000, **same_floe_size(floes))
    return resident("VmHWM") - before


def size() -> list[Row]:
    small, large = (sheared(1e4, **same_floe_size(floes)) for floes in (FLOES, 10 * FLOES))
    few, many = interleave(5, samples(small, 4), samples(large, 4))
    with ProcessPoolExecutor(
        1, multiprocessing.get_context("spawn"), max_tasks_per_child=1
    ) as pool:
        less, more = pool.map(peak_memory, (FLOES, 10 * FLOES))
    ours, peer = (f"{three_figures(peak / 1e6)} MB" for peak in (more, less))
    return [
        scaling("1,000 s of 50,000 floes at the same floe size", many, "5,000 floes", few, 11),
        Row(
            "their peak memory", ours, f"5,000 floes: {peer}", more / less, "× the memory", 12, True
        ),
    ]


def million() -> list[Row]:
    few, start = sheared(2000, **same_floe_size(10 * FLOES)), time.process_time()
    many = sheared(0, **same_floe_size(10**6))
    packing = time.process_time() - start
    while many.time < few.time:
        many.advance()
    less, more = interleave(2, samples(few, 1), samples(many, 1))
    less, more = less / (10 * FLOES * few.steps), more / (10**6 * many.steps)
    peak = resident("VmHWM") / 1e9
    return [
        Row("packing 1,000,000 floes", duration(packing), "none", packing, " s", 120, True),
        Row("their peak memory", f"{three_figures(peak)} GB", "none", peak, " GB", 4, True),
        scaling("their step, for each floe", more, "50,000 floes", less, 1.5),
    ]


def history() -> list[Row]:
    run, law = load_trials("squeeze")[6].flow, rheoexp.load_rheology("shipped:compressible")
    (case,) = (each.case for each in plan_histories(Case()) if each.name == run.name)
    works = [
        lambda law=each: predict_history(law, run, rheoexp.PredictSettings(), rheoexp.Solver())
        for each in (replace(law, posterior=None), law)
    ]
    interleave(1, *works, lambda: sheared(500, **same_floe_size(100)))
    times, start = [], time.process_time()
    record(case, progress=lambda done: done * 484 % 60 < 1 and times.append(interleave(1, *works)))
    floes = time.process_time() - start - np.sum(times)
    bare, banded = np.median(times, axis=0)
    return [
        faster("1.4 days by the law with memory", bare, "its floe simulation", floes, 200),
        faster("the same, with error bars", banded, "its floe simulation", floes, 200),
    ]

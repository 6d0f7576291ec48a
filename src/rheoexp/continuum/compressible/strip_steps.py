"""The compiled loops over time for a flow across a strip: forwards, and the adjoint backwards.

Each row of an array has GHOSTS points before the cells and some after, which repeat the period.
"""

from typing import NamedTuple

import numpy as np

from rheoexp.compute.kernel_cache import inlined, kernel
from rheoexp.compute.machine_code import run
from rheoexp.continuum.compressible.strip_stencils import (
    BALANCE,
    DAMPING,
    DRIVE,
    FORCE,
    INERTIA,
    LAW,
    NEXT,
    NOW,
    OPEN,
    STIFFNESS,
    STRESS,
    Kernels,
)

GHOSTS = 2
SEARCH_STEPS = 30
RECORDED = 4  # rows of a frame in a record, before the three of the stress
Matrix = tuple[float, float, float, float]


class Tape(NamedTuple):
    """Arrays of (step, row, point). With fewer steps than the run has, they are reused in turn."""

    frames: np.ndarray
    laws: np.ndarray
    balances: np.ndarray
    drives: np.ndarray


class Schedule(NamedTuple):
    """`places` is each time's fractional index in `forcing`, and `records` its record or −1."""

    times: np.ndarray
    places: np.ndarray
    records: np.ndarray
    forcing: np.ndarray


class Work(NamedTuple):
    cells: int
    addresses: np.ndarray
    constants: np.ndarray
    vectors: np.ndarray  # the residual, the step, and the velocity before it: (3, cells, 2)
    factors: np.ndarray  # (cells, 10)


@inlined
def _product(a: Matrix, b: Matrix) -> Matrix:
    return (
        a[0] * b[0] + a[1] * b[2],
        a[0] * b[1] + a[1] * b[3],
        a[2] * b[0] + a[3] * b[2],
        a[2] * b[1] + a[3] * b[3],
    )


@inlined
def _plus(a: Matrix, b: Matrix, k: float = 1.0) -> Matrix:
    return a[0] + k * b[0], a[1] + k * b[1], a[2] + k * b[2], a[3] + k * b[3]


@inlined
def _inverse(a: Matrix) -> Matrix:
    k = 1 / (a[0] * a[3] - a[1] * a[2])
    return k * a[3], -k * a[1], -k * a[2], k * a[0]


@inlined
def _applied(a: Matrix, x: float, y: float) -> tuple[float, float]:
    return a[0] * x + a[1] * y, a[2] * x + a[3] * y


@inlined
def _block(balance: np.ndarray, row: int, cell: int, flip: int) -> Matrix:
    at = GHOSTS + cell
    upper, lower = balance[row + 1 + flip, at], balance[row + 2 - flip, at]
    return balance[row, at], upper, lower, balance[row + 3, at]


@kernel
def _solve(balance: np.ndarray, work: Work, periodic: bool, flip: int) -> None:
    """vectors[1] = J⁻¹ vectors[0], for the cyclic block tridiagonal J, or its transpose by `flip`.

    Elimination gives x[i] = P[i] x[i + 1] + Q[i] x[0] + r[i]. A wall holds x[0] at zero.
    """
    n, b, x, saved = work.cells, work.vectors[0], work.vectors[1], work.factors
    p, q, r = (0.0, 0.0, 0.0, 0.0), (1.0, 0.0, 0.0, 1.0), (0.0, 0.0)
    behind = _block(balance, STIFFNESS, 0, flip)
    for i in range(1, n):
        ahead = _block(balance, STIFFNESS, i, flip)
        diagonal = _plus(_plus(_block(balance, DAMPING, i, flip), ahead), behind)
        inverse = _inverse(_plus(diagonal, _product(behind, p), -1.0))
        carried = _applied(behind, r[0], r[1])
        r = _applied(inverse, b[i, 0] + carried[0], b[i, 1] + carried[1])
        p, q = _product(inverse, ahead), _product(inverse, _product(behind, q))
        for k in range(4):
            saved[i, k], saved[i, 4 + k] = p[k], q[k]
        saved[i, 8], saved[i, 9] = r
        behind = ahead
    # Backwards, into x[i] = Q[i] x[0] + r[i].
    q, r = (1.0, 0.0, 0.0, 1.0), (0.0, 0.0)
    for i in range(n - 1, 0, -1):
        s = saved[i]
        p = (s[0], s[1], s[2], s[3])
        q, r = _plus((s[4], s[5], s[6], s[7]), _product(p, q)), _applied(p, r[0], r[1])
        r = (r[0] + s[8], r[1] + s[9])
        s[4], s[5], s[6], s[7], s[8], s[9] = q + r
    first = (0.0, 0.0)
    if periodic:
        diagonal, total = _block(balance, DAMPING, 0, flip), (b[0, 0], b[0, 1])
        for cell, node in ((0, 1), (n - 1, n - 1)):
            link, s = _block(balance, STIFFNESS, cell, flip), saved[node]
            diagonal = _plus(diagonal, _product(link, (1 - s[4], -s[5], -s[6], 1 - s[7])))
            carried = _applied(link, s[8], s[9])
            total = (total[0] + carried[0], total[1] + carried[1])
        first = _applied(_inverse(diagonal), total[0], total[1])
    x[0, 0], x[0, 1] = first
    for i in range(1, n):
        s = saved[i]
        x[i, 0] = s[4] * first[0] + s[5] * first[1] + s[8]
        x[i, 1] = s[6] * first[0] + s[7] * first[1] + s[9]


@kernel
def _wrap(rows: np.ndarray, n: int) -> None:
    for row in rows:
        for at in range(GHOSTS):
            row[at] = row[at + n]
        for at in range(GHOSTS + n, len(row)):
            row[at] = row[at - n]


@kernel
def _fold(rows: np.ndarray, n: int) -> None:
    """The adjoint of `_wrap`."""
    for row in rows:
        for at in range(len(row) - 1, GHOSTS + n - 1, -1):
            row[at - n], row[at] = row[at - n] + row[at], 0.0
        for at in range(GHOSTS):
            row[at + n], row[at] = row[at + n] + row[at], 0.0


@kernel
def _add(rows: np.ndarray, values: np.ndarray, n: int) -> None:
    for row in range(len(rows)):
        for i in range(n):
            rows[row, i] += values[row, i]


@kernel
def _point_at(tape: Tape, schedule: Schedule, work: Work, step: int) -> int:
    """Hand the kernels one step's arrays, and return their index in the tape."""
    slot, addresses = step % len(tape.laws), work.addresses
    addresses[NOW] = tape.frames[step % len(tape.frames)].ctypes.data
    addresses[NEXT] = tape.frames[(step + 1) % len(tape.frames)].ctypes.data
    addresses[LAW] = tape.laws[slot].ctypes.data
    addresses[BALANCE] = tape.balances[slot].ctypes.data
    addresses[DRIVE] = tape.drives[slot].ctypes.data
    work.constants[0] = schedule.times[step + 1] - schedule.times[step]
    work.constants[1] = 1 / work.constants[0]
    return slot


@inlined
def _run(code: int, tape: Tape, work: Work) -> None:
    run(code, work.addresses, GHOSTS, GHOSTS + work.cells, tape.frames.shape[2], 0)


@kernel
def _residual(balance: np.ndarray, work: Work, periodic: bool) -> tuple[float, float]:
    """Set vectors[0] to minus the residual. Returns the most velocity that it could hide, which is
    its largest over a node's inertia, less rounding; and its product with the step."""
    n, worst, slope = work.cells, 0.0, 0.0
    for i in range(0 if periodic else 1, n):
        at, before, size = GHOSTS + i, GHOSTS + (i - 1 if i else n - 1), 0.0
        for k in range(2):
            rise = balance[STRESS + 1 + k, at] - balance[STRESS + 1 + k, before]
            value = balance[FORCE + k, at] - rise * work.constants[2]
            work.vectors[0, i, k] = -value
            links = balance[STIFFNESS + 3 * k]
            size += abs(value) - 1e-15 * (abs(links[at]) + abs(links[before]))
            slope += value * work.vectors[1, i, k]
        if not size <= worst * balance[INERTIA, at]:
            worst = size / balance[INERTIA, at] if size == size else np.inf
    return worst, slope


@kernel
def _newton(
    code: int, tape: Tape, work: Work, slot: int, new: np.ndarray, tolerance: float, most: int
) -> int:
    """Solve for the velocity in `new`. Returns the evaluations, negative if it did not converge.

    The balance is monotone, so along a step, residual · step changes sign once: stop near there.
    """
    n, balance, periodic = work.cells, tape.balances[slot], tape.drives[slot, OPEN, GHOSTS] > 0
    residual, step, start = work.vectors[0], work.vectors[1], work.vectors[2]
    _run(code, tape, work)
    worst, count = _residual(balance, work, periodic)[0], 1
    for _ in range(most):
        if worst <= tolerance:
            return count
        _solve(balance, work, periodic, 0)
        initial = 0.0
        for i in range(n):
            for k in range(2):
                start[i, k] = new[k, GHOSTS + i]
                initial -= residual[i, k] * step[i, k]
        length, short, long, short_slope, long_slope = 1.0, 0.0, 1.0, initial, np.inf
        for _ in range(SEARCH_STEPS):
            for i in range(n):
                for k in range(2):
                    new[k, GHOSTS + i] = start[i, k] + length * step[i, k]
            _wrap(new[:2], n)
            _run(code, tape, work)
            worst, slope = _residual(balance, work, periodic)
            count += 1
            if not slope <= 0.3 * abs(initial):
                long, long_slope = length, slope
            elif length < 1 and slope < 0.6 * initial:
                short, short_slope = length, slope
            else:
                break
            secant = short_slope / (short_slope - long_slope)
            length = short + (min(secant, 0.9) if secant > 0.1 else 0.1) * (long - short)
    return count if worst <= tolerance else -count


@kernel
def march(
    codes: Kernels,
    tape: Tape,
    schedule: Schedule,
    work: Work,
    tolerance: float,
    most: int,
    recorded: np.ndarray,
) -> tuple[int, int]:
    """From frames[0]. Returns the first step that did not converge, or −1, and the evaluations."""
    n, total = work.cells, 0
    for step in range(len(schedule.times) - 1):
        slot = _point_at(tape, schedule, work, step)
        old, new = tape.frames[step % len(tape.frames)], tape.frames[(step + 1) % len(tape.frames)]
        before = int(schedule.places[step + 1])
        share = schedule.places[step + 1] - before
        after = min(before + 1, len(schedule.forcing) - 1)
        for row in range(4):
            low, high = schedule.forcing[before, row], schedule.forcing[after, row]
            for i in range(n):
                tape.drives[slot, row, GHOSTS + i] = low[i] + share * (high[i] - low[i])
        for row in range(2):
            for at in range(new.shape[1]):
                new[row, at] = old[row, at]
        _run(codes.law, tape, work)
        count = _newton(codes.balance, tape, work, slot, new, tolerance, most)
        if count < 0:
            return step, total
        total += count
        _run(codes.move, tape, work)
        _wrap(new, n)
        record = schedule.records[step + 1]
        if record >= 0:
            _add(recorded[record, :RECORDED], new[:RECORDED, GHOSTS:], n)
            _add(recorded[record, RECORDED:], tape.balances[slot, :FORCE, GHOSTS:], n)
    return -1, total


@kernel
def _clear(rows: np.ndarray) -> None:
    for row in rows:
        for at in range(len(row)):
            row[at] = 0.0


@kernel
def march_back(
    codes: Kernels, tape: Tape, schedule: Schedule, work: Work, adjoint: Tape, seeds: np.ndarray
) -> None:
    """Add to the weights' adjoint, given that of the records and the whole tape of `march`.

    For the residual R(u) = 0 of a step, λ = J⁻ᵀ ū, and what else R depends on gets −λ · ∂R.
    """
    n, law, balance = work.cells, adjoint.laws[0], adjoint.balances[0]
    for step in range(len(schedule.times) - 2, -1, -1):
        slot = _point_at(tape, schedule, work, step)
        old, new = adjoint.frames[step % 2], adjoint.frames[(step + 1) % 2]
        work.addresses[7 + NOW], work.addresses[7 + NEXT] = old.ctypes.data, new.ctypes.data
        _clear(old)
        _clear(law)
        _clear(balance[:INERTIA])
        record = schedule.records[step + 1]
        if record >= 0:
            _add(new[:RECORDED, GHOSTS:], seeds[record, :RECORDED], n)
            _add(balance[:FORCE, GHOSTS:], seeds[record, RECORDED:], n)
            _run(codes.balance, tape, work)
        _run(codes.move, tape, work)
        _fold(new[:2], n)
        for i in range(n):
            work.vectors[0, i, 0], work.vectors[0, i, 1] = new[0, GHOSTS + i], new[1, GHOSTS + i]
        _solve(tape.balances[slot], work, tape.drives[slot, OPEN, GHOSTS] > 0, 1)
        dual = work.vectors[1]
        for i in range(n):
            balance[STRESS, GHOSTS + i] = 0.0
            for k in range(2):
                balance[FORCE + k, GHOSTS + i] = -dual[i, k]
                rise = dual[i + 1 if i + 1 < n else 0, k] - dual[i, k]
                balance[STRESS + 1 + k, GHOSTS + i] = -rise * work.constants[2]
        _run(codes.balance, tape, work)
        _run(codes.law, tape, work)
        _fold(old, n)

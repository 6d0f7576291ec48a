"""Threads that stay inside compiled code, and wait for each other by watching counters.

They meet every few tens of microseconds, which is less than it takes to wake a sleeping thread.
"""

import ctypes
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

import numpy as np
from llvmlite import ir
from numba import types
from numba.core.typing import Signature
from numba.extending import intrinsic

from rheoexp.compute.kernel_cache import kernel

Intrinsic = tuple[Signature, Callable[..., ir.Value]]  # its types, and what writes its code
_APART = 128  # bytes between two counters, so that each has its own cache line
_PATIENCE = 2000  # looks at a counter, after which the core is offered to other threads
_GONE = 2**62  # a count that leaves nobody waiting


class Worker(NamedTuple):
    """`counters` has a row for each worker, and `pause` is the address of the system's yield."""

    rank: int
    counters: np.ndarray
    pause: int


@contextmanager
def thread_group(size: int, serve: Callable[[Worker], object]) -> Iterator[Worker]:
    """The first worker, while each other one runs `serve`. That returns once `barrier` fails."""
    counters, pause = np.zeros((size, _APART // 8), np.int64), _yield_address() if size > 1 else 0
    first, *others = (Worker(rank, counters, pause) for rank in range(size))
    failures: list[BaseException] = []

    def run(worker: Worker) -> None:
        try:
            serve(worker)
        except BaseException as error:
            failures.append(error)
        counters[worker.rank, 0] = _GONE

    threads = [threading.Thread(target=run, args=(worker,), daemon=True) for worker in others]
    try:
        for thread in threads:
            thread.start()
        yield first
    finally:
        counters[0, 0] = _GONE
        for thread in filter(threading.Thread.is_alive, threads):
            thread.join()
        if failures:
            raise failures[0]


@kernel
def barrier(worker: Worker) -> bool:
    """Wait until all have come as far, and see what they wrote. False if one has left."""
    first = np.int64(worker.counters.ctypes.data)
    count = worker.counters[worker.rank, 0] + 1
    _publish(first + _APART * worker.rank, count)  # type: ignore[call-arg]
    for other in range(len(worker.counters)):
        looks, seen = 0, _look(first + _APART * other)
        while seen < count:
            if looks > _PATIENCE:
                _call(worker.pause)
            looks, seen = looks + 1, _look(first + _APART * other)
        if seen >= _GONE:
            return False
    return True


def _yield_address() -> int:
    if sys.platform == "win32":
        function = ctypes.windll.kernel32.SwitchToThread
    else:
        function = ctypes.CDLL(None).sched_yield
    return ctypes.cast(function, ctypes.c_void_p).value or 0


@intrinsic
def _publish(_: Any, address: Any, count: Any) -> Intrinsic:
    def emit(context: Any, builder: Any, signature: Any, given: Any) -> ir.Value:
        place = builder.inttoptr(given[0], ir.IntType(64).as_pointer())
        builder.store_atomic(given[1], place, "release", 8)
        return context.get_dummy_value()

    return types.void(types.int64, types.int64), emit


@intrinsic
def _look(_: Any, address: Any) -> Intrinsic:
    def emit(context: Any, builder: Any, signature: Any, given: Any) -> ir.Value:
        place = builder.inttoptr(given[0], ir.IntType(64).as_pointer())
        return builder.load_atomic(place, "acquire", 8)

    return types.int64(types.int64), emit


@intrinsic
def _call(_: Any, address: Any) -> Intrinsic:
    def emit(context: Any, builder: Any, signature: Any, given: Any) -> ir.Value:
        kind = ir.FunctionType(ir.IntType(32), [])
        return builder.call(builder.inttoptr(given[0], kind.as_pointer()), [])

    return types.int32(types.int64), emit

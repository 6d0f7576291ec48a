"""Julia, in a process of its own for each simulation.

juliacall must be called from a main thread, and can crash in a process that has loaded torch.
"""

import os
import pickle
import re
import subprocess
import sys
import threading
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

import numpy as np

from rheoexp.errors import RheoexpError

BRIDGE = Path(__file__).with_name("bridge.jl")
_held: dict[str, Any] = {}  # in Julia's process: the bridge module and its simulation


def start() -> tuple[int, int]:
    """Julia's version. On first use, juliacall installs Julia and its packages here."""
    from juliacall import Main

    return int(Main.seval("Int(VERSION.major)")), int(Main.seval("Int(VERSION.minor)"))


def build(*arrays: np.ndarray, **constants: float) -> None:
    from juliacall import Main

    _held["bridge"] = Main.include(str(BRIDGE))
    _held["simulation"] = _held["bridge"].build(*arrays, **constants)


def force(*fields: np.ndarray) -> None:
    _held["bridge"].force(_held["simulation"], *fields)


def advance(index: int) -> tuple[np.ndarray, np.ndarray]:
    state, contacts = _held["bridge"].advance(_held["simulation"], index)
    return np.array(state), np.array(contacts)


@contextmanager
def julia_process(threads: int) -> Iterator[Callable[..., Any]]:
    """Yield a function that calls `build`, `force` or `advance` in a new process."""
    environment = os.environ | {
        "PYTHONPATH": os.pathsep.join(sys.path),
        "PYTHON_JULIACALL_THREADS": str(threads),
        "PYTHON_JULIACALL_HANDLE_SIGNALS": "yes",
    }
    command = [sys.executable, "-c", f"from {__name__} import serve; serve()"]
    child: Any = subprocess.Popen(
        command,
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        env=environment,
    )
    said: deque[str] = deque(maxlen=200)

    def relay() -> None:
        for line in child.stderr:
            said.append(line.decode(errors="replace"))
            sys.stderr.write(said[-1])

    listener = threading.Thread(target=relay, daemon=True)
    listener.start()

    def call(function: Callable[..., Any], *arguments: Any, **keywords: Any) -> Any:
        try:
            child.stdin.write(pickle.dumps((function, arguments, keywords)))
            child.stdin.flush()
            failure, result = pickle.load(child.stdout)
        except (EOFError, OSError, pickle.UnpicklingError):
            ending = f"Julia's process ended with code {child.wait()}"
            listener.join(2)
            raise RheoexpError(_with_cause(ending, "".join(said))) from None
        if failure is not None:
            raise RheoexpError(_with_cause(f"Subzero.jl failed: {failure}", failure))
        return result

    try:
        yield call
    finally:
        child.kill()
        child.wait()
        listener.join(2)
        with suppress(OSError):
            child.stdout.close()
            child.stdin.close()


def _with_cause(message: str, output: str) -> str:
    if found := re.search(r"(OPENSSL_[\d.]+)'? not found", output):
        return (
            f"Julia needs {found[1]}, but Python has loaded the system's older OpenSSL. Put a "
            "folder with the libssl and libcrypto of Julia's conda environment on LD_LIBRARY_PATH"
        )
    errors = [line for line in output.splitlines() if "error" in line.lower()]
    return f"{message}: {errors[0][:200]}" if errors and errors[0] not in message else message


def serve() -> None:
    """Answer calls until the caller has gone. What Julia prints goes to stderr."""
    calls, answers = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    while calls.peek(1):
        function, arguments, keywords = pickle.load(calls)
        try:
            answer = pickle.dumps((None, function(*arguments, **keywords)))
        except Exception as error:  # Julia's own errors cannot leave its process
            answer = pickle.dumps((str(error), None))
        answers.write(answer)
        answers.flush()

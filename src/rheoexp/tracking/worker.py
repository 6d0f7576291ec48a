"""A second process that does part of a run's work, while the first goes on with the rest.

It starts from nothing, and not as a fork, which threads, MPI and Julia make unsafe. It ends when
its pipe closes, so it cannot outlive even a process that was killed.
"""

import contextlib
import os
import pickle
import signal
import subprocess
import sys
import traceback
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor, wait
from typing import Any, TypeVar, cast

from rheoexp.errors import RheoexpError

Result = TypeVar("Result")
Work = Callable[[], object]  # that can be pickled, as a `partial` of a module's function can
# Imports and figures make millions of objects that stay, which Python would search again and again.
YOUNG_OBJECTS = 50_000


class _UnansweredError(Exception):
    """The work could not be sent, or the process is gone."""


class Worker:
    """Works in order, after `prepare`. Whatever it cannot do is done by the one who waits."""

    def __init__(self, prepare: Work) -> None:
        start = (
            f"import gc, sys; gc.set_threshold({YOUNG_OBJECTS}); sys.path[:] = sys.argv[1:]; "
            f"from {__name__} import serve; serve()"
        )
        pipes: dict[str, Any] = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
        self.process = subprocess.Popen([sys.executable, "-P", "-c", start, *sys.path], **pipes)
        self._sender = ThreadPoolExecutor(1)
        self._sender.submit(self._send, prepare)
        self._given: list[tuple[Work, Future[object]]] = []

    def give(self, work: Work) -> None:
        """Its arguments must stay as they are until `finish`."""
        self._given.append((work, self._sender.submit(self._send, work)))

    def ask(self, work: Callable[[], Result]) -> Result:
        """The result of this work, which is done after all that was given before."""
        self.give(work)
        return cast(Result, self._collect(-1))

    def finish(self, share: bool = False) -> None:
        """Wait for all work. With `share`, take on the last of it here."""
        while share and self._given and self._given[-1][1].cancel():
            self._given.pop()[0]()
        while self._given:
            self._collect(0)

    def close(self) -> None:
        """Work that has begun is finished, so that no file or database is left half written."""
        wait([answer for _, answer in self._given if not answer.cancel()])
        self.process.kill()
        self._sender.shutdown()
        with contextlib.suppress(OSError):
            self.process.communicate()

    def _collect(self, index: int) -> object:
        work, answer = self._given[index]
        error = answer.exception()
        del self._given[index]
        return work() if isinstance(error, _UnansweredError) else answer.result()

    def _send(self, work: Work) -> object:
        assert self.process.stdin and self.process.stdout
        try:
            pickle.dump(pickle.dumps(work), self.process.stdin)
            self.process.stdin.flush()
            error, result = pickle.load(self.process.stdout)
        except Exception as cause:
            raise _UnansweredError from cause
        if error is not None:
            raise error
        return result


def serve() -> None:
    """The worker's side. A signal is for the main process, which needs this one to close up."""
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, signal.SIG_IGN)
    answers = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # so that nothing printed is taken for an answer
    with contextlib.suppress(EOFError, OSError, pickle.UnpicklingError):
        while True:
            answers.write(_answer(pickle.load(sys.stdin.buffer)))
            answers.flush()
    os._exit(0)


def _answer(message: bytes) -> bytes:
    try:
        work = pickle.loads(message)
    except Exception:
        return pickle.dumps((_UnansweredError(), None))
    try:
        return pickle.dumps((None, work()))
    except Exception as error:
        # A library's own errors may not survive pickling, or would make the reader import it.
        plain = isinstance(error, RheoexpError) or type(error).__module__ == "builtins"
        sent = error if plain else RuntimeError(str(error) or type(error).__name__)
        sent.add_note(traceback.format_exc())
        return pickle.dumps((sent, None))

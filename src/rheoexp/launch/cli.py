"""The entry point. It turns failures that users can mend into a line or two."""

import atexit
import gc
import io
import os
import re
import signal
import sys
from types import FrameType

from rheoexp.errors import InputError, RheoexpError
from rheoexp.files import CONF
from rheoexp.launch.messages import explain_hydra_error, leave, usage
from rheoexp.launch.paths import quote_paths
from rheoexp.tracking.secrets import move_to_environment


def main() -> None:
    arguments = sys.argv[1:]
    if isinstance(sys.stdout, io.TextIOWrapper):  # a terminal without ψ must not end a run
        sys.stdout.reconfigure(errors="backslashreplace")
    if arguments[:1] == ["ui"]:
        from rheoexp.launch.ui import serve

        try:
            return serve(arguments[1:])
        except RheoexpError as error:
            leave(error)
    if not arguments or {"--help", "-h"} & set(arguments):
        print(usage())
        return
    # Our arrays are too small for threads to pay; cores go to cases, trials and dem.threads.
    os.environ.setdefault("OMP_NUM_THREADS", "1")
    os.environ["HYDRA_FULL_ERROR"] = "1"  # so that Hydra hands its errors to us
    multirun = bool({"-m", "--multirun"} & set(arguments))
    sys.argv[1:] = flags_first([quote_paths(move_to_environment(a), multirun) for a in arguments])
    if re.search(r" (--cfg|-c)[ =]?(job|all) ", f" {' '.join(arguments)} "):
        sys.argv.insert(1, "--resolve")  # values, and not the classes in which they stand
    signal.signal(signal.SIGTERM, _interrupt)

    from rheoexp.launch.store_worker import store_worker
    from rheoexp.tracking.worker import YOUNG_OBJECTS

    gc.set_threshold(YOUNG_OBJECTS)
    atexit.register(gc.freeze)  # or Python searches them all once more as it leaves

    plain = not any(word.startswith("-") or word == "workers=1" for word in arguments)
    try:
        with store_worker(plain):
            import hydra

            from rheoexp.launch.job import run_job

            hydra.main(str(CONF), "config", version_base="1.3")(run_job)()
    except KeyboardInterrupt:
        print("\nInterrupted. The same command resumes simulations and studies.", file=sys.stderr)
        sys.exit(130)
    except Exception as error:
        message = explain_hydra_error(error, arguments)
        leave(InputError(message) if message else error)


def flags_first(arguments: list[str]) -> list[str]:
    """Hydra's parser takes overrides only in one stretch, so `-m` may not stand among them."""
    return sorted(arguments, key=lambda argument: argument not in ("-m", "--multirun"))


def _interrupt(number: int, frame: FrameType | None) -> None:
    raise KeyboardInterrupt(f"ended by {signal.Signals(number).name}")

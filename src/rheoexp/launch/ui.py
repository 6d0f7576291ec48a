"""rheoexp ui: MLflow's pages for this folder's runs, on loopback and without telemetry."""

import argparse
import os
import socket
import sys
from collections.abc import Sequence

from rheoexp.errors import InputError
from rheoexp.tracking.location import TrackingSettings
from rheoexp.tracking.secrets import redact
from rheoexp.tracking.store import ENVIRONMENT, check_existing

HOST = "127.0.0.1"


def serve(arguments: Sequence[str]) -> None:
    """This process becomes the server, so that Ctrl-C and `kill` reach it."""
    parser = argparse.ArgumentParser("rheoexp ui", description=__doc__.partition(": ")[2])
    parser.add_argument("uri", nargs="?", metavar="tracking.uri=URI", help="another store")
    parser.add_argument("--port", type=int, default=5000)
    chosen = parser.parse_args(arguments)
    location = TrackingSettings((chosen.uri or "").removeprefix("tracking.uri=")).location
    if location.startswith(("http", "databricks")):
        print(f"The runs are on a server, which has its own pages: open {redact(location)}")
        return
    check_existing(location)
    try:
        socket.create_server((HOST, chosen.port)).close()
    except (OSError, OverflowError):
        raise InputError(f"port {chosen.port} is not free: choose another with --port") from None
    print(f"Open http://{HOST}:{chosen.port} in a moment. Ctrl-C ends it.", flush=True)
    environment = {
        **ENVIRONMENT,
        "MLFLOW_SERVER_ENABLE_JOB_EXECUTION": "false",  # workers that only language models use
        **os.environ,
        "MLFLOW_BACKEND_STORE_URI": location,  # a command line would show its password
    }
    flags = ["--host", HOST, "--port", str(chosen.port), "--workers", "1"]
    os.execve(sys.executable, [sys.executable, "-m", "mlflow", "server", *flags], environment)

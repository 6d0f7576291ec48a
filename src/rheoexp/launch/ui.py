"""rheoexp ui: MLflow's pages for this folder's runs, on loopback and without telemetry."""

import argparse
import contextlib
import os
import socket
import sys
from collections.abc import Sequence

from rheoexp.errors import InputError
from rheoexp.tracking.description import runs_page
from rheoexp.tracking.location import TrackingSettings
from rheoexp.tracking.secrets import redact
from rheoexp.tracking.store import ENVIRONMENT, check_existing, import_mlflow

HOST = "127.0.0.1"


def _first_page(location: str) -> str:
    """The runs of the experiment that the environment names, or else of the latest run's."""
    with contextlib.suppress(Exception):  # what is wrong with the store, its server will say
        client, name = import_mlflow().MlflowClient(location), TrackingSettings(location).experiment
        experiments = client.search_experiments()
        ids = [each.experiment_id for each in experiments]
        if location.startswith("http") or "MLFLOW_EXPERIMENT_NAME" in os.environ:  # it is shared
            ids = [each.experiment_id for each in experiments if each.name == name] or ids
        latest = client.search_runs(ids, max_results=1)
        chosen = latest[0].info.experiment_id if latest else ids[0]
        return runs_page(os.environ.get("MLFLOW_EXPERIMENT_ID") or chosen)
    return ""


def serve(arguments: Sequence[str]) -> None:
    """This process becomes the server, so that Ctrl-C and `kill` reach it."""
    parser = argparse.ArgumentParser("rheoexp ui", description=__doc__.partition(": ")[2])
    parser.add_argument("uri", nargs="?", metavar="tracking.uri=URI", help="another store")
    parser.add_argument("--port", type=int, default=5000)
    chosen = parser.parse_args(arguments)
    location = TrackingSettings((chosen.uri or "").removeprefix("tracking.uri=")).location
    if location.startswith(("http", "databricks")):
        address = f"{redact(location).rstrip('/')}/{_first_page(location)}"
        print(f"The runs are on a server, which has its own pages: open {address}")
        return
    check_existing(location)
    try:
        socket.create_server((HOST, chosen.port)).close()
    except (OSError, OverflowError):
        raise InputError(f"port {chosen.port} is not free: choose another with --port") from None
    address = f"http://{HOST}:{chosen.port}/{_first_page(location)}"
    print(f"Open {address} in a moment. Ctrl-C ends it.", flush=True)
    environment = {
        **ENVIRONMENT,
        "MLFLOW_SERVER_ENABLE_JOB_EXECUTION": "false",  # workers that only language models use
        **os.environ,
        "MLFLOW_BACKEND_STORE_URI": location,  # a command line would show its password
    }
    flags = ["--host", HOST, "--port", str(chosen.port), "--workers", "1"]
    os.execve(sys.executable, [sys.executable, "-m", "mlflow", "server", *flags], environment)

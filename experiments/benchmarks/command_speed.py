"""How long whole commands take, from a new folder and with empty caches, against `import torch`."""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from timing import Row, faster, interleave, scaling

TUTORIAL = Path(__file__).resolve().parents[2] / "docs" / "examples" / "velocities.csv"


def python(*arguments: str, says: str = ""):
    def run() -> None:
        command = [sys.executable, *arguments]
        with tempfile.TemporaryDirectory() as folder:
            place = {"cwd": folder, "env": os.environ | {"RHEOEXP_CACHE": f"{folder}/cache"}}
            done = subprocess.run(command, **place, capture_output=True, text=True)
        if says not in done.stdout + done.stderr or "Traceback" in done.stderr:
            raise SystemExit(f"{command} said:\n{done.stdout}{done.stderr}")

    return run


def startup() -> list[Row]:
    helped, refused, torch = interleave(
        3,
        python("-m", "rheoexp", "--help", says="simulate"),
        python("-m", "rheoexp", "+experiment=train", "penalty.alpah1=1", says="alpah1"),
        python("-c", "import torch"),
        clock=time.perf_counter,
    )
    answers = {"`--help`": helped, "a mistyped key": refused}
    return [faster(work, taken, "`import torch`", torch, 1) for work, taken in answers.items()]


def commands() -> list[Row]:
    paper, torch, train = interleave(
        3,
        python("-m", "rheoexp", "+experiment=paper", says="Report:"),
        python("-c", "import torch"),
        python("-m", "rheoexp", "+experiment=train", f"data.path={TUTORIAL}", says="Files"),
        clock=time.perf_counter,
    )
    return [
        scaling("`+experiment=paper`", paper, "`import torch`", torch, 8),
        scaling("`+experiment=train` on the tutorial's table", train, "`import torch`", torch, 4),
    ]

"""Measure the named benchmarks, or all, and rewrite results.json and docs/performance.md's table.

Each timing runs three times, in fresh processes. Keep the machine otherwise idle. Linux only.
"""

import argparse
import importlib
import json
import os
import platform
import re
import subprocess
import sys
import time
from pathlib import Path

from timing import Row, three_figures

from rheoexp.files import user_cache, write_json, write_text

ROOT = Path(__file__).resolve().parents[2]
RESULTS, PAGE = Path(__file__).with_name("results.json"), ROOT / "docs" / "performance.md"
BENCHMARKS = {
    "gradient": "law_speed",
    "step": "floe_speed",
    "threads": "floe_speed",
    "size": "floe_speed",
    "million": "floe_speed",
    "history": "floe_speed",
    "prediction": "law_speed",
    "training": "law_speed",
    "veris": "plane_speed",
    "plane": "plane_speed",
    "plane_threads": "plane_speed",
    "strait": "plane_speed",
    "plane_gradient": "plane_speed",
    "long_run": "plane_memory",
    "long_gradient": "plane_memory",
    "startup": "command_speed",
    "commands": "command_speed",
    "reading": "reading_speed",
}
RUNS = 3
ONCE = ("long_run", "long_gradient")  # memory, which the machine's load does not move
BUSY = 0.2  # cores that other processes may use before a figure is marked


def interpreter(name: str) -> Path:
    if name == "veris":  # as .ci/steps/veris.sh makes it
        return Path(os.environ.get("RHEOEXP_VERIS", user_cache() / "veris-python"), "bin", "python")
    if name != "gradient":
        return Path(sys.executable)
    prefix = subprocess.check_output([ROOT / "scripts/install-firedrake", "--prefix"], text=True)
    return Path(prefix.strip(), "bin", "python")


def others_seconds() -> float:
    """CPU time that has gone to other processes than ours."""
    user, nice, system = map(int, Path("/proc/stat").read_text().split()[1:4])
    return (user + nice + system) / os.sysconf("SC_CLK_TCK") - sum(os.times()[:4])


def hardware() -> str:
    model = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    memory = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES") / 2**30
    cores = f"{len(os.sched_getaffinity(0))} cores of {model[1] if model else platform.machine()}"
    return f"{cores}, {memory:.0f} GiB, {platform.system()}, Python {platform.python_version()}"


def measure(name: str) -> dict:
    environment = os.environ | {"OMP_NUM_THREADS": "1", "PYTHONPATH": str(ROOT / "src")}
    command = [interpreter(name), __file__, "--here", name]
    start, others = time.monotonic(), others_seconds()
    repeats = range(1 if name in ONCE else RUNS)
    printed = [subprocess.check_output(command, env=environment, text=True) for _ in repeats]
    busy = (others_seconds() - others) / (time.monotonic() - start) > BUSY and name not in ONCE
    runs = [json.loads(text.splitlines()[-1]) for text in printed]
    return {"hardware": hardware(), "busy": busy, "runs": runs}


def cells(rows: list[Row], busy: bool) -> list[str]:
    """One row's range over the runs. The worst run gives the times, and meets the target or not."""
    rows = sorted(rows, key=lambda row: row.figure)
    worst = rows[-1 if rows[0].ceiling else 0]
    met = worst.figure <= worst.target if worst.ceiling else worst.figure >= worst.target
    ends = dict.fromkeys(three_figures(row.figure) for row in (rows[0], rows[-1]))
    found = f"**{' to '.join(ends)}{worst.unit}**" + " †" * busy
    bound = f"{'≤' if worst.ceiling else '≥'} {worst.target:,g}, {'met' if met else 'missed'}"
    return [worst.work, worst.ours, worst.peer, found, bound]


def table(results: dict, targets: bool = False) -> str:
    """The manual's has no targets: those are for whoever works on the speed."""
    header = ["name", "work", "ours", "peer", "result", *["target"] * targets]
    lines = [f"| {' | '.join(header)} |", "| --- " * len(header) + "|"]
    for name in filter(results.__contains__, BENCHMARKS):
        for same in zip(*results[name]["runs"], strict=True):
            row = cells([Row(**fields) for fields in same], results[name]["busy"])
            lines.append(f"| `{name}` | {' | '.join(row[: len(header) - 1])} |")
    lines += ["", f"Hardware: {'; '.join(sorted({r['hardware'] for r in results.values()}))}."]
    if any(result["busy"] for result in results.values()):
        lines += ["", "† Other processes were using the machine."]
    return "\n".join(lines)


def publish(results: dict) -> None:
    write_json(RESULTS, results)
    before, _, after = re.split(r"<!-- /?table -->", PAGE.read_text(encoding="utf-8"))
    write_text(PAGE, f"{before}<!-- table -->\n{table(results)}\n<!-- /table -->{after}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help=", ".join(BENCHMARKS))
    parser.add_argument("--here", choices=BENCHMARKS, help="run one in this process, and print it")
    options = parser.parse_args()
    if options.here:
        rows = getattr(importlib.import_module(BENCHMARKS[options.here]), options.here)()
        print(json.dumps([row._asdict() for row in rows]))
        return
    if unknown := set(options.names) - set(BENCHMARKS):
        parser.error(f"no benchmark {min(unknown)}: choose from {', '.join(BENCHMARKS)}")
    results, failed = json.loads(RESULTS.read_bytes()) if RESULTS.exists() else {}, []
    for name in options.names or BENCHMARKS:
        print(f"Measuring {name} ...", flush=True)
        try:
            results[name] = measure(name)
        except FileNotFoundError as error:
            script = ".ci/steps/veris.sh" if name == "veris" else "scripts/install-firedrake"
            failed.append(f"{name} needs {error.filename}: run {script}")
        except subprocess.CalledProcessError:
            failed.append(f"{name} failed, so its rows are unchanged")
        publish(results)
    print(table(results, targets=True))
    sys.exit("\n".join(failed) or 0)


if __name__ == "__main__":
    main()

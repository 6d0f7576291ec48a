"""+experiment=repeat: a run again, from its id."""

import dataclasses
import warnings
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from hydra.utils import get_object

from rheoexp.errors import InputError, RheoexpWarning, check_choice
from rheoexp.inputs import LAW, note_named_files
from rheoexp.tasks.config import Config, Plain
from rheoexp.tracking.lookup import input_digests, stored_config
from rheoexp.tracking.outcome import Outcome
from rheoexp.tracking.provenance import flatten
from rheoexp.tracking.run import Run

LOCAL = ("tracking", "cache", "workers", "repeat")  # these stay as the repeating user has them


@dataclass(frozen=True)
class RepeatSettings:
    run: str
    trust: bool = False
    task: str | None = None  # the original's, filled in when its config is loaded

    def __post_init__(self) -> None:
        check_choice(self, "trust", (False, True))


def recall(config: Config, overrides: Sequence[str]) -> Plain:
    """The original's config, with `repeat` as its task."""
    stored, original = stored_config(config.tracking, str(config.repeat.run))
    if "sweep" in original.tags:
        raise InputError(
            f"that run is a sweep: repeat a job of it, or run {original.tags['sweep']}"
        )
    task = stored.get("repeat", {}).get("task") or stored["task"]
    if not config.repeat.trust:
        _refuse_foreign_code(task, stored)
    for node in stored.values():
        if isinstance(node, dict) and isinstance(node.get("path"), str):
            there = Path(original.tags.get("working_folder", "")) / node["path"]
            node["path"] = (
                node["path"] if Path(node["path"]).exists() or not there.exists() else str(there)
            )
    plain = config.plain | stored | {key: config.plain[key] for key in LOCAL}
    plain["rheology"]["store"] = config.plain["rheology"]["store"]
    return plain | {"task": config.task, "adapt": None, "repeat": plain["repeat"] | {"task": task}}


def _refuse_foreign_code(task: str, stored: Plain) -> None:
    """A shared store holds other people's configs, and a config names what to call."""
    named = [(task, "rheoexp.tasks."), *((target, "rheoexp.") for target in _targets(stored))]
    for name, package in named:
        found = get_object(name) if str(name).startswith(package) else None
        ours = getattr(found, "__module__", "").startswith(package)
        if not (ours and (name is task or dataclasses.is_dataclass(found))):
            raise InputError(f"the run's config calls {name}: add repeat.trust=true to allow that")


def _targets(node: Any) -> Iterator[str]:
    if isinstance(node, dict) and "_target_" in node:
        yield node["_target_"]
    if isinstance(node, dict | list):
        for child in node.values() if isinstance(node, dict) else node:
            yield from _targets(child)


def _changes(config: Config, original: Outcome, run: Run) -> list[str]:
    """The files, the laws and the code that are not what the original had."""
    note_named_files(flatten(config.used), run.inputs)
    before = input_digests(config.tracking, original.run_id)
    unmatched = before - {each.digest for each in run.inputs}
    changes = [
        f"the {'law' if each.role == LAW else 'data'} differs from the original's: {each.source}"
        for each in run.inputs
        if unmatched and each.digest not in before
    ]
    for what in ("code",) if changes else ("data", "code"):
        if original.tags.get(f"{what}.digest") != run.journal.tags.get(f"{what}.digest"):
            changes.append(f"the {what} differs from the original's")
    return changes


def repeat(config: Config, run: Run) -> None:
    _, original = stored_config(config.tracking, str(config.repeat.run))
    run.tags({"repeats": original.run_id})
    get_object(config.repeat.task)(config, run)
    for change in _changes(config, original, run):
        warnings.warn(change, RheoexpWarning, stacklevel=1)
    names = [n for n in run.results if n in original.metrics and not n.startswith("seconds/")]
    changed = [n for n in names if run.results[n] != original.metrics[n]]
    run.say(
        f"{len(names) - len(changed)} of {len(names)} metrics equal those of {original.run_id}."
    )
    for name in changed[:5]:
        run.say(f"{name} was {original.metrics[name]:.9g}, and is {run.results[name]:.9g}.")

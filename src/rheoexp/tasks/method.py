"""Choosing the training method that suits the data."""

import json
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from omegaconf import OmegaConf

from rheoexp.data.contents import Data
from rheoexp.data.profiles import has_stress
from rheoexp.files import CONF
from rheoexp.rheology.monotone import MonotoneNetwork
from rheoexp.tasks.config import Config, Plain
from rheoexp.verbs.read import load

if TYPE_CHECKING:
    from rheoexp.tracking.run import Run

CHOICES = ("training", "network", "optimizer", "uncertainty", "penalty", "solver", "material")
WITHOUT_STRESS = {
    "training": "velocity_only",
    "network": "monotone",
    "optimizer": "lm",
    "uncertainty": "laplace",
}
THROUGH_TIME = {"training": "history", "network": "potential"}
_last_read: dict[str, Data] = {}


def load_data(config: Config) -> Data:
    """The data, read once for choosing the method and for the jobs that follow in this process."""
    path = Path(str(config.data.path))
    stamp = (str(path.absolute()), path.stat().st_mtime_ns) if path.exists() else None
    key = json.dumps([config.plain["data"], config.plain.get("channel"), stamp])
    if key not in _last_read:
        _last_read.clear()
        _last_read[key] = load(config.data, channel=config.channel)
    return _last_read[key]


def choices_of(config: Config) -> dict[str, Any]:
    """The arguments of the verb `train` that a config sets."""
    return {name: getattr(config, name) for name in (*CHOICES, "seed")}


def announce(data: Data, run: "Run") -> None:
    run.tags({"data.digest": data.digest})
    for note in data.notes:
        if note not in run.remarks:
            run.say(note)


def suit_data(config: Config, overrides: Sequence[str]) -> Plain:
    """Velocities without stresses get the best method, in place of the paper's that needs them.

    Flow curves get its network and optimiser, and histories those of a compressible law. A group
    that the user chose stays, and so does one with a key set that the new one lacks.
    """
    data = load_data(config)
    keys = [override.partition("=")[0].lstrip("+~") for override in overrides]
    plain = dict(config.plain)
    if config.training.name != "paper" or (
        data.content == "profiles" and has_stress(data.profiles)
    ):
        return plain
    if data.histories:
        for group, option in THROUGH_TIME.items():
            _switch(plain, group, keys, option)
    elif data.content in ("profiles", "channel"):
        for group in WITHOUT_STRESS:
            if not _switch(plain, group, keys) and group == "training":
                break
    elif data.stress_table is not None and "training" not in keys:
        from rheoexp.learning.stress_fit import sections_for

        _switch(plain, "network", keys)
        if "sections" in plain["network"]:
            _switch(plain, "optimizer", keys)
            if (
                "network.sections" not in keys
                and plain["network"]["sections"] == MonotoneNetwork.sections
            ):
                plain["network"] = plain["network"] | {"sections": sections_for(data.stress_table)}
    return plain


def _switch(plain: Plain, group: str, keys: list[str], option: str | None = None) -> bool:
    """Put the best method's choice in place of a group, if the user's keys allow that."""
    file = CONF / group / f"{option or WITHOUT_STRESS[group]}.yaml"
    node: Any = OmegaConf.to_container(OmegaConf.load(file), resolve=True)
    node = node.get(group, node)  # a method's file also chooses other groups
    changed = {key.partition(".")[2] for key in keys if key.partition(".")[0] == group}
    if allowed := changed <= set(node) - {"_target_"}:
        plain[group] = node | {key: plain[group][key] for key in changed}
    return allowed

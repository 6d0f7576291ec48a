"""The data and the training that a config describes."""

import dataclasses
import json
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from rheoexp import inputs
from rheoexp.data.contents import Data
from rheoexp.learning.method import Choices
from rheoexp.problems.kind import Reader, learner_of
from rheoexp.reading.basin_options import BasinSettings
from rheoexp.reading.source import DataSettings
from rheoexp.settings import among, settings_of
from rheoexp.tasks.config import Config, Plain
from rheoexp.tasks.groups import SUITED, choices_in, usual_target
from rheoexp.verbs.read import load
from rheoexp.verbs.train import Posed

if TYPE_CHECKING:
    from rheoexp.tracking.run import Run

# The settings that only one kind of file has a use for.
ONLY_FOR = {
    "tracks": ("data.direction", "data.strips", "data.tolerance"),
    "stresses": ("data.rate",),
}
_last_read: dict[str, tuple[Data, list[inputs.Input]]] = {}


def load_data(config: Config) -> Data:
    """The data, read once for choosing the method and for the jobs that follow in this process."""
    source, channel = source_of(config), config.nodes.get("channel")
    path = Path(str(source.path))
    stamp = (str(path.absolute()), path.stat().st_mtime_ns) if path.exists() else None
    key = json.dumps([*map(config.plain.get, ("data", "basin", "channel")), stamp])
    if key not in _last_read:
        _last_read.clear()
        with inputs.collecting() as files:
            _last_read[key] = load(source, channel=channel), list(files.values())
    data, read = _last_read[key]
    inputs.note(*read)
    note_reading(config, data)
    return data


def note_reading(config: Config, data: Data) -> None:
    """A file in one of our own formats leaves nothing open, so only its path is read."""
    source, channel = config.nodes["data"], config.nodes.get("channel")
    if isinstance(kind := learner_of(data), Reader):
        given = settings_of(data=source, basin=config.nodes.get("basin"))
        return config.note_used(among(given, kind.reading_reads))
    ours = data.kind == "dataset" and type(source).__module__.startswith("rheoexp.")
    others = [key for sort, keys in ONLY_FOR.items() if sort != data.kind for key in keys]
    used = among(settings_of(data=source), ["data.path" if ours else "data"], but=others)
    config.note_used(used | (settings_of(channel=channel) if channel else {}))


def source_of(config: Config) -> DataSettings:
    """The `data` node, with the `basin` node if the experiment has one and the user set it."""
    source, basin = config.nodes["data"], config.nodes.get("basin")
    return source if basin in (None, BasinSettings()) else dataclasses.replace(source, basin=basin)


def choices_of(config: Config) -> dict[str, Any]:
    """The fields of `Choices` that a config sets."""
    return {name: config.nodes[name] for name in vars(Choices())}


def announce(data: Data, run: "Run") -> None:
    run.tags({"data.digest": data.digest, "data.problem": data.content})
    for note in data.notes:
        if note not in run.remarks:
            run.say(note)


def posed_training(config: Config) -> Posed:
    return Posed.of(load_data(config), Choices(**choices_of(config)))


def suit_data(config: Config, overrides: Sequence[str]) -> Plain:
    """The config with the parts that the data's kind of problem chooses, and the user's values.

    A group that the user chose stays, and so does one with a key set that the new one lacks.
    """
    data, plain, given = load_data(config), dict(config.plain), config.usage.given
    chosen: dict[str, Any] = {}

    def suited(group: str) -> Any:
        return getattr(Posed.of(data, Choices(**chosen)).parts, group)

    for group in SUITED:
        own, part = config.nodes[group], suited(group)
        prefix = f"{group}."
        values = {k.removeprefix(prefix): x for k, x in given.items() if k.startswith(prefix)}
        named = group in given or plain[group]["_target_"] != usual_target(group)
        if named or not set(values) <= set(vars(part)):
            chosen[group] = own
            if type(part) is not type(own):
                part = suited(group)
        if part is not own:
            # A key of a part that gave way is only warned of. One that neither has is refused.
            kept = {k: x for k, x in values.items() if k in vars(part) or k not in vars(own)}
            plain[group] = _node(group, part) | kept
    return plain


def _node(group: str, part: Any) -> Plain:
    """A part as the config would have it. One of ours lists only the keys of its file in conf/."""
    target = f"{type(part).__module__}.{type(part).__qualname__}"
    ours = [node for node in choices_in(group).values() if node["_target_"] == target]
    if not ours:
        return {"_target_": target, **dataclasses.asdict(part)}
    # A default stays as its class declares it, since it may depend on the user's values.
    usual, declared = type(part)(), {f.name: f.default for f in dataclasses.fields(part)}
    node: Plain = {"_target_": target}
    for key in list(ours[0])[1:]:
        value = getattr(part, key)
        node[key] = declared[key] if value == getattr(usual, key) else value
    return node

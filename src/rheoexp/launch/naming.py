"""A run's name and its command, from the overrides that the user gave."""

import re
from collections.abc import Iterable, Sequence
from pathlib import PurePath

from rheoexp.launch.paths import PATH_KEYS
from rheoexp.tracking.secrets import HIDDEN, redact

# Keys that say where and how a run is kept or launched, and not what it does.
_PLUMBING = re.compile(
    r"(-.*|experiment|name|task|cache|workers|tracking\..*|hydra[./].*|.*\.store)"
)
_ADDED_BY_SWEEPS = re.compile(r"tracking\.(parent|run_name)=.*", re.DOTALL)
_SECRET = re.compile(r"\$\{oc\.env:RHEOEXP_SECRET_\d+\}")
_MICROSECONDS = re.compile(r"(?<=\d\d-\d\d-\d\d)\.\d{6}(?=_)")  # in the name of a run's folder
ID_LETTERS = 8


def run_name(experiment: str, overrides: Sequence[str]) -> str:
    """Such as `storm hibler floes=500`."""
    changes = [each for each in overrides if not _PLUMBING.fullmatch(_key(each))]
    return " ".join([experiment, *short_overrides(changes)])


def short_overrides(overrides: Sequence[str]) -> list[str]:
    """Each with the last word of its key, unless two share that. A file stands by its name."""
    words = [_key(each).rpartition(".")[2] for each in overrides]
    short = []
    for override, word in zip(overrides, words, strict=True):
        value = unescaped(override.partition("=")[2])
        if word in PATH_KEYS or word == "run":
            value = ",".join(map(_short_source, value.strip("[]").split(",")))
        if word in ("path", "wind", "current", "ice") and value != "null":
            short.append(value)
        else:
            key = word if words.count(word) == 1 else _key(override)
            short.append(override if override.startswith("~") else f"{key}={value}")
    return short


def command_arguments(overrides: Iterable[str]) -> list[str]:
    """The overrides as a user types them, without those that tie a job to its sweep."""
    arguments = []
    for override in overrides:
        key, _, value = override.partition("=")
        if key.rpartition(".")[2] in PATH_KEYS and not value.startswith("["):
            override = f"{key}={unescaped(value)}"  # `quote_paths` quotes it again
        if not _ADDED_BY_SWEEPS.fullmatch(override):
            arguments.append(redact(_SECRET.sub(HIDDEN, override)))
    return arguments


def unescaped(value: str) -> str:
    """A value without the quotes and backslashes of Hydra's grammar."""
    value = re.sub(r"""(?<![^[,])(['"])(.*?)(?<!\\)\1(?![^],])""", r"\2", value)
    return _SECRET.sub(HIDDEN, re.sub(r"""\\([\\()\[\]{}:=, '"$])""", r"\1", value))


def _key(override: str) -> str:
    return override.partition("=")[0].lstrip("+~")


def _short_source(source: str) -> str:
    if found := re.fullmatch(r"(?:runs:/+|models:/+m-)?([0-9a-f]{32})(/.*)?", source):
        return found[1][:ID_LETTERS]
    if source.startswith(("models:", "shipped:")):
        return source.partition(":")[2].lstrip("/")
    path = PurePath(source)
    path = path.parent if path.name == "rheology.json" else path
    if path.name.isdigit() or "*" in path.name:  # a sweep's job, or a pattern
        return "/".join(path.parts[-2:])
    return _MICROSECONDS.sub("", path.name) or source

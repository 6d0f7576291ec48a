"""The help page, and short words for Hydra's errors."""

import difflib
import os
import re
import sys
import traceback
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NoReturn

from rheoexp.errors import InputError, RheoexpError
from rheoexp.files import CONF, explain
from rheoexp.tracking.secrets import redact


def experiments() -> dict[str, str]:
    """Each experiment's name, with the second line of its file."""
    files = sorted((CONF / "experiment").glob("*.yaml"))
    return {f.stem: f.read_text(encoding="utf-8").splitlines()[1].lstrip("# ") for f in files}


def options(group: str) -> list[str]:
    return sorted(path.stem for path in (CONF / group).glob("*.yaml"))


def usage() -> str:
    groups = sorted(p.name for p in CONF.iterdir() if p.name not in ("experiment", "hydra"))
    return "\n".join(
        [
            "Usage: python -m rheoexp [-m] +experiment=NAME [key=value ...]",
            "       python -m rheoexp ui     to see the runs in a browser",
            "\nExperiments:",
            *(f"  {name:<21} {summary}" for name, summary in experiments().items()),
            "\nChoices, as in network=monotone:",
            *(f"  {g:<21} {', '.join(options(g))}" for g in groups if len(options(g)) > 1),
            "\nFlags:",
            f"  {'--cfg job':<21} Show every key and its value, and run nothing",
            f"  {'-m':<21} Run each combination of comma-separated values, as one sweep",
            f"  {'--hydra-help':<21} Hydra's other flags",
        ]
    )


def describe(error: Exception) -> str:
    """A line for a failure that we foresaw; a traceback for a bug, or with RHEOEXP_DEBUG=1."""
    if isinstance(error, RheoexpError | OSError) and not os.environ.get("RHEOEXP_DEBUG"):
        return redact(f"Error: {explain(error) if isinstance(error, OSError) else error}")
    return redact("".join(traceback.format_exception(error)).rstrip())


def leave(error: Exception) -> NoReturn:
    """Exit with 2 for bad input, and 1 for any other failure."""
    print(describe(error), file=sys.stderr)
    sys.exit(2 if isinstance(error, InputError) else 1)


def suggestion(word: str, known: Iterable[str], otherwise: str) -> str:
    close = difflib.get_close_matches(word, list(known), n=1)
    return f"Did you mean {close[0]}?" if close else otherwise


def explain_hydra_error(error: Exception, arguments: Sequence[str]) -> str | None:
    """What to tell the user of an error in composing the config; None for any other error."""
    from hydra.errors import HydraException, InstantiationException
    from omegaconf.errors import OmegaConfBaseException

    if isinstance(error, InstantiationException):
        return str(error.__cause__ or error).splitlines()[0]
    if not isinstance(error, HydraException | OmegaConfBaseException):
        return None
    text = str(error).strip()
    if found := re.search(r"Could not find '([\w/]+)/([^'/]*)'", text):
        group, name = found.groups()
        known = options(group) or getattr(error, "options", None) or []
        hint = suggestion(name, known, f"Choose from {', '.join(known)}.")
        return f"there is no {group} {name!r}. {hint}"
    if found := re.search(r"Could not override '([^']*)'", text):
        key = found[1]
        if key == "experiment":
            return "experiment needs its plus sign: write +experiment=NAME."
        hint = suggestion(key, _keys(arguments), "--cfg job lists the keys of an experiment.")
        return f"unknown key {key}. {hint}"
    if "Ambiguous value" in text:
        return f"{text.splitlines()[0]}. Add -m to sweep over the values, or quote them."
    if type(error).__name__ == "OverrideParseException":
        return f"cannot read {getattr(error, 'override', '')!r}. Write key=value or key=\"'a b'\"."
    return " ".join(text.splitlines()[:2])


def _keys(arguments: Sequence[str]) -> Iterator[str]:
    """The keys in the files of the groups and of the chosen experiment."""
    import yaml

    def walk(node: Any, prefix: str) -> Iterator[str]:
        for name, value in node.items() if isinstance(node, dict) else ():
            yield prefix + name
            yield from walk(value, f"{prefix}{name}.")

    chosen = [a.partition("=")[2] for a in arguments if a.startswith("+experiment=")]
    for path in CONF.rglob("*.yaml"):
        group = ".".join(path.parent.relative_to(CONF).parts)
        if group != "experiment" or path.stem in chosen:
            text = path.read_text(encoding="utf-8")
            prefix = "" if not group or text.startswith("# @package _global_") else f"{group}."
            yield from [group, *walk(yaml.load(text, yaml.BaseLoader), prefix)]

"""The choices of a config group, as the files in conf/ give them."""

import difflib
from collections.abc import Iterator, Sequence
from functools import cache
from typing import Any

import yaml

from rheoexp.files import CONF

# The groups whose choice follows from the data, unless the user makes it.
SUITED = ("training", "network", "optimizer", "uncertainty")


@cache
def choices_in(group: str) -> dict[str, dict[str, Any]]:
    """Each choice's node by the choice's name, with its `_target_` and its keys."""
    nodes = {}
    for file in sorted((CONF / group).glob("*.yaml")):
        content = yaml.safe_load(file.read_bytes())
        nodes[file.stem] = content.get(group, content)  # a method's file chooses other groups too
    return nodes


def usual_target(group: str) -> str:
    """The class that a group has when nothing chooses another."""
    defaults = yaml.safe_load((CONF / "config.yaml").read_bytes())["defaults"]
    (choice,) = (entry[group] for entry in defaults if isinstance(entry, dict) and group in entry)
    return str(choices_in(group)[choice]["_target_"])


def choices_with(group: str, key: str) -> list[str]:
    return [choice for choice, node in choices_in(group).items() if key in node]


def pending_keys(plain: dict[str, Any]) -> Iterator[tuple[str, str]]:
    """Group and key of each setting that the usual choice lacks, and that the data's may have.

    Any key may be one of a part that a reader from outside rheoexp leads to.
    """
    foreign = not str(plain.get("data", {}).get("_target_")).startswith("rheoexp.")
    for group in SUITED:
        node = plain.get(group) or {}
        if node.get("_target_") == (usual := usual_target(group)):
            (own,) = (each for each in choices_in(group).values() if each["_target_"] == usual)
            for key in node:
                if key not in own and (foreign or choices_with(group, key)):
                    yield group, key


def unknown_key(group: str, key: str, known: Sequence[str]) -> str:
    """What to say of a key that the group's class does not take."""
    if owners := choices_with(group, key):
        return (
            f"{group}.{key} is a setting of {group}={' or '.join(owners)}: choose that, or drop it"
        )
    others = [name for node in choices_in(group).values() for name in node]
    if close := difflib.get_close_matches(key, [*known, *others], n=1):
        return f"unknown key {group}.{key}. Did you mean {group}.{close[0]}?"
    return f"unknown key {group}.{key}: {group} has {', '.join(known) or 'no keys'}"

"""Settings by their keys in the config, so that one which nothing reads can be named.

Each part of a run says which keys it reads. What the user gave is then held against what was used.
"""

import contextlib
import dataclasses
import warnings
from collections.abc import Collection, Mapping

from rheoexp.errors import InputError, RheoexpWarning

# Values by key, as in "penalty.alpha2". A group's own key holds the name of its class.
Settings = dict[str, object]


def settings_of(**parts: object) -> Settings:
    """Every setting of these parts, each of which is passed under its key."""
    found: Settings = {}
    for key, part in parts.items():
        if dataclasses.is_dataclass(part):
            found[key] = type(part).__name__
            inner = {field.name: getattr(part, field.name) for field in dataclasses.fields(part)}
        elif isinstance(part, Mapping):
            inner = dict(part)
        else:
            found[key], inner = part, {}
        found |= settings_of(**{f"{key}.{name}": value for name, value in inner.items()})
    return found


def changed_settings(**parts: object) -> Settings:
    """Those fields of these parts that differ from what their classes take by default."""
    usual: Settings = {}
    for key, part in parts.items():
        # A part that cannot be made without arguments has no defaults to compare with.
        with contextlib.suppress(TypeError, InputError):
            sort = type(part)
            usual |= settings_of(**{key: sort()}) if dataclasses.is_dataclass(sort) else {}
    return {
        key: value
        for key, value in settings_of(**parts).items()
        if key not in parts and (key not in usual or repr(value) != repr(usual[key]))
    }


def keys_of(group: str, *names: str) -> list[str]:
    return [f"{group}.{name}" for name in names]


def among(settings: Settings, keys: Collection[str], but: Collection[str] = ()) -> Settings:
    """The settings at or under these keys, with the groups that hold them, less those of `but`."""

    def under(key: str, others: Collection[str]) -> bool:
        return any(key == other or key.startswith(f"{other}.") for other in others)

    return {
        key: value
        for key, value in settings.items()
        if (under(key, keys) or any(under(wanted, [key]) for wanted in keys))
        and not under(key, but)
    }


def warn_of_unused(given: Settings, used: Settings) -> None:
    """Name each setting that was given, and that nothing read or that gave way to another value."""
    for key, value in given.items():
        if key not in used:
            message = f"{key} has no effect here: nothing reads it"
        elif _differ(value, used[key]):
            message = f"{key}={value} has no effect here: {used[key]} is used"
        else:
            continue
        warnings.warn(message, RheoexpWarning, stacklevel=3)


def _differ(given: object, used: object) -> bool:
    """Of plain values alone: a class may put a list in order, or fill in what was left open."""
    plain = all(isinstance(value, str | int | float) for value in (given, used))
    return plain and given != used and str(given) != str(used)

"""Keeping the passwords in URIs out of everything that is printed or saved."""

import os
import re
from typing import Any, overload

# In user:password@host, or in a query. An interpolation stands for a password, and is none.
_PASSWORD = re.compile(
    r"(://[^/:@\s]*:)(?!\$\{)([^/\s]+)(?=@)|((?i:[?&](?:password|pwd|token))=)(?!\$\{)([^&\s'\"]+)"
)
HIDDEN = "***"


@overload
def redact(value: str) -> str: ...
@overload
def redact(value: dict[str, Any]) -> dict[str, Any]: ...
@overload
def redact(value: object) -> object: ...
def redact(value: object) -> object:
    """A string, or nested lists and dicts, with each password hidden."""
    if isinstance(value, dict):
        return {key: redact(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [redact(item) for item in value]
    if isinstance(value, str):
        return _PASSWORD.sub(lambda found: (found[1] or found[3]) + HIDDEN, value)
    return value


def move_to_environment(argument: str) -> str:
    """An override whose passwords are read from the environment.

    Hydra and its launchers print overrides, and save them, before any code of ours runs.
    """

    def move(found: re.Match[str]) -> str:
        name = f"RHEOEXP_SECRET_{sum(key.startswith('RHEOEXP_SECRET_') for key in os.environ)}"
        os.environ[name] = found[2] or found[4]
        return f"{found[1] or found[3]}${{oc.env:{name}}}"

    key, equals, value = argument.partition("=")
    moved = _PASSWORD.sub(move, value)
    if moved != value and moved[0] not in "'\"":
        moved = f"'{moved}'"
    return key + equals + moved

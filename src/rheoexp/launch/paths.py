"""Letting a file's name stand on the command line with only the shell's quoting."""

import os
import re

# The last word of each key whose value is a path, a URI, or a list of them.
PATH_KEYS = (
    *("path", "paths", "folder", "references", "runs", "cache", "dir", "land", "cover"),
    *("wind", "current", "ice"),
    *("uri", "store", "storage", "artifacts"),
)
_PLAIN = re.compile(r"(?![-+\d._eE]+$)[A-Za-z0-9_./:+-]*|\?\?\?")
_HYDRAS_OWN = re.compile(r"""\[?['"].*|.*\$\{.*|(choice|glob|shuffle|sort|str)\(.*\)""")


def quoted(text: object) -> str:
    """Text as the value of an override, in which nothing is interpolated."""
    from hydra.core.override_parser.types import Quote, QuotedString

    return QuotedString(str(text).replace("${", r"\${"), Quote.single).with_quotes()


def quote_paths(argument: str, multirun: bool) -> str:
    """An override whose paths are safe from Hydra's grammar.

    A comma belongs to a name if a file has that name. Otherwise it separates the items of a list
    or a sweep. Whatever the user has quoted or interpolated for Hydra stays as it is.
    """
    key, equals, value = argument.partition("=")
    word = key.lstrip("+").rpartition(".")[2]
    if not equals or word not in PATH_KEYS or key.startswith(("-", "~")):
        return argument
    if _exists(value):
        return f"{key}={_item(value)}"
    if _HYDRAS_OWN.fullmatch(value) and not all(map(_exists, _split(value.strip("[]")))):
        return argument
    if value.startswith("[") and value.endswith("]"):
        lists = (",".join(map(_item, _split(text))) for text in value[1:-1].split("],["))
        return f"{key}=[{'],['.join(lists)}]"
    names = _split(value)
    if not (multirun or all(map(_exists, names))):
        names = [value]
    return f"{key}={','.join(map(_item, names))}"


def _exists(name: str) -> bool:
    return os.path.lexists(os.path.expanduser(name))  # noqa: PTH111 (Path raises on odd names)


def _item(name: str) -> str:
    written_for_hydra = _PLAIN.fullmatch(name) or (
        _HYDRAS_OWN.fullmatch(name) and not _exists(name)
    )
    return name if written_for_hydra else quoted(name)


def _split(text: str) -> list[str]:
    """At commas, taking each time the longest stretch that names a file."""
    pieces, names = text.split(","), []
    while pieces:
        joined = [",".join(pieces[:count]).strip() for count in range(1, len(pieces) + 1)]
        count = max((k for k, name in enumerate(joined) if _exists(name)), default=0)
        names.append(joined[count])
        del pieces[: count + 1]
    return names

"""The files and laws that are read, noted where they are opened, for a run to record.

Outside `collecting`, as in a notebook, noting does nothing.
"""

import contextlib
import glob
import hashlib
import os
import re
from collections.abc import Iterable, Iterator, Mapping
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from rheoexp.files import SHIPPED

LAW = "law"  # the role of a law's file
FILE_KEYS = ("path", "paths", "references", "land", "cover")  # the last words of their keys
DIGEST_LETTERS = 16
HASHED_BYTES = 1 << 30  # a larger file is known by these first bytes, its size and its date
_ABOUT = re.compile(r"read_?me|licen[cs]e|.*\.(md|py|ipynb|json|html?|xml|ya?ml)$", re.IGNORECASE)


class Input(NamedTuple):
    """`source` is a path or a URI. For a law, `run_id` is the run that trained it, if one did."""

    role: str
    name: str
    source: str
    digest: str
    run_id: str = ""


_collections: list[dict[tuple[str, str], Input]] = []


@contextlib.contextmanager
def collecting() -> Iterator[dict[tuple[str, str], Input]]:
    """All that is noted within the block, by source and digest. Blocks may be nested."""
    _collections.append({})
    try:
        yield _collections[-1]
    finally:
        _collections.pop()


def note(*inputs: Input) -> None:
    """A cache of what was read calls this again with what was noted at the reading."""
    for collection in _collections:
        for each in inputs:
            collection.setdefault((each.source, each.digest), each)


def note_file(path: str | Path, role: str = "data") -> None:
    """Note a file, or as one input the files of a folder or a pattern."""
    if not _collections:
        return
    with contextlib.suppress(OSError, RuntimeError):  # its reader says what is wrong with it
        path = Path(path).expanduser().absolute()
        if path.is_file():
            name = f"shipped:{path.name}" if path.is_relative_to(SHIPPED) else path.name
            note(Input(role, name, str(path), digest_of(path)))
        elif files := files_of(path):
            listing = "".join(f"{file.name} {digest_of(file)}\n" for file in files)
            digest = hashlib.sha256(os.fsencode(listing)).hexdigest()[:DIGEST_LETTERS]
            name = path.name if path.is_dir() else f"{path.parent.name}/{path.name}"
            note(Input(role, name, str(path), digest))


def note_named_files(settings: Mapping[str, str], noted: Iterable[Input]) -> None:
    """Note the files that settings name, if no reader has: a cache or another process read them.

    The settings are flat, with lists as Python prints them. A file's role is its setting's group.
    """
    known = {each.source for each in noted}
    for key, value in settings.items():
        if key.rpartition(".")[2] in FILE_KEYS and not key.startswith("rheology."):
            listed = re.findall(r"'([^']+)'", value) if value.startswith(("['", "('")) else [value]
            for name in listed:
                if name != "None" and str(Path(os.path.expanduser(name)).absolute()) not in known:  # noqa: PTH111
                    note_file(name, key.partition(".")[0])


def digest_of(file: Path) -> str:
    """The start of its SHA-256."""
    facts = file.stat()
    return _digest(file.absolute(), facts.st_size, facts.st_mtime_ns, facts.st_ctime_ns)


@lru_cache(maxsize=4096)
def _digest(file: Path, size: int, modified: int, changed: int) -> str:
    digest = hashlib.sha256(f"{size} {modified}".encode() if size > HASHED_BYTES else b"")
    with file.open("rb") as stream:
        while stream.tell() < HASHED_BYTES and (block := stream.read(1 << 20)):
            digest.update(block)
    return digest.hexdigest()[:DIGEST_LETTERS]


def files_of(path: Path) -> list[Path]:
    """Those of a folder that may hold data, or those that a pattern matches."""
    if path.is_dir():
        found = [file for file in path.iterdir() if not _ABOUT.match(file.name)]
    else:  # brackets are more often part of a name than a pattern
        plain = str(path).replace("[", "[[]")
        names = glob.glob(plain, recursive=True) or glob.glob(str(path), recursive=True)  # noqa: PTH207
        found = list(map(Path, names))
    return sorted(
        file for file in found if file.is_file() and not file.name.startswith((".", "~$"))
    )

"""Atomic writes, and the places where files live."""

import contextlib
import csv
import errno
import json
import math
import os
import re
import tempfile
import uuid
from collections.abc import Iterable, Iterator
from pathlib import Path

_PACKAGE = Path(__file__).parent
SHIPPED = _PACKAGE / "shipped"
# A wheel carries the configs inside the package. In a checkout they are at the top.
CONF = _PACKAGE / "conf" if (_PACKAGE / "conf").is_dir() else _PACKAGE.parents[1] / "conf"


@contextlib.contextmanager
def atomic(path: str | Path) -> Iterator[Path]:
    """Yield a scratch path with the same suffix, which replaces `path` if the block succeeds."""
    path = Path(path)
    path.parent.mkdir(parents=True, exist_ok=True)
    scratch = path.with_name(f".{path.stem}.{uuid.uuid4().hex[:8]}{path.suffix}")
    try:
        yield scratch
        scratch.replace(path)
    finally:
        scratch.unlink(missing_ok=True)


def write_text(path: str | Path, text: str) -> None:
    with atomic(path) as scratch:
        scratch.write_text(text, encoding="utf-8")


def write_json(path: str | Path, content: object) -> None:
    write_text(path, json.dumps(content, indent=1, allow_nan=False) + "\n")


def write_csv(path: str | Path, header: Iterable[str], rows: Iterable[Iterable[object]]) -> None:
    """NaN is an empty cell, and text that a spreadsheet would run as a formula stays text."""
    with atomic(path) as scratch, scratch.open("w", encoding="utf-8", newline="") as stream:
        writer = csv.writer(stream, lineterminator="\n")
        writer.writerow(map(_cell, header))
        writer.writerows(map(_cell, row) for row in rows)


def _cell(value: object) -> object:
    if isinstance(value, float):
        return "" if math.isnan(value) else f"{value:.12g}"
    if isinstance(value, str) and value.startswith(("=", "+", "-", "@", "\t", "\r")):
        return value if re.fullmatch(r"[-+][\d.]+(e[-+]?\d+)?", value) else f"'{value}"
    return value


def user_cache() -> Path:
    """Where results that can be computed again are kept, across projects.

    Under a home that cannot be written to, as in many containers, it is a temporary folder.
    """
    if "RHEOEXP_CACHE" in os.environ:
        return Path(os.environ["RHEOEXP_CACHE"])
    with contextlib.suppress(RuntimeError):  # there may be no home at all
        usual = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "rheoexp"
        if can_write(usual):
            return usual
    return spare_cache()


def spare_cache() -> Path:
    """A temporary folder that only this user can write to, since compiled code is run from it."""
    user = os.getuid() if hasattr(os, "getuid") else 0
    folder = Path(tempfile.gettempdir()) / f"rheoexp-{user}"
    with contextlib.suppress(OSError):
        folder.mkdir(mode=0o700, exist_ok=True)
        if (facts := folder.lstat()).st_uid == user and not facts.st_mode & 0o022:
            return folder
    return Path(tempfile.mkdtemp(prefix="rheoexp-"))


def can_write(folder: Path) -> bool:
    """Whether files can be made in the folder, which is created if need be."""
    with contextlib.suppress(OSError):
        folder.mkdir(parents=True, exist_ok=True)
        return os.access(folder, os.W_OK)
    return False


def explain(error: OSError) -> str:
    """The error, with the way out if a place is read-only or full."""
    if error.errno not in (errno.EACCES, errno.EPERM, errno.EROFS, errno.ENOSPC, errno.EDQUOT):
        return str(error)
    place = Path(str(error.filename)).absolute() if error.filename else "a file"
    if error.errno == errno.EACCES and os.path.isfile(place) and not os.access(place, os.R_OK):  # noqa: PTH113
        return f"{place} cannot be read: ask its owner for permission"
    return (
        f"{place} cannot be written ({error.strerror}). Work in a folder that you can write to, "
        "or point hydra.run.dir, tracking.uri and cache at one"
    )

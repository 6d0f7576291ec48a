"""How Numba's kernels are compiled and cached.

Numba notices a change only in a function's own file, not in the files whose functions and
constants it builds in. So each module's kernels are kept in a folder that is named after a digest
of that module, and of every module of its package that it imports, directly or through others.
"""

import functools
import hashlib
import re
import sys
import warnings
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

import numba
from numba.core.caching import FunctionCache

from rheoexp.errors import RheoexpWarning
from rheoexp.files import can_write, spare_cache, user_cache

Function = TypeVar("Function", bound=Callable[..., Any])
NUMBA_CONFIG: Any = numba.config  # its attributes are made at run time

_CHOSEN = Path(NUMBA_CONFIG.CACHE_DIR, "rheoexp") if NUMBA_CONFIG.CACHE_DIR else user_cache()
# Absolute imports at the top of a module: the module named, and the names taken from it.
_IMPORT = re.compile(r"^(?:from|import) ([\w.]+)(?: import (\([^)]*\)|.*))?", re.MULTILINE)


@functools.cache
def source_digest(module: str) -> str:
    """A digest of a loaded module's source, and of all that it imports from its own package."""
    package = module.partition(".")[0]
    sources: dict[str, str] = {}
    waiting = [module]
    while waiting:
        name = waiting.pop()
        file = getattr(sys.modules.get(name), "__file__", None)
        if name in sources or file is None or name.partition(".")[0] != package:
            continue
        sources[name] = Path(file).read_text(encoding="utf-8")
        for parent, names in _IMPORT.findall(sources[name]):
            waiting += [parent, *(f"{parent}.{child}" for child in re.findall(r"\w+", names))]
    return hashlib.sha256(repr(sorted(sources.items())).encode()).hexdigest()[:16]


@functools.cache
def _folder(module: str) -> Path:
    own = Path("kernels", source_digest(module))
    return (_CHOSEN if can_write(_CHOSEN / own) else spare_cache()) / own


@functools.cache
def _warn_once(reason: str) -> None:
    message = (
        f"compiled kernels cannot be kept ({reason}), so the next run will compile them again: "
        f"make room in {_CHOSEN}, or set RHEOEXP_CACHE to another folder"
    )
    warnings.warn(message, RheoexpWarning, stacklevel=2)


class _OptionalCache(FunctionCache):
    """A kernel that cannot be saved still runs."""

    def save_overload(self, sig: object, data: object) -> None:
        try:
            super().save_overload(sig, data)
        except OSError as error:
            _warn_once(str(error.strerror))


def compiled(**options: Any) -> Callable[[Function], Function]:
    """`numba.njit` with these further options, cached, and free of Python's lock."""
    usual: dict[str, Any] = {"nogil": True, "error_model": "numpy", "fastmath": {"contract"}}
    jit = numba.njit(**usual | options)

    def decorate(function: Function) -> Function:
        dispatcher, previous = jit(function), NUMBA_CONFIG.CACHE_DIR
        try:
            NUMBA_CONFIG.CACHE_DIR = str(_folder(function.__module__))
            dispatcher._cache = _OptionalCache(function)
        except (OSError, RuntimeError):  # the latter is Numba's, when it finds no folder
            _warn_once("no folder can be written to")
        finally:
            NUMBA_CONFIG.CACHE_DIR = previous
        return dispatcher

    return decorate


# Without Numba's runtime a kernel cannot allocate, and pays for no reference counts.
kernel = compiled(_nrt=False)
inlined = compiled(_nrt=False, forceinline=True)

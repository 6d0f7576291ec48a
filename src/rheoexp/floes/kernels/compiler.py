"""How kernels are compiled and cached."""

import hashlib
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

import numba

from rheoexp.files import can_write, spare_cache, user_cache

Function = TypeVar("Function", bound=Callable[..., Any])
NUMBA_CONFIG: Any = numba.config  # its attributes are made at run time

# Numba notices a change only in a function's own file, not in the files of those that it calls.
_SOURCES = b"".join(path.read_bytes() for path in sorted(Path(__file__).parent.glob("*.py")))
_FOLDER = Path("kernels", hashlib.sha256(_SOURCES).hexdigest()[:16])
_CHOSEN = Path(NUMBA_CONFIG.CACHE_DIR, "rheoexp") if NUMBA_CONFIG.CACHE_DIR else user_cache()
_CACHE = (_CHOSEN if can_write(_CHOSEN / _FOLDER) else spare_cache()) / _FOLDER


def compiled(**options: Any) -> Callable[[Function], Function]:
    def decorate(function: Function) -> Function:
        previous = NUMBA_CONFIG.CACHE_DIR
        NUMBA_CONFIG.CACHE_DIR = str(_CACHE)
        try:
            jit = numba.njit(
                cache=True, nogil=True, error_model="numpy", fastmath={"contract"}, **options
            )
            return jit(function)
        finally:
            NUMBA_CONFIG.CACHE_DIR = previous

    return decorate


# Without Numba's runtime a kernel cannot allocate, and pays for no reference counts.
kernel = compiled(_nrt=False)
inlined = compiled(_nrt=False, forceinline=True)

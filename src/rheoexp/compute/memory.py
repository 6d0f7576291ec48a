"""Arrays laid out for vector code."""

import math

import numpy as np
from numpy.typing import DTypeLike

CACHE_LINE = 64  # bytes


def aligned_zeros(*shape: int, kind: DTypeLike = float) -> np.ndarray:
    """Zeros that start on a cache line, so that no record or vector straddles one needlessly."""
    size = math.prod(shape) * np.dtype(kind).itemsize
    room = np.zeros(size + CACHE_LINE, np.uint8)
    return room[-room.ctypes.data % CACHE_LINE :][:size].view(kind).reshape(shape)

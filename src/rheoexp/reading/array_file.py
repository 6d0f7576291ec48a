"""Arrays put aside in a temporary file, so that a large table is never in memory at once."""

import tempfile
import weakref
from typing import NamedTuple

import numpy as np

from rheoexp.errors import InputError

IN_MEMORY = 1 << 23  # bytes, under which no file is made


class Slot(NamedTuple):
    offset: int
    shape: tuple[int, ...]
    dtype: np.dtype


class ArrayFile:
    """The file has no name, and goes when this object or the process does."""

    def __init__(self) -> None:
        self._file = tempfile.SpooledTemporaryFile(IN_MEMORY)  # noqa: SIM115
        self.close = weakref.finalize(self, self._file.close)

    def put(self, array: np.ndarray) -> Slot:
        slot = Slot(self._file.seek(0, 2), array.shape, array.dtype)
        try:
            self._file.write(np.ascontiguousarray(array).data)
        except OSError as error:
            raise InputError(
                f"it is sorted in {tempfile.gettempdir()}, which takes no more ({error.strerror}): "
                "set TMPDIR to a folder with room for 200 bytes a row"
            ) from error
        return slot

    def get(self, slot: Slot, start: int = 0, stop: int | None = None) -> np.ndarray:
        """The array, or its rows from `start` to `stop`."""
        count = (slot.shape[0] if stop is None else stop) - start
        array = np.empty((count, *slot.shape[1:]), slot.dtype)
        if array.size:
            self._file.seek(slot.offset + start * array.nbytes // count)
            self._file.readinto(array.data)
        return array

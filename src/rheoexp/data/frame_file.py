"""A NetCDF-4 file that grows a few times at a time, and stays whole if the disk fills.

HDF5 can crash the process when a write fails, and a kill can leave its file unreadable. So it never
touches the disk here. It writes to memory, and what it wrote is then put in place: first all that
lies past the file's old end, which readers ignore, and last the few bytes that point to it.
"""

from __future__ import annotations

import io
import os
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from rheoexp.files import atomic

if TYPE_CHECKING:
    import xarray as xr


class _Staged(io.RawIOBase):
    """An open file, whose writes are held back until `commit`."""

    def __init__(self, file: io.FileIO) -> None:
        self.file, self.place = file, 0
        self.size = self.stored = file.seek(0, os.SEEK_END)
        self.writes: list[tuple[int, bytes]] = []

    def seek(self, offset: int, whence: int = os.SEEK_SET) -> int:
        self.place = offset + (0, self.place, self.size)[whence]
        return self.place

    def truncate(self, size: int | None = None) -> int:
        self.size = self.place if size is None else size
        return self.size

    def write(self, data: Any) -> int:
        self.writes.append((self.place, held := bytes(data)))
        self.place += len(held)
        self.size = max(self.size, self.place)
        return len(held)

    def readinto(self, buffer: Any) -> int:
        start, count = self.place, len(buffer)
        self.file.seek(start)
        found = bytearray(self.file.read(count).ljust(count, b"\0"))
        for place, data in self.writes:
            low, high = max(start, place), min(start + count, place + len(data))
            if low < high:
                found[low - start : high - start] = data[low - place : high - place]
        memoryview(buffer)[:count] = found
        self.place += count
        return count

    def commit(self) -> None:
        try:
            self._write_between(self.stored, self.size)
            self.file.truncate(max(self.size, self.stored))
            os.fsync(self.file.fileno())
        except OSError:
            self.file.truncate(self.stored)
            raise
        self._write_between(0, self.stored)
        os.fsync(self.file.fileno())

    def _write_between(self, start: int, end: int) -> None:
        for place, data in self.writes:
            part = memoryview(data)[max(start - place, 0) : max(end - place, 0)]
            self.file.seek(max(place, start))
            while part:
                part = part[self.file.write(part) :]


@dataclass(frozen=True)
class FrameFile:
    """A file whose variables on (time, y, x) can be added to."""

    path: Path

    @classmethod
    def create(cls, path: Path, dataset: xr.Dataset) -> FrameFile:
        """Each frame of a variable is one chunk."""
        grids = {name: x for name, x in dataset.data_vars.items() if x.ndim == 3}
        encoding = {name: {"chunksizes": (1, *x.shape[1:])} for name, x in grids.items()}
        memory = io.BytesIO()
        dataset.to_netcdf(memory, engine="h5netcdf", unlimited_dims=["time"], encoding=encoding)
        try:
            with atomic(path) as scratch:
                scratch.write_bytes(memory.getbuffer())
        except OSError as error:
            raise OSError(error.errno, error.strerror, str(path)) from error
        return cls(path)

    def write(
        self, first: int, frames: Mapping[str, np.ndarray], attributes: Mapping[str, object]
    ) -> None:
        """Make these the file's last frames, from the `first` on. `frames` has `time` too."""
        import h5py

        try:
            with io.FileIO(self.path, "r+") as file:
                with h5py.File(staged := _Staged(file), "r+") as content:
                    for name, values in frames.items():
                        content[name].resize(first + len(values), axis=0)
                        content[name][first:] = values
                    for name, value in attributes.items():
                        content.attrs.modify(name, value)
                staged.commit()
        except OSError as error:
            raise OSError(error.errno, error.strerror or str(error), str(self.path)) from error

    def holds(self, count: int, attributes: Mapping[str, str]) -> bool:
        """Whether it is there and whole, with these attributes and at least so many frames."""
        import h5py

        try:
            with h5py.File(self.path, locking=False) as content:
                same = all(content.attrs[name] == text for name, text in attributes.items())
                return same and len(content["time"]) >= count
        except (OSError, KeyError):
            return False


@dataclass(frozen=True)
class StoredFrames:
    """A file's variables as an array (time, variable, y, x), read when and where it is indexed."""

    path: Path
    names: Sequence[str]
    count: int

    def __len__(self) -> int:
        return self.count

    def __iter__(self) -> Iterator[np.ndarray]:
        import h5py

        with h5py.File(self.path, locking=False, rdcc_nbytes=0) as content:
            variables = [content[name] for name in self.names]
            for index in range(self.count):
                yield np.array([variable[index] for variable in variables])

    def __getitem__(self, index: int | slice | tuple) -> np.ndarray:
        import h5py

        times, *rest = index if isinstance(index, tuple) else (index,)
        with h5py.File(self.path, locking=False) as content:
            frames = np.stack([content[name][times] for name in self.names], axis=-3)
        return np.asarray(frames[(*[slice(None)] * (frames.ndim - 3), *rest)])

    def __array__(self, dtype: object = None, copy: object = None) -> np.ndarray:
        return self[:]

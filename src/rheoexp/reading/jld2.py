"""Julia's JLD2 files, which are HDF5, as Subzero.jl writes them. No Julia is needed.

An array of anything but plain numbers is an array of references to further datasets, a struct
is a compound, and axes are stored in reverse order.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import h5py
import numpy as np

from rheoexp.errors import InputError

OUTLINE_NAMES = ("coords", "floe_vertices")


@contextmanager
def open_jld2(path: str | Path) -> Iterator[h5py.File]:
    """The file, with any damage that shows while it is read reported as an `InputError`."""
    path = Path(path).expanduser()
    if not path.is_file():
        raise InputError(f"{path} is not a file: check the path")
    try:
        with h5py.File(path, "r") as file:
            yield file
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    except (OSError, LookupError, ValueError, TypeError, AttributeError, RuntimeError) as error:
        message = f"{path} is damaged or is not a JLD2 file of floes: copy or write it again"
        raise InputError(message) from error


def decode(file: h5py.File, reference: h5py.Reference) -> np.ndarray:
    """The array that a reference points to, with its axes as Julia has them."""
    return file[reference][()].T


def decode_arrays(file: h5py.File, references: np.ndarray, shape: tuple[int, ...]) -> np.ndarray:
    """Many small arrays of numbers, each of one `shape`, stacked.

    A file can hold millions, and HDF5's own calls are several times faster than `decode`.
    """
    arrays = np.empty((len(references), *shape[::-1]))
    space, file_id = h5py.h5s.create_simple(shape[::-1]), file.id
    for reference, array in zip(references, arrays, strict=True):
        stored = h5py.h5r.dereference(reference, file_id)
        stored.read(space, stored.get_space(), array, h5py.h5t.NATIVE_DOUBLE)
    return arrays.transpose(0, *range(len(shape), 0, -1))


def timesteps(group: h5py.Group) -> list[int]:
    """The steps at which Subzero's `FloeOutputWriter` added to a field's group."""
    return sorted(int(name) for name in group if name.isdecimal())


def outline_of(file: h5py.File, coords: h5py.Reference) -> np.ndarray:
    """One floe's outer ring, as (n, 2) in m: anticlockwise, and with no vertex repeated."""
    ring = decode_arrays(file, decode(file, decode(file, coords)[0]), (2,))
    if not np.isfinite(ring).all():
        raise InputError("a floe's outline is not finite: remove that floe")
    ring = ring[(ring != np.roll(ring, -1, axis=0)).any(axis=1)]
    if len(ring) < 3:
        raise InputError("a floe's outline has fewer than three corners: remove that floe")
    x, y = (ring - ring[0]).T
    return ring if x @ np.roll(y, -1) > y @ np.roll(x, -1) else ring[::-1].copy()


def read_outlines(path: str | Path) -> list[np.ndarray]:
    """Every floe's outline, as `outline_of` gives it.

    The file may hold an array of outlines, `Floe` structs, or the output of a
    `FloeOutputWriter`. Of that, the last step is read, without the ghosts of periodic walls.
    """
    with open_jld2(path) as file:
        references = _outline_references(file)
        if not len(references):
            raise InputError("it holds no floe outlines: save the floes' `coords` in it")
        return [outline_of(file, reference) for reference in references]


def _outline_references(file: h5py.File) -> np.ndarray:
    for name in OUTLINE_NAMES:
        entry = file.get(name)
        if isinstance(entry, h5py.Dataset):
            return entry[()].ravel()
        if isinstance(entry, h5py.Group) and (steps := timesteps(entry)):
            references = entry[str(steps[-1])][()]
            ghosts = file.get(f"ghost_id/{steps[-1]}")
            return references if ghosts is None else references[ghosts[()] == 0]
    structs = [
        np.ravel(entry[()]["coords"])
        for entry in file.values()
        if isinstance(entry, h5py.Dataset) and "coords" in (entry.dtype.names or ())
    ]
    return np.concatenate([np.zeros(0, object), *structs])

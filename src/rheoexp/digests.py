"""A digest of all that something holds, to tell data apart and to name what is cached."""

import dataclasses
import hashlib
from collections.abc import Iterator, Mapping

import numpy as np

LENGTH = 20  # hexadecimal digits


def digest_of(*things: object) -> str:
    """Of arrays, plain values, and the lists, mappings and dataclasses that hold them.

    Every field of a dataclass counts, so one that is added later cannot be forgotten.
    """
    sha = hashlib.sha256()
    for piece in _pieces(things):
        sha.update(len(piece).to_bytes(8) + piece)
    return sha.hexdigest()[:LENGTH]


def _pieces(thing: object) -> Iterator[bytes]:
    if dataclasses.is_dataclass(thing):
        fields = {field.name: getattr(thing, field.name) for field in dataclasses.fields(thing)}
        yield type(thing).__name__.encode()
        yield from _pieces({name: value for name, value in fields.items() if value is not None})
    elif isinstance(thing, Mapping):
        yield from _pieces(sorted(thing.items()))
    elif isinstance(thing, list | tuple):
        yield f"{len(thing)} items".encode()
        for item in thing:
            yield from _pieces(item)
    elif thing is None or isinstance(thing, str):
        yield ascii(thing if thing is None else str(thing)).encode()
    elif (array := np.asarray(thing)).dtype.kind in "biuf":
        yield str(array.shape).encode()
        # One spelling for each value: 2 is 2.0, -0.0 is 0.0, and every NaN is the same.
        yield np.where(np.isnan(array), np.nan, array + 0.0).astype("<f8").tobytes()
    elif array.ndim:
        yield from _pieces(array.tolist())
    else:
        raise TypeError(f"a {type(thing).__name__} has no digest")

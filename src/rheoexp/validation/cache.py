"""The rivals' fits and predictions on disk: most of a validation, and no learned law changes them.

Each file is named after a digest of all that it was computed from. Those of the shipped dataset
and tests are shipped too, and `scripts/remake-rivals` makes them.
"""

import contextlib
import json
import zipfile
import zlib
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

import numpy as np

from rheoexp.digests import digest_of
from rheoexp.files import SHIPPED, atomic
from rheoexp.rheology.base import Law
from rheoexp.rheology.storage import from_plain, to_plain

SHIPPED_RIVALS = SHIPPED / "rivals"
# Raise this when the same data, law and settings give another fit or prediction.
REVISION = 3
_DAMAGE = (OSError, ValueError, EOFError, zipfile.BadZipFile, zlib.error)


def cached_arrays(
    name: str, sources: object, folder: Path | None, make: Callable[[], dict[str, Any]]
) -> dict[str, np.ndarray]:
    """What `make` computes from the `sources`, and from nothing else. Damage is made good."""
    file = f"{digest_of(REVISION, sources)}.{name}.npz"
    for place in filter(None, (SHIPPED_RIVALS, folder)):
        with (
            contextlib.suppress(*_DAMAGE),
            (place / file).open("rb") as stream,
            np.load(stream, allow_pickle=False) as saved,
        ):
            return dict(saved)
    arrays = make()
    if folder is not None:
        with contextlib.suppress(OSError), atomic(folder / file) as scratch:
            np.savez_compressed(scratch, **arrays)
    return arrays


def cached_laws(
    sources: object, folder: Path | None, fit: Callable[[], Mapping[str, Law]]
) -> dict[str, Any]:
    """The same for laws, by their names."""

    def as_text() -> dict[str, Any]:
        return {name: np.array(json.dumps(to_plain(law))) for name, law in fit().items()}

    texts = cached_arrays("fits", sources, folder, as_text)
    return {name: from_plain(json.loads(text.item())) for name, text in texts.items()}

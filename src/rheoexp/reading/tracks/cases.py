"""The moving rows of one case, which wait on disk and are gone through in pieces."""

from collections.abc import Iterator

import numpy as np

from rheoexp.moved import renamed_argument
from rheoexp.reading.array_file import ArrayFile, Slot
from rheoexp.reading.tables.table import Table
from rheoexp.reading.tracks.averaging import Samples
from rheoexp.reading.tracks.motion import Motion

_COLUMNS = ("id", "time", "area", "concentration", "stress", "stress_xx", "stress_yy")


class Case:
    """Iterating gives the rows from the time `start` on, with vectors multiplied by `turn`."""

    @renamed_argument(shelf="file")
    def __init__(self, file: ArrayFile) -> None:
        self.start, self.turn, self.rows = -np.inf, complex(1), 0
        self.first_time, self.last_time = np.inf, -np.inf
        self._file = file
        self._pieces: list[dict[str, Slot]] = []

    def add(self, table: Table, motion: Motion, rows: np.ndarray) -> None:
        if len(rows):
            arrays = {role: table[role] for role in _COLUMNS if role in table}
            arrays |= {"position": motion.position, "velocity": motion.velocity, **motion.forcing}
            self._pieces.append({name: self._file.put(x[rows]) for name, x in arrays.items()})
            self.rows += len(rows)
            self.first_time = min(self.first_time, table["time"][rows].min())
            self.last_time = max(self.last_time, table["time"][rows].max())

    def columns(self, *names: str) -> Iterator[dict[str, np.ndarray]]:
        """Each piece's times, areas, and those of these columns that it has."""
        for slots in self._pieces:
            wanted = [name for name in ("time", "area", *names) if name in slots]
            piece = {name: self._file.get(slots[name]) for name in wanted}
            piece.setdefault("area", np.ones(len(piece["time"])))
            if (late := piece["time"] >= self.start).all():
                yield piece
            elif late.any():
                yield {name: values[late] for name, values in piece.items()}

    def __iter__(self) -> Iterator[Samples]:
        for piece in self.columns("id", *_COLUMNS[-3:], "position", "velocity", "ocean", "wind"):
            yield Samples(
                floe=piece["id"],
                time=piece["time"],
                weight=piece["area"],
                position=piece["position"] * self.turn,
                velocity=piece["velocity"] * self.turn,
                forcing={k: piece[k] * self.turn for k in ("ocean", "wind") if k in piece},
                stress=self._shear_stress(piece),
            )

    @property
    def on_axes(self) -> bool:
        return abs((self.turn**2).imag) <= 1e-9

    def _shear_stress(self, piece: dict[str, np.ndarray]) -> np.ndarray:
        """σxy in the turned axes: (σxx − σyy) / 2 + i σxy turns twice as far as a vector."""
        unknown, twice = np.full(len(piece["time"]), np.nan), self.turn**2
        stress = piece.get("stress", unknown) * twice.real
        if "stress_xx" in piece and "stress_yy" in piece:
            return stress + (piece["stress_xx"] - piece["stress_yy"]) / 2 * twice.imag
        return stress if self.on_axes else unknown

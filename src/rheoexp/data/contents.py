"""What reading a file gives."""

from __future__ import annotations

import hashlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from rheoexp.data.channel_flows import ChannelFlows
from rheoexp.data.history import History, digest_histories
from rheoexp.data.profiles import Profile, digest
from rheoexp.display import Shown, counted, span
from rheoexp.physics.material import Material

if TYPE_CHECKING:
    import xarray as xr

MOST_CURVES = 24


class Unit(NamedTuple):
    """A value in `label` times `factor` is in `si`."""

    label: str
    factor: float
    si: str


@dataclass(frozen=True)
class Column:
    """How a column was read. `stated` is false if its unit was assumed. `span` is in SI."""

    heading: str
    name: str
    unit: Unit
    stated: bool
    span: tuple[float, float]


@dataclass(frozen=True, eq=False)
class StressTable:
    """Positive stresses in SI at positive rates ½ ∂u/∂y, and how the file had them.

    `shear_rate` says that the file's rate was ∂u/∂y. `units` has the file's unit of `rate`,
    `stress` and `viscosity`. Viscosity is the same in both conventions.
    """

    rate: np.ndarray
    stress: np.ndarray
    concentration: np.ndarray | None
    case: np.ndarray
    shear_rate: bool
    units: Mapping[str, Unit]

    @property
    def viscosity(self) -> np.ndarray:
        return self.stress / (2 * self.rate)

    @property
    def rate_name(self) -> str:
        return "shear rate ∂u/∂y" if self.shear_rate else "strain rate ½ ∂u/∂y"

    def curves(self) -> dict[str, np.ndarray]:
        """The points of each concentration, or else of each case; of all, if there are many."""
        keys = self.case if self.concentration is None else self.concentration
        if len(values := np.unique(keys)) > MOST_CURVES:
            return {"all": np.arange(len(keys))}
        names = [(x or "all") if isinstance(x, str) else f"A = {x:g}" for x in values.tolist()]
        return {name: np.flatnonzero(keys == x) for name, x in zip(names, values, strict=True)}

    def file_rate(self, rate: np.ndarray) -> np.ndarray:
        """Our rates in the file's convention and unit."""
        return rate * (2 if self.shear_rate else 1) / self.units["rate"].factor


class TrackSample(NamedTuple):
    """Some rows of tracks, to draw: positions in m, and velocities in m/s."""

    x: np.ndarray
    y: np.ndarray
    u: np.ndarray
    v: np.ndarray
    direction: float  # of the flow, in degrees anticlockwise from x


@dataclass(frozen=True, eq=False, repr=False)
class Data(Shown):
    """Profiles, a stress table, flows in a channel or histories, with an account of the reading.

    `material` is set when the file says with which constants it was simulated. `notes` say what
    was understood, dropped or assumed. `obstacles` say why no law can be learned, if none can.
    """

    profiles: Sequence[Profile] = ()
    material: Material | None = None
    stress_table: StressTable | None = None
    kind: str = "dataset"
    columns: Mapping[str, Column] = field(default_factory=dict)
    notes: Sequence[str] = ()
    obstacles: Sequence[str] = ()
    measures: Mapping[str, float] = field(default_factory=dict)
    tracks: TrackSample | None = None
    channel_flows: ChannelFlows | None = None
    histories: Sequence[History] = ()

    @property
    def content(self) -> str:
        """What a law is learned from, whatever the `kind` of file. Verbs go by this."""
        if self.channel_flows is not None:
            return "channel"
        if self.histories:
            return "histories"
        return "profiles" if self.stress_table is None else "stresses"

    def histories_of(self, material: Material | None) -> Sequence[History]:
        """The histories, with the user's constants unless their file gave its own."""
        if self.material is not None or material is None:
            return self.histories
        return [replace(history, material=material) for history in self.histories]

    def summary(self) -> str:
        if (flows := self.channel_flows) is not None:
            held = f"{counted(len(flows.cases), 'pressure')} in a {flows.channel.shape}"
        elif self.histories:
            held = f"{counted(len(self.histories), 'run')} through time"
        elif self.stress_table is not None:
            held = f"stresses at {counted(len(self.stress_table.rate), 'point')}"
        else:
            levels = [profile.concentration for profile in self.profiles]
            held = counted(len(levels), "profile")
            held += f" at A {span(min(levels), max(levels))}" if levels else ""
        remarks = {"note": self.notes, "obstacle": self.obstacles}
        return ", ".join([held, *(counted(len(x), name) for name, x in remarks.items() if x)])

    @property
    def digest(self) -> str:
        """A hash of the values, which the format of their file does not change."""
        if self.channel_flows is not None:
            return self.channel_flows.digest
        if self.histories:
            return digest_histories(self.histories)
        if (table := self.stress_table) is None:
            return digest(self.profiles)
        columns = (table.rate, table.stress, table.concentration)
        values = np.array([column for column in columns if column is not None], "<f8")
        return hashlib.sha256(values.tobytes()).hexdigest()[:16]


@dataclass(frozen=True, eq=False, repr=False)
class Simulated(Shown):
    """Floe simulations, along the `case` dimension of a dataset."""

    dataset: xr.Dataset

    def summary(self) -> str:
        levels, floes = self.dataset.concentration.values, int(self.dataset.floes.max())
        cases = counted(len(levels), "case")
        return f"{cases} of {floes:,} floes at A {span(levels.min(), levels.max())}"

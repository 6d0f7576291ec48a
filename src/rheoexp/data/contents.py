"""What reading a file gives."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, ClassVar, NamedTuple

import numpy as np

from rheoexp.data.channel_flows import ChannelFlows
from rheoexp.data.histories import Histories
from rheoexp.data.history import History
from rheoexp.data.observations import Observations
from rheoexp.data.profiles import Profile, Profiles
from rheoexp.data.stress_table import StressTable, Unit
from rheoexp.display import Shown, counted, span
from rheoexp.physics.material import Material

if TYPE_CHECKING:
    import xarray as xr


@dataclass(frozen=True)
class Column:
    """How a column was read. `stated` is false if its unit was assumed. `span` is in SI."""

    heading: str
    name: str
    unit: Unit
    stated: bool
    span: tuple[float, float]


class TrackSample(NamedTuple):
    """Some rows of tracks, to draw: positions in m, and velocities in m/s."""

    x: np.ndarray
    y: np.ndarray
    u: np.ndarray
    v: np.ndarray
    direction: float  # of the flow, in degrees anticlockwise from x


@dataclass(frozen=True, eq=False, repr=False, init=False)
class Data(Shown):
    """The `observations` in a file of some `kind`, with a description of the reading.

    `material` is set when the file says with which constants it was simulated. `notes` say what
    was understood, dropped or assumed. `obstacles` say why no law can be learned, if none can.
    """

    drawn_by: ClassVar[str] = "rheoexp.problems.kind:data_figure"

    observations: Observations
    material: Material | None
    kind: str
    columns: Mapping[str, Column]
    notes: Sequence[str]
    obstacles: Sequence[str]
    measures: Mapping[str, float]
    tracks: TrackSample | None

    def __init__(
        self,
        profiles: Sequence[Profile] = (),
        material: Material | None = None,
        stress_table: StressTable | None = None,
        kind: str = "dataset",
        columns: Mapping[str, Column] | None = None,
        notes: Sequence[str] = (),
        obstacles: Sequence[str] = (),
        measures: Mapping[str, float] | None = None,
        tracks: TrackSample | None = None,
        channel_flows: ChannelFlows | None = None,
        histories: Sequence[History] = (),
        observations: Observations | None = None,
    ) -> None:
        """The observations of our own four kinds may be given by their own names too."""
        if channel_flows is not None:
            observations = channel_flows
        elif histories:
            observations = Histories(histories)
        elif stress_table is not None:
            observations = replace(stress_table, profiles=profiles) if profiles else stress_table
        elif profiles or observations is None:
            observations = Profiles(profiles)
        vars(self).update(observations=observations, material=material, kind=kind, tracks=tracks)
        vars(self).update(columns=columns or {}, measures=measures or {})
        vars(self).update(notes=notes, obstacles=obstacles)

    @property
    def content(self) -> str:
        """The name of its kind of problem, whatever the `kind` of file."""
        return self.observations.content

    @property
    def digest(self) -> str:
        return self.observations.digest

    def summary(self) -> str:
        remarks = {"note": self.notes, "obstacle": self.obstacles}
        counts = [counted(len(texts), name) for name, texts in remarks.items() if texts]
        return ", ".join([self.observations.summary(), *counts])

    def under(self, material: Material | None) -> Observations:
        """The observations, with the user's constants unless their file gave its own."""
        if self.material is not None or material is None:
            return self.observations
        return self.observations.with_material(material)

    # The observations by those names, for a notebook. Each is empty for another kind of data.

    @property
    def profiles(self) -> Sequence[Profile]:
        return getattr(self.observations, "profiles", ())

    @property
    def histories(self) -> Sequence[History]:
        return self.histories_of(None)

    def histories_of(self, material: Material | None) -> Sequence[History]:
        return getattr(self.under(material), "histories", ())

    @property
    def stress_table(self) -> StressTable | None:
        return self.observations if isinstance(self.observations, StressTable) else None

    @property
    def channel_flows(self) -> ChannelFlows | None:
        return self.observations if isinstance(self.observations, ChannelFlows) else None


@dataclass(frozen=True, eq=False, repr=False)
class Simulated(Shown):
    """Floe simulations, along the `case` dimension of a dataset."""

    drawn_by: ClassVar[str] = "rheoexp.figures.dataset:simulated_figure"

    dataset: xr.Dataset

    def summary(self) -> str:
        levels, floes = self.dataset.concentration.values, int(self.dataset.floes.max())
        cases = counted(len(levels), "case")
        return f"{cases} of {floes:,} floes at A {span(levels.min(), levels.max())}"

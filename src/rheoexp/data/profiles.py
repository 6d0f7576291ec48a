"""Steady velocity profiles with their forcing: what a law is trained and scored on."""

import hashlib
import itertools
from collections.abc import Sequence
from dataclasses import dataclass, fields
from typing import ClassVar

import numpy as np

from rheoexp.data.observations import Observations, span_of
from rheoexp.display import counted, span
from rheoexp.physics.drag import free_drift
from rheoexp.physics.floe_range import FloeRange
from rheoexp.physics.forcing import Forcing
from rheoexp.physics.material import Material


@dataclass(frozen=True, eq=False)
class Profile:
    """One steady parallel flow over `origin` ≤ y ≤ `origin + length`, in SI units.

    `u` and `stress` are means over cells of `width` around the ascending `y`, or point values
    where the width is 0. A stress that is not known is NaN. The forcing is linear between the
    ascending `forcing_y`. The flow is periodic, unless `ends` gives the velocity at both ends.
    """

    name: str
    concentration: float
    y: np.ndarray
    width: np.ndarray
    u: np.ndarray
    stress: np.ndarray
    forcing_y: np.ndarray
    ocean_u: np.ndarray
    wind_u: np.ndarray
    length: float = 1e5
    origin: float = 0.0
    ends: tuple[float, float] | None = None
    u_error: np.ndarray | None = None

    def __repr__(self) -> str:
        return f"<Profile {self.name!r}: {len(self.y)} points at A {self.concentration:.3g}>"

    def forcing_at(self, y: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Current and wind at positions `y`."""
        period = self.length if self.ends is None else None
        return (
            np.interp(y, self.forcing_y, self.ocean_u, period=period),
            np.interp(y, self.forcing_y, self.wind_u, period=period),
        )

    def speed(self, material: Material) -> float:
        """The fastest free drift or end velocity: the peak current, when there is no wind."""
        drift = np.abs(free_drift(self.ocean_u, self.wind_u, material)).max()
        return float(max(drift, *np.abs(self.ends or (0.0,))))

    def velocity_scale(self, material: Material) -> float:
        """`speed`, with a floor: the scale of a solver's tolerance. Errors take `case_speeds`."""
        return max(self.speed(material), 1e-9)

    def strain_rate(self) -> np.ndarray:
        """½ ∂u/∂y at each of `y`, by central differences."""
        if self.ends is None:
            y = np.concatenate([self.y[-1:] - self.length, self.y, self.y[:1] + self.length])
            return np.gradient(np.pad(self.u, 1, mode="wrap"), y)[1:-1] / 2
        return np.gradient(self.u, self.y) / 2 if len(self.y) > 1 else np.zeros_like(self.u)


@dataclass(frozen=True, eq=False)
class ForcingCase:
    """The forcing at ascending `times`, in s from the first; one time means that it is steady.

    Each snapshot is a profile whose `u` is whatever velocities the table has, perhaps none.
    """

    times: np.ndarray
    snapshots: list[Profile]

    def at(self, y: np.ndarray, time: float) -> tuple[np.ndarray, np.ndarray]:
        """Current and wind, linear between the snapshots."""
        place = float(np.interp(time, self.times, np.arange(len(self.times))))
        before, after = (
            np.array(self.snapshots[int(index)].forcing_at(y))
            for index in (np.floor(place), np.ceil(place))
        )
        ocean, wind = before + (after - before) * (place % 1)
        return ocean, wind


def uniform_profile(
    forcing: Forcing, concentration: float, length: float = 1e5, cells: int = 10
) -> Profile:
    """Equal cells under a steady parallel forcing, with nothing measured: a case to predict."""
    nodes = np.arange(200) / 200
    flow = forcing.across(nodes)
    unknown = np.full(cells, np.nan)
    return Profile(
        name=f"{forcing.name}_{concentration:g}",
        concentration=concentration,
        y=(np.arange(cells) + 0.5) * length / cells,
        width=np.full(cells, length / cells),
        u=unknown,
        stress=unknown,
        forcing_y=nodes * length,
        ocean_u=flow.ocean_u,
        wind_u=flow.wind_u,
        length=length,
    )


def digest(profiles: Sequence[Profile]) -> str:
    """A hash of the values, which the format of their file does not change."""
    sha = hashlib.sha256()
    for profile in profiles:
        sha.update(profile.name.encode())
        for field in fields(profile):
            value = getattr(profile, field.name)
            if field.name not in ("name", "u_error") and value is not None:
                sha.update(np.nan_to_num(np.asarray(value, "<f8") + 0.0, nan=1e300).tobytes())
    return sha.hexdigest()[:16]


def by_concentration(profiles: Sequence[Profile]) -> dict[float, list[Profile]]:
    """The profiles at each concentration, in ascending order of it."""
    levels = sorted({profile.concentration for profile in profiles})
    return {level: [p for p in profiles if p.concentration == level] for level in levels}


def case_speeds(
    profiles: Sequence[Profile], material: Material, among: Sequence[Profile] = ()
) -> np.ndarray:
    """What each case's velocity errors are measured against, in fits and in scores: its `speed`.

    An unforced case takes the fastest of the others, or of the data that it is `among`.
    """
    speeds = np.array([profile.speed(material) for profile in profiles])
    if speeds.all():
        return speeds
    fastest = max(profile.speed(material) for profile in (*profiles, *among))
    return np.where(speeds > 0, speeds, fastest or 1.0)


def has_stress(profiles: Sequence[Profile]) -> bool:
    return any(np.isfinite(profile.stress).any() for profile in profiles)


@dataclass(frozen=True, eq=False)
class Profiles(Observations):
    """`floes` are those that were simulated to make them, if any were."""

    content: ClassVar[str] = "profiles"

    profiles: Sequence[Profile]
    floes: FloeRange | None = None

    @property
    def count(self) -> int:
        return len(self.profiles)

    def select(self, chosen: np.ndarray) -> "Profiles":
        return Profiles(list(itertools.compress(self.profiles, chosen)), self.floes)

    @property
    def digest(self) -> str:
        return digest(self.profiles)

    def case_speeds(self, material: Material) -> np.ndarray:
        return np.array([profile.speed(material) for profile in self.profiles])

    def dealt(self, folds: int, material: Material) -> np.ndarray:
        """In order of concentration, and then of speed."""
        levels = np.array([profile.concentration for profile in self.profiles])
        order = np.lexsort((self.case_speeds(material), levels))
        return super().dealt(folds, material)[np.argsort(order)]

    def summary(self) -> str:
        levels = [profile.concentration for profile in self.profiles]
        where = f" at A {span(min(levels), max(levels))}" if levels else ""
        return counted(self.count, "profile") + where

    def listing(self) -> list[tuple[str, ...]]:
        spanned = ("y (km)", "u (m/s)", "current (m/s)", "wind (m/s)")
        rows: list[tuple[str, ...]] = [("case", "A", "points", *spanned, "stress")]
        for p in self.profiles:
            level = "unknown" if np.isnan(p.concentration) else f"{p.concentration:g}"
            spans = map(span_of, (p.forcing_y / 1e3, p.u, p.ocean_u, p.wind_u))
            rows.append((p.name, level, str(len(p.y)), *spans, "yes" if has_stress([p]) else "no"))
        return rows

    def purpose(self) -> str:
        return f"Training fits its velocities{' and stresses' * has_stress(self.profiles)}."

"""Straight channels, through which a pressure difference drives a fluid. Lengths are in m."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass, replace
from numbers import Real
from typing import Any, ClassVar, Self

from rheoexp.errors import SettingError, check_choice, check_number

_FITTED = {"slip": "slip", "width": "width", "centre": "centre"}
_FITTED |= {"diameter": "width", "center": "centre"}


@dataclass(frozen=True, kw_only=True)
class Channel(ABC):
    """The pressure drops over `length`, and velocities are measured along a line across it.

    Positions count from the `origin`, "centre" or "wall", and the centre line lies `centre`
    further along than that says. At a wall stress τ in Pa, the fluid slips at
    `slip` τ^`slip_exponent` m/s. Training also fits what `fit` lists of "slip", "width" and
    "centre", with the last two known to about `tolerance` of the width.

    For a file that holds no pressure, give `pressure_drop` in Pa or `pressure_gradient` in Pa/m:
    one for all rows, or one for each case in the order of their names.
    """

    shape: ClassVar[str]

    length: float | None = None
    origin: str | None = None
    centre: float = 0.0
    slip: float = 0.0
    slip_exponent: float = 1.0
    fit: tuple[str, ...] = ()
    tolerance: float = 0.1
    pressure_drop: float | tuple[float, ...] | None = None
    pressure_gradient: float | tuple[float, ...] | None = None

    def __post_init__(self) -> None:
        check_number(self, "length", above=0, optional=True)
        check_choice(self, "origin", (None, "centre", "center", "wall"))
        check_number(self, "centre")
        check_number(self, "slip", at_least=0)
        check_number(self, "slip_exponent", above=0, at_most=10)
        check_number(self, "tolerance", above=0, at_most=0.5)
        for name in ("pressure_drop", "pressure_gradient"):
            if isinstance(given := getattr(self, name), list | tuple):
                if not (
                    given and all(isinstance(x, Real) and 0 < float(x) < math.inf for x in given)
                ):
                    raise SettingError(f"{name}={list(given)} is not allowed: list numbers over 0")
                object.__setattr__(self, name, tuple(given))
            else:
                check_number(self, name, above=0, optional=True)
        if self.pressure_drop and self.pressure_gradient:
            raise SettingError("pressure_drop and pressure_gradient are both set: keep one")
        listed: Any = self.fit if isinstance(self.fit, tuple | list) else (self.fit,)
        if not all(isinstance(name, str) and name in _FITTED for name in listed):
            raise SettingError(f"fit={list(listed)} is not allowed: list slip, width or centre")
        object.__setattr__(self, "fit", tuple(sorted({_FITTED[name] for name in listed})))

    @property
    @abstractmethod
    def span(self) -> str:
        """The field that holds the distance from wall to wall along the measured line."""

    @property
    @abstractmethod
    def hydraulic_radius(self) -> float:
        """Area over perimeter: times the pressure gradient, it is the mean wall stress."""

    @property
    def half_width(self) -> float:
        return float(getattr(self, self.span)) / 2

    @property
    def centre_line(self) -> float:
        """The position of the centre."""
        return self.centre + self.half_width * (self.origin == "wall")

    def widened(self, factor: float) -> Self:
        wider: dict[str, Any] = {self.span: 2 * self.half_width * factor}
        return replace(self, **wider)

    def _require(self, *names: str) -> None:
        for name in names:
            if getattr(self, name) is None:
                raise SettingError(f"{name} is needed for a {self.shape}: give it in m")
            check_number(self, name, above=0)


@dataclass(frozen=True, kw_only=True)
class Slit(Channel):
    """Two parallel plates. The gap is `width` or `height`, or the smaller of the two.

    The larger then only turns the flow rate from m²/s into m³/s: side walls are left out.
    """

    shape: ClassVar[str] = "slit"

    width: float | None = None
    height: float | None = None

    def __post_init__(self) -> None:
        super().__post_init__()
        check_number(self, "width", "height", above=0, optional=True)
        self._require(self.span)

    @property
    def span(self) -> str:
        return "height" if (self.height or math.inf) < (self.width or math.inf) else "width"

    @property
    def breadth(self) -> float | None:
        return self.width if self.span == "height" else self.height

    @property
    def hydraulic_radius(self) -> float:
        return self.half_width


@dataclass(frozen=True, kw_only=True)
class Pipe(Channel):
    """A round tube, measured along a diameter."""

    shape: ClassVar[str] = "pipe"
    span = "diameter"

    diameter: float | None = None

    def __post_init__(self) -> None:
        super().__post_init__()
        self._require("diameter")

    @property
    def hydraulic_radius(self) -> float:
        return self.half_width / 2


@dataclass(frozen=True, kw_only=True)
class Duct(Channel):
    """A rectangular tube, measured across its `width`, at `level` above or below mid-height."""

    shape: ClassVar[str] = "duct"
    span = "width"

    width: float | None = None
    height: float | None = None
    level: float = 0.0

    def __post_init__(self) -> None:
        super().__post_init__()
        self._require("width", "height")
        check_number(self, "level", above=-self.half_height, at_most=0.999 * self.half_height)
        if not 1e-2 / 2 <= self.half_width / self.half_height <= 2e2:
            raise SettingError("width and height differ over 200 times: use channel=slit")

    @property
    def half_height(self) -> float:
        return (self.height or 0.0) / 2

    @property
    def hydraulic_radius(self) -> float:
        return 1 / (1 / self.half_width + 1 / self.half_height)


SHAPES: dict[str, type[Channel]] = {kind.shape: kind for kind in (Slit, Pipe, Duct)}

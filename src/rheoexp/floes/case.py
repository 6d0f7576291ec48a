"""What defines one floe simulation."""

from __future__ import annotations

import dataclasses
import hashlib
import json
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any, cast

from rheoexp.errors import check_number
from rheoexp.floes.parameters import FloeParameters, Progress
from rheoexp.physics.forcing import Forcing, HatCurrent
from rheoexp.physics.material import Material

if TYPE_CHECKING:
    from rheoexp.floes.averaging import Recording

# Raise this when the same settings give another result, so that cached cases are run again.
MODEL_REVISION = 1


@dataclass(frozen=True)
class FloeSettings(FloeParameters):
    """Settings of the default back end. Another back end subclasses this and overrides `record`."""

    def record(self, case: Case, checkpoint: Path | None, progress: Progress | None) -> Recording:
        """Move the floes, and sample them on the grid."""
        from rheoexp.floes.simulation import record

        return record(case, checkpoint, progress)


@dataclass(frozen=True)
class Case:
    """One simulation. Equal cases give equal results."""

    dem: FloeSettings = FloeSettings()
    forcing: Forcing = HatCurrent()  # noqa: RUF009 (frozen)
    material: Material = Material()  # noqa: RUF009 (frozen)
    seed: int = 0

    def __post_init__(self) -> None:
        check_number(self, "seed", at_least=0, whole=True)

    def describe(self) -> dict[str, Any]:
        """All that the result depends on, as plain values."""
        parts = {"dem": self.dem, "forcing": self.forcing, "material": self.material}
        described = {name: _plain(part) for name, part in parts.items()}
        del described["dem"]["threads"]
        described["material"].pop("floe_size", None)  # `dem` gives the floes their size
        if not (self.material.coriolis and self.material.sea_surface_tilt):
            del described["material"]["sea_surface_tilt"]
        for name in ("coriolis", "turning_angle"):  # when off, stored cases keep their keys
            if not described["material"][name]:
                del described["material"][name]
        return {**described, "seed": self.seed, "model_revision": MODEL_REVISION}

    @property
    def name(self) -> str:
        """The forcing, the concentration and the forcing's first setting: `hat_0.9_0.5`."""
        values = [self.dem.concentration, *dataclasses.astuple(cast(Any, self.forcing))[:1]]
        words = [f"{value:g}" if isinstance(value, float) else str(value) for value in values]
        return "_".join([self.forcing.name, *words])

    @property
    def key(self) -> str:
        """A digest of `describe`, under which the result is cached."""
        text = json.dumps(self.describe(), sort_keys=True, default=repr)
        return hashlib.sha256(text.encode()).hexdigest()[:20]


def _plain(settings: Any) -> dict[str, Any]:
    """Set fields, with 1.0 written as 1, so that both spellings name the same case."""
    values = {"kind": type(settings).__name__, **dataclasses.asdict(settings)}
    return {
        name: int(value) if isinstance(value, float) and value.is_integer() else value
        for name, value in values.items()
        if value is not None
    }

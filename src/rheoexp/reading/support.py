"""Whether profiles can determine a law, and by which route."""

from collections.abc import Sequence

import numpy as np

from rheoexp.data.contents import Data
from rheoexp.data.profiles import Profile
from rheoexp.data.stress_table import StressTable
from rheoexp.physics.drag import free_drift
from rheoexp.physics.material import Material
from rheoexp.reading.tables.table import Table
from rheoexp.reading.tables.units import default_unit

NO_FORCING = (
    "There is no current, wind or stress. Velocities alone determine the mean drift and its "
    "shear, but no viscosity: any law fits them under some forcing. Add ocean_u and wind_u "
    "columns, or stresses."
)
LEAST_SLIP = 1e-3  # of the range of velocities; below it the ice is in free drift


def judge(profiles: Sequence[Profile], table: Table, forced: bool) -> Data:
    """Unforced profiles that have stresses become a stress table, which needs no forcing."""
    stressed = any(np.nan_to_num(p.stress).any() for p in profiles)
    obstacles = []
    if unknown := [p.name for p in profiles if np.isnan(p.concentration)]:
        obstacles.append(f"Case {unknown[0]!r} has no concentration: set data.concentration.")
    if not any(np.ptp(p.u) > 1e-9 * np.abs(p.u).max() for p in profiles):
        obstacles.append("The ice moves as one block, which bounds its viscosity only from below.")
    elif not forced or not any(map(_is_driven, profiles)):
        if stressed and (stresses := _stress_table(profiles)):
            table.notes.append("Nothing drives the flow, so only its stresses can be fitted.")
            return Data(profiles, stress_table=stresses, obstacles=obstacles)
        uniform = "The forcing is the same everywhere, so no law explains the shear: check it."
        obstacles.append(uniform if forced else NO_FORCING)
    elif not stressed and not any(map(_slips, profiles)):
        obstacles.append("The ice is in free drift, which bounds its viscosity only from above.")
    return Data(profiles, obstacles=obstacles)


def _is_driven(profile: Profile) -> bool:
    drift = free_drift(profile.ocean_u, profile.wind_u, Material())
    return bool(np.ptp([*drift, *(profile.ends or ())]) > 1e-9 * np.abs(profile.u).max())


def _slips(profile: Profile) -> bool:
    slip = profile.u - free_drift(*profile.forcing_at(profile.y), Material())
    return bool(np.abs(slip).max() > LEAST_SLIP * np.ptp(profile.u))


def _stress_table(profiles: Sequence[Profile]) -> StressTable | None:
    rate = np.abs(np.concatenate([p.strain_rate() for p in profiles]))
    stress = np.abs(np.concatenate([p.stress for p in profiles]))
    counts = [len(p.y) for p in profiles]
    known = (rate > 1e-6 * rate.max()) & (stress > 0)
    if known.sum() < 3:
        return None
    return StressTable(
        rate[known],
        stress[known],
        np.repeat([p.concentration for p in profiles], counts)[known],
        np.repeat([p.name for p in profiles], counts)[known],
        shear_rate=False,
        units={name: default_unit(name) for name in ("rate", "stress", "viscosity")},
    )

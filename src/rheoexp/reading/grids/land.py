"""Which cells are land: by a mask, by the concentration's flags, and by gaps that never close."""

from collections.abc import Mapping

import numpy as np

from rheoexp.errors import InputError
from rheoexp.reading.grids.period import Period
from rheoexp.reading.grids.regridding import SOME
from rheoexp.reading.grids.series import Series
from rheoexp.reading.grids.variables import CURRENT, WIND, land_values
from rheoexp.reading.tables.cf import valid_values

NORTHMOST_LAND = 84.0  # °N: a gap beyond is a satellite's hole at the pole


def find_land(series: Mapping[str, Series], period: Period, notes: list[str]) -> np.ndarray:
    domain = next(iter(series.values())).domain
    land = np.zeros(domain.grid.shape, bool)
    stated = False
    if mask := series.get("land"):
        land, stated = _masked(mask, series, period, notes), True
    if ice := series.get("concentration"):
        flagged = ice.flagged(ice.stored(min(ice.around(period.start))), land=True)
        if flagged.any():
            land, stated = land | (ice.weights.share(flagged) > 0.5), True
            notes.append(f"Land is where {ice.field.name!r} is flagged as land.")
    # Winds blow over land too, and an ice model may leave open water empty.
    telling = next(
        (roles for roles in (CURRENT, ("concentration",), WIND) if series.keys() & roles), ()
    )
    if telling == CURRENT or not stated:
        present = [series[role] for role in telling if role in series]
        gaps = np.logical_and.reduce([_never_given(each, period, stated) for each in present])
        if domain.grid.on_earth:
            gaps &= domain.degrees[1] < NORTHMOST_LAND
        if present and (more := gaps & ~land).any():
            names = " and ".join(repr(each.field.name) for each in present)
            notes.append(f"Took the {more.sum():,} cells with no {names} at any time as land.")
            land |= more
    if land.all():
        raise InputError("it is all land: check the box, and basin.mask_land if there is a mask")
    return land


def _never_given(series: Series, period: Period, wholly: bool) -> np.ndarray:
    """Gaps at the start, the middle and the end. Beside a stated coast, only cells with nothing."""
    gaps = True
    for index in {min(series.around(t)) for t in np.linspace(period.start, period.end, 3)}:
        gaps &= np.isnan(series.frame(index)) & ~series.flagged(series.stored(index), land=False)
    return series.weights.share(np.asarray(gaps)) > (1 - SOME if wholly else 0.5)


def _masked(
    mask: Series, series: Mapping[str, Series], period: Period, notes: list[str]
) -> np.ndarray:
    field, given = mask.field, mask.settings.mask_land
    values = valid_values(mask.stored(0)).astype(float)

    def cells(on_land: list[float]) -> np.ndarray:
        shares = on_land in ([0], [1]) and not (values > 1.01).any()
        if shares:
            marked = ~(np.abs(values - on_land[0]) >= 0.5)
        else:
            marked = (
                np.isin(values, on_land)
                | np.isnan(values)
                | ((values > 1) & (field.name == "land"))
            )
        return mask.weights.share(marked) > 0.5

    on_land = [given] if given is not None else land_values(field.name, field.about)
    if on_land is None and mask.options.columns.get("land"):
        on_land = [1.0]
    if on_land is None:
        sides = {value: cells([value]) for value in (0.0, 1.0)}
        empty = _empty(series, period)
        # Land is the side on which the sea's fields are empty. A mask of one value has none.
        fitting = [v for v, side in sides.items() if empty[side].all() and not empty[~side].all()]
        fitting = fitting or [value for value, side in sides.items() if not side.any()]
        if len(fitting) != 1:
            raise InputError(
                f"the mask {field} does not say which of its values is land: set basin.mask_land=0 "
                "or basin.mask_land=1, or data.columns.land=false"
            )
        on_land = fitting
    spelled = " or ".join(f"{value:g}" for value in on_land)
    notes.append(f"Land is where {field.name!r} is {spelled} (basin.mask_land).")
    return cells(on_land)


def _empty(series: Mapping[str, Series], period: Period) -> np.ndarray:
    """The cells in which the current and the ice are gaps or zeros."""
    empty = np.ones(next(iter(series.values())).domain.grid.shape, bool)
    for each in (series[role] for role in (*CURRENT, "concentration") if role in series):
        values = each.frame(min(each.around(period.start)))
        empty &= each.weights.share(np.nan_to_num(values) == 0) > 0.5
    return empty

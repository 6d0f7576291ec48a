"""Stress tables: a rate with a stress or a viscosity, from a rheometer or a simulator.

A rheometer has τ = η γ̇ with the shear rate γ̇ = ∂u/∂y. We have τ = 2 ψ rate with rate = γ̇ / 2,
so the viscosities are equal and only the rate is halved.
"""

from dataclasses import replace

import numpy as np

from rheoexp.data.contents import Data
from rheoexp.data.stress_table import StressTable, Unit
from rheoexp.errors import InputError
from rheoexp.reading.options import ReadOptions
from rheoexp.reading.steps import choose_steps
from rheoexp.reading.tables.names import SHEAR_NAMES
from rheoexp.reading.tables.table import Table
from rheoexp.reading.tables.units import default_unit

MOST_ROWS = 1_000_000
_SI = {"stress": ("N/m", "Pa"), "viscosity": ("N s/m", "Pa s")}  # of a sheet, and of a bulk


def read_stresses(table: Table, settings: ReadOptions) -> Data:
    if len(table) > MOST_ROWS:
        raise InputError(f"it has over {MOST_ROWS:,} rows of stresses: average them by rate")
    choose_steps(table, settings)
    bulk = _is_bulk(table)
    units = {"rate": table.columns["rate"].unit}
    for role, names in _SI.items():
        units[role] = Unit(names[bulk], 1.0, names[bulk])
        if role in table and table.columns[role].stated:
            units[role] = table.columns[role].unit
        elif role in table:
            table.columns[role] = replace(table.columns[role], unit=units[role])
    table.require("rate", *(["concentration"] if settings.concentration is None else []))
    shear_rate = _is_shear_rate(table, bulk, settings)
    table.values["rate"] = table["rate"] / (2 if shear_rate else 1)
    derived = 2 * table.get("viscosity") * table["rate"]
    table.values["stress"] = np.where(np.isnan(table.get("stress")), derived, table.get("stress"))
    if bulk and settings.thickness is not None:
        table.values["stress"] *= settings.thickness
        units |= {role: default_unit(role) for role in _SI}
        table.notes.append(f"Multiplied stress in Pa by a thickness of {settings.thickness} m.")
    table.require("stress")
    table.drop((table["rate"] == 0) | (table["stress"] == 0), "with a zero, which has no logarithm")
    table.drop(table["rate"] * table["stress"] < 0, "whose stress is against the rate")
    for role in ("rate", "stress"):
        table.values[role] = np.abs(table[role])
    if settings.concentration is not None:
        table.values["concentration"] = np.full(len(table), float(settings.concentration))
    table.take(np.lexsort([table.get(r, 0) for r in ("stress", "rate", "case", "concentration")]))
    labels = np.array([*table.labels.get("case", []), ""])
    stresses = StressTable(
        table["rate"],
        table["stress"],
        np.round(table["concentration"], 10) if "concentration" in table else None,
        labels[np.nan_to_num(table.get("case"), nan=-1).astype(int)],
        shear_rate,
        units,
    )
    obstacles = []
    if len(np.unique(stresses.rate)) < 3 or stresses.rate.max() < 1.2 * stresses.rate.min():
        obstacles.append(
            "The rates hardly differ. They give the viscosity at that rate, but not how it "
            "changes with rate: that needs three or more, over a factor of 1.2 or more."
        )
    return Data(stress_table=stresses, obstacles=obstacles)


def _is_bulk(table: Table) -> bool:
    """Whether stress is in Pa, as a rheometer's is, and not in N/m."""
    stated = [table.columns[r] for r in _SI if r in table and table.columns[r].stated]
    kinds = {column.unit.si.startswith("Pa") for column in stated}
    if len(kinds) > 1:
        raise InputError(
            f"stress in {stated[0].unit.label} does not go with viscosity in "
            f"{stated[1].unit.label}: set data.units.stress or data.units.viscosity"
        )
    return kinds.pop() if kinds else table.columns["rate"].name in SHEAR_NAMES


def _is_shear_rate(table: Table, bulk: bool, settings: ReadOptions) -> bool:
    """Whether the rate is ∂u/∂y: by the setting, the numbers, or the column's name and units."""
    column = table.columns["rate"]
    with np.errstate(all="ignore"):
        ratios = table.get("stress") / (table.get("viscosity") * table["rate"])
    ratios = np.abs(ratios[np.isfinite(ratios)])
    if settings.rate is not None:
        shear, why = settings.rate == "shear", "as set"
    elif ratios.size:
        ratio = float(np.median(ratios))
        if min(abs(ratio - 1), abs(ratio / 2 - 1)) > 0.05:
            raise InputError(
                f"stress is {ratio:.3g} times viscosity × rate, not 1 or 2 times: check "
                "data.units, or leave one out with data.columns.viscosity=false"
            )
        shear, why = ratio < 1.5, f"as stress is {ratio:.3g} times viscosity × rate"
    elif column.name in SHEAR_NAMES:
        shear, why = True, "as a rheometer has it"
    elif column.name == "rate" or (column.name in ("strainrate", "epsilondot", "ε") and not bulk):
        shear, why = bulk, f"as is usual with stress in {_SI['stress'][bulk]}"
    else:
        raise InputError(
            f"column {column.heading!r} could be ∂u/∂y or half of it: set data.rate=shear for "
            "∂u/∂y, as on a rheometer, or data.rate=strain for ½ ∂u/∂y"
        )
    meaning = "the shear rate ∂u/∂y" if shear else "the strain rate ½ ∂u/∂y"
    table.notes.append(f"Took {column.heading!r} as {meaning}, {why} (data.rate).")
    return shear

"""Tell what a file holds, and read it as that."""

from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from rheoexp.data.contents import Data
from rheoexp.data.profiles import Profiles
from rheoexp.errors import InputError
from rheoexp.files import SHIPPED
from rheoexp.inputs import note_file
from rheoexp.physics.floe_range import FloeRange
from rheoexp.reading.options import ReadOptions, expecting, resolve

if TYPE_CHECKING:
    import xarray as xr

    from rheoexp.reading.tables.pieces import Pieces
    from rheoexp.reading.tables.table import Table


def read_data(settings: ReadOptions) -> Data:
    if settings.path is None:
        note_file(SHIPPED / "dataset.nc")
        return _read_dataset(None)
    from rheoexp.reading.tables.reading import format_of, naming, read_pieces

    path = resolve(settings.path)
    if isinstance(path, Path) and str(path) in ("shipped:histories", "shipped:miz_runs"):
        path = SHIPPED / f"{str(path).removeprefix('shipped:')}.nc"
    with naming(path):
        own = _OWN_FORMATS.get(_format_tag(path)) if format_of(path) == "netcdf" else None
        if own is None:
            return _interpret(read_pieces(path, settings, on_disk=True), settings)
    return own(path)


def _format_tag(path: "Path | xr.Dataset") -> str:
    from rheoexp.reading.tables.cf import open_netcdf

    with open_netcdf(path) as dataset:
        return str(dataset.attrs.get("format"))


def _read_dataset(path: "Path | xr.Dataset | None") -> Data:
    from rheoexp.data import store

    if path is None or isinstance(path, Path):
        dataset = store.read_dataset(path or store.SHIPPED_DATASET)
    elif (version := path.attrs.get("format_version", 0)) > store.FORMAT_VERSION:
        raise InputError(f"the Dataset has format {version}, which needs a newer rheoexp")
    else:
        dataset = path if "case" in path.dims else path.expand_dims("case")
    obstacles = [
        f"The forcing of {', '.join(map(str, dataset.case.values[dataset[flag].values == 0][:4]))} "
        f"is not {word}, so its mean profile is no steady parallel flow. Such a case can test a "
        "law, but not train one."
        for flag, word in (("steady_forcing", "steady"), ("parallel_forcing", "parallel"))
        if flag in dataset and not dataset[flag].values.all()
    ]
    floes = FloeRange.of_settings(dataset.settings.values) if "settings" in dataset else None
    profiles = Profiles(store.to_profiles(dataset), floes)
    return Data(material=store.material_of(dataset), obstacles=obstacles, observations=profiles)


def _read_histories(path: "Path | xr.Dataset") -> Data:
    """The training runs alone, so that no law can be fitted to the others."""
    from rheoexp.data.histories import Histories
    from rheoexp.data.history_store import read_history_dataset, to_runs

    dataset = read_history_dataset(path) if isinstance(path, Path) else path
    runs = to_runs(dataset) if "x" not in dataset.dims else []  # version 1 holds out its storms
    if not (training := [run for run in runs if run.group == "train"]):
        raise InputError("all its runs are held out for tests: give a run's histories.nc")
    held_out = len(runs) - len(training)
    notes = [f"Left out {held_out} runs that are held out for tests."] if held_out else []
    return Data(material=training[0].material, notes=notes, observations=Histories.of(training))


_OWN_FORMATS = {"rheoexp dataset": _read_dataset, "rheoexp histories": _read_histories}


def _may_be_tracks(table: "Table") -> bool:
    """Whether time passes within a case, yet no profile is measured again at its positions."""
    if table.kind not in ("profiles", "forcing") or not {"time", "y"} <= table.values.keys():
        return False
    if np.isnan(table.get("case", 0)).any():  # that is refused later, with the row
        return False
    for rows in table.cases().values():
        times, places = (len(np.unique(table[role][rows])) for role in ("time", "y"))
        if times > 1 and (times == len(rows) or 2 * places > len(rows)):
            return True
    return False


def _interpret(pieces: "Pieces", settings: ReadOptions) -> Data:
    from rheoexp.reading.history_table import changes_in_time
    from rheoexp.reading.tables.reading import assumed_units, read_pieces

    if pieces.head.kind == "tracks":
        from rheoexp.reading.tracks.profiles import read_tracks

        data, table = read_tracks(pieces.by_floe(), settings), pieces.head
    else:
        table = pieces.whole()
        if _may_be_tracks(table):
            again = read_pieces(resolve(settings.path), expecting("tracks", settings), on_disk=True)
            if again.head.kind == "tracks":
                return _interpret(again, settings)
        if table.kind == "forcing":
            from rheoexp.reading.forcing_table import read_forcing_as_data as read
        elif table.kind == "profiles" and changes_in_time(table):
            from rheoexp.reading.history_table import read_histories as read
        elif table.kind == "profiles":
            from rheoexp.reading.profile_table import read_profiles as read
        else:
            from rheoexp.reading.stress_table import read_stresses as read
        data = replace(read(table, settings), columns=table.columns)
    return replace(
        data,
        kind=table.kind,
        notes=[*assumed_units(replace(table, columns=dict(data.columns))), *table.notes],
        obstacles=[*table.obstacles, *data.obstacles],
        measures={"rows": pieces.rows, "dropped_rows": table.dropped, **data.measures},
    )

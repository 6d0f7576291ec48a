"""Tell what a file holds, and read it as that."""

from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from rheoexp.data.contents import Data
from rheoexp.errors import InputError
from rheoexp.reading.options import ReadOptions, resolve

if TYPE_CHECKING:
    import xarray as xr

    from rheoexp.reading.tables.pieces import Pieces


def read_data(settings: ReadOptions) -> Data:
    if settings.path is None:
        return _read_dataset(None)
    from rheoexp.reading.tables.reading import format_of, naming, read_pieces

    path = resolve(settings.path)
    with naming(path):
        if format_of(path) != "netcdf" or not _is_dataset(path):
            return _interpret(read_pieces(path, settings, shelve=True), settings)
    return _read_dataset(path)


def _is_dataset(path: "Path | xr.Dataset") -> bool:
    from rheoexp.data.store import FORMAT
    from rheoexp.reading.tables.cf import open_netcdf

    with open_netcdf(path) as dataset:
        return dataset.attrs.get("format") == FORMAT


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
    return Data(store.to_profiles(dataset), store.material_of(dataset), obstacles=obstacles)


def _interpret(pieces: "Pieces", settings: ReadOptions) -> Data:
    from rheoexp.reading.tables.reading import assumed_units

    if pieces.head.kind == "tracks":
        from rheoexp.reading.tracks.profiles import read_tracks

        data, table = read_tracks(pieces.by_floe(), settings), pieces.head
    else:
        if (table := pieces.whole()).kind == "forcing":
            from rheoexp.reading.forcing_table import read_forcing_as_data as read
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

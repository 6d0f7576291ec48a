"""A user's file or table in, data out."""

from dataclasses import fields, replace
from typing import Any

from rheoexp.data.contents import Data, Simulated
from rheoexp.errors import InputError
from rheoexp.physics.channel import Channel
from rheoexp.problems.kind import reader_of
from rheoexp.reading.channel_table import read_channel, refuse_pressures
from rheoexp.reading.options import name_of
from rheoexp.reading.source import DataSettings


def read(source: Any = None, *, channel: Channel | None = None, **options: Any) -> Data:
    """The data in a file, a pandas DataFrame, an xarray Dataset or a simulation's result.

    With no source, it is the shipped dataset. A `channel` says that pressure drives the flow, and
    `options` are the fields of `DataSettings`. The data's `notes` say what was assumed, and its
    `obstacles` why no law can be learned, if so.
    """
    if isinstance(source, Data) and channel is None and not options:
        return source
    settings = settings_for(source, options)
    if channel is not None:
        return read_channel(settings, checked(channel))
    if (reader := reader_of(settings)) is not None:
        return reader.read(settings)
    try:
        data = settings.read()
    except InputError:
        if holds_grids(settings):
            raise InputError(
                f"{name_of(settings.path)} holds fields on a grid in the plane, and no table: "
                "+experiment=inspect shows them, and predict solves under them"
            ) from None
        refuse_pressures(settings)
        raise
    if data.obstacles:
        refuse_pressures(settings)
    return data


def holds_grids(settings: DataSettings) -> bool:
    """Whether it is gridded forcing, and not a dataset of our own or a file that is unreadable."""
    from rheoexp.reading.basin_file import is_gridded

    try:
        return is_gridded(settings, ours=False)
    except InputError:
        return False


def load(source: Any = None, **options: Any) -> Data:
    """`read`, for data that must support a law."""
    if (data := read(source, **options)).obstacles:
        name = "the data" if isinstance(source, Data) else name_of(settings_for(source, {}).path)
        reasons = "".join(f"\n- {obstacle}" for obstacle in data.obstacles)
        raise InputError(
            f"{name} cannot support a law:{reasons}\n+experiment=inspect shows what it does hold."
        )
    return data


def checked(channel: object) -> Channel:
    if not isinstance(channel, Channel):
        raise InputError(f"channel={channel!r} is not allowed: give a rheoexp.Slit, Pipe or Duct")
    return channel


def settings_for(source: Any, options: dict[str, Any]) -> DataSettings:
    known = [field.name for field in fields(DataSettings) if field.name != "path"]
    if unknown := set(options) - set(known):
        raise InputError(f"unknown option {min(unknown)}: choose from {', '.join(known)}")
    if isinstance(source, Data):
        raise InputError("this data is read already: give its file or table")
    if isinstance(source, DataSettings):
        return replace(source, **options)
    return DataSettings(source.dataset if isinstance(source, Simulated) else source, **options)

"""A user's file or table in, data out."""

from dataclasses import fields, replace
from typing import Any

from rheoexp.data.contents import Data, Simulated
from rheoexp.errors import InputError
from rheoexp.reading.source import DataSettings


def read(source: Any = None, **options: Any) -> Data:
    """The data in a file, a pandas DataFrame, an xarray Dataset or a simulation's result.

    With no source, it is the shipped dataset. `options` are the fields of `DataSettings`. The
    data's `notes` say what was assumed, and its `obstacles` why no law can be learned, if so.
    """
    if isinstance(source, Data) and not options:
        return source
    return settings_for(source, options).read()


def load(source: Any = None, **options: Any) -> Data:
    """`read`, for data that must support a law."""
    if options or not isinstance(source, Data):
        return settings_for(source, options).load()
    if source.obstacles:
        raise InputError("\n- ".join(["the data cannot support a law:", *source.obstacles]))
    return source


def settings_for(source: Any, options: dict[str, Any]) -> DataSettings:
    known = [field.name for field in fields(DataSettings) if field.name != "path"]
    if unknown := set(options) - set(known):
        raise InputError(f"unknown option {min(unknown)}: choose from {', '.join(known)}")
    if isinstance(source, Data):
        raise InputError("this data is read already: give its file or table")
    if isinstance(source, DataSettings):
        return replace(source, **options)
    return DataSettings(source.dataset if isinstance(source, Simulated) else source, **options)

"""What a run asks of MLflow, as functions that a `Worker` can be given.

Importing MLflow and making a store take as long as a short training, so the command line leaves
both to a second process, and the first never imports it.
"""

from collections.abc import Callable
from functools import cache
from pathlib import Path

from rheoexp.tracking.journal import Journal
from rheoexp.tracking.location import TrackingSettings
from rheoexp.tracking.recovery import close_dead_runs
from rheoexp.tracking.store import Store, open_store
from rheoexp.tracking.worker import Result

_opened = cache(open_store)


def prepare_store(settings: TrackingSettings) -> None:
    _opened(settings)


def call_in_store(
    settings: TrackingSettings, action: Callable[..., Result], journal: Journal, *arguments: object
) -> tuple[Journal, Result]:
    """`action(journal, store, *arguments)`, and the journal as that left it."""
    return journal, action(journal, _opened(settings), *arguments)


def begin_alone(journal: Journal, store: Store, resume: str | None) -> list[Path]:
    """Begin a run that is no job of a sweep. Returns the earlier runs that it completed."""
    recovered = close_dead_runs(store)
    journal.begin(store, resume)
    return recovered

"""Putting right what killed processes and absent servers left behind."""

import contextlib
import warnings
from collections.abc import Callable
from pathlib import Path

from rheoexp.tracking.journal import FILE_NAME, Journal, now
from rheoexp.tracking.location import DEFAULT_DATABASE, command_line, public_name, sqlite_uri
from rheoexp.tracking.provenance import is_dead
from rheoexp.tracking.secrets import HIDDEN
from rheoexp.tracking.store import Store, first_line

KILLED_REASON = "its process ended without closing the run"


def close_dead_runs(store: Store) -> list[Path]:
    """Close the runs that are marked as running, though their process on this machine is gone.

    Returns the folders from which such runs were completed.
    """
    sent = []
    for run in store.search("attributes.status = 'RUNNING'"):
        if is_dead(run.data.tags):
            folder = Path(run.data.tags.get("folder", ""))
            with contextlib.suppress(Exception):  # its folder may be gone
                if Journal.read(folder).run_id == run.info.run_id:
                    upload(store, folder)
                    sent.append(folder)
                    continue
            mark_killed(store, run.info.run_id)
    return sent


def close_children(store: Store, parent: str) -> None:
    """Close a sweep's jobs that are marked as running, at a time when none should be."""
    with contextlib.suppress(Exception):  # the store may be away
        for run in store.children(parent):
            if run.info.status == "RUNNING":
                mark_killed(store, run.info.run_id)


def mark_killed(store: Store, run_id: str) -> None:
    store.client.set_tag(run_id, "reason", KILLED_REASON)
    store.client.set_terminated(run_id, "KILLED")


def upload(store: Store, folder: Path) -> None:
    """Complete a folder's run in the store, or create it there if the store does not know it."""
    journal = Journal.read(folder)
    if journal.status == "RUNNING":
        journal.status, journal.ended = "KILLED", now()
        journal.tags["reason"] = KILLED_REASON
    journal.finish(store, folder)


def upload_command(folder: Path, location: str) -> str:
    command = command_line(
        "+experiment=upload", f"upload.folder={folder.absolute()}", location=location
    )
    return command + (f", with the password for {HIDDEN}" if HIDDEN in command else "")


def upload_pending(
    store: Store, root: Path, strays: bool = True, left: Callable[[str], None] = warnings.warn
) -> list[Path]:
    """Upload each ended run under `root` that no store has taken whole, and return its folder.

    Runs that were meant for another store go only with `strays`. `left` is told of each run that
    stays behind, and why.
    """
    sent = []
    for folder in sorted(path.parent for path in root.rglob(FILE_NAME)):
        try:
            journal = Journal.read(folder)
            if journal.uploaded or (journal.status == "RUNNING" and not is_dead(journal.tags)):
                continue
            if strays or journal.store == public_name(store.location) or store.has(journal.run_id):
                upload(store, folder)
                sent.append(folder)
            else:
                location = "URI" if journal.store is None else journal.store
                command = upload_command(folder, location or sqlite_uri(DEFAULT_DATABASE))
                left(f"{folder} is for another store. Send it with: {command}")
        except Exception as error:  # whatever is wrong with one run, the others go
            left(f"{folder}: {first_line(error)}")
    return sent

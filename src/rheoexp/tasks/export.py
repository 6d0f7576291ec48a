"""+experiment=export: write a law for another model, and check what was written."""

import shutil
from pathlib import Path

from rheoexp.errors import InputError
from rheoexp.files import atomic
from rheoexp.settings import among, keys_of, settings_of
from rheoexp.tasks.config import Config
from rheoexp.tracking.run import Run
from rheoexp.verbs import export as verb


def export(config: Config, run: Run) -> None:
    settings, law = config.nodes["export"], config.rheology.load()
    exported = verb.export(law, run.folder, settings)
    paths = list(exported.paths.values())
    unread = [] if "table" in exported.paths else ["table_tolerance", "table_compression"]
    config.note_used(among(settings_of(export=settings), ["export"], keys_of("export", *unread)))
    for note in exported.notes:
        run.say(note)
    run.metrics({f"export_error/{kind}": error for kind, error in exported.errors.items()})
    run.headline(*(f"export_error/{kind}" for kind in exported.paths if kind in exported.errors))
    folder = run.folder if settings.folder is None else Path(str(settings.folder)).expanduser()
    try:
        for path in paths if settings.folder is not None else ():
            with atomic(folder / path.name) as scratch:
                shutil.copyfile(path, scratch)
    except OSError as error:
        raise InputError(
            f"export.folder={folder} cannot be written to ({error.strerror}). "
            f"The files are in {run.folder}"
        ) from error
    run.say(f"Wrote {', '.join(path.name for path in paths)} in {folder}")

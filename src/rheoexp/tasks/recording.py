"""The one recorder: a `Result` into a run."""

from rheoexp.files import write_csv
from rheoexp.result import Result
from rheoexp.tracking.run import Run

# The files that a run ends by pointing to, by their suffix.
POINTED_TO = {".html": "Report", ".mp4": "Movie"}


def record(result: Result, run: Run) -> None:
    run.metrics(result.metrics)
    run.former_metrics(result.former_metrics)
    run.headline(*result.headline)
    for remark in filter(None, result.remarks):
        run.say(remark)
    for name, table in result.tables.items():
        write_csv(run.folder / name, *table)
    with run.progress("Drawing") as advance:
        for count, (name, draw) in enumerate(result.figures.items(), 1):
            run.figure(name, draw())
            advance(count / (len(result.figures) + 1))
        for name, write in result.files.items():
            if (path := run.folder / name).suffix == ".html":
                run.finish_files()  # a page takes in the figures
            write(path)
            if path.suffix in POINTED_TO:
                run.say(f"{POINTED_TO[path.suffix]}: {path}")

"""shipped:miz, free drift and Hibler's law on the drift in Fram Strait, May to August 2020.

    python experiments/fram_strait/study.py DATA_FOLDER

README.md says what the folder must hold. The results are written beside this file.
"""

import sys
from pathlib import Path

import pandas as pd
from tqdm import tqdm

import rheoexp
from rheoexp.files import write_json
from rheoexp.problems.drift.report import hindcast_result
from rheoexp.reading.options import ReadOptions, expecting
from rheoexp.reading.tables.reading import read_table

HERE = Path(__file__).parent
BOX = (-22, 16, 72, 84)
# Neither the thickness nor the floe size was measured, and neither was tuned.
MATERIAL = rheoexp.Material(thickness=2.0, floe_size=4000.0, friction=0.4)
SETTINGS = rheoexp.HindcastSettings(
    refit=("air_drag", "turning_angle", "current"),
    folds=2,
    current_scale=150e3,
    iterations=10,
    time_step=3600.0,
    least_cells=1,
)


def forcing(folder: Path, cell: float, start: str, end: str) -> rheoexp.BasinSettings:
    files = {"wind": folder / "winds.nc", "ice": folder / "amsr2_concentration.nc"}
    flags = {"land_flag": 120, "missing_flag": 110}
    return rheoexp.BasinSettings(**files, **flags, box=BOX, cell=cell, start=start, end=end)


def tracks(folder: Path) -> pd.DataFrame:
    """The buoys and the floes as one table, at the noons on which the floes were seen."""
    frames = []
    for name in ("buoys", "floes.csv"):
        table = read_table(folder / name, expecting("tracks", ReadOptions()))
        frame = pd.DataFrame({role: table[role] for role in ("time", "longitude", "latitude")})
        frames.append(frame.assign(id=[table.labels["id"][int(k)] for k in table["id"]]))
    both = pd.concat(frames)
    return both[both.time % 86400 == 43200]


def main(folder: Path) -> None:
    basin = forcing(folder, 50e3, "2020-05-01", "2020-08-31")
    data = rheoexp.read(tracks(folder), basin=basin)
    print(data, *data.notes, sep="\n")
    with tqdm(total=1.0) as bar:
        found = rheoexp.hindcast(
            rheoexp.load_rheology("shipped:miz"),
            data,
            SETTINGS,
            material=MATERIAL,
            progress=lambda share: bar.update(share - bar.n),
        )
    print(*found.notes, *found.verdicts, sep="\n")
    metrics = hindcast_result(found, data.notes).metrics
    write_json(HERE / "results.json", {name: round(float(x), 5) for name, x in metrics.items()})
    found.plot(HERE / "tracks.png")


if __name__ == "__main__":
    main(Path(sys.argv[1]))

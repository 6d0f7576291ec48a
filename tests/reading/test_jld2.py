import h5py
import numpy as np
import pytest
import shapely

from rheoexp.errors import InputError
from rheoexp.reading.jld2 import read_outlines


def write(path, ring, steps=False):
    """Two copies of one polygon, nested in references as JLD2 nests them."""
    with h5py.File(path, "w") as file:

        def refer(data, dtype=h5py.ref_dtype):
            return file.create_dataset(f"_{len(file)}", data=np.array(data, dtype)).ref

        coords = np.array([refer([refer([refer(p, float) for p in ring])])] * 2, h5py.ref_dtype)
        if steps:
            file["coords/90"], file["coords/100"], file["ghost_id/100"] = coords[:0], coords, [0, 1]
        else:
            file["coords"] = coords
    return path


@pytest.mark.parametrize("name", ["stress_strain.jld2", "test_floes.jld2"])
def test_outlines_have_the_areas_that_subzero_found(shared, name):
    rings = [shapely.LinearRing(outline) for outline in read_outlines(shared / "subzero" / name)]
    assert [shapely.Polygon(ring).area for ring in rings] == pytest.approx([8e7, 7.25e7])
    assert all(ring.is_ccw for ring in rings)


@pytest.mark.slow
def test_real_outlines(shared):
    outlines = read_outlines(shared / "subzero" / "floe_shapes.jld2")
    assert len(outlines) == 462
    assert all(shapely.LinearRing(outline).is_ccw for outline in outlines)


def test_the_last_step_is_read_without_ghosts_or_repeats(tmp_path):
    clockwise = [(0, 0), (0, 2), (0, 2), (3, 0), (0, 0)]
    (outline,) = read_outlines(write(tmp_path / "a.jld2", clockwise, steps=True))
    assert outline.tolist() == [[3, 0], [0, 2], [0, 0]]


@pytest.mark.parametrize(
    ("ring", "message"),
    [
        ([(0, 0), (1, 1), (0, 0)], "three corners"),
        ([(0, 0), (1, np.nan), (0, 1)], "not finite"),
        ([(0, 0, 0), (1, 0, 0), (0, 1, 0)], "damaged"),
    ],
)
def test_bad_outlines_are_refused(tmp_path, ring, message):
    with pytest.raises(InputError, match=message):
        read_outlines(write(tmp_path / "a.jld2", ring))


def test_other_files_are_refused(tmp_path):
    (tmp_path / "text.jld2").write_text("x,y\n")
    h5py.File(tmp_path / "empty.jld2", "w").close()
    for name, message in {"text": "damaged", "empty": "no floe outlines", "no": "not a"}.items():
        with pytest.raises(InputError, match=message):
            read_outlines(tmp_path / f"{name}.jld2")

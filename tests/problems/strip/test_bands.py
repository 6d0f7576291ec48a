from dataclasses import replace

import numpy as np
import pytest

import rheoexp
from rheoexp.problems.strip.bands import scatter_terms, with_scatter
from rheoexp.rheology.compressible.law import Scatter


def test_the_sizes_of_a_known_scatter_are_found():
    law, truth = rheoexp.load_rheology("shipped:compressible"), Scatter(1.0, 0.01, 0.003, 400.0)
    runs = [run.coarsened() for run in rheoexp.read("shipped:histories").histories[10:90:5]]
    random, seen = np.random.default_rng(0), []
    runs = [replace(run, measured=np.ones_like(run.measured)) for run in runs]
    for run in runs:
        seen.append(np.ones_like(run.measured))
        seen[-1][:, :2] += random.normal(0, scatter_terms(law, run) @ truth)
    assert with_scatter(law, runs, seen).posterior == pytest.approx(truth, rel=0.1)


def test_the_band_does_not_depend_on_how_often_it_is_saved():
    law = rheoexp.load_rheology("shipped:compressible")
    run = rheoexp.read("shipped:histories").histories[30].coarsened()
    seldom = scatter_terms(law, replace(run, time=run.time[::20]))
    assert seldom == pytest.approx(scatter_terms(law, run)[::20])

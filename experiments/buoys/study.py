"""What 150 buoys teach of floes whose size and friction are not known.

    python experiments/buoys/floes.py FOLDER
    python experiments/buoys/study.py FOLDER

Each law is fitted to the buoys of `campaign`, and scored on those of the two other storms.
"""

import sys
import time
from dataclasses import replace
from pathlib import Path

import numpy as np
import torch
from floes import FLOE_SIZE, FRICTION, length_of

import rheoexp
from rheoexp import CompressibleLaw, DriftTraining, Material, Rates
from rheoexp.files import write_json
from rheoexp.problems.drift.episodes import episodes_of
from rheoexp.problems.drift.hindcast import RIVALS

OTHER_STORMS = ("other_1", "other_2")
TRUTH = Material(floe_size=FLOE_SIZE, friction=FRICTION)
SAMPLES, UPDATES = 2000, 600  # with which a network is made like Hibler's law
PENALTIES = (1.0, 0.1, 0.01)  # from which each law's is chosen, on the campaign's days alone
TRIAL_PASSES, MOST_PASSES = 30, 100  # of the fits that choose it, and of the fit with it


def read(folder: Path, run: str) -> rheoexp.Data:
    forcing = folder / f"{run}_forcing.nc"
    basin = rheoexp.BasinSettings(wind=forcing, current=forcing, ice=folder / f"{run}_ice.nc")
    return rheoexp.read(folder / f"{run}_buoys.csv", basin=basin, length=length_of(run))


def error(law: CompressibleLaw, storms: list[rheoexp.Data], material: Material) -> float:
    """The hindcast's drift_error over some runs, in cm/s."""
    stepping = rheoexp.HindcastSettings()
    days = [day for data in storms for day in episodes_of(data.observations, material, stepping)]
    misses = np.concatenate([day.misses(day.paths(law)) for day in days])
    return round(100 * float(np.sqrt(np.mean(np.abs(misses) ** 2))), 3)


def left_out_error(data: rheoexp.Data, start: CompressibleLaw, training: DriftTraining) -> float:
    """In cm/s, of fits that each leave out one day."""
    return round(100 * rheoexp.cross_validate(data, training=training, rheology=start).error, 3)


def like_hibler(form: rheoexp.CompressibleForm) -> CompressibleLaw:
    """Random weights, fitted to the stresses of Hibler's usual law whatever the ice remembers."""
    random = np.random.default_rng(0)
    directions = random.normal(size=(2, SAMPLES))
    divergence, shear = 10 ** random.uniform(-7, -4.3, SAMPLES) * directions * [[0.5], [1]]
    rates, concentration = Rates(divergence, 0 * shear, shear), random.uniform(0.7, 1, SAMPLES)
    hibler = RIVALS["hibler"].response(rates, concentration).stress(rates)
    scale = RIVALS["hibler"].response(Rates(-1.0, 0, 0), concentration).pressure
    state = random.uniform(-0.5, 0.5, (len(form.state_names), SAMPLES))
    floes = CompressibleLaw(form, np.zeros(0)).inputs(Material())
    ice = [concentration, Material.thickness, *state, *floes.values()]

    weights = torch.tensor(form.initial_weights(random), requires_grad=True)
    adam = torch.optim.Adam([weights], lr=0.01)
    ice = [torch.tensor(x + np.zeros(SAMPLES)) for x in ice]
    given = Rates(*map(torch.tensor, rates[:3]))
    for _ in range(UPDATES):
        coefficients = form.coefficients_of(form.unpack(weights), ice, torch)
        stress = form.respond(coefficients, given.divergence, given.distortion, torch).stress(given)
        gaps = (torch.stack(stress) - torch.tensor(np.array(hibler))) / torch.tensor(scale)
        adam.zero_grad()
        gaps.square().mean().backward()
        adam.step()
    return CompressibleLaw(form, weights.detach().numpy())


def main(folder: Path) -> None:
    campaign, storms = read(folder, "campaign"), [read(folder, run) for run in OTHER_STORMS]
    miz, results = rheoexp.load_rheology("shipped:miz"), {}

    def score(name: str, law: CompressibleLaw, material: Material, **facts: object) -> None:
        results[name] = {"error": error(law, storms, material), **facts}
        print(name, results[name], flush=True)
        write_json(Path(__file__).with_name("fits.json"), results)

    def fit(name: str, start: CompressibleLaw, training: DriftTraining, **facts: object) -> None:
        began = time.process_time()
        found = rheoexp.train(campaign, training=training, rheology=start)
        seconds = round(time.process_time() - began)
        values = {k: [float(f"{x:.3g}") for x in each[:3]] for k, each in found.estimates.items()}
        facts |= {"cpu_seconds": seconds, "passes": len(found.errors), "settled": found.settled}
        score(name, found.law, Material(), **facts, **values, undetermined=found.undetermined)

    def fit_weights(name: str, start: CompressibleLaw) -> None:
        trainings = [
            DriftTraining(penalty=penalty, iterations=TRIAL_PASSES) for penalty in PENALTIES
        ]
        errors = [left_out_error(campaign, start, training) for training in trainings]
        best = replace(trainings[int(np.argmin(errors))], iterations=MOST_PASSES)
        fit(name, start, best, penalty=best.penalty, left_out_errors=errors)

    score("free drift", RIVALS["free_drift"], Material())
    score("Hibler's law", RIVALS["hibler"], Material())
    score("shipped:miz, told the truth", miz, TRUTH)
    score("shipped:miz, told nothing", miz, Material())
    fit("shipped:miz, floes fitted", miz, DriftTraining(unknowns=("floe_size", "friction")))
    fit_weights("Hibler's law, refitted", RIVALS["hibler"])
    start = like_hibler(miz.form)
    score("a network like Hibler's law", start, Material())
    fit_weights("that network, fitted", start)


if __name__ == "__main__":
    main(Path(sys.argv[1]))

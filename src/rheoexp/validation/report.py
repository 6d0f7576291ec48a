"""A validation as one HTML page, with no script and nothing to fetch."""

import base64
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import jinja2
import numpy as np

from rheoexp.files import write_text
from rheoexp.rheology.classical import RIVALS, ClassicalForm
from rheoexp.validation.claims import judge_claims, percent
from rheoexp.validation.outcomes import BAND_LEVEL, LABELS, Validation
from rheoexp.validation.targets import judge_targets

CAPTIONS = {
    "scores": "Each law's error in each test. The noise floor is the scatter between floe fields.",
    "setup": "The set-up: floes under the hat current, their sizes, and the law with its data.",
    "velocity_profiles": "The training cases and the law's solutions.",
    "optimisation": "The misfits during training.",
    "rheology": "Stress and viscosity, with the steps of the training.",
    "seeds": "Five floe fields at A = 0.85 under a current of 1 m/s.",
    "wind": "A steady cosine wind over an ocean at rest.",
    "unseen": "The hat current at concentrations and speeds between the trained ones.",
    "unsteady_1": "A random current and an oscillating wind, at an untrained concentration.",
    "unsteady_2": "Another current and wind, at A = 0.9.",
    "flow_2d": "A curved current at A = 0.9. The law is incompressible; the floes are not.",
}


def write_report(validation: Validation, figures: Mapping[str, Path], path: Path) -> None:
    """`figures` maps names in `CAPTIONS` to PNG files."""
    write_page(
        "report.html",
        path,
        CAPTIONS,
        figures,
        law=validation.law,
        floes=int(validation.seeds.dataset.floes[0]),
        training_cases=len(validation.training),
        notes=validation.notes,
        noise_floor=percent(validation.noise_floor),
        labels=[LABELS[name] for name in validation.laws],
        summary=_summary(validation),
        cases=_cases(validation),
        band_level=BAND_LEVEL,
        bands=validation.band_scores(),
        targets=judge_targets(validation),
        claims=judge_claims(validation),
        rivals=_rivals(validation),
    )


def write_page(
    template: str,
    path: Path,
    captions: Mapping[str, str],
    figures: Mapping[str, Path],
    **values: Any,
) -> None:
    """Fill a template of this folder, which escapes all text, and take in the captioned figures."""
    loader = jinja2.FileSystemLoader(Path(__file__).parent)
    pages = jinja2.Environment(loader=loader, autoescape=True, undefined=jinja2.StrictUndefined)
    pictures = [
        (name, caption, base64.b64encode(figures[name].read_bytes()).decode())
        for name, caption in captions.items()
        if name in figures
    ]
    write_text(path, pages.get_template(template).render(figures=pictures, **values))


def score_row(title: str, errors: Any, texts: list[str]) -> tuple[str, list[tuple[str, bool]]]:
    """A title, and each error's text and whether it is the least."""
    least = np.nan_to_num(errors, nan=np.inf).min()
    return title, [(text, x == least) for text, x in zip(texts, errors, strict=True)]


def _row(title: str, errors: Any, in_percent: bool = True) -> tuple[str, list[tuple[str, bool]]]:
    texts = [percent(x) if in_percent or np.isnan(x) else f"{100 * x:.2f}" for x in errors]
    return score_row(title, errors, texts)


def _summary(validation: Validation) -> list[Any]:
    laws = validation.laws
    rows = [
        _row(test, [outcome.errors(law).mean() for law in laws])
        for test, outcome in validation.outcomes.items()
    ]
    if validation.has_held_out:
        rows.append(_row("held-out steady", [validation.held_out(law) for law in laws]))
        absolute = [validation.held_out(law, relative=False) for law in laws]
        rows.append(_row("the same in cm/s", absolute, in_percent=False))
    return rows


def _cases(validation: Validation) -> list[Any]:
    rows = []
    for outcome in validation.outcomes.values():
        errors = np.array([outcome.errors(law) for law in validation.laws]).T
        cases = zip(outcome.reference.profiles, errors, strict=True)
        rows += [_row(case.name, row) for case, row in cases]
    return rows


def _rivals(validation: Validation) -> list[Any]:
    rows = []
    for name, law in validation.laws.items():
        if name in RIVALS and isinstance(law.form, ClassicalForm):
            constants = law.form.constants(law.named_weights).items()
            rows.append((RIVALS[name], [f"{key} = {x:.3g}" for key, x in constants]))
    return rows

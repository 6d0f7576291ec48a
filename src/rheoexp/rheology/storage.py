"""rheology.json: a law as plain numbers. Reading one runs no code from it."""

import dataclasses
import importlib
import json
import math
from pathlib import Path
from typing import Any

import numpy as np

from rheoexp.errors import InputError
from rheoexp.files import write_json
from rheoexp.rheology.base import Law
from rheoexp.rheology.compressible.form import CompressibleForm
from rheoexp.rheology.compressible.law import CompressibleLaw, Scatter
from rheoexp.rheology.compressible.plane_scatter import PlaneScatter
from rheoexp.rheology.form import Form
from rheoexp.rheology.law import BULK_UNITS, UNITS, Rheology
from rheoexp.rheology.posterior import Posterior

FORMAT = "rheoexp rheology"
FORMAT_VERSION = 2  # which adds compressible laws. A shear law is still written as version 1
FILE_NAME = "rheology.json"
FORM_MODULES = (
    "paper_network",
    "monotone",
    "formula",
    "fluid_formula",
    "classical",
    "compressible.classical",
    "compressible.cohesionless",
)


def known_forms(base: Any = Form) -> dict[str, Any]:
    """Ours, and every other subclass of `base` that the program has imported."""
    for module in FORM_MODULES:
        importlib.import_module(f"rheoexp.rheology.{module}")
    forms: dict[str, Any] = {}
    pending = base.__subclasses__()
    while pending:
        form = pending.pop()
        pending += form.__subclasses__()
        if "kind" in vars(form):
            forms.setdefault(form.kind, form)
    return forms


def to_plain(law: Law) -> dict[str, Any]:
    own = _shear_entries(law) if isinstance(law, Rheology) else _compressible_entries(law)
    return {
        "format": FORMAT,
        "format_version": FORMAT_VERSION,
        "units": UNITS,
        "rate_range": [bound if math.isfinite(bound) else None for bound in law.rate_range],
        "concentration_range": list(law.concentration_range),
        "concentration_trend": None,
        "form": {"kind": law.form.kind, **dataclasses.asdict(law.form)},
        "weights": {name: array.tolist() for name, array in law.named_weights.items()},
        "origin": dict(law.origin),
        **own,
    }


def _shear_entries(law: Rheology) -> dict[str, Any]:
    return {
        "format_version": 1,
        "units": law.units,
        "concentration_trend": law.concentration_trend,
        "posterior": law.posterior and _plain_posterior(law.posterior),
    }


def _compressible_entries(law: Any) -> dict[str, Any]:
    """A release that knows no `ensemble` or `plane_scatter` passes them over."""
    entries = {"posterior": law.posterior and law.posterior._asdict()}
    if law.plane_scatter is not None:
        entries["plane_scatter"] = law.plane_scatter._asdict()
    return entries | ({"ensemble": _plain_posterior(law.ensemble)} if law.ensemble else {})


def from_plain(content: dict[str, Any]) -> Any:
    """A `Rheology` or a `CompressibleLaw`, as its form has it."""
    settings = {k: tuple(v) if isinstance(v, list) else v for k, v in content["form"].items()}
    kind, forms = settings.pop("kind"), known_forms(CompressibleForm) | known_forms()
    if kind not in forms:
        raise InputError(f"its form {kind!r} is unknown: import the module that defines it")
    form = forms[kind](**settings)
    arrays = [np.array(content["weights"][name], float) for name in form.shapes()]
    weights = np.concatenate([np.zeros(0), *(array.ravel() for array in arrays)])
    if [a.shape for a in arrays] != list(form.shapes().values()) or not np.isfinite(weights).all():
        raise InputError("its weights do not fit its form")
    slowest, fastest = content["rate_range"]
    lowest, highest = content["concentration_range"]
    if not (0 <= lowest <= highest <= 1 + 1e-6 and 0 <= slowest <= (fastest or math.inf)):
        raise InputError("its ranges of rate and concentration are not ranges")
    rates = (float(slowest), math.inf if fastest is None else float(fastest))
    ranges, origin = (rates, (float(lowest), float(highest))), dict(content["origin"])
    bars = content.get("posterior")
    if isinstance(form, CompressibleForm):
        scatter = Scatter(*_sizes(bars, Scatter._fields)) if bars else None
        in_plane = content.get("plane_scatter")
        plane = PlaneScatter(*_sizes(in_plane, PlaneScatter._fields)) if in_plane else None
        ensemble = _posterior(members, form.size) if (members := content.get("ensemble")) else None
        return CompressibleLaw(form, weights, *ranges, origin, scatter, ensemble, plane)
    trend = None if (given := content["concentration_trend"]) is None else float(given)
    posterior = _posterior(bars, len(weights)) if bars else None
    fluid = content.get("units") == BULK_UNITS
    return Rheology(form, weights, *ranges, trend, origin, posterior, fluid)


def _sizes(bars: dict[str, Any], names: tuple[str, ...]) -> list[float]:
    sizes = [float(bars[name]) for name in names]
    if not all(0 <= size < math.inf for size in sizes):
        raise InputError("its error bars are not positive numbers")
    return sizes


def _plain_posterior(posterior: Posterior) -> dict[str, Any]:
    return {**vars(posterior), "offsets": posterior.offsets.tolist()}


def _posterior(content: dict[str, Any], size: int) -> Posterior:
    offsets = np.array(content["offsets"], float)
    if offsets.ndim != 2 or offsets.shape[1] != size or not np.isfinite(offsets).all():
        raise InputError("its error bars do not fit its form")
    scale, noise = float(content["scale"]), float(content["noise"])
    return Posterior(str(content["method"]), offsets, scale, noise)


def write_rheology(law: Law, path: str | Path) -> None:
    write_json(path, to_plain(law))


def read_rheology(path: str | Path) -> Any:
    """The law in a file, or in a run folder's rheology.json."""
    path = Path(path).expanduser()
    path = path / FILE_NAME if path.is_dir() else path
    if not path.is_file():
        raise InputError(f"{path} does not exist: give a {FILE_NAME}, or the run that learned one")
    try:
        content = json.loads(path.read_bytes())
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path} is damaged or is not JSON: copy it again") from error
    if not isinstance(content, dict) or content.get("format") != FORMAT:
        raise InputError(f"{path} is not a rheology file: give a run's {FILE_NAME}")
    try:
        if (version := content["format_version"]) > FORMAT_VERSION:
            raise InputError(f"its format version {version} needs a newer rheoexp")
        law = from_plain(content)
        with np.errstate(all="ignore"):
            if (
                isinstance(law, Rheology)
                and np.isnan(law.evaluate(1e-6, law.concentration_range)).any()
            ):
                raise InputError("it gives no viscosity, so it is damaged")
    except InputError as error:
        raise InputError(f"{path} cannot be used: {error}") from None
    except (KeyError, TypeError, ValueError, AttributeError, ArithmeticError, IndexError) as error:
        raise InputError(f"{path} is damaged ({error!r}): copy it again") from error
    return law

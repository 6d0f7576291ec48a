"""What the experiments record of flows that pressure drives, and of the laws of fluids."""

import numpy as np

from rheoexp.continuum.channel.prediction import ChannelPredictions
from rheoexp.data.contents import Data
from rheoexp.figures.bands import rates_of
from rheoexp.figures.channel import left_out_figure
from rheoexp.figures.comparison import laws_figure
from rheoexp.files import write_csv, write_text
from rheoexp.learning.channel.cross_validation import left_out_errors
from rheoexp.learning.channel.formula import UNITS, constants_text, fluid_formula
from rheoexp.learning.channel.training import ChannelTrained
from rheoexp.learning.flow_curve_laws import LAWS
from rheoexp.learning.stress_fit import LABELS
from rheoexp.rheology.law import Rheology
from rheoexp.tasks.config import Config
from rheoexp.tasks.method import announce, choices_of, load_data
from rheoexp.tracking.run import Run
from rheoexp.verbs.train import train


def train_on_channel(config: Config, run: Run, data: Data) -> None:
    announce(data, run)
    with run.progress("Training") as advance:
        trained: ChannelTrained = train(data, **choices_of(config), progress=advance)
    run.law(trained.law)
    for note in trained.notes:
        run.say(note)
    run.metrics(_by_law("velocity_error", trained.errors))
    run.metrics({"velocity_error/max": trained.errors["learned"].max()})
    run.metrics({f"doubt/{name}": x for name, x in trained.doubts._asdict().items()})
    run.metrics({"seconds/training": trained.seconds})
    run.headline("velocity_error", f"velocity_error/{trained.start}", "seconds/training")
    for name, spread in trained.spreads.items():
        value = getattr(trained.channel, name)
        run.metrics({f"channel/{name}": value, f"channel/{name}_error": spread})
        run.headline(f"channel/{name}", f"channel/{name}_error")
    _write_tables(trained, run)
    lines = [f"{'Velocity error':<18}% of the centre speed"]
    for name, errors in trained.errors.items():
        values = list(trained.fits[name].constants.values())
        constants = ", ".join(constants_text(name, values)) if values else ""
        lines.append(f"{LABELS[name]:<18}{100 * errors.mean():<7.2f}{constants}".rstrip())
    lines.append("viscosity.csv and constants.csv are in SI, against the shear rate ∂u/∂y.")
    lines.append("In Python the law takes half the shear rate; its exports take the shear rate.")
    run.say("\n".join(lines))
    run.figure("rheology", trained.law.plot())
    run.figure("channel", trained.plot())


def _by_law(prefix: str, errors: dict[str, np.ndarray]) -> dict[str, float]:
    return {prefix + f"/{name}" * (name != "learned"): x.mean() for name, x in errors.items()}


def _write_tables(trained: ChannelTrained, run: Run) -> None:
    law, rate = trained.law, rates_of(trained.law)
    columns = {"shear rate (1/s)": 2 * rate, "stress (Pa)": law.stress(rate)}
    columns["viscosity (Pa s)"] = law.viscosity(rate)
    if law.posterior is not None:
        columns["low (Pa s)"], columns["high (Pa s)"] = law.viscosity_band(rate)
    classical = {name: fit for name, fit in trained.fits.items() if name in LAWS}
    columns |= {f"{name} (Pa s)": f.stress(2 * rate) / (2 * rate) for name, f in classical.items()}
    write_csv(run.folder / "viscosity.csv", columns, np.transpose(list(columns.values())).tolist())
    rows = [
        (name, LAWS[name].formula.format(k=""), symbol, value, UNITS[LAWS[name].constants[symbol]])
        for name, fit in classical.items()
        for symbol, value in fit.constants.items()
    ]
    write_csv(run.folder / "constants.csv", ("law", "formula", "constant", "value", "unit"), rows)


def cross_validate_channel(config: Config, run: Run) -> None:
    data = load_data(config)
    assert data.channel_flows is not None
    announce(data, run)
    parts = (config.network, config.solver, config.cross_validation.folds, config.seed)
    with run.progress("Cross-validating") as advance:
        errors = left_out_errors(data.channel_flows, *parts, advance)
    run.metrics(means := _by_law("cv/velocity_error", errors))
    run.metrics({f"cv/case_{k}/velocity_error": x for k, x in enumerate(errors["learned"])})
    run.headline(*means)
    names = [case.name for case in data.channel_flows.cases]
    write_csv(
        run.folder / "left_out.csv", ["case", *errors], zip(names, *errors.values(), strict=True)
    )
    run.figure("left_out", left_out_figure(errors))


def record_prediction(result: ChannelPredictions, run: Run) -> None:
    write_csv(run.folder / "prediction.csv", result.header, result.rows())
    flow, cases = result.flow, result.given.cases
    columns = {"pressure_gradient": result.given.gradients, "flow_rate": flow.flow_rate}
    if result.flow_rate_band is not None:
        columns["flow_rate_low"], columns["flow_rate_high"] = result.flow_rate_band
    columns |= {"centre_speed": flow.u[:, 0], "wall_shear_rate": flow.shear_rate[:, -1]}
    rows = zip([case.name for case in cases], *columns.values(), strict=True)
    write_csv(run.folder / "flow_rates.csv", ["case", *columns], rows)
    pairs = list(zip(cases, flow.flow_rate, strict=True))[:12]
    run.say("\n".join(f"{c.name}: {rate:.4g} {result.flow_rate_unit}" for c, rate in pairs))
    run.say("Wrote the profiles to prediction.csv and the flow rates to flow_rates.csv, in SI.")
    results = {
        "cases": len(cases),
        "largest/speed": flow.u.max(),
        "largest/shear_rate": flow.shear_rate.max(),
        "largest/flow_rate": flow.flow_rate.max(),
        "velocity_rms_difference": float(np.mean(result.errors)) if result.errors else np.nan,
    }
    run.metrics(results)
    run.headline(*results)


def report_fluid_formula(law: Rheology, run: Run) -> Rheology:
    short, text, error = fluid_formula(law)
    write_text(run.folder / "formula.txt", text + "\n")
    run.say(text)
    run.metrics({"formula/stress_error": error})
    run.headline("formula/stress_error")
    run.figure("formula", laws_figure({"learned law": law, "formula": short}))
    return short

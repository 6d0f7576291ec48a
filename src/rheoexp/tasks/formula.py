"""+experiment=formula: a short closed form for a learned law."""

from rheoexp.errors import InputError
from rheoexp.physics.material import DRAG
from rheoexp.problems.profiles.problem import Problem
from rheoexp.rheology.base import Law
from rheoexp.rheology.law import Rheology
from rheoexp.settings import among, keys_of, settings_of
from rheoexp.tasks.config import Config
from rheoexp.tasks.method import announce, load_data
from rheoexp.tasks.recording import record
from rheoexp.tracking.run import Run


def formula(config: Config, run: Run) -> None:
    run.law(record_formula(config.rheology.load(), config, run))


def record_formula(law: Law, config: Config, run: Run) -> Rheology:
    """A fluid's is a classical flow curve. That of sea ice is fitted under the data's forcings."""
    if not isinstance(law, Rheology):
        raise InputError("this takes a shear law, and not a compressible one: give another law")
    if law.fluid:
        from rheoexp.problems.channel.results import formula_result as of_fluid

        short, result = of_fluid(law)
    else:
        from rheoexp.problems.profiles.results import formula_result as of_sea_ice

        if not (data := load_data(config)).profiles:
            raise InputError(
                "the formula is fitted under steady profiles, and data.path holds none"
            )
        announce(data, run)
        material = data.material or config.nodes["material"]
        config.note_used(among(settings_of(material=material), keys_of("material", *DRAG)))
        short, result = of_sea_ice(law, Problem(data.profiles, material, solver=config.solver))
    record(result, run)
    return short

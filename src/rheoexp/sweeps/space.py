"""Search spaces in the syntax of Hydra's stock Optuna plugin."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from hydra.core.override_parser.types import IntervalSweep, Override, RangeSweep
from omegaconf import DictConfig, OmegaConf
from optuna.distributions import (
    BaseDistribution,
    CategoricalChoiceType,
    CategoricalDistribution,
    FloatDistribution,
    IntDistribution,
)
from optuna.trial import create_trial

from rheoexp.errors import InputError
from rheoexp.launch.naming import unescaped

Params = dict[str, CategoricalChoiceType]  # a trial's values, by their keys


@dataclass(frozen=True)
class Space:
    """What is searched, by the key of its override, and the overrides that all trials share."""

    distributions: dict[str, BaseDistribution]
    fixed: list[str]

    @classmethod
    def of(cls, overrides: Sequence[Override]) -> "Space":
        swept = {o.get_key_element(): distribution(o) for o in overrides if o.is_sweep_override()}
        if not swept:
            raise InputError("nothing is searched: add a key such as 'seed=range(0,5)'")
        return cls(swept, [str(o.input_line) for o in overrides if not o.is_sweep_override()])

    def job(self, params: Mapping[str, Any]) -> list[str]:
        return [*self.fixed, *(f"{key}={value}" for key, value in params.items())]

    def edges(self) -> list[Params]:
        """Each parameter alone at its bounds, or at each of its choices."""
        return [
            {key: value}
            for key, d in self.distributions.items()
            for value in (d.choices if isinstance(d, CategoricalDistribution) else _bounds(d))
        ]

    def extreme(self, best: Mapping[str, Any], end: int) -> Params:
        """`best`, with every log-scaled number at its lower (0) or upper (1) bound."""
        logs = {key: d for key, d in self.distributions.items() if getattr(d, "log", False)}
        return {**best, **{key: _bounds(d)[end] for key, d in logs.items()}}

    def current(self, cfg: DictConfig, suited: Mapping[str, object] | None = None) -> Params:
        """The values that a config has without the search, as far as the space can hold them.

        `suited` has those of the parts that were chosen to suit the data.
        """
        values = {}
        for key, d in self.distributions.items():
            name = key.lstrip("+")
            value = cfg.hydra.runtime.choices.get(name) or (suited or {}).get(
                name, OmegaConf.select(cfg, name)
            )
            if isinstance(d, CategoricalDistribution):
                spelling = {str(choice).lower(): choice for choice in d.choices}
                if str(value).lower() in spelling:
                    values[key] = spelling[str(value).lower()]
            elif isinstance(value, int | float) and holds({key: d}, {key: value}):
                values[key] = value
        return values


def holds(distributions: dict[str, BaseDistribution], params: Params) -> bool:
    """Whether each value is within its bounds, and on its grid if it has one."""
    try:
        create_trial(params=params, distributions=distributions, value=0)
    except ValueError:
        return False
    return True


def spelled(params: Mapping[str, Any]) -> list[str]:
    return [
        f"{k}={x:.3g}" if isinstance(x, float) else f"{k}={unescaped(str(x))}"
        for k, x in params.items()
    ]


def _bounds(numeric: BaseDistribution) -> tuple[float, float]:
    assert isinstance(numeric, FloatDistribution | IntDistribution)
    return numeric.low, numeric.high


def distribution(override: Override) -> BaseDistribution:
    """`interval`, with `int` or `tag(log, ...)`; `range`, whose end is included; or a choice."""
    sweep = override.value()
    try:
        if isinstance(sweep, IntervalSweep):
            whole = isinstance(sweep.start, int) and isinstance(sweep.end, int)
            kind: Any = IntDistribution if whole else FloatDistribution
            return kind(sweep.start, sweep.end, log="log" in sweep.tags)
        if isinstance(sweep, RangeSweep) and not sweep.shuffle:
            numbers = (sweep.start, sweep.stop, sweep.step)
            kind = (
                IntDistribution if all(isinstance(x, int) for x in numbers) else FloatDistribution
            )
            return kind(sweep.start, sweep.stop, step=sweep.step)
    except ValueError as error:
        raise InputError(f"{override.input_line} is no search space: {error}") from None
    pairs = zip(override.sweep_iterator(), override.sweep_string_iterator(), strict=True)
    return CategoricalDistribution([x if isinstance(x, int | float) else text for x, text in pairs])

"""A search trains no settings twice, and ends when it has tried all that there are."""

import math
import random
from collections.abc import Mapping

import optuna
from optuna.distributions import (
    BaseDistribution,
    CategoricalChoiceType,
    CategoricalDistribution,
    FloatDistribution,
    IntDistribution,
)
from optuna.trial import FrozenTrial, TrialState

from rheoexp.sweeps.space import Params, holds
from rheoexp.sweeps.study import REUSES, finished_trials

Distributions = dict[str, BaseDistribution]


class Draws:
    """Asks a study for trials whose settings are new.

    A sampler may propose settings again. That trial takes the earlier result and does not count,
    and settings that are untried follow it. Those that failed in an earlier command count as
    untried, since the cause may have been mended.
    """

    def __init__(self, study: optuna.Study, distributions: Distributions) -> None:
        self.study, self.distributions = study, distributions
        self.size = math.prod(map(_count, distributions.values()))
        self._first = {
            self._key(trial.params): trial.number
            for trial in reversed(finished_trials(study))
            if trial.state != TrialState.FAIL and holds(distributions, trial.params)
        }
        self._repeats: list[tuple[optuna.Trial, int]] = []

    @property
    def used_up(self) -> bool:
        return len(self._first) >= self.size

    def ask(self, count: int) -> list[optuna.Trial]:
        """Fewer than `count` only if the space is used up."""
        trials: list[optuna.Trial] = []
        while len(trials) < count and not self.used_up:
            trial = self.study.ask(self.distributions)
            first = self._first.setdefault(self._key(trial.params), trial.number)
            if first == trial.number:
                trials.append(trial)
            else:
                trial.set_user_attr(REUSES, first)
                self._repeats.append((trial, first))
                self.study.enqueue_trial(self._untried(random.Random(trial.number)))
        return trials

    def tell_repeats(self) -> None:
        """Call this once the study has been told of the trials that `ask` returned."""
        earlier: list[FrozenTrial] = self.study.get_trials(deepcopy=False)
        for trial, first in self._repeats:
            self.study.tell(trial, earlier[first].values, earlier[first].state)
        self._repeats.clear()

    def _untried(self, generator: random.Random) -> Params:
        while True:
            params = {name: _draw(each, generator) for name, each in self.distributions.items()}
            if self._key(params) not in self._first:
                return params

    def _key(self, params: Mapping[str, CategoricalChoiceType]) -> tuple[float, ...]:
        return tuple(_place(each, params[name]) for name, each in self.distributions.items())


def _count(distribution: BaseDistribution) -> float:
    """How many values it has: infinitely many for an interval of real numbers."""
    if isinstance(distribution, CategoricalDistribution):
        return len(set(distribution.choices))
    assert isinstance(distribution, FloatDistribution | IntDistribution)
    if distribution.step or distribution.single():
        return _place(distribution, distribution.high) + 1
    return math.inf


def _place(distribution: BaseDistribution, value: CategoricalChoiceType) -> float:
    """A number that is the same for equal values. On a grid it counts steps, free of rounding."""
    number = distribution.to_internal_repr(value)
    if not isinstance(distribution, FloatDistribution | IntDistribution):
        return number
    offset = number - distribution.low
    return round(offset / distribution.step) if distribution.step else offset


def _draw(distribution: BaseDistribution, generator: random.Random) -> CategoricalChoiceType:
    if isinstance(distribution, CategoricalDistribution):
        return generator.choice(distribution.choices)
    assert isinstance(distribution, FloatDistribution | IntDistribution)
    if not distribution.step:
        return generator.uniform(distribution.low, distribution.high)
    steps = generator.randrange(int(_count(distribution)))
    return min(distribution.low + steps * distribution.step, distribution.high)

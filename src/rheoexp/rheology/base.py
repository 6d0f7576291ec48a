"""What every law has, whether it knows shear alone or a pressure too."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any, ClassVar, Self

import numpy as np

from rheoexp.display import Shown
from rheoexp.errors import InputError
from rheoexp.physics.floe_range import FloeRange
from rheoexp.rheology.form import Weighted


@dataclass(frozen=True, eq=False, repr=False)
class Law(Shown):
    """A form with its weights, and the ranges of rate (1/s) and concentration it was fitted on.

    `origin` holds plain facts on where the law came from, such as the `run_id` that trained it.
    `exported_by` is the "module:class" of its `Exportable`.
    """

    exported_by: ClassVar[str]

    form: Weighted
    weights: np.ndarray
    rate_range: tuple[float, float] = (0.0, float("inf"))
    concentration_range: tuple[float, float] = (0.0, 1.0)

    if TYPE_CHECKING:  # a field of each subclass, in a place of its own among the arguments

        @property
        def origin(self) -> Mapping[str, Any]: ...

    def with_origin(self, **facts: object) -> Self:
        """The law, with these facts added to its `origin`."""
        changed: dict[str, Any] = {"origin": {**self.origin, **facts}}
        return replace(self, **changed)

    @property
    def floes(self) -> FloeRange | None:
        """The floes that the law was learned on, if they are known."""
        return FloeRange.of_origin(self.origin)

    @cached_property
    def named_weights(self) -> dict[str, np.ndarray]:
        return self.form.unpack(self.weights)


def law_of(given: object) -> Law:
    """A law itself, or that of a training's result."""
    if not isinstance(law := getattr(given, "law", given), Law):
        raise InputError(
            f"a {type(law).__name__} is not a law that can be used here: give what rheoexp.train "
            "or rheoexp.load_rheology returns"
        )
    return law

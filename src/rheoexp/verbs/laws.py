"""How a verb finds its work for the kind of law that it is given."""

from collections.abc import Callable, Mapping
from typing import Any

from rheoexp.errors import InputError


def for_law(works: Mapping[type, Callable[..., Any]], given: Any) -> tuple[Callable[..., Any], Any]:
    """The entry for the law's class, and the law. A training's result stands for its law."""
    law = getattr(given, "law", given)
    for kind, work in works.items():
        if isinstance(law, kind):
            return work, law
    raise InputError(
        f"a {type(law).__name__} is not a law that can be used here: give what rheoexp.train or "
        "rheoexp.load_rheology returns"
    )

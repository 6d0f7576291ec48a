"""What laws, data and results share: a repr of a line or so, and `plot()`."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any, ClassVar

from rheoexp.files import atomic

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class Shown:
    """A dataclass that derives from this says `repr=False`, and has a figure in figures/plots.py.

    Figures stand above what they draw, so the package's `__init__` hands `draw` down.
    """

    draw: ClassVar[Callable[[Any], Figure]]

    def summary(self) -> str:
        raise NotImplementedError

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: {self.summary()}>"

    def plot(self, path: str | Path | None = None) -> Figure:
        """A Matplotlib figure, which a notebook shows. With a `path`, it is saved too."""
        figure = Shown.draw(self)
        if path is not None:
            with atomic(Path(path).expanduser()) as scratch:
                figure.savefig(scratch, format=scratch.suffix[1:] if Path(path).suffix else "png")
        return figure


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def span(low: float, high: float) -> str:
    return f"{low:.3g}" if f"{low:.3g}" == f"{high:.3g}" else f"{low:.3g} to {high:.3g}"

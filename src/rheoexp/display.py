"""What laws, data and results share: a repr of a line or so, and `plot()`."""

from __future__ import annotations

import pkgutil
from pathlib import Path
from typing import TYPE_CHECKING, ClassVar

from rheoexp.files import atomic

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class Shown:
    """A dataclass that derives from this says `repr=False`.

    `drawn_by` is the "module:function" that makes its figure. It is named and not imported, since
    figures stand above what they draw, and Matplotlib is slow to load.
    """

    drawn_by: ClassVar[str]

    def summary(self) -> str:
        raise NotImplementedError

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: {self.summary()}>"

    def draw(self) -> Figure:
        return pkgutil.resolve_name(self.drawn_by)(self)

    def plot(self, path: str | Path | None = None) -> Figure:
        """A Matplotlib figure, which a notebook shows. With a `path`, it is saved too."""
        figure = self.draw()
        if path is not None:
            with atomic(Path(path).expanduser()) as scratch:
                figure.savefig(scratch, format=scratch.suffix[1:] if Path(path).suffix else "png")
        return figure


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def span(low: float, high: float, digits: int = 3) -> str:
    first, last = (f"{bound + 0.0:.{digits}g}" for bound in (low, high))
    return first if first == last else f"{first} to {last}"

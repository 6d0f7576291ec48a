"""What a piece of work has to show: metrics, tables and figures, which one recorder logs."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class Table(NamedTuple):
    header: Iterable[str]
    rows: Iterable[Iterable[object]]


@dataclass(frozen=True)
class Result:
    """Figures and files are given as the functions that make them, so that none is made unasked.

    `headline` names the metrics that matter most, and `remarks` are printed at the end. `tables`
    go by the name of their CSV file, and `files`, which are written last, by theirs.
    `former_metrics` are those of an earlier release that have another name now.
    """

    metrics: Mapping[str, float] = field(default_factory=dict)
    headline: Sequence[str] = ()
    remarks: Sequence[str] = ()
    tables: Mapping[str, Table] = field(default_factory=dict)
    figures: Mapping[str, Callable[[], Figure]] = field(default_factory=dict)
    files: Mapping[str, Callable[[Path], None]] = field(default_factory=dict)
    former_metrics: Mapping[str, float] = field(default_factory=dict)

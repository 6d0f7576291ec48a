"""A validation as one HTML page, with no script and nothing to fetch."""

import base64
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

import jinja2
import numpy as np

from rheoexp.files import write_text
from rheoexp.rheology.base import Law
from rheoexp.validation.verdicts import Verdict, percent

REPORT, PAGE = "report.html", "page.html"  # a run's file, and its template


class Cell(NamedTuple):
    """`aside` stands in small print below the text. `look` is a class of the page's style."""

    text: str
    aside: str = ""
    look: str = ""


class Grid(NamedTuple):
    """A table. One with a `folded` title is closed until the reader opens it."""

    header: Sequence[str]
    rows: Sequence[Sequence[Cell | str]]
    look: str = ""
    folded: str = ""


class Section(NamedTuple):
    """`name` is its anchor on the page."""

    name: str
    title: str
    text: str
    grids: Sequence[Grid]


@dataclass(frozen=True)
class Report:
    """`against` says what the law is held against. `captions` go by the names of figures."""

    law: Law
    against: str
    notes: Sequence[str]
    sections: Sequence[Section]
    captions: Mapping[str, str]
    title: str = "Validation of a rheology"

    def write(self, path: Path) -> None:
        """With those of the figures that lie in the folder `figures` beside it."""
        figures = {png.stem: png for png in (path.parent / "figures").glob("*.png")}
        write_page(PAGE, path, figures=figures, **vars(self))


def write_page(
    template: str,
    path: Path,
    captions: Mapping[str, str],
    figures: Mapping[str, Path],
    **values: object,
) -> None:
    """Fill a template of this folder, which escapes all text, and take in the captioned figures."""
    loader = jinja2.FileSystemLoader(Path(__file__).parent)
    pages = jinja2.Environment(loader=loader, autoescape=True, undefined=jinja2.StrictUndefined)
    pictures = [
        (name, caption, base64.b64encode(figures[name].read_bytes()).decode())
        for name, caption in captions.items()
        if name in figures
    ]
    write_text(path, pages.get_template(template).render(figures=pictures, **values))


def score_cells(
    title: str, errors: Sequence[float] | np.ndarray, spell: Callable[[float], str] = percent
) -> list[Cell | str]:
    """A row of each law's error, in which the least stands out."""
    least = np.nan_to_num(errors, nan=np.inf).min()
    return [title, *(Cell(spell(x), look="least" * bool(x == least)) for x in errors)]


def verdict_section(name: str, title: str, verdicts: Iterable[Verdict]) -> Section:
    rows: list[list[Cell | str]] = [
        [Cell(v.statement, v.rule), Cell(v.word, look=f"verdict {v.holds}".lower()), v.evidence]
        for v in verdicts
    ]
    return Section(name, title, "", [Grid((name.removesuffix("s"), "verdict", "number"), rows)])

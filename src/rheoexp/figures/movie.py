"""An MP4 of moving floes. imageio-ffmpeg brings its own encoder, so no system package is needed."""

import contextlib
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import imageio_ffmpeg
import numpy as np
from matplotlib import colormaps
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

from rheoexp.figures.floes import draw_floes, periodic_outlines
from rheoexp.figures.style import LAND
from rheoexp.files import atomic
from rheoexp.floes.field import FloeField

PIXELS = (896, 784)  # multiples of the encoder's 16-pixel blocks
FRAMES_PER_SECOND = 20

# Takes the floes, their velocities along x in m/s (NaN for land), and a title.
AddFrame = Callable[[FloeField, np.ndarray, str], None]


@contextlib.contextmanager
def floe_movie(path: Path, first: FloeField, limits: tuple[float, float]) -> Iterator[AddFrame]:
    """A movie whose colours span the velocities `limits`. The file appears when it is whole."""
    figure = Figure((PIXELS[0] / 112, PIXELS[1] / 112), dpi=112)
    ax = figure.add_axes((0.08, 0.08, 0.76, 0.87))
    look: dict[str, Any] = {"facecolors": None, "edgecolors": "white", "linewidths": 0.4}
    colours = colormaps["viridis"].with_extremes(bad=LAND)
    floes = draw_floes(ax, first, cmap=colours, clim=limits, **look)
    ax.set_facecolor("white")
    figure.colorbar(floes, figure.add_axes((0.87, 0.08, 0.03, 0.87)), label="floe velocity u (m/s)")
    with filming(figure, path) as shoot:

        def add_frame(field: FloeField, u: np.ndarray, title: str) -> None:
            outlines, floe = periodic_outlines(field)
            floes.set(verts=outlines, array=u[floe])
            ax.set_title(title)
            shoot()

        yield add_frame


@contextlib.contextmanager
def filming(figure: Figure, path: Path) -> Iterator[Callable[[], None]]:
    """Yields what adds the figure, as it then is, to a movie."""
    canvas = FigureCanvasAgg(figure)
    options = {"pix_fmt_in": "rgba", "fps": FRAMES_PER_SECOND, "ffmpeg_log_level": "error"}
    with atomic(path) as scratch:
        writer = imageio_ffmpeg.write_frames(str(scratch), canvas.get_width_height(), **options)
        with contextlib.closing(writer):
            writer.send(None)

            def shoot() -> None:
                canvas.draw()
                writer.send(bytes(canvas.buffer_rgba()))

            yield shoot

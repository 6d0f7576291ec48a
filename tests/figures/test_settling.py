"""A settled figure has the labels that Matplotlib itself would give it."""

import numpy as np
import pytest

from rheoexp.figures.settling import settled
from rheoexp.figures.style import new_figure


def shown(axis, minor=False):
    low, high = sorted(axis.get_view_interval())
    labels = zip(axis.get_ticklocs(minor=minor), axis.get_ticklabels(minor=minor), strict=True)
    return {place: label.get_text() for place, label in labels if low <= place <= high}


def test_powers_of_ten_keep_their_values():
    figure, ((wide, narrow),) = new_figure(1, 2)
    wide.loglog([5e-12, 2e-9], [0.5, 20])
    narrow.semilogy([1, 2], [110, 126])
    with settled(figure):
        assert shown(wide.xaxis) == {1e-11: "10⁻¹¹", 1e-10: "10⁻¹⁰", 1e-9: "10⁻⁹"}
        assert shown(wide.yaxis) == {1: "10⁰", 10: "10¹"}
        assert "1.2×10²" in shown(narrow.yaxis, minor=True).values()


@pytest.mark.parametrize("values", [[3, 7], [1e-7, 4e-7], [1000.001, 1000.004], ["ice", "water"]])
def test_ticks_and_offsets_are_matplotlibs_and_follow_the_limits_afterwards(values):
    figure, ((ax, _),) = new_figure(1, 2, sharey=True)
    ax.plot([0, 1], values)
    ax.invert_xaxis()
    ticks, offset = (shown(ax.xaxis), shown(ax.yaxis)), ax.yaxis.get_major_formatter().get_offset()
    with settled(figure):
        figure.draw_without_rendering()
        assert (shown(ax.xaxis), shown(ax.yaxis)) == ticks
        assert ax.yaxis.get_offset_text().get_text() == offset
    ax.set_xlim(50, 60)
    assert len(shown(ax.xaxis)) > 2


def test_a_title_keeps_its_size_and_stays_clear_of_an_offset():
    figure, (axes,) = new_figure(1, 2)
    for ax, top, side in zip(axes, (1, 1e-7), ("center", "left"), strict=True):
        ax.plot(np.linspace(0, top))
        ax.set_title("speed", fontsize=7, loc=side)
    with settled(figure):
        figure.draw_without_rendering()
    assert axes[0].title.get_fontsize() == 7
    (title,) = [text for text in axes[1].get_children() if "'speed'" in repr(text)]
    assert not title.get_window_extent().overlaps(axes[1].yaxis.offsetText.get_window_extent())

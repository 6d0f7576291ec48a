import itertools
from dataclasses import replace

import rheoexp
from rheoexp.problems.profiles.problem import Problem, Trained


def test_long_case_names_stay_within_their_own_panels():
    cases = [
        replace(profile, name=f"{'a very long name of a case ' * 3}{k}")
        for k, profile in enumerate(rheoexp.read().profiles[:7])
    ]
    law = replace(rheoexp.load_rheology(), posterior=None)
    figure = Trained(law, {}, [], Problem(cases, solver=rheoexp.Solver(20))).plot()
    figure.draw_without_rendering()
    titles = [ax.title for ax in figure.axes]
    boxes = [title.get_window_extent() for title in titles]
    assert not any(left.overlaps(right) for left, right in itertools.pairwise(boxes))
    assert len({title.get_text() for title in titles}) == len(cases)

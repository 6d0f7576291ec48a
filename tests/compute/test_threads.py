import time

import numpy as np
import pytest

from rheoexp.compute.threads import barrier, thread_group


def test_no_worker_passes_a_barrier_before_the_slowest_has_written():
    written = np.zeros(3, int)

    def serve(worker):
        while barrier(worker):
            time.sleep(0.002 * worker.rank)
            written[worker.rank] += 1
            barrier(worker)

    with thread_group(3, serve) as first:
        for count in range(1, 4):
            assert barrier(first) and barrier(first)
            assert written.tolist() == [0, count, count]


def test_a_worker_that_fails_frees_the_others_and_its_error_is_raised():
    with pytest.raises(ZeroDivisionError), thread_group(2, lambda _: 1 / 0) as first:
        assert not barrier(first)

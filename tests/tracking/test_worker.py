"""A run's second process: what it does, and what happens when it cannot."""

import contextlib
import os
import signal
import subprocess
import sys
import time
from functools import partial

import psutil
import pytest

from rheoexp.errors import InputError
from rheoexp.launch.store_worker import store_worker
from rheoexp.rheology.storage import read_rheology
from rheoexp.tracking.worker import Worker


@pytest.fixture
def worker():
    with contextlib.closing(Worker(os.getpid)) as started:
        yield started
    assert started.process.returncode is not None


def test_work_is_done_elsewhere_in_order_whatever_it_prints(worker, tmp_path):
    worker.give(partial(print, "no answer", flush=True))
    worker.give((tmp_path / "folder").mkdir)
    worker.give((tmp_path / "folder" / "file").touch)
    assert worker.ask(os.getpid) == worker.process.pid
    assert (tmp_path / "folder" / "file").exists()


def test_errors_reach_the_one_who_waits_for_that_work(worker, tmp_path):
    worker.give(partial(os.rmdir, tmp_path / "absent"))
    with pytest.raises(InputError, match="absent"):
        worker.ask(partial(read_rheology, tmp_path / "absent"))
    with pytest.raises(FileNotFoundError) as raised:
        worker.finish()
    assert raised.value.filename.endswith("absent")


def test_work_is_done_here_if_it_cannot_be_sent_or_the_process_has_died(worker):
    assert worker.ask(lambda: os.getpid()) == os.getpid()
    assert worker.ask(os.getpid) == worker.process.pid
    worker.process.send_signal(signal.SIGINT)  # as Ctrl-C reaches every process
    assert worker.ask(os.getpid) == worker.process.pid
    worker.process.kill()
    assert worker.ask(os.getpid) == os.getpid()


def test_work_that_has_not_begun_is_shared(worker):
    worker.give(partial(time.sleep, 0.5))
    worker.give(partial(os.putenv, "DONE_BY", "the main process"))
    worker.finish(share=True)
    assert worker.ask(partial(subprocess.getoutput, "echo $DONE_BY")) == ""
    assert subprocess.getoutput("echo $DONE_BY") == "the main process"


def test_it_ends_with_a_process_that_is_killed(wait_until):
    program = (
        "import os; from rheoexp.tracking.worker import Worker; "
        "print(Worker(os.getpid).ask(os.getpid), flush=True); input()"
    )
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", program], **pipes) as parent:
        child = psutil.Process(int(parent.stdout.readline()))
        parent.kill()

    def ended():
        with contextlib.suppress(psutil.NoSuchProcess):
            return child.status() == psutil.STATUS_ZOMBIE
        return True

    wait_until(ended, 30)


def test_an_early_worker_is_kept_unless_the_job_has_another_environment(monkeypatch):
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: {0, 1}, raising=False)
    with store_worker(True) as early, store_worker(True) as worker:
        assert worker is early is not None
    with store_worker(True) as early:
        monkeypatch.setenv("MLFLOW_TRACKING_USERNAME", "set by hydra.job.env_set")
        with store_worker(True) as worker:
            assert early.process.returncode is not None
            assert worker.ask(partial(os.getenv, "MLFLOW_TRACKING_USERNAME")).startswith("set by")
    with store_worker(True) as early, store_worker(False) as worker:
        assert worker is None and early.process.returncode is not None

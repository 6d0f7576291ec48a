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
from rheoexp.launch.hiring import hired_clerk
from rheoexp.rheology.storage import read_rheology
from rheoexp.tracking.assistant import Assistant


@pytest.fixture
def assistant():
    with contextlib.closing(Assistant(os.getpid)) as started:
        yield started
    assert started.process.returncode is not None


def test_work_is_done_elsewhere_in_order_whatever_it_prints(assistant, tmp_path):
    assistant.give(partial(print, "no answer", flush=True))
    assistant.give((tmp_path / "folder").mkdir)
    assistant.give((tmp_path / "folder" / "file").touch)
    assert assistant.ask(os.getpid) == assistant.process.pid
    assert (tmp_path / "folder" / "file").exists()


def test_errors_reach_the_one_who_waits_for_that_work(assistant, tmp_path):
    assistant.give(partial(os.rmdir, tmp_path / "absent"))
    with pytest.raises(InputError, match="absent"):
        assistant.ask(partial(read_rheology, tmp_path / "absent"))
    with pytest.raises(FileNotFoundError) as raised:
        assistant.finish()
    assert raised.value.filename.endswith("absent")


def test_work_is_done_here_if_it_cannot_be_sent_or_the_process_has_died(assistant):
    assert assistant.ask(lambda: os.getpid()) == os.getpid()
    assert assistant.ask(os.getpid) == assistant.process.pid
    assistant.process.send_signal(signal.SIGINT)  # as Ctrl-C reaches every process
    assert assistant.ask(os.getpid) == assistant.process.pid
    assistant.process.kill()
    assert assistant.ask(os.getpid) == os.getpid()


def test_work_that_has_not_begun_is_shared(assistant):
    assistant.give(partial(time.sleep, 0.5))
    assistant.give(partial(os.putenv, "DONE_BY", "the main process"))
    assistant.finish(share=True)
    assert assistant.ask(partial(subprocess.getoutput, "echo $DONE_BY")) == ""
    assert subprocess.getoutput("echo $DONE_BY") == "the main process"


def test_it_ends_with_a_process_that_is_killed(wait_until):
    program = (
        "import os; from rheoexp.tracking.assistant import Assistant; "
        "print(Assistant(os.getpid).ask(os.getpid), flush=True); input()"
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


def test_an_early_clerk_is_kept_unless_the_job_has_another_environment(monkeypatch):
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: {0, 1}, raising=False)
    with hired_clerk(True) as early, hired_clerk(True) as clerk:
        assert clerk is early is not None
    with hired_clerk(True) as early:
        monkeypatch.setenv("MLFLOW_TRACKING_USERNAME", "set by hydra.job.env_set")
        with hired_clerk(True) as clerk:
            assert early.process.returncode is not None
            assert clerk.ask(partial(os.getenv, "MLFLOW_TRACKING_USERNAME")).startswith("set by")
    with hired_clerk(True) as early, hired_clerk(False) as clerk:
        assert clerk is None and early.process.returncode is not None

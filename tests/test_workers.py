import _thread
import os
import signal
import sys
import threading
import time
from operator import truediv

import pytest

from sismofem._workers import Worker, WorkerError, result_of, results, shared_with, soon


@pytest.fixture
def worker():
    with Worker() as started:
        yield started


def test_calls_are_made_in_another_process_whatever_they_print(worker):
    worker.submit(print, "noise")
    worker.submit(os.write, 1, b"more noise")
    assert result_of(worker.submit(os.getpid)) != os.getpid()
    assert result_of(worker.submit(bytes, 10**6)) == bytes(10**6)


def test_an_error_is_reported_and_the_worker_goes_on(worker):
    with pytest.raises(WorkerError, match="ZeroDivisionError: division by zero"):
        result_of(worker.submit(truediv, 1, 0))
    with pytest.raises(WorkerError, match="cannot be sent"):
        result_of(worker.submit(lambda: 1))
    assert result_of(worker.submit(truediv, 1, 4)) == 0.25


def test_a_crash_fails_every_later_call(worker):
    futures = [worker.submit(sys.exit, "last words"), worker.submit(abs, -1)]
    for future in futures:
        with pytest.raises(WorkerError, match="stopped with status 1: last words"):
            result_of(future)


def test_work_is_done_here_when_the_worker_cannot_start(monkeypatch, tmp_path):
    monkeypatch.setattr(sys, "executable", str(tmp_path / "missing"))
    calls = []
    with Worker() as worker, shared_with(worker, calls):
        soon(os.getpid)
        with pytest.raises(WorkerError, match="could not start"):
            result_of(worker.submit(abs, -1))
        assert results(calls) == [os.getpid()]
    assert "could not start" in calls[0].failure


def test_calls_that_a_busy_worker_has_not_reached_are_made_here(worker):
    worker.submit(time.sleep, 60)
    calls = []
    with shared_with(worker, calls):
        for number in range(3):
            soon(pow, number, 2)
    assert results(calls) == [0, 1, 4] and not any(call.failure for call in calls)


def test_with_no_worker_a_call_is_made_at_once():
    made = []
    soon(made.append, 1)
    assert made == [1]


def test_ctrl_c_ends_the_wait_and_the_process(request):
    inherited = signal.signal(signal.SIGINT, signal.default_int_handler)  # A job in the background ignores Ctrl-C.
    request.addfinalizer(lambda: signal.signal(signal.SIGINT, inherited))
    with pytest.raises(KeyboardInterrupt), Worker() as worker:
        result_of(worker.submit(abs, -1))
        threading.Timer(0.05, _thread.interrupt_main, [signal.SIGINT]).start()
        result_of(worker.submit(time.sleep, 600))
    assert worker._process.poll() is not None

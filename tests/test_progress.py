import inspect
import io
import sys
import threading

import pytest

import sismofem as sf
from benchmarks.models import flat_slabs
from sismofem import _progress
from sismofem._progress import progress, stage


class Stream(io.StringIO):
    def __init__(self, terminal):
        super().__init__()
        self.terminal, self.written = terminal, threading.Condition()

    def isatty(self):
        return self.terminal

    def write(self, text):
        with self.written:
            super().write(text)
            self.written.notify_all()

    def shows(self, text):
        with self.written:
            return self.written.wait_for(lambda: text in self.getvalue(), timeout=60)


@pytest.fixture
def watch(monkeypatch):
    def start(terminal=False, quiet=0.0):
        monkeypatch.delenv("SISMOFEM_PROGRESS", raising=False)
        monkeypatch.setenv("COLUMNS", "120")
        monkeypatch.setattr(_progress, "_QUIET", quiet)
        monkeypatch.setattr(_progress, "_LOG_INTERVAL", 0.001)
        monkeypatch.setattr(_progress, "_TERMINAL_INTERVAL", 0.001)
        monkeypatch.setattr(sys, "stderr", Stream(terminal))
        return sys.stderr

    return start


def test_a_log_gets_plain_lines_with_the_tasks_that_are_open(watch):
    stream = watch()
    with progress("Assessing", 16, "pushes") as pushes, progress("Pushover"):
        pushes.advance()
        stage("step 3 of 9")
        assert stream.shows("sismofem: Assessing, 1 of 16 pushes done; Pushover, step 3 of 9 (")
    assert all(line.isprintable() for line in stream.getvalue().split("\n"))


def test_a_terminal_is_left_clean_even_after_an_error(watch):
    stream = watch(terminal=True)
    with pytest.raises(ZeroDivisionError), progress("Designing"):
        assert stream.shows("Designing")
        raise ZeroDivisionError
    *lines, wiped, after = stream.getvalue().split("\r")
    assert wiped == " " * max(map(len, lines)) and not after and "\n" not in stream.getvalue()


def test_quick_work_and_silenced_work_show_nothing(watch, monkeypatch):
    stream = watch(quiet=1e6)
    with progress("Analysing"):
        stage("modes")
    assert not stream.getvalue()
    watch()
    assert sf.sweep(lambda x: len(_progress._open), {"x": [1]}, progress=False).values == [0]
    monkeypatch.setenv("SISMOFEM_PROGRESS", "0")
    assert sf.sweep(lambda x: len(_progress._open), {"x": [1]}).values == [0]


def test_a_sweep_counts_its_runs(watch):
    stream = watch()
    assert sf.sweep(lambda x: x == 1 or stream.shows("1 of 2 runs done"), {"x": [1, 2]}).values == [True, True]


def test_a_solver_says_what_it_has_come_to(watch):
    watch(quiet=1e6)
    with progress("Outer") as outer:
        sf.modal(flat_slabs(1, 1, 2, mesh=6), 4)
        assert not outer.stage and _progress._open == [outer]
        inspect.unwrap(sf.modal)(flat_slabs(1, 1, 2, mesh=6), 4)
        assert "of 4 modes" in outer.stage


def test_quick_calls_share_one_thread(watch):
    watch(quiet=60.0)
    before = set(threading.enumerate())
    for _ in range(5):
        with progress("Time history"):
            pass
    assert len(set(threading.enumerate()) - before) == 1


def test_long_work_is_shown_after_quick_work_and_after_a_pause(watch):
    stream = watch(quiet=0.05)
    with progress("Quick"):
        pass
    with progress("Long"):
        assert stream.shows("Long")
    with progress("Quick"):
        pass
    _progress._Ticker._latest.join(60)
    assert not _progress._Ticker._latest.is_alive()
    with progress("Later"):
        assert stream.shows("Later")

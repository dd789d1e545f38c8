"""Signs of life from long work, on standard error. Quick work shows nothing, and SISMOFEM_PROGRESS=0 silences all.

A terminal gets one line, which is rewritten and at last wiped. A file or a pipe gets a plain line now and then.
Only the main thread of the main process is shown, so work that it hands out is counted where it is collected.
"""

import os
import shutil
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from threading import Event, Thread, current_thread, main_thread
from time import monotonic

_QUIET = 2.0  # s before the first sign
_TERMINAL_INTERVAL = 0.5  # s
_LOG_INTERVAL = 10.0  # s


@dataclass
class Task:
    name: str
    total: int = 0
    unit: str = ""
    done: int = 0
    stage: str = ""

    def advance(self) -> None:
        """One more of the ``total`` is done."""
        self.done += 1

    def __str__(self) -> str:
        count = f"{self.done} of {self.total} {self.unit} done" if self.total else ""
        return ", ".join(part for part in (self.name, count, self.stage) if part)


_open: list[Task] = []  # the outermost first


@contextmanager
def progress(name: str, total: int = 0, unit: str = "", shown: bool = True) -> Iterator[Task]:
    """Around long work, or as a decorator. A task that is opened inside another shares its line."""
    task = Task(name, total, unit)
    if not (shown and _is_watched()):
        yield task
        return
    ticker = None if _open else _Ticker()
    _open.append(task)
    try:
        if ticker is not None:
            ticker.start()
        yield task
    finally:
        _open.pop()
        if ticker is not None:
            ticker.finish()


def stage(text: str) -> None:
    """Say what the innermost task has come to. It costs next to nothing, so it may be called at every step."""
    if _open and current_thread() is main_thread():
        _open[-1].stage = text


def _is_watched() -> bool:
    if sys.stderr is None or os.environ.get("SISMOFEM_PROGRESS") == "0":
        return False
    processes = sys.modules.get("multiprocessing")
    is_worker = processes is not None and processes.parent_process() is not None
    return current_thread() is main_thread() and not is_worker


class _Ticker(Thread):
    """It has a thread of its own, so that the line lives on while the work is deep in a kernel."""

    def __init__(self) -> None:
        super().__init__(name="sismofem progress", daemon=True)
        self._finished = Event()
        self._began = monotonic()
        self._stream = sys.stderr

    def run(self) -> None:
        if self._finished.wait(_QUIET):
            return
        with suppress(OSError, ValueError):  # A closed stream is no reason to disturb the work.
            if self._stream.isatty():
                self._rewrite_one_line()
            else:
                self._log()

    def finish(self) -> None:
        self._finished.set()
        if self.is_alive():
            self.join()

    def _line(self) -> str:
        tasks = "; ".join(dict.fromkeys(map(str, list(_open))))
        return f"sismofem: {tasks} ({monotonic() - self._began:.0f} s)"

    def _write(self, text: str) -> None:
        self._stream.write(text)
        self._stream.flush()

    def _log(self) -> None:
        self._write(self._line() + "\n")
        while not self._finished.wait(_LOG_INTERVAL):
            self._write(self._line() + "\n")

    def _rewrite_one_line(self) -> None:
        """The cursor is left at the start of the line, so that a warning is printed over it."""
        widest = 0
        while not self._finished.is_set():
            line = self._line()[: shutil.get_terminal_size().columns - 1]
            widest = max(widest, len(line))
            self._write(line.ljust(widest) + "\r")
            self._finished.wait(_TERMINAL_INTERVAL)
        self._write(" " * widest + "\r")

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
from threading import Event, Lock, Thread, current_thread, main_thread
from time import monotonic, sleep
from typing import ClassVar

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
    is_outermost, ticker = not _open, None
    _open.append(task)
    try:
        if is_outermost:
            ticker = _Ticker.for_new_work()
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
    """It has a thread of its own, so that the line lives on while the work is deep in a kernel.

    Small analyses in a loop would notice the start of a thread for each. So one that has shown nothing serves the next
    work too, if that begins within its quiet time. Otherwise it ends by itself.
    """

    _latest: ClassVar["_Ticker | None"] = None

    def __init__(self) -> None:
        super().__init__(name="sismofem progress", daemon=True)
        self._finished = Event()
        self._began = monotonic()
        self._stream = sys.stderr
        self._is_quiet = True
        self._lock = Lock()

    @classmethod
    def for_new_work(cls) -> "_Ticker":
        if cls._latest is None or not cls._latest._resume():
            cls._latest = cls()
            cls._latest.start()
        return cls._latest

    def _resume(self) -> bool:
        if self._stream is not sys.stderr or not self.is_alive():
            return False
        with self._lock:
            if self._is_quiet:
                self._began = monotonic()
                self._finished.clear()
            return self._is_quiet

    def _keep_quiet(self) -> None:
        while self._is_quiet:
            with self._lock:
                left = self._began + _QUIET - monotonic()
                self._is_quiet = left > 0
            sleep(max(left, 0))

    def run(self) -> None:
        self._keep_quiet()
        if self._finished.is_set():
            return
        with suppress(OSError, ValueError):  # A closed stream is no reason to disturb the work.
            if self._stream.isatty():
                self._rewrite_one_line()
            else:
                self._log()

    def finish(self) -> None:
        self._finished.set()
        if not self._is_quiet and self.is_alive():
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

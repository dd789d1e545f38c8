"""Part of a first run's compiling, in a second process. Numba compiles on one core, and they meet in its disk cache."""

import pickle
import subprocess
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from numba.core import event

from .two_cores import second_core

_SCRIPT = """
import sys
sys.path[:] = sys.argv[1:]
import gc, os, pickle
gc.disable()
for job in pickle.load(sys.stdin.buffer):
    job()
os._exit(0)
"""
_PATIENCE = 60  # s


class _Starter(event.Listener):
    def __init__(self, jobs: Sequence[Callable[[], Any]]) -> None:
        self._jobs = jobs
        self.process: subprocess.Popen[bytes] | None = None

    def on_start(self, compiling: Any) -> None:
        jobs, self._jobs = self._jobs, ()
        # In a program that embeds Python, the executable is that program.
        if jobs and second_core() and Path(sys.executable or "").name.lower().startswith("python"):
            with suppress(OSError):
                command, quiet = [sys.executable, "-c", _SCRIPT, *map(str, sys.path)], subprocess.DEVNULL
                self.process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=quiet, stderr=quiet)
                with self.process.stdin as pipe:  # type: ignore[union-attr]
                    pickle.dump(jobs, pipe)

    def on_end(self, compiling: Any) -> None:
        pass


@contextmanager
def second_compiler(jobs: Sequence[Callable[[], Any]]) -> Iterator[None]:
    """If the block has to compile anything, the ``jobs`` run beside it. They only fill the cache, so they may fail."""
    starter = _Starter(jobs)
    try:
        with event.install_listener("numba:compile", starter):
            yield
        if starter.process:
            with suppress(subprocess.TimeoutExpired):
                starter.process.wait(_PATIENCE)
    finally:
        if starter.process:
            starter.process.kill()
            starter.process.wait()

"""The threads that share a study's runs, and how Ctrl-C reaches runs that have already started."""

import ctypes
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Executor, Future, ProcessPoolExecutor
from contextlib import contextmanager
from functools import partial
from queue import SimpleQueue
from threading import Lock, Thread, get_ident
from typing import Any

_study_of_thread: dict[int, str] = {}
_abandoned: set[str] = set()
_lock = Lock()


class Threads(Executor):
    """Python waits at its exit for those of a ThreadPoolExecutor, however long their calls are. Not for these."""

    def __init__(self, most: int) -> None:
        self._most = most
        self._started = 0
        self._calls: SimpleQueue[tuple[Future[Any], Callable[[], Any]] | None] = SimpleQueue()

    def submit(self, function: Callable[..., Any], /, *arguments: Any, **options: Any) -> Future[Any]:
        future: Future[Any] = Future()
        self._calls.put((future, partial(function, *arguments, **options)))
        if self._started < self._most:
            self._started += 1
            Thread(target=self._work, name="sismofem run", daemon=True).start()
        return future

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        """Each thread ends when it has nothing left to do. None is waited for."""
        for _ in range(self._started):
            self._calls.put(None)

    def _work(self) -> None:
        for future, call in iter(self._calls.get, None):
            if not future.set_running_or_notify_cancel():
                continue
            try:
                future.set_result(call())
            except BaseException as error:
                future.set_exception(error)


@contextmanager
def interruptible(study: str) -> Iterator[None]:
    """Around a run, so that ``abandon`` can find its thread."""
    with _lock:
        if study in _abandoned:  # A thread had taken this run, and not yet begun it.
            raise KeyboardInterrupt
        _study_of_thread[get_ident()] = study
    try:
        yield
    finally:
        with _lock:
            _study_of_thread.pop(get_ident(), None)


def abandon(futures: Iterable[Future[Any]], executor: Any, study: str, at_once: bool) -> None:
    """Cancel the runs that wait, and interrupt those in our threads. ``at_once`` ends a pool's processes too."""
    if at_once and isinstance(executor, ProcessPoolExecutor):
        # Before Python 3.14 a pool has no public way to stop a call. Once broken, it fails those that wait.
        processes = getattr(executor, "_processes", None) or {}
        for process in list(processes.values()):
            process.terminate()
        return
    for future in futures:
        future.cancel()
    with _lock:
        _abandoned.add(study)
        threads = [thread for thread, its_study in _study_of_thread.items() if its_study == study]
        for thread in threads:
            # Python gives Ctrl-C to the main thread alone; this is its documented way to raise it in another.
            ctypes.pythonapi.PyThreadState_SetAsyncExc(ctypes.c_ulong(thread), ctypes.py_object(KeyboardInterrupt))

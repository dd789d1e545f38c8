"""Two independent halves of a job, at once where there is a second core. The result does not depend on that."""

import os
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from functools import cache
from threading import Lock
from typing import Any

from threadpoolctl import ThreadpoolController

Both = Callable[[Callable[[int], Any]], tuple[Any, Any]]
_LIMITING = Lock()


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def second_core() -> bool:
    return _cores() > 1 and os.environ.get("OMP_NUM_THREADS") != "1"


@cache
def _blas() -> ThreadpoolController:
    return ThreadpoolController().select(user_api="blas")


@contextmanager
def spare_blas() -> Iterator[None]:
    """Keep BLAS off two cores. Its threads spin for a while after each product, which slows all else on their cores."""
    if not _LIMITING.acquire(blocking=False):  # A caller, or another thread, has done it and will undo it.
        yield
        return
    try:
        allowed = [library.num_threads for library in _blas().lib_controllers]
        with _blas().limit(limits=max(1, min([_cores() - 2, *allowed]))):
            yield
    finally:
        _LIMITING.release()


@contextmanager
def two_cores(worthwhile: bool) -> Iterator[Both]:
    """A function that gives ``work(0), work(1)``. The work should release the GIL."""
    if not (worthwhile and second_core()):
        yield lambda work: (work(0), work(1))
        return
    with ThreadPoolExecutor(1) as thread:

        def both(work: Callable[[int], Any]) -> tuple[Any, Any]:
            second = thread.submit(work, 1)
            return work(0), second.result()

        yield both

"""The cores, and settings of the whole process that are changed while some of our work runs.

Only the main thread changes them, so that threads never undo one another's.
"""

import atexit
import gc
import os
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from functools import cache
from threading import current_thread, main_thread
from typing import Any

_OBJECTS_BETWEEN_SEARCHES = 500_000  # for garbage; Python's own figure is 700 or 2,000


def cores() -> int:
    """Those that this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@contextmanager
def collector_paused() -> Iterator[None]:
    """For work that makes so many lasting objects that the garbage collector's searches would be a tenth of it."""
    with ExitStack() as undo:
        if current_thread() is main_thread() and gc.isenabled():
            undo.callback(gc.enable)
            gc.disable()
        yield


@contextmanager
def collector_seldom() -> Iterator[None]:
    """For sismofem run, whose objects nearly all last to its end. A script's garbage is still collected."""
    usual = gc.get_threshold()
    gc.set_threshold(_OBJECTS_BETWEEN_SEARCHES)
    try:
        yield
    finally:
        gc.set_threshold(*usual)


@cache
def leave_quickly() -> None:
    """For our own command. As it exits, Python would search all that was imported for garbage several times over."""

    def collect_once() -> None:
        gc.collect()
        gc.freeze()

    atexit.register(collect_once)


@contextmanager
def spare_blas() -> Iterator[None]:
    """Keep OpenBLAS off two cores. Its threads spin for a while after each product, which slows all else there."""
    with ExitStack() as undo:
        if current_thread() is main_thread():
            allowed = [library.num_threads for library in _openblas().lib_controllers]
            undo.enter_context(_openblas().limit(limits=max(1, min([cores() - 2, *allowed]))))
        yield


@cache
def _openblas() -> Any:
    import scipy.linalg  # noqa: F401  It brings its own, which must be loaded to be found.
    from threadpoolctl import ThreadpoolController

    return ThreadpoolController().select(internal_api="openblas")

"""Two independent halves of a job, at once where there is a second core. The result does not depend on that."""

import os
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from typing import Any

from ..._process import cores

Both = Callable[[Callable[[int], Any]], tuple[Any, Any]]


def second_core() -> bool:
    return cores() > 1 and os.environ.get("OMP_NUM_THREADS") != "1"


def in_turn(work: Callable[[int], Any]) -> tuple[Any, Any]:
    return work(0), work(1)


@contextmanager
def two_cores(worthwhile: bool) -> Iterator[Both]:
    """A function that gives ``work(0), work(1)``. The work should release the GIL."""
    if not (worthwhile and second_core()):
        yield in_turn
        return
    with ThreadPoolExecutor(1) as thread:

        def both(work: Callable[[int], Any]) -> tuple[Any, Any]:
            second = thread.submit(work, 1)
            return work(0), second.result()

        yield both

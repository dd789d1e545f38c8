"""Independent runs on threads or any executor, with progress, failures kept apart, and checkpoints."""

import os
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future
from contextlib import ExitStack, suppress
from queue import Empty, SimpleQueue
from typing import Any, NamedTuple
from uuid import uuid4

from .. import _progress
from .._process import cores, spare_blas
from ..errors import InputError, Note, SismofemError, warn
from .checkpoint import Checkpoint
from .workers import Threads, abandon, interruptible

Run = Callable[[], Any]
Folder = str | os.PathLike[str]

_GLANCE = 0.1  # s. On Windows, Ctrl-C is not noticed until a wait ends.


class Outcomes(NamedTuple):
    values: list[Any]  # in the order of the runs; None for one that failed
    errors: dict[int, str]
    reused: int  # taken from the checkpoint
    warnings: tuple[Note, ...]


def run_all(
    runs: Sequence[Run], labels: Sequence[str], executor: Any, checkpoint: Folder | None, progress: bool
) -> Outcomes:
    """Only this process touches the checkpoint, so workers need no shared disk."""
    if hasattr(executor, "get_executor"):  # a Dask client
        executor = executor.get_executor(pure=False)
    if executor is not None and (isinstance(executor, type) or not hasattr(executor, "submit")):
        raise InputError(f"executor is {executor!r}; give a concurrent.futures executor or a Dask client, or none.")
    store = None if checkpoint is None else Checkpoint(checkpoint, runs)
    values = {} if store is None else store.load()
    reused = len(values)
    errors: dict[int, str] = {}
    pending: dict[Future[tuple[Any, str]], int] = {}

    def collect(future: Future[tuple[Any, str]]) -> None:
        number = pending.pop(future)
        # The executor's own failures arrive this way: a worker that died, a function it could not send.
        value, error = _attempt(future.result)
        value, error = (None, error) if error else value
        if error:
            errors[number] = error
        else:
            values[number] = value
            if store is not None:
                store.save(number, value)

    study = uuid4().hex
    with spare_blas(), _progress.progress("Running", len(runs), "runs", shown=progress) as task, ExitStack() as stack:
        if executor is None:
            executor = stack.enter_context(Threads(cores()))
        task.done = reused
        try:
            for number in (number for number in range(len(runs)) if number not in values):
                future, error = _attempt(executor.submit, _run, runs[number], study)
                if error:
                    errors[number] = error
                else:
                    pending[future] = number
            for future in _as_completed(list(pending)):
                collect(future)
                task.done = len(values) + len(errors)
        except BaseException as stop:
            # Start nothing more, and keep what has finished.
            finished = [future for future in pending if future.done() and not future.cancelled()]
            abandon(pending, executor, study, at_once=isinstance(stop, KeyboardInterrupt))
            for future in finished:
                if future.exception() is None:
                    collect(future)
            raise

    notes = [] if store is None else store.warnings()
    if errors:
        first = min(errors)
        if not values:
            raise SismofemError(f"Every run failed. The first, {labels[first]}: {errors[first]}")
        note = Note(
            "{failed} of {total} runs failed; see errors. The first, {run}: {error}",
            failed=len(errors),
            total=len(runs),
            run=labels[first],
            error=errors[first],
        )
        notes.append(note)
    ordered = [values.get(number) for number in range(len(runs))]
    return Outcomes(ordered, dict(sorted(errors.items())), reused, tuple(map(warn, notes)))


def _as_completed(futures: list[Future[Any]]) -> Iterator[Future[Any]]:
    completed: SimpleQueue[Future[Any]] = SimpleQueue()
    for future in futures:
        future.add_done_callback(completed.put)
    left = len(futures)
    while left:
        with suppress(Empty):
            yield completed.get(timeout=_GLANCE)
            left -= 1


def _run(run: Run, study: str) -> tuple[Any, str]:
    # BLAS is limited in another process as in this one, since last digits depend on its threads.
    with interruptible(study), spare_blas():
        return _attempt(run)


def _attempt(function: Callable[..., Any], *arguments: Any) -> tuple[Any, str]:
    """A result or an error. The error is text, because an exception may not survive the trip from a worker."""
    try:
        return function(*arguments), ""
    except Exception as error:
        return None, f"{type(error).__name__}: {error}"

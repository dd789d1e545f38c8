"""Independent runs on threads or any executor, with progress, failures kept apart, and checkpoints."""

import os
import sys
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor, as_completed
from contextlib import ExitStack, contextmanager
from time import monotonic
from typing import Any, NamedTuple

from .._process import cores, spare_blas
from ..errors import InputError, Note, SismofemError, warn
from .checkpoint import Checkpoint

Run = Callable[[], Any]
Folder = str | os.PathLike[str]

_LOG_INTERVAL = 10.0  # s between lines of progress, away from a terminal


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

    with spare_blas(), ExitStack() as stack:
        if executor is None:
            executor = ThreadPoolExecutor(cores())
            stack.callback(executor.shutdown, wait=False)
        advance = stack.enter_context(_progress(len(runs), reused, progress))
        try:
            for number in (number for number in range(len(runs)) if number not in values):
                future, error = _attempt(executor.submit, _run, runs[number])
                if error:
                    errors[number] = error
                else:
                    pending[future] = number
            for future in as_completed(list(pending)):
                collect(future)
                advance(len(values) + len(errors))
        finally:
            # After an interrupt: start nothing more, and keep what has finished.
            for future in [future for future in pending if not future.cancel()]:
                if future.done() and future.exception() is None:
                    collect(future)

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


def _run(run: Run) -> tuple[Any, str]:
    with spare_blas():  # In another process as in this one, since last digits depend on BLAS's threads.
        return _attempt(run)


def _attempt(function: Callable[..., Any], *arguments: Any) -> tuple[Any, str]:
    """A result or an error. The error is text, because an exception may not survive the trip from a worker."""
    try:
        return function(*arguments), ""
    except Exception as error:
        return None, f"{type(error).__name__}: {error}"


@contextmanager
def _progress(total: int, done: int, shown: bool) -> Iterator[Callable[[int], None]]:
    """A bar on a terminal; elsewhere an occasional line, so that short runs print nothing."""
    if shown and sys.stderr is not None and sys.stderr.isatty():
        from rich.console import Console
        from rich.progress import MofNCompleteColumn, Progress

        columns = (*Progress.get_default_columns(), MofNCompleteColumn())
        with Progress(*columns, console=Console(stderr=True), transient=True, redirect_stdout=False) as bar:
            task = bar.add_task("Runs", total=total, completed=done)
            yield lambda done: bar.update(task, completed=done)
        return
    last = monotonic()

    def log(done: int) -> None:
        nonlocal last
        if shown and monotonic() - last >= _LOG_INTERVAL:
            last = monotonic()
            print(f"sismofem: {done} of {total} runs done", file=sys.stderr, flush=True)

    yield log

"""A second Python process, which makes calls while this one gets on with other work.

It is a fresh interpreter on every platform. It imports only what its calls need, and never the user's script.
"""

from __future__ import annotations

import gc
import os
import pickle
import subprocess
import sys
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future, wait
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from importlib import import_module
from queue import SimpleQueue
from tempfile import TemporaryFile
from threading import Thread
from typing import IO, Any, Self, cast

from .errors import SismofemError

_START = "from sismofem._workers import serve; serve()"
_PATIENCE = 0.1  # s. On Windows, Ctrl-C does not end a wait that has no limit.
_LAST_WORDS = 5.0  # s, for a process that has stopped answering to end


class WorkerError(SismofemError):
    """A call failed in the other process, or that process has stopped."""


class Worker:
    """It makes its calls in order. Leaving a ``with`` block ends it at once, whatever it is doing."""

    def __init__(self) -> None:
        self._calls: SimpleQueue[tuple[Future[Any], bytes] | None] = SimpleQueue()
        self._process: subprocess.Popen[bytes] | None = None
        self._failure = ""
        self._thread = Thread(target=self._feed, name="sismofem worker", daemon=True)
        environment = os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, sys.path)), "OPENBLAS_NUM_THREADS": "1"}
        self._log = TemporaryFile()  # noqa: SIM115  It is closed with the process.
        try:
            self._process = subprocess.Popen(
                [sys.executable, "-P", "-c", _START],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=self._log,
                env=environment,
            )
        except OSError as error:
            self._failure = f"it could not start: {error.strerror or error}"
        self._thread.start()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._calls.put(None)
        if (process := self._process) is not None:
            process.kill()
            self._thread.join(_LAST_WORDS)
            with suppress(OSError), process:  # Closing a pipe that has unread bytes is an error.
                pass
        self._log.close()

    def submit(self, function: Callable[..., Any], /, *arguments: Any) -> Future[Any]:
        """The arguments are copied now. Read the future with ``result_of``."""
        future: Future[Any] = Future()
        try:
            self._calls.put((future, pickle.dumps((function, arguments), pickle.HIGHEST_PROTOCOL)))
        except (pickle.PicklingError, TypeError, AttributeError) as error:
            future.set_exception(WorkerError(f"it cannot be sent its work: {error}"))
        return future

    def load(self, *modules: str) -> None:
        """Import them while there is nothing else to do."""
        self.submit(_load, modules)

    def _feed(self) -> None:
        for future, call in iter(self._calls.get, None):
            if future.set_running_or_notify_cancel():
                succeeded, value = (False, self._failure) if self._failure else self._exchange(call)
                if succeeded:
                    future.set_result(value)
                else:
                    future.set_exception(WorkerError(value))

    def _exchange(self, call: bytes) -> tuple[bool, Any]:
        process = cast("subprocess.Popen[bytes]", self._process)
        try:
            _send(cast("IO[bytes]", process.stdin), call)
            return cast("tuple[bool, Any]", pickle.loads(_receive(cast("IO[bytes]", process.stdout))))
        except Exception:  # Whatever it is, the caller must not wait for ever.
            with suppress(subprocess.TimeoutExpired):
                process.wait(_LAST_WORDS)
            self._log.seek(0)
            last_line = self._log.read().decode(errors="replace").strip().rpartition("\n")[2]
            self._failure = f"it stopped with status {process.returncode}" + (f": {last_line}" if last_line else "")
            return False, self._failure


def result_of(future: Future[Any]) -> Any:
    """Wait for it in a way that Ctrl-C can end."""
    while not wait([future], _PATIENCE).done:
        pass
    return future.result()


def _send(pipe: IO[bytes], message: bytes) -> None:
    pipe.write(len(message).to_bytes(8))
    pipe.write(message)
    pipe.flush()


def _receive(pipe: IO[bytes]) -> bytes:
    heading = pipe.read(8)
    if len(heading) < 8:
        raise EOFError
    return pipe.read(int.from_bytes(heading))


def _load(modules: Sequence[str]) -> None:
    for module in modules:
        import_module(module)


def serve() -> None:
    """The whole life of the other process. It ends when its input does, so it never outlives the first."""
    gc.disable()  # Its life is short, and searching for garbage would add a quarter to its imports.
    replies = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())  # Nothing that a library prints may get among the replies.
    with suppress(EOFError):
        while True:
            call = _receive(sys.stdin.buffer)
            try:
                function, arguments = pickle.loads(call)
                reply = pickle.dumps((True, function(*arguments)), pickle.HIGHEST_PROTOCOL)
            except Exception as error:
                reply = pickle.dumps((False, f"{type(error).__name__}: {error}"))
            _send(replies, reply)


class Call:
    """It is made by a worker if that gets to it first, and otherwise by whoever asks for its result."""

    def __init__(self, function: Callable[..., Any], arguments: tuple[Any, ...], future: Future[Any] | None) -> None:
        self._function, self._arguments, self._future = function, arguments, future
        self.failure = ""  # why the worker did not make it
        self._value = function(*arguments) if future is None else None

    def take_over(self) -> None:
        """Make it here, unless the worker has started on it."""
        if self._future is not None and self._future.cancel():
            self._make()

    def result(self) -> Any:
        """If it fails in the worker it is made again here, so that nothing is lost and an error shows its place."""
        self.take_over()
        if self._future is not None:
            try:
                return result_of(self._future)
            except WorkerError as error:
                self.failure = str(error)
                self._make()
        return self._value

    def _make(self) -> None:
        self._future = None
        self._value = self._function(*self._arguments)


_sharing: ContextVar[tuple[Worker, list[Call]] | None] = ContextVar("sharing", default=None)


@contextmanager
def shared_with(worker: Worker | None, calls: list[Call]) -> Iterator[None]:
    """Within it, ``soon`` hands its calls to the worker and adds them to ``calls``, which ``results`` must finish."""
    token = _sharing.set(None if worker is None else (worker, calls))
    try:
        yield
    finally:
        _sharing.reset(token)


def soon(function: Callable[..., Any], /, *arguments: Any) -> Call:
    """For long work on plain data. Outside ``shared_with`` the call is made at once."""
    if (sharing := _sharing.get()) is None:
        return Call(function, arguments, None)
    worker, calls = sharing
    calls.append(Call(function, arguments, worker.submit(function, *arguments)))
    return calls[-1]


def results(calls: Sequence[Call]) -> list[Any]:
    """The worker goes on from the first, while this process works back from the last."""
    for call in reversed(calls):
        call.take_over()
    return [call.result() for call in calls]

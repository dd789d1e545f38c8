"""Errors and warnings. Each message names the place, the cause and the remedy."""

from __future__ import annotations

import contextlib
import sys
import warnings
from collections.abc import Iterable, Iterator
from contextvars import ContextVar
from typing import Any, NamedTuple

from ._notes.cautions import ranked
from ._notes.note import Note as Note
from ._notes.note import as_note as as_note
from ._notes.spelling import PACKAGE, for_the_user, printable


class SismofemError(Exception):
    """The base of every error that sismofem raises on purpose."""

    def __str__(self) -> str:
        return for_the_user(Exception.__str__(self), sys.stderr)


class InputError(SismofemError, ValueError):
    """An argument or a model cannot be right. It is also a ``ValueError``."""


class FileError(SismofemError):
    """A file cannot be read or written."""


class MechanismError(SismofemError):
    """The structure can move without resistance.

    Attributes:
        nodes: The ids of the nodes that move most.
    """

    def __init__(self, message: str, nodes: Iterable[int] = ()) -> None:
        super().__init__(message)
        self.nodes = tuple(nodes)


class ConvergenceError(SismofemError):
    """No equilibrium was found.

    Attributes:
        partial: The results up to that point, such as a ``History`` or a ``Pushover``, or None.
    """

    def __init__(self, message: str, partial: Any = None) -> None:
        super().__init__(message)
        self.partial = partial


class SismofemWarning(UserWarning):
    """A result needs the engineer's attention. The same text is kept in the result's ``warnings``."""

    def __str__(self) -> str:
        return printable(printable(super().__str__()), sys.stderr)


class _Held(NamedTuple):
    notes: list[Note]
    filters: Any  # Python's, when the holding began


_held: ContextVar[_Held | None] = ContextVar("held warnings", default=None)


def warn(note: Note) -> Note:
    """Show ``note`` at the user's own line, and return it for the result's ``warnings``."""
    if (held := _holder()) is not None:
        held.notes.append(note)
    else:
        _show([note])
    return note


@contextlib.contextmanager
def warning_once() -> Iterator[None]:
    """Hold back the warnings of some work, and show them merged and ranked when it ends."""
    if _holder() is not None:
        yield
        return
    held = _Held([], warnings.filters)
    token = _held.set(held)
    try:
        yield
    finally:
        _held.reset(token)
        _show(held.notes)


def _holder() -> _Held | None:
    """Work that has set filters of its own, to silence a trial run, is left to them."""
    held = _held.get()
    return held if held is not None and held.filters is warnings.filters else None


def _show(notes: list[Note]) -> None:
    frame, level = sys._getframe(), 1
    while frame.f_back is not None and frame.f_code.co_filename.startswith((PACKAGE, contextlib.__file__)):
        frame, level = frame.f_back, level + 1
    for caution in ranked(notes):
        warnings.warn(caution, SismofemWarning, stacklevel=level)

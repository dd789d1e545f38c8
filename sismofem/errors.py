"""Errors and warnings. Each message names the place, the cause and the remedy."""

from __future__ import annotations

import contextlib
import warnings
from collections.abc import Iterable
from pathlib import Path
from sys import _getframe
from typing import Any

_PACKAGE = str(Path(__file__).parent)


class SismofemError(Exception):
    """Base of every error that sismofem raises on purpose."""


class InputError(SismofemError, ValueError):
    """An argument or a model that cannot be right."""


class FileError(SismofemError):
    """A file that cannot be read or written."""


class MechanismError(SismofemError):
    """The structure can move without resistance; ``nodes`` are the ones that move most."""

    def __init__(self, message: str, nodes: Iterable[int] = ()) -> None:
        super().__init__(message)
        self.nodes = tuple(nodes)


class ConvergenceError(SismofemError):
    """Equilibrium was not found; ``partial`` holds the results up to that point, if any."""

    def __init__(self, message: str, partial: Any = None) -> None:
        super().__init__(message)
        self.partial = partial


class SismofemWarning(UserWarning):
    """A result that needs the engineer's attention."""


class Note(str):
    """A sentence for the engineer that keeps its template and fields, so that reports can translate it."""

    template: str
    fields: dict[str, Any]

    def __new__(cls, template: str, /, **fields: Any) -> Note:
        note = super().__new__(cls, template.format(**fields))
        note.template, note.fields = template, fields
        return note

    def __getnewargs_ex__(self) -> tuple[tuple[str], dict[str, Any]]:
        return (self.template,), self.fields


def as_note(text: str) -> Note:
    """A user's own words pass through translation unchanged."""
    return text if isinstance(text, Note) else Note("{text}", text=text)


def warn(note: Note) -> Note:
    """Show ``note`` at the user's own line, and return it for the result's ``warnings``."""
    frame, level = _getframe(), 1
    while frame.f_back is not None and frame.f_code.co_filename.startswith((_PACKAGE, contextlib.__file__)):
        frame, level = frame.f_back, level + 1
    warnings.warn(note, SismofemWarning, stacklevel=level)
    return note

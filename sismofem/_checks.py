"""Argument checks. ``what`` names the argument as the user wrote it, with its owner: "frame 3: wz"."""

from collections.abc import Collection, Iterable
from difflib import get_close_matches
from itertools import combinations
from math import isfinite
from operator import index
from typing import Any, TypeVar

import numpy as np

from ._notes.note import joined as joined
from ._notes.note import listing as listing
from ._types import DOFS, Floats
from .errors import InputError

T = TypeVar("T")
# Looked up rather than parsed, because models name these once a node.
_USUAL_DOFS = {" ".join(DOFS[n] for n in dofs): dofs for size in range(7) for dofs in combinations(range(6), size)}


def finite(what: str, value: Any) -> float:
    try:
        number = float(value)
    except (TypeError, ValueError, OverflowError):
        raise InputError(f"{what} is {value!r}; give a number.") from None
    if not isfinite(number):
        raise InputError(f"{what} is {number}; give a finite number.")
    return number


def positive(what: str, value: Any) -> float:
    number = finite(what, value)
    if number <= 0:
        raise InputError(f"{what} is {number:g}; give a positive number.")
    return number


def non_negative(what: str, value: Any) -> float:
    number = finite(what, value)
    if number < 0:
        raise InputError(f"{what} is negative ({number:g}); give zero or more.")
    return number


def between(what: str, value: Any, low: float, high: float) -> float:
    number = finite(what, value)
    if not low <= number <= high:
        raise InputError(f"{what} is {number:g}; give a value from {low:g} to {high:g}.")
    return number


def count(what: str, value: Any) -> int:
    """A whole number of at least one."""
    try:
        number = index(value)
    except TypeError:
        number = 0
    if number < 1:
        raise InputError(f"{what} is {value!r}; give a whole number of 1 or more.")
    return number


def damping_ratio(what: str, value: Any) -> float:
    number = non_negative(what, value)
    if number >= 1:
        raise InputError(
            f"{what} is {number:g}, which looks like a percentage; give a fraction of critical: "
            f"{number / 100:g} for {number:g} %."
        )
    return number


def vector(what: str, values: Any, size: int | None = None) -> Floats:
    """A read-only copy of a non-empty list of finite numbers."""
    try:
        array = np.array(values, dtype=float)
    except (TypeError, ValueError):
        raise InputError(f"{what} must be a list of numbers.") from None
    if array.ndim != 1 or array.size == 0 or size not in (None, array.size):
        raise InputError(f"{what} has shape {array.shape}; give a flat list of {size or 'one or more'} numbers.")
    bad = np.flatnonzero(~np.isfinite(array))
    if bad.size:
        raise InputError(f"{what}[{bad[0]}] is {array[bad[0]]}; give finite numbers.")
    array.flags.writeable = False
    return array


def choice(what: str, value: T, options: Collection[Any]) -> T:
    if value not in list(options):
        names = [str(option) for option in options]
        close = [name for name in names if name.lower() == str(value).lower()] or get_close_matches(str(value), names)
        hint = f" Did you mean {close[0]!r}?" if close else ""
        remedy = f"use one of: {listing(names, 12)}" if names else "none is defined yet, so add one first"
        raise InputError(f"Unknown {what} {value!r}; {remedy}.{hint}")
    return value


def instance(what: str, value: Any, kind: type[T]) -> T:
    if not isinstance(value, kind):
        raise InputError(f"{what} must be a {kind.__name__}, not {type(value).__name__}; check the arguments.")
    return value


def identifier(kind: str, value: Any, size: int) -> int:
    """The id of a node or element, of which there are ``size``."""
    if type(value) is int and 0 <= value < size:
        return value
    try:
        number = index(value)
    except TypeError:
        number = -1
    if not 0 <= number < size or isinstance(value, bool):
        known = f"ids run from 0 to {size - 1}" if size else f"the model has no {kind}s"
        raise InputError(f"Unknown {kind} {value!r}: {known}. Use the id that add_{kind} returned.")
    return number


def dof_indices(what: str, names: str | Iterable[str]) -> tuple[int, ...]:
    """Sorted positions in ``DOFS`` of names such as "ux rz"."""
    if isinstance(names, str) and names in _USUAL_DOFS:
        return _USUAL_DOFS[names]
    if not isinstance(names, Iterable):
        raise InputError(f'{what} is {names!r}; name the DOFs, as in "ux uy rz".')
    words = names.replace(",", " ").split() if isinstance(names, str) else names
    return tuple(sorted({DOFS.index(choice(f"DOF in {what}:", word, DOFS)) for word in words}))

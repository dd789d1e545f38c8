"""Arrays from rows of records, the rows of arrays that repeat, and products element by element."""

from collections.abc import Iterable
from itertools import chain
from typing import Any, NamedTuple

import numpy as np

from ._types import Floats, Ints

_IN_CACHE = 60_000  # numbers


def floats(rows: Iterable[Iterable[Any]], width: int) -> Floats:
    """(rows, width), also when there are no rows."""
    return np.fromiter(chain.from_iterable(rows), float).reshape(-1, width)


def ints(rows: Iterable[Iterable[Any]], width: int) -> Ints:
    return np.fromiter(chain.from_iterable(rows), np.intp).reshape(-1, width)


class Repeats(NamedTuple):
    """Each row is the same as row ``examples[like]``."""

    examples: Ints
    like: Ints

    @classmethod
    def none(cls, count: int) -> "Repeats":
        return cls(np.arange(count), np.arange(count))

    @classmethod
    def of(cls, *parts: np.ndarray) -> "Repeats":
        """The rows that are exactly equal in all the ``parts``, which may have any shape after their first axis."""
        if (count := len(parts[0])) < 2:
            return cls.none(count)
        rows = np.hstack([part.reshape(count, -1) for part in parts], dtype=float)
        # Sorting one number a row is quick. Unequal rows that share theirs are then told apart.
        bits = (rows + 0.0).view(np.uint64)
        key = (bits ^ (bits >> 32)) @ np.random.default_rng(0).integers(2**64, size=rows.shape[1], dtype=np.uint64)
        _, first, group = np.unique(key, return_index=True, return_inverse=True)
        same = (rows == rows[first[group]]).all(axis=1)
        return cls(*np.unique(np.where(same, first[group], np.arange(count)), return_inverse=True))


def apply_each(matrices: Floats, dofs: Ints, by_dof: Floats, out: Floats, like: Ints | None = None) -> None:
    """Fill ``out`` (elements, rows, states) with each element's matrix times the motion of its ``dofs``.

    ``by_dof`` is (all DOFs, states). A few elements are taken at a time, so that their motions stay in the cache.
    With ``like``, each element takes that one of the ``matrices``.
    """
    batch = max(1, _IN_CACHE // max(1, dofs.shape[1] * by_dof.shape[1]))
    for start in range(0, len(dofs), batch):
        some = slice(start, start + batch)
        own = matrices[some] if like is None else matrices[like[some]]
        np.matmul(own, by_dof[dofs[some]], out=out[some])

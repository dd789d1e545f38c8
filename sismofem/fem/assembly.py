"""Sparse matrices from element matrices."""

from collections.abc import Callable

import numpy as np
from scipy import sparse

from .._arrays import Repeats
from .._types import Floats, Ints

# Elements at a time, which bounds the memory that dense element matrices take.
_BATCH = 16384
_MANY = 500  # From this many it pays to sort blocks rather than terms.


def assemble(
    dofs: Ints, matrices: Callable[[Ints], Floats], size: int, repeats: Repeats | None = None
) -> sparse.csr_array:
    """Sum ``matrices(elements)``, (elements, d, d), into the rows and columns ``dofs``. Zeros are not stored.

    Of elements with equal matrices, which ``repeats`` may name, only one is asked for.
    """
    examples, like = repeats or Repeats.none(len(dofs))
    order, total = np.argsort(like, kind="stable"), None
    for start in range(0, len(dofs), _BATCH):
        batch = order[start : start + _BATCH]
        first, last = like[batch[[0, -1]]]
        values, numbers = matrices(examples[first : last + 1]), dofs[batch].astype(np.int32)
        summed = _by_nodes if len(numbers) >= _MANY and _whole_nodes(numbers) else _by_terms
        part = summed(numbers, values, like[batch] - first, size)
        total = part if total is None else total + part
    if total is None:
        return sparse.csr_array((size, size))
    total.eliminate_zeros()  # Terms that cancel would cost fill in the factor.
    return total


def _by_terms(dofs: Ints, examples: Floats, like: Ints, size: int) -> sparse.csr_array:
    values = examples[like]
    kept = values != 0
    rows = np.repeat(dofs.ravel(), kept.sum(axis=2).ravel())
    columns = np.broadcast_to(dofs[:, None, :], values.shape)[kept]
    return sparse.csr_array((values[kept], (rows, columns)), shape=(size, size))


def _whole_nodes(dofs: Ints) -> bool:
    return np.array_equal(dofs, (dofs[:, ::6, None] // 6 * 6 + np.arange(6)).reshape(len(dofs), -1))


def _by_nodes(dofs: Ints, examples: Floats, like: Ints, size: int) -> sparse.csr_array:
    """In blocks of 6 × 6, one for each pair of nodes."""
    nodes, count = dofs[:, ::6].astype(np.int64) // 6, size // 6
    keys, corners = (nodes[:, :, None] * count + nodes[:, None, :]).ravel(), nodes.shape[1]
    order = np.argsort(keys, kind="stable")
    starts = np.flatnonzero(np.diff(keys[order], prepend=-1, append=-1))
    blocks = examples.reshape(-1, corners, 6, corners, 6).swapaxes(2, 3).reshape(-1, 36)
    taken = (corners**2 * like[:, None] + np.arange(corners**2)).ravel()[order]
    sums = sparse.csr_array((np.ones(len(keys)), taken, starts), (len(starts) - 1, len(blocks))) @ blocks
    pairs = keys[order[starts[:-1]]]
    layout = (pairs % count).astype(np.int32), np.searchsorted(pairs, count * np.arange(count + 1)).astype(np.int32)
    matrix = sparse.bsr_array((sums.reshape(-1, 6, 6), *layout), (6 * count, 6 * count)).tocsr()
    matrix.eliminate_zeros()
    matrix.resize(size, size)
    return matrix

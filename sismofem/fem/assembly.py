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
    nodes = dofs[:, ::6].astype(np.int64) // 6
    count = size // 6
    by_element = nodes[:, :, None] * count + nodes[:, None, :]  # a number for each pair, in the order of the matrix
    pairs, blocks = _summed_by_pair(by_element.ravel(), examples, like)

    columns = (pairs % count).astype(np.int32)
    row_starts = np.searchsorted(pairs, count * np.arange(count + 1)).astype(np.int32)
    matrix = sparse.bsr_array((blocks, columns, row_starts), (6 * count, 6 * count)).tocsr()
    matrix.eliminate_zeros()
    matrix.resize(size, size)
    return matrix


def _summed_by_pair(pairs: Ints, examples: Floats, like: Ints) -> tuple[Ints, Floats]:
    """The distinct ``pairs`` of nodes in order, and the sum (6, 6) of the blocks that the elements have for each."""
    corners = examples.shape[1] // 6
    by_corner = examples.reshape(-1, corners, 6, corners, 6)
    blocks = by_corner.swapaxes(2, 3).reshape(-1, 36)
    block_of = corners**2 * like[:, None] + np.arange(corners**2)

    order = np.argsort(pairs, kind="stable")
    pairs = pairs[order]
    starts = np.flatnonzero(np.diff(pairs, prepend=-1, append=-1))
    distinct = pairs[starts[:-1]]
    adding = sparse.csr_array((np.ones(len(pairs)), block_of.ravel()[order], starts), (len(distinct), len(blocks)))
    return distinct, (adding @ blocks).reshape(-1, 6, 6)

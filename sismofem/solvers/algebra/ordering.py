"""An order of elimination for a large graph and the fill that it gives, with no arithmetic spent on finding it."""

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import spilu

from ..._jit import jit
from ..._types import Ints


def ordered_fill(graph: sparse.csr_array) -> tuple[Ints, sparse.csc_array]:
    """Minimum degree, and where the factor then has entries, each column's in order from its diagonal."""
    links = ((graph + graph.T) != 0).astype(float)
    position = _minimum_degree(links)
    order = np.argsort(position)
    count = len(order)
    neighbours = order, links.indptr.astype(np.int64), position[links.indices].astype(np.int64)
    parent = np.full(count, -1)

    def climb(free: Ints, rows: Ints) -> None:
        _climb(*neighbours, parent, np.full(count, -1), free, rows)

    lengths = np.zeros(count, np.int64)
    climb(lengths, rows=np.empty(0, np.int32))
    starts = np.append(0, lengths.cumsum())
    rows = np.empty(starts[-1], np.int32)
    climb(starts[:-1].copy(), rows)
    return order, sparse.csc_array((np.ones(len(rows), bool), rows, starts), (count, count))


def _minimum_degree(links: sparse.csr_array) -> Ints:
    """Each node's turn. SciPy only gives it along with a factor, so it is asked for one that drops everything."""
    dominant = sparse.diags_array(2 * links.sum(axis=1) + 1)
    empty_factor = spilu(
        sparse.csc_array(dominant - links),
        drop_tol=1,
        fill_factor=1,
        permc_spec="MMD_AT_PLUS_A",
        diag_pivot_thresh=0,
        relax=1,
        panel_size=1,
        options={"SymmetricMode": True},
    )
    return empty_factor.perm_c


@jit
def _climb(order: Ints, at: Ints, others: Ints, parent: Ints, seen: Ints, free: Ints, rows: Ints) -> None:
    """A row of the factor reaches every column on the way up the elimination tree from its entries in the matrix.

    This finds each column's ``parent`` and moves its next ``free`` place in ``rows``, which is empty to only count.
    """
    for row in range(len(order)):
        for entry in range(at[order[row]] - 1, at[order[row] + 1]):
            column = row if entry < at[order[row]] else others[entry]  # The diagonal comes first.
            while column <= row and seen[column] != row:
                seen[column] = row
                if len(rows):
                    rows[free[column]] = row
                free[column] += 1
                if column < row:
                    if parent[column] < 0:
                        parent[column] = row
                    column = parent[column]

"""The one interface to sparse factorisation, for symmetric positive definite matrices."""

from importlib.util import find_spec
from typing import Any, Protocol

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import SuperLU, splu

from ..._types import Floats, Ints
from .panels import Panels

# The size from which the supernodal solver repays loading numba.
_SUPERNODAL = 4000
# CHOLMOD factorises faster but solves slower, so it pays from this many operations for each entry of the factor.
_CHOLMOD = 1500
_LEAST_FILL = "MMD_AT_PLUS_A"

Grouping = tuple[Ints, Ints, sparse.csc_array]


class Factor(Protocol):
    def solve(self, b: Floats, /) -> Floats:
        """For one right-hand side (n,) or several (n, k)."""


class SingularError(ArithmeticError):
    """A pivot was zero or negative. Callers turn this into a message that names the place."""


def factorise(matrix: sparse.csr_array, dofs: Ints | None = None) -> Factor:
    """``dofs``, the global numbers of the rows of a stiffness matrix, open the faster ways for large models."""
    if dofs is None or len(dofs) < _SUPERNODAL:
        return _superlu(matrix)
    groups, order, pattern = _grouped(matrix, dofs)
    lengths = np.diff(pattern.indptr) * len(dofs) / len(order)
    if lengths @ lengths >= _CHOLMOD * lengths.sum() and find_spec("cvxopt"):
        return Cholmod(matrix)
    from .supernodal import Supernodal

    factor = Supernodal(matrix, Panels.of(groups, order, pattern))
    if not factor.definite:
        raise SingularError("a pivot is not positive")
    return factor


def negative_pivots(matrix: sparse.csr_array, dofs: Ints) -> int:
    """The number of negative eigenvalues of a symmetric matrix, which need not be definite."""
    if len(dofs) < _SUPERNODAL:
        return int(np.sum(_unpivoted(matrix).U.diagonal() < 0))
    return _counted(Panels.of(*_grouped(matrix, dofs)), [matrix])


def negative_pivots_with(added: sparse.csr_array, matrix: sparse.csr_array, dofs: Ints, factor: Factor | None) -> int:
    """Those of ``matrix + added``. The ``factor`` of ``matrix`` lends its order, or its panels if the sum fits."""
    if isinstance(factor, SuperLU):
        order = np.argsort(factor.perm_c)
        return int(np.sum(_unpivoted((matrix + added)[order][:, order], "NATURAL").U.diagonal() < 0))
    panels: Panels | None = getattr(factor, "panels", None)
    if panels is None or not panels.hold(added):
        return negative_pivots(matrix + added, dofs)
    return _counted(panels, [matrix, added])


def _counted(panels: Panels, terms: list[sparse.csr_array]) -> int:
    from .supernodal import count_negative

    if (count := count_negative(panels, terms)) < 0:
        raise SingularError("zero pivot")
    return count


def _grouped(matrix: sparse.csr_array, dofs: Ints) -> Grouping:
    """The group of each DOF, and the order and fill of the groups."""
    from .ordering import ordered_fill

    # Within a floor, a node's ux, uy, rz meet the same neighbours, and so do its uz, rx, ry.
    groups = np.unique(2 * (dofs // 6) + np.isin(dofs % 6, (2, 3, 4)), return_inverse=True)[1]
    member = sparse.csr_array((np.ones(len(dofs), bool), groups, np.arange(len(dofs) + 1)))
    reach = sparse.csr_array((np.ones(matrix.nnz, bool), groups[matrix.indices], matrix.indptr), member.shape)
    return groups, *ordered_fill(member.T.tocsr() @ reach)


def fill_pattern(matrix: sparse.sparray) -> tuple[Ints, sparse.csc_array]:
    """An order of elimination, and where the factor then has entries. In this stand-in matrix nothing cancels."""
    links = ((matrix + matrix.T) != 0).astype(float)
    order, lower, _ = ldl(sparse.diags_array(links.sum(axis=1) + 1e-6) - links)
    return order, lower


def ldl(matrix: sparse.sparray) -> tuple[Ints, sparse.csc_array, Floats]:
    """(perm, L, d) with matrix[perm][:, perm] = L·diag(d)·Lᵀ. L stores its unit diagonal first in each column."""
    factor = _unpivoted(matrix)
    lower = sparse.csc_array(factor.L)
    if not np.array_equal(lower.indices[lower.indptr[:-1]], np.arange(lower.shape[0])):
        lower.sort_indices()
    return np.argsort(factor.perm_c), lower, factor.U.diagonal()


def _unpivoted(matrix: sparse.sparray, order: str = _LEAST_FILL) -> Any:
    factor = _superlu(matrix, order)
    if not np.array_equal(factor.perm_r, factor.perm_c):
        raise SingularError("zero pivot")
    return factor


def _superlu(matrix: sparse.sparray, order: str = _LEAST_FILL) -> Any:
    # Symmetric minimum degree without pivoting; unrelaxed supernodes avoid padding the factor with zeros.
    settings = {"diag_pivot_thresh": 0, "relax": 1, "panel_size": 8, "options": {"SymmetricMode": True}}
    try:
        return splu(matrix.tocsc(), permc_spec=order, **settings)
    except RuntimeError as error:
        raise SingularError(str(error)) from None


class Cholmod:
    """Supernodal Cholesky, from the CHOLMOD in the wheels of cvxopt."""

    def __init__(self, matrix: sparse.sparray) -> None:
        import cvxopt.cholmod

        self._cvxopt = cvxopt
        lower = sparse.tril(matrix, format="csc").tocoo()
        triplets = map(cvxopt.matrix, (lower.data, lower.row.astype(np.int64), lower.col.astype(np.int64)))
        converted = cvxopt.spmatrix(*triplets, matrix.shape)
        self._factor = cvxopt.cholmod.symbolic(converted)
        try:
            cvxopt.cholmod.numeric(converted, self._factor)
        except ArithmeticError as error:
            raise SingularError(str(error)) from None

    def solve(self, b: Floats, /) -> Floats:
        columns = self._cvxopt.matrix(np.asarray(b, dtype=float))
        self._cvxopt.cholmod.solve(self._factor, columns)
        return np.array(columns).reshape(b.shape)

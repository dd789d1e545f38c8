"""Sparse products and an LDLᵀ factor that compiled loops can refresh in place.

A run of consecutive indices is handled as a dense vector, so one format serves dense matrices at full speed too.
"""

from typing import Any, NamedTuple

import numpy as np
from scipy import sparse

from ..._types import Floats, Ints
from .factor import fill_pattern
from .kernels import inner, keep_scalar, kernel
from .lanes import LANES, add_times, leading, load, store, summed, zeros
from .lent import Indices

Matrix = Any  # a dense or a sparse array

_SHORT = 4  # entries a row, on average, up to which finding each row costs more than its arithmetic


class Rows(NamedTuple):
    """Compressed rows with sorted indices. A factor is held as the rows of Lᵀ, with D on the diagonal."""

    start: Indices  # row i is stored from start[i] to start[i + 1]
    column: Indices
    value: Floats
    row: Indices  # of each entry if the rows are short, and otherwise empty


def rows(matrix: Matrix) -> Rows:
    if sparse.issparse(matrix):
        packed = sparse.csr_array(matrix).sorted_indices()
        start, column, value = packed.indptr, packed.indices, packed.data
    else:
        kept = matrix != 0
        start, column, value = np.append(0, kept.sum(axis=1).cumsum()), kept.nonzero()[1], matrix[kept]
    count = len(start) - 1
    row = np.arange(count, dtype=np.uint32).repeat(start[1:] - start[:-1] if len(value) <= _SHORT * count else 0)
    return Rows(start.astype(np.uint32), column.astype(np.uint32), value.astype(float), row)


def fill(matrix: Matrix) -> tuple[Ints, Rows]:
    """An order of the unknowns that keeps the factor sparse, and room for the factor in that order."""
    size = matrix.shape[0]
    if not sparse.issparse(matrix):
        # Nothing fills in a column above its first entry.
        return np.arange(size), rows(np.triu(np.logical_or.accumulate((matrix != 0) | np.eye(size, dtype=bool))))
    order, lower = fill_pattern(sparse.csr_array(matrix))
    return order, rows(lower.T)


def on_pattern(matrix: Matrix, pattern: Rows) -> Rows:
    """The upper triangle of a symmetric matrix, with zeros wherever else ``pattern`` has room."""
    if not sparse.issparse(matrix):
        return pattern._replace(value=matrix[_row_of_each(pattern), pattern.column].astype(float))
    upper, value = sparse.triu(matrix, format="coo"), np.zeros(len(pattern.column))
    upper.eliminate_zeros()
    value[places_in(pattern, upper.row, upper.col)] = upper.data
    return pattern._replace(value=value)


def places_in(pattern: Rows, row: np.ndarray, column: np.ndarray) -> Ints:
    """Where these terms are stored. It must have room for them."""
    size = len(pattern.start) - 1
    stored = _row_of_each(pattern) * size + pattern.column
    return np.searchsorted(stored, row.astype(np.int64) * size + column)


def _row_of_each(matrix: Rows) -> Ints:
    return np.repeat(np.arange(len(matrix.start) - 1), np.diff(matrix.start))


def outer_products(B: Matrix, first: Ints, second: Ints, pattern: Rows) -> sparse.csr_array:
    """A row for each pair of rows a and b of B: the upper triangle of a·bᵀ, at its places in the ``pattern``."""
    B = sparse.csr_array(B)
    left = B[first].tocoo()
    right = B[second[left.row]].tocoo()  # a copy of b for each term of a
    pair, row, factor = left.row[right.row], left.col[right.row], left.data[right.row]
    upper = row <= right.col
    places = places_in(pattern, row[upper], right.col[upper])
    terms = (factor * right.data)[upper]
    return sparse.csr_array((terms, (pair[upper], places)), (len(first), len(pattern.column)))


@inner
def _is_run(column: Indices, first: int, stop: int) -> bool:
    """Whether the entries from ``first`` to ``stop`` fill a row of lanes, and lie in consecutive columns.

    A run is taken as whole rows that end with it, and a row at its head that overlaps the first of those.
    """
    return stop - first >= LANES and column[stop - 1] - column[first] == stop - 1 - first


@inner
def _dot(column: Indices, value: Floats, first: int, stop: int, x: Floats) -> float:
    """v·x, for the sparse vector v stored from ``first`` to ``stop``."""
    if _is_run(column, first, stop):
        shift, sums = column[first] - first, zeros()
        while stop - first > LANES:
            stop -= LANES
            sums = add_times(sums, load(value, stop), load(x, stop + shift))
        # The head comes last, since in a substitution it has only just been found.
        return summed(add_times(sums, leading(load(value, first), stop - first), load(x, first + shift)))
    total = 0.0
    while first < stop:
        keep_scalar()
        total += value[first] * x[column[first]]
        first += 1
    return total


@inner
def _add(column: Indices, value: Floats, first: int, stop: int, scale: float, x: Floats) -> None:
    """x += scale·v, for the sparse vector v stored from ``first`` to ``stop``."""
    if _is_run(column, first, stop):
        shift = column[first] - first
        head = add_times(load(x, first + shift), scale, load(value, first))
        while stop - first > LANES:
            stop -= LANES
            store(x, stop + shift, add_times(load(x, stop + shift), scale, load(value, stop)))
        store(x, first + shift, head)
    else:
        while first < stop:
            keep_scalar()
            x[column[first]] += scale * value[first]
            first += 1


@kernel
def multiply(A: Rows, x: Floats, out: Floats) -> None:
    """out = A·x."""
    start, row, column, value = A.start, A.row, A.column, A.value
    if len(row):
        for i in range(len(out)):
            keep_scalar()
            out[i] = 0.0
        for p in range(len(row)):
            keep_scalar()
            out[row[p]] += value[p] * x[column[p]]
        return
    for i in range(len(start) - 1):
        out[i] = _dot(column, value, start[i], start[i + 1], x)


@kernel
def subtract_transposed(A: Rows, x: Floats, out: Floats) -> None:
    """out -= Aᵀ·x."""
    start, row, column, value = A.start, A.row, A.column, A.value
    if len(row):
        for p in range(len(row)):
            keep_scalar()
            out[column[p]] -= value[p] * x[row[p]]
        return
    for i in range(len(start) - 1):
        _add(column, value, start[i], start[i + 1], -x[i], out)


@kernel
def solve(L: Rows, x: Floats) -> None:
    """x = A⁻¹·x, where L is the factor of A."""
    size = len(L.start) - 1
    if len(L.value) == size:  # Diagonal, as in modal coordinates.
        for j in range(size):
            x[j] /= L.value[j]
        return
    substitute_forward(L, x)
    substitute_back(L, x)


@kernel
def substitute_forward(L: Rows, x: Floats) -> None:
    """x = L⁻¹·x, the first half of a solution. It is quick where most of x is zero."""
    for j in range(len(L.start) - 1):
        if x[j] != 0:
            _add(L.column, L.value, L.start[j] + 1, L.start[j + 1], -x[j], x)


@kernel
def substitute_back(L: Rows, x: Floats) -> None:
    """x = (D·Lᵀ)⁻¹·x, the second half."""
    for j in range(len(L.start) - 2, -1, -1):
        first = L.start[j]
        x[j] = x[j] / L.value[first] - _dot(L.column, L.value, first + 1, L.start[j + 1], x)


@kernel
def add_outer(U: Rows, column: Indices, value: Floats, first: int, stop: int, scale: float) -> None:
    """U += scale·v·vᵀ for the sparse vector v stored from ``first`` to ``stop``. U must have room for it."""
    target = U.value
    for p in range(first, stop):
        q, weight = U.start[column[p]], scale * value[p]
        if U.start[column[p] + 1] - q == stop - p:  # This row of U has just the columns left in v.
            for n in range(stop - p):
                target[q + n] += weight * value[p + n]
        else:
            for n in range(p, stop):
                while U.column[q] != column[n]:
                    q += 1
                target[q] += weight * value[n]


class Scratch(NamedTuple):
    """For ``factorise_in_place``, with an entry for each row.

    Row j needs every finished row k that has an entry in column j. Those form a linked list, which starts at
    head[j] and goes on through behind[k]; place[k] is that entry. Once used, k joins the list of its next column.
    """

    head: Ints
    behind: Ints
    place: Ints
    dense: Floats


def scratch(size: int) -> Scratch:
    head, behind, place = np.empty((3, size), np.int64)
    return Scratch(head, behind, place, np.empty(size))


def factorised(matrix: Matrix, pattern: Rows) -> Rows:
    factor = on_pattern(matrix, pattern)
    factorise_in_place(factor, 0, scratch(matrix.shape[0]))
    return factor


@kernel
def factorise_in_place(L: Rows, done: int, room: Scratch) -> None:
    """Left-looking, without pivoting. A zero pivot leaves infinities, which the caller finds in its solution.

    The first ``done`` rows have been eliminated already.
    """
    size, column, value = len(L.start) - 1, L.column, L.value
    head, behind, place, dense = room.head, room.behind, room.place, room.dense
    for j in range(size):
        head[j] = -1
    for j in range(done, size):
        first, stop = L.start[j], L.start[j + 1]
        for p in range(first, stop):
            dense[column[p]] = value[p]
        place[j], behind[j], k = L.start[j], head[j], j
        while k >= 0:
            following, at = behind[k], place[k]
            if k != j:
                _add(column, value, at, L.start[k + 1], -value[at] * value[L.start[k]], dense)
            if at + 1 < L.start[k + 1]:
                place[k], behind[k] = at + 1, head[column[at + 1]]
                head[column[at + 1]] = k
            k = following
        inverse = 1 / dense[j]
        for p in range(first, stop):
            value[p] = dense[column[p]] * inverse
        value[first] = dense[j]


@kernel
def update(L: Rows, B: Rows, row: int, scale: float, w: Floats) -> None:
    """Make L the factor of A + scale·b·bᵀ, for a row b of B (Gill, Golub, Murray and Saunders, 1974).

    Only the path from b to the root of the elimination tree changes. ``w`` is zero on entry and on return.
    """
    first, stop = B.start[row], B.start[row + 1]
    if first == stop:
        return
    _add(B.column, B.value, first, stop, 1.0, w)
    j, column, value = B.column[first], L.column, L.value
    while True:
        first, stop, lead = L.start[j] + 1, L.start[j + 1], w[j]
        before = value[L.start[j]]
        pivot = before + scale * lead * lead
        gain = scale * lead / pivot
        scale *= before / pivot
        value[L.start[j]], w[j] = pivot, 0.0
        if first == stop:
            return
        j = column[first]
        if _is_run(column, first, stop):
            head = add_times(load(w, j), -lead, load(value, first))
            head_value = add_times(load(value, first), gain, head)
            while stop - first > LANES:
                stop -= LANES
                left = add_times(load(w, j + stop - first), -lead, load(value, stop))
                store(w, j + stop - first, left)
                store(value, stop, add_times(load(value, stop), gain, left))
            store(w, j, head)
            store(value, first, head_value)
        else:
            for p in range(first, stop):
                keep_scalar()
                w[column[p]] -= lead * value[p]
                value[p] += gain * w[column[p]]

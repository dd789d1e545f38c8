"""The numbers of a supernodal factor, in the places that ``Panels`` gives them.

Rows of ``LANES`` numbers run past the end of a panel's row, where they add zeros, so arrays have that many to spare.
The kernels neither allocate nor reshape, since loading one that does imports much more of numba.
"""

from typing import NamedTuple

import numpy as np

from ..._jit import jit
from ..._types import Floats, Ints
from .lanes import LANES, add_times, add_to, load, prefetch, store, zeros


class Room(NamedTuple):
    """Scratch for ``factorise``."""

    to: Ints  # where each row of a product goes
    signs: Floats  # of a panel's pivots
    columns: Floats  # a copy of the panel
    right: Floats  # the right-hand factor of a product: (width, LANES)

    @classmethod
    def of(cls, widest: int, tallest: int) -> "Room":
        return cls(
            to=np.empty(tallest, np.int64),
            signs=np.empty(widest),
            columns=np.empty(widest * tallest + LANES),
            right=np.empty(widest * LANES),
        )


@jit
def fill(
    first: Ints,
    starts: Ints,
    rows: Ints,
    places: Ints,
    perm: Ints,
    position: Ints,
    L: Floats,
    at: Ints,
    other: Ints,
    values: Floats,
    local: Ints,
) -> None:
    """Add a matrix, in compressed rows ``at``, ``other`` and ``values``. ``local`` is scratch, one for each row."""
    for p in range(len(first) - 1):
        for i in range(starts[p], starts[p + 1]):
            local[rows[i]] = places[p] + (i - starts[p]) * (first[p + 1] - first[p]) - first[p]
        for column in range(first[p], first[p + 1]):
            for entry in range(at[perm[column]], at[perm[column] + 1]):
                row = position[other[entry]]
                if row >= column:
                    L[local[row] + column] += values[entry]


@jit
def _eliminate(panel: Floats, height: int, width: int, columns: Floats, signs: Floats) -> int:
    """A panel's own L·S·Lᵀ, with 1/L on the diagonal. Its ``columns`` are worked on as rows, which vectorises."""
    for i in range(height):
        for j in range(width):
            columns[np.uint64(j * height + i)] = panel[np.uint64(i * width + j)]
    negative = 0
    for j in range(width):
        column = columns[j * height + j : (j + 1) * height]  # from the diagonal down
        for k in range(j):
            earlier = columns[k * height + j : (k + 1) * height]
            factor = earlier[0] * signs[k]
            for i in range(len(column)):
                column[i] -= factor * earlier[i]
        pivot = column[0]
        if not abs(pivot) > 0:
            return -1
        signs[j] = 1.0 if pivot > 0 else -1.0
        negative += pivot < 0
        scale = signs[j] / np.sqrt(abs(pivot))
        for i in range(len(column)):
            column[i] *= scale
        column[0] = abs(scale)
    for i in range(height):
        for j in range(width):
            panel[np.uint64(i * width + j)] = columns[np.uint64(j * height + i)]
    return negative


@jit
def _add_product(
    left: Floats, at: int, width: int, right: Floats, out: Floats, to: Ints, count: int, shift: int
) -> None:
    """Add ``count`` rows of ``left``, from ``at``, times ``right`` (width, LANES) to ``out`` at ``to + shift``."""
    whole = count - count % 6
    for i in range(0, whole, 6):  # Six sums at once hide the latency of each.
        for j in range(6):  # They arrive while the sums are made.
            prefetch(out, to[np.uint64(i + j)] + shift)
            prefetch(out, to[np.uint64(i + j)] + shift + LANES - 1)
        a = b = c = d = e = f = zeros()
        for k in range(width):
            row, entry = load(right, LANES * k), at + i * width + k
            a = add_times(a, left[np.uint64(entry)], row)
            b = add_times(b, left[np.uint64(entry + width)], row)
            c = add_times(c, left[np.uint64(entry + 2 * width)], row)
            d = add_times(d, left[np.uint64(entry + 3 * width)], row)
            e = add_times(e, left[np.uint64(entry + 4 * width)], row)
            f = add_times(f, left[np.uint64(entry + 5 * width)], row)
        add_to(out, to[np.uint64(i)] + shift, a)
        add_to(out, to[np.uint64(i + 1)] + shift, b)
        add_to(out, to[np.uint64(i + 2)] + shift, c)
        add_to(out, to[np.uint64(i + 3)] + shift, d)
        add_to(out, to[np.uint64(i + 4)] + shift, e)
        add_to(out, to[np.uint64(i + 5)] + shift, f)
    for i in range(whole, count):
        a = zeros()
        for k in range(width):
            a = add_times(a, left[np.uint64(at + i * width + k)], load(right, LANES * k))
        add_to(out, to[np.uint64(i)] + shift, a)


@jit
def _invert(L: Floats, at: int, height: int, width: int, room: Floats, right: Floats, to: Ints) -> None:
    """[L₁; L₂] to [L₁⁻¹; -L₂·L₁⁻¹], so that a step of substitution is one product. The diagonal comes as 1/L."""
    for i in range(height * width + LANES):
        room[i] = 0.0
    for i in range(width):
        room[i * width + i] = diagonal = L[at + i * width + i]
        for k in range(i):
            factor = -diagonal * L[at + i * width + k]
            for j in range(k + 1):
                room[np.uint64(i * width + j)] += factor * room[np.uint64(k * width + j)]
    for i in range(height - width):
        to[i] = (width + i) * width
    for start in range(0, width, LANES):
        for k in range(width):
            for j in range(LANES):
                right[LANES * k + j] = -room[k * width + start + j] if start + j < width else 0.0
        _add_product(L, at + width * width, width, right, room, to, height - width, start)
    for i in range(height * width):
        L[np.uint64(at + i)] = room[i]


@jit
def factorise(
    first: Ints,
    starts: Ints,
    rows: Ints,
    places: Ints,
    owner: Ints,
    L: Floats,
    begin: int,
    end: int,
    solving: bool,
    room: Room,
) -> int:
    """L·S·Lᵀ of the panels ``begin:end``, right-looking and in place. Returns the negative signs S, or -1 at a zero.

    For ``solving`` the panels are left inverted, and a negative pivot also gives -1.
    """
    to, signs, columns, right = room
    negative = 0
    for p in range(begin, end):
        own, width, at = rows[starts[p] : starts[p + 1]], first[p + 1] - first[p], places[p]
        height = len(own)
        found = _eliminate(L[at : at + height * width], height, width, columns, signs)
        if found < 0 or (found and solving):
            return -1
        negative += found
        low = width
        while low < height:
            target, reached = owner[own[low]], low
            row, stride = starts[target], first[target + 1] - first[target]
            origin = places[target] - row * stride
            for i in range(np.uint64(low), np.uint64(height)):
                while rows[np.uint64(row)] != own[i]:
                    row += 1
                to[i] = origin + row * stride
            while low < height and own[low] < first[target + 1]:  # The target's columns, LANES at a time.
                for k in range(width):
                    store(right, LANES * k, zeros())
                while reached < height and own[reached] < min(own[low] + LANES, first[target + 1]):
                    lane = own[reached] - own[low]
                    for k in range(width):
                        right[np.uint64(LANES * k + lane)] = -signs[k] * L[np.uint64(at + reached * width + k)]
                    reached += 1
                _add_product(L, at + low * width, width, right, L, to[low:], height - low, own[low] - first[target])
                low = reached
        if solving:
            _invert(L, at, height, width, columns, right, to)
    return negative

"""Supernodal Cholesky. Columns with the same rows form dense panels, so most of the work is matrix products."""

from collections.abc import Callable
from functools import partial

import numpy as np
from scipy import sparse

from ..._jit import jit
from ..._types import Floats, Ints
from .lanes import LANES, add_times, load, prefetch, store, zeros
from .panel_factor import Room, factorise, fill
from .panels import Panels
from .two_cores import Both, in_turn, two_cores

_AHEAD = 512  # entries. A solve reads the factor twice, and is as fast as memory can deliver it.
# Entries of the factor, from which a second core pays: for one substitution, and for a factorisation or many of those.
_WORTH_A_THREAD, _WORTH_IT_FOR_LONGER = 2_000_000, 400_000


class Supernodal:
    """The factor of a positive definite matrix. ``definite`` says whether it was."""

    def __init__(self, matrix: sparse.csr_array, panels: Panels) -> None:
        self.panels = panels
        self._L, negative = _factor(panels, [matrix], True)
        self.definite = negative == 0
        self._widest = int(np.diff(panels.first).max())
        # Going forward, the second set of branches adds to a copy of the trunk's rows, after all the others.
        self._trunk = int(panels.first[panels.trunk])
        self._copied = len(panels.perm) - self._trunk
        self._apart = panels.rows.copy()
        second = self._apart[panels.starts[panels.middle] : panels.starts[panels.trunk]]
        second[second >= self._trunk] += self._copied

    def solve(self, b: Floats, /) -> Floats:
        sides = np.require(b.reshape(len(b), -1), float, ["C", "W"])
        solution, starts = np.empty(sides.shape), range(0, sides.shape[1], LANES)
        if len(self._L) > _WORTH_A_THREAD:
            with two_cores(True) as both:
                self._solve_lanes(sides, starts, solution, both)
        else:
            with two_cores(len(self._L) > _WORTH_IT_FOR_LONGER and len(starts) >= 4) as both:
                both(lambda half: self._solve_lanes(sides, starts[half::2], solution, in_turn))
        return solution.reshape(b.shape)

    def _solve_lanes(self, sides: Floats, starts: range, solution: Floats, both: Both) -> None:
        """``LANES`` columns from each of the ``starts``."""
        x, position = _aligned(len(sides) + self._copied), self.panels.position
        halves = slice(len(sides) // 2), slice(len(sides) // 2, None)

        def gather(start: int, half: int) -> None:
            _gather(sides[halves[half]], start, position[halves[half]], x)

        def scatter(start: int, half: int) -> None:
            _scatter(x, position[halves[half]], solution[halves[half]], start)

        for start in starts:
            both(partial(gather, start))
            self._substitute(x, both)
            both(partial(scatter, start))

    def _substitute(self, x: Floats, both: Both) -> None:
        panels, bounds = self.panels, _bounds(self.panels)

        def run(kernel: Callable[..., None], rows: Ints, part: int) -> None:
            some = slice(bounds[part], bounds[part + 1] + 1)
            kernel(
                panels.first[some], panels.starts[some], rows, panels.places[some], self._L, x, _aligned(self._widest)
            )

        trunk, copy = np.split(x[LANES * self._trunk :], 2)
        copy[:] = 0
        both(partial(run, _forward, self._apart))
        trunk += copy
        run(_forward, panels.rows, 2)
        run(_backward, panels.rows, 2)
        both(partial(run, _backward, panels.rows))


def count_negative(panels: Panels, terms: list[sparse.csr_array]) -> int:
    """The negative pivots of the sum of the ``terms``, or -1 if one is zero."""
    return _factor(panels, terms, False)[1]


def _bounds(panels: Panels) -> tuple[int, int, int, int]:
    """Of the two sets of branches, and the trunk."""
    return 0, panels.middle, panels.trunk, len(panels.first) - 1


def _factor(panels: Panels, terms: list[sparse.csr_array], solving: bool) -> tuple[Floats, int]:
    first, starts, rows, places, owner = panels[:5]
    bounds, size, copied = _bounds(panels), places[-1], places[-1] - places[panels.trunk]
    L = np.zeros(size + copied)
    # The second set of branches updates a copy of the trunk, after all the panels.
    apart = places + copied * (np.arange(len(places)) >= panels.trunk)
    entries = [(term.indptr.astype(np.int64), term.indices.astype(np.int32, copy=False), term.data) for term in terms]

    def run(part: int) -> int:
        begin, end = bounds[part : part + 2]
        some = slice(begin, end + 1)
        local = np.empty(len(panels.perm), np.int64)
        for term in entries:
            fill(first[some], starts[some], rows, places[some], panels.perm, panels.position, L, *term, local)
        room = Room.of(widest=np.diff(first).max(), tallest=np.diff(starts).max())
        return factorise(first, starts, rows, apart if part == 1 else places, owner, L, begin, end, solving, room)

    with two_cores(size > _WORTH_IT_FOR_LONGER) as both:
        branches = both(run)
    L[size - copied : size] += L[size:]
    L.resize(size, refcheck=False)
    counts = (*branches, run(2))
    return L, -1 if min(counts) < 0 else sum(counts)


def _aligned(rows: int) -> Floats:
    """Flat room for rows of ``LANES``, each within one line of the cache."""
    room = np.empty(LANES * (rows + 1))
    return room[-room.ctypes.data % (8 * LANES) // 8 :][: LANES * rows]


@jit
def _gather(sides: Floats, start: int, position: Ints, x: Floats) -> None:
    for i in range(len(sides)):
        store(x, LANES * position[i], zeros())
        for k in range(min(LANES, sides.shape[1] - start)):
            x[np.uint64(LANES * position[i] + k)] = sides[i, np.uint64(start + k)]


@jit
def _scatter(x: Floats, position: Ints, sides: Floats, start: int) -> None:
    for i in range(len(sides)):
        for k in range(min(LANES, sides.shape[1] - start)):
            sides[i, np.uint64(start + k)] = x[np.uint64(LANES * position[i] + k)]


@jit
def _forward(first: Ints, starts: Ints, rows: Ints, places: Ints, L: Floats, x: Floats, room: Floats) -> None:
    """Each panel times its own rows of x, which that product replaces. Three rows go at once, as a node's do."""
    for p in range(len(first) - 1):
        width, at, i = first[p + 1] - first[p], places[p], starts[p]
        for k in range(width):
            store(room, LANES * k, load(x, LANES * (first[p] + k)))
            store(x, LANES * (first[p] + k), zeros())
        while i + 3 <= starts[p + 1]:
            a, b, c = LANES * rows[np.uint64(i)], LANES * rows[np.uint64(i + 1)], LANES * rows[np.uint64(i + 2)]
            xa, xb, xc = load(x, a), load(x, b), load(x, c)
            for k in range(width):
                prefetch(L, at + 3 * k + _AHEAD)
                known = load(room, LANES * k)
                xa = add_times(xa, L[np.uint64(at + k)], known)
                xb = add_times(xb, L[np.uint64(at + width + k)], known)
                xc = add_times(xc, L[np.uint64(at + 2 * width + k)], known)
            store(x, a, xa)
            store(x, b, xb)
            store(x, c, xc)
            i, at = i + 3, at + 3 * width
        while i < starts[p + 1]:
            xa = load(x, LANES * rows[i])
            for k in range(width):
                xa = add_times(xa, L[np.uint64(at + k)], load(room, LANES * k))
            store(x, LANES * rows[i], xa)
            i, at = i + 1, at + width


@jit
def _backward(first: Ints, starts: Ints, rows: Ints, places: Ints, L: Floats, x: Floats, room: Floats) -> None:
    """The transpose of ``_forward``, reading the factor from its end."""
    for p in range(len(first) - 2, -1, -1):
        width, i = first[p + 1] - first[p], starts[p + 1]
        at = places[p] + width * (i - starts[p])
        for k in range(width):
            store(room, LANES * k, zeros())
        while i - 3 >= starts[p]:
            i, at = i - 3, at - 3 * width
            a, b, c = LANES * rows[np.uint64(i)], LANES * rows[np.uint64(i + 1)], LANES * rows[np.uint64(i + 2)]
            xa, xb, xc = load(x, a), load(x, b), load(x, c)
            for k in range(width):
                prefetch(L, at - 3 * k - _AHEAD)
                total = add_times(load(room, LANES * k), L[np.uint64(at + k)], xa)
                total = add_times(total, L[np.uint64(at + width + k)], xb)
                store(room, LANES * k, add_times(total, L[np.uint64(at + 2 * width + k)], xc))
        while i > starts[p]:
            i, at = i - 1, at - width
            xa = load(x, LANES * rows[i])
            for k in range(width):
                store(room, LANES * k, add_times(load(room, LANES * k), L[np.uint64(at + k)], xa))
        for k in range(width):
            store(x, LANES * (first[p] + k), load(room, LANES * k))

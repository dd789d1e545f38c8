"""How a shell shares its forces with its neighbours, and which strip and bay it is in.

Elastic forces peak at the corners of supports, the more so on a finer mesh. A slab spreads such a peak, so a narrow
shell takes the mean over five depths across its bars. A shell that is wider than that keeps its own forces.
"""

from __future__ import annotations

from itertools import pairwise
from math import ceil
from typing import Any

import numpy as np
import shapely
from scipy import sparse

from ....._types import Bools, Floats, Ints
from .....codes.en1992.slabs import TOP_REACH_AT_ENDS
from .....fem.anatomy.slabs.slab import Slab

_DEPTHS = 5  # the least width of a slab, EN 1992-1-1 5.3.1(4)
_WIDTHS = (1.0, 2.0)  # m, the least and the most
_NARROWEST_STRIP = 0.25  # m
_NEAR = 1e-4  # m


def spreading_width(thickness: Floats | float) -> Floats:
    return np.clip(_DEPTHS * np.asarray(thickness), *_WIDTHS)


class Spreading:
    """Across the bars along one axis."""

    def __init__(self, slab: Slab, axis: int) -> None:
        shell, neighbour, weights = _neighbours(slab, axis)
        count = len(slab.shells)
        self._mean = sparse.csr_array((weights, (shell, neighbour)), (count, count))

        # At each end of a shell, its neighbours' moments are read between their own two ends.
        along = slab.bounds[:, axis]
        start, stop = along[neighbour].T
        rows = np.tile(shell, 2)
        columns = np.concatenate([2 * neighbour, 2 * neighbour + 1])
        self._ends = []
        for place in along[shell].T:
            onward = np.clip((place - start) / (stop - start), 0, 1)
            of_start, of_stop = weights * (1 - onward), weights * onward
            values = np.concatenate([of_start, of_stop])
            self._ends.append(sparse.csr_array((values, (rows, columns)), (count, 2 * count)))

    def mean(self, values: Floats, counted: Bools | None = None) -> Floats:
        """(sets, shells), over the shells that are ``counted``."""
        if counted is None:
            return (self._mean @ values.T).T
        return (self._mean @ (values * counted).T).T / np.maximum(self._mean @ counted, 1e-9)

    def at_worse_end(self, values: Floats) -> Floats:
        """(sets, shells) from (sets, shells, 2 ends)."""
        first, second = (end @ values.reshape(len(values), -1).T for end in self._ends)
        return np.maximum(first, second).T


def _neighbours(slab: Slab, axis: int) -> tuple[Ints, Ints, Floats]:
    """Pairs of a shell and one of the same build in its window, with the share of the window that this one fills."""
    along, across = slab.bounds[:, axis], slab.bounds[:, 1 - axis]
    thickness = np.array([build.thickness for build in slab.builds])[slab.build]
    width = np.maximum(spreading_width(thickness), np.ptp(across, axis=1))
    middle = across.mean(axis=1)
    window = np.column_stack([middle - width / 2, middle + width / 2])

    inwards = np.array([_NEAR, -_NEAR])
    tree = shapely.STRtree(_boxes(along, across))
    shell, neighbour = tree.query(_boxes(along + inwards, window + inwards))
    is_alike = slab.build[shell] == slab.build[neighbour]
    shell, neighbour = shell[is_alike], neighbour[is_alike]

    shared_length = overlap(along[shell], along[neighbour])
    shared_width = overlap(window[shell], across[neighbour])
    areas = shared_length * shared_width * fullness(slab)[neighbour]
    totals = np.bincount(shell, areas)
    return shell, neighbour, areas / totals[shell]


def _boxes(first: Floats, second: Floats) -> Any:
    """From their extents along two axes."""
    return shapely.box(first[:, 0], second[:, 0], first[:, 1], second[:, 1])


def overlap(first: Floats, second: Floats) -> Floats:
    """Of extents (..., 2)."""
    return np.maximum(np.minimum(first[..., 1], second[..., 1]) - np.maximum(first[..., 0], second[..., 0]), 0)


def fullness(slab: Slab) -> Floats:
    """By shell: how much of its box it fills."""
    sides = slab.bounds[..., 1] - slab.bounds[..., 0]
    return slab.areas / sides.prod(axis=1)


def widths_cut(slab: Slab, axis: int, at: float, across: Floats) -> Floats:
    """By shell: how much of a section lies in it. The section is ``at`` a place along an axis, over an extent."""
    starts, ends = slab.bounds[:, axis].T
    lows, highs = slab.bounds[:, 1 - axis].T
    is_beside = (highs < across.min()) | (lows > across.max())
    cut = np.flatnonzero((starts <= at) & (at < ends) & ~is_beside)
    points = np.array([(at, across[0]), (at, across[1])])
    section = shapely.LineString(points[:, ::-1] if axis else points)
    widths = np.zeros(len(slab.shells))
    widths[cut] = shapely.length(shapely.intersection(shapely.polygons(slab.corners[cut]), section))
    return widths


class Strips:
    """By shell, for the bars along one axis: the ``strip`` and the ``bay`` that its centre is in."""

    def __init__(self, slab: Slab, axis: int) -> None:
        across = slab.bounds[:, 1 - axis]
        widest = float(spreading_width(min(build.thickness for build in slab.builds)))
        edges = _strip_edges(across.min(), across.max(), slab.supports.column_lines(1 - axis), widest)
        # A centre that lies on an edge goes towards the middle of the slab, whichever way the axis points.
        centres = slab.centres[:, 1 - axis]
        inwards = np.sign((edges[0] + edges[-1]) / 2 - centres)
        self.strip: Ints = np.searchsorted(edges, centres + _NEAR * inwards)

        lines, places = slab.lines[axis], slab.centres[:, axis]
        self.bay: Ints = np.searchsorted(lines, places)
        into_end_bay = np.full(len(places), np.inf)  # as a share of its span
        if len(lines) > 1:
            for outer, inner in (lines[:2], lines[:-3:-1]):
                share = (places - outer) / (inner - outer)
                into_end_bay = np.minimum(into_end_bay, np.where(share > 0, share, np.inf))
        self.in_outer_half: Bools = into_end_bay < 0.5 - _NEAR
        self.at_end_support: Bools = into_end_bay < TOP_REACH_AT_ENDS - _NEAR


def _strip_edges(low: float, high: float, lines: Floats, widest: float) -> Floats:
    """A strip on each line of columns, up to a quarter of the span wide, and equal ones between."""
    gaps = np.diff([-np.inf, *lines, np.inf])
    spans = np.minimum(gaps[1:], gaps[:-1])
    halves = np.minimum(widest, np.maximum(spans / 4, 0.8)) / 2
    marks = np.sort(np.concatenate([lines - halves, lines + halves]))
    marks = marks[(low + _NARROWEST_STRIP + _NEAR < marks) & (marks < high - _NARROWEST_STRIP - _NEAR)]
    edges = [low]
    for start, stop in pairwise([low, *marks, high]):
        count = max(ceil((stop - start) / widest - _NEAR), 1)
        edges += np.linspace(start, stop, count + 1)[1:].tolist()
    return np.array(edges)

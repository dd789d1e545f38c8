"""How a rigid base shares its load among piles, or over soil that cannot pull."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely

from ...._types import Floats
from ..solids import bounds_of

_ITERATIONS = 40
_ANGLES, _OFFSETS = 72, 41  # of the lines that may bound an effective area


@dataclass(frozen=True, eq=False)
class Cells:
    points: Floats
    areas: Floats
    size: Floats  # of a whole one, along each axis

    @classmethod
    def of(cls, shape: shapely.Geometry, count: int | Floats) -> Cells:
        """On a grid of ``count`` along each axis, clipped to the shape."""
        low, high = bounds_of(shape)
        counts = np.broadcast_to(count, 2).astype(int)
        size = (high - low) / counts
        starts = low + size * np.indices(tuple(counts)).reshape(2, -1).T
        if shape.area > (1 - 1e-3) * (high - low).prod():
            return cls(starts + size / 2, np.full(len(starts), size.prod()), size)
        shapely.prepare(shape)
        cells = shapely.box(*starts.T, *(starts + size).T)
        cells = cells[shapely.intersects(shape, cells)]
        is_cut = ~shapely.contains(shape, cells)
        cells[is_cut] = shapely.intersection(cells[is_cut], shape)
        cells = cells[shapely.area(cells) > 1e-2 * size.prod()]
        return cls(shapely.get_coordinates(shapely.centroid(cells)), shapely.area(cells), size)

    @cached_property
    def planes(self) -> Floats:
        """(cells, 3): 1, x and y."""
        return np.column_stack([np.ones(len(self.areas)), self.points])

    @cached_property
    def inertia(self) -> Floats:
        """(3, 3): N and its two moments, from a pressure that is each of the ``planes``."""
        return self.planes.T @ (self.planes * self.areas[:, None])

    def spread(self) -> Floats:
        """(cells, 3): the forces, linear over the cells, of a unit N and of its unit moment along each axis."""
        return self._spread

    @cached_property
    def _spread(self) -> Floats:
        weighted = self.planes * self.areas[:, None]
        if np.linalg.det(self.inertia) > 1e-12 * self.inertia.trace() ** 3:
            return weighted @ np.linalg.inv(self.inertia)
        return weighted @ np.linalg.pinv(self.inertia, 1e-12, hermitian=True)  # as for a single line of piles

    def shears_at(self, axis: int, stations: Floats) -> Floats:
        """(stations, cells): the shear from a unit upward force on a cell, which is its share behind the station."""
        past = stations[:, None] - self.points[:, axis]
        return (past / self.size[axis] + 0.5).clip(0, 1)

    def moments_at(self, axis: int, stations: Floats) -> Floats:
        """(stations, cells): the sagging moment from the same force."""
        share = self.shears_at(axis, stations)
        past = stations[:, None] - self.points[:, axis]
        lever_arm = past + (1 - share) * self.size[axis] / 2
        return share * lever_arm


def without_tension(cells: Cells, loads: Floats) -> Floats:
    """(loads, cells): the forces of a plane pressure over the part that stays in contact, for ``loads`` (loads, 3).

    A load that overturns the base keeps the linear forces, tension and all.
    """
    planes, forces = cells.planes, loads @ cells.spread().T
    lifting = np.flatnonzero((forces < 0).any(axis=1) & (loads[:, 0] > 0))
    if not len(lifting):
        return forces
    inertias = np.einsum("ca,cb,c->cab", planes, planes, cells.areas).reshape(-1, 9)
    touching = forces[lifting] > 0
    for _ in range(_ITERATIONS):
        in_contact = (touching @ inertias).reshape(-1, 3, 3)
        slopes = np.linalg.pinv(in_contact, 1e-12, hermitian=True) @ loads[lifting, :, None]
        pressures = slopes[..., 0] @ planes.T
        pressed = np.maximum(pressures, 0) * cells.areas
        unbalanced = np.abs(pressed @ planes - loads[lifting]).max(axis=1)
        balanced = unbalanced < 1e-6 * np.abs(loads[lifting]).max(axis=1)
        forces[lifting[balanced]] = pressed[balanced]
        moving = ~balanced & ((pressures > 0) != touching).any(axis=1)
        lifting, touching = lifting[moving], pressures[moving] > 0
        if not len(lifting):
            break
    return forces


def effective_areas(cells: Cells, e1: Floats, e2: Floats) -> Floats:
    """Of a base of any shape: the largest area whose centroid is the resultant, at ``e1`` and ``e2`` from the origin.

    A straight line bounds it. About any line, the part of the base beyond it has the most first moment that an area
    can have, so the effective area is the least of that moment over the resultant's distance, among all the lines.
    """
    angles = np.linspace(0, 2 * np.pi, _ANGLES, endpoint=False)
    directions = np.column_stack([np.cos(angles), np.sin(angles)])
    proportions = cells.points.std(axis=0).clip(min=0.01)
    normals = directions / proportions
    along = normals @ cells.points.T  # (angles, cells)
    lines = np.linspace(along.min(axis=1), along.max(axis=1), _OFFSETS)  # (offsets, angles)
    beyond = np.maximum(along - lines[..., None], 0)
    first_moments = beyond @ cells.areas

    every = np.column_stack([e1.ravel(), e2.ravel()])
    resultants, which = np.unique(every, axis=0, return_inverse=True)
    areas = np.full(len(resultants), cells.areas.sum())
    for n, resultant in enumerate(resultants):
        distances = normals @ resultant - lines
        is_beyond = distances > 0
        areas[n] = np.min(first_moments[is_beyond] / distances[is_beyond], initial=areas[n])
    return areas[which].reshape(e1.shape)

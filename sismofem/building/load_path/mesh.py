"""Loads on part of a mesh, as forces at the corners of the cells that they cut."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely

from ..._types import Floats, Ints
from .cutting import AreaLoad, LineLoad, cut_areas, cut_lines, gauss_points, line_forces

_MID_SIDES = (np.ones((3, 3)) - np.eye(3)) / 2  # a triangle's rule for quadratics
_SIGNS = np.array([[-1, 1, 1, -1], [-1, -1, 1, 1]])


class MeshShares(NamedTuple):
    pressures: Floats  # by cell, of the loads that cover it
    corners: Floats  # (cells, 4), of the others
    missed: list[LineLoad]


class MeshPath:
    """``cells`` are triangles and convex quadrilaterals."""

    def __init__(self, cells: Sequence[shapely.Polygon]) -> None:
        self._tree = shapely.STRtree(cells)
        self._carried: dict[object, MeshShares] = {}

    def carry(self, area_loads: Sequence[AreaLoad], line_loads: Sequence[LineLoad]) -> MeshShares:
        key = tuple(area_loads), tuple(line_loads)
        if key not in self._carried:
            self._carried[key] = self._carry(area_loads, line_loads)
        return self._carried[key]

    def _carry(self, area_loads: Sequence[AreaLoad], line_loads: Sequence[LineLoad]) -> MeshShares:
        cells = self._tree.geometries
        polygons, owner, value = cut_areas(area_loads, self._tree)
        whole = shapely.area(polygons) > shapely.area(cells[owner]) * (1 - 1e-9)
        pressures = np.bincount(owner[whole], value[whole], len(cells)).astype(float)
        triangles, source = shapely.get_parts(
            shapely.constrained_delaunay_triangles(polygons[~whole]), return_index=True
        )
        lines, missed = cut_lines(line_loads, self._tree)
        cell = np.concatenate([owner[~whole][source], lines.owner])
        places = _MID_SIDES @ shapely.get_coordinates(triangles).reshape(-1, 4, 2)[:, :3]
        forces = np.outer(value[~whole][source] * shapely.area(triangles), np.ones(3) / 3)
        places, forces = np.vstack([places, gauss_points(lines.ends)]), np.vstack([forces, line_forces(lines)])
        corners = np.zeros((len(cells), 4))
        np.add.at(corners, cell, np.einsum("np,npi->ni", forces, self._functions(cell, places)))
        return MeshShares(pressures, corners, missed)

    def _functions(self, cell: Ints, places: Floats) -> Floats:
        """(n, k, 4): the corner functions at ``places`` (n, k, 2), which keep a force's position."""
        shapes = self._tree.geometries[cell]
        counts = shapely.get_num_coordinates(shapes)
        firsts = np.cumsum(counts) - counts
        corners = shapely.get_coordinates(shapes)[firsts[:, None] + np.arange(4)]
        is_triangle = (corners[:, 3] == corners[:, 0]).all(axis=1)
        found = np.zeros((*places.shape[:2], 4))
        found[is_triangle, :, :3] = _in_triangles(corners[is_triangle], places[is_triangle])
        found[~is_triangle] = _in_quadrilaterals(corners[~is_triangle], places[~is_triangle])
        # Rounding can put a place just outside its cell, and no corner may be lifted.
        found = np.where(found > 1e-9, found, 0)
        return found / found.sum(axis=2, keepdims=True)


def _in_triangles(corners: Floats, places: Floats) -> Floats:
    """(n, k, 3): area coordinates."""
    first = corners[:, :1]
    sides = corners[:, 1:3] - first
    of_others = (places - first) @ np.linalg.inv(sides)
    of_first = 1 - of_others.sum(axis=2)
    return np.dstack([of_first, of_others])


def _in_quadrilaterals(corners: Floats, places: Floats) -> Floats:
    """(n, k, 4): bilinear functions, whose natural coordinates Newton's method finds."""
    natural = np.zeros_like(places)
    for _ in range(8):
        factors = (1 + natural[..., None] * _SIGNS) / 2  # (n, k, along ξ and η, corners)
        values = factors.prod(axis=2)
        slopes = _SIGNS * factors[:, :, ::-1] / 2
        jacobian = slopes @ corners[:, None]
        missed = places - values @ corners
        natural += np.linalg.solve(jacobian.mT, missed[..., None])[..., 0]
    return values

"""A mesh from the arrays that VTK's formats share."""

from collections.abc import Mapping
from itertools import pairwise
from typing import Any

import numpy as np

from ..._types import Floats, Ints
from .mesh import Cell, Invalid, Mesh, check_size, groups_by_value

VERTEX, POLY_VERTEX, LINE, POLY_LINE, STRIP, POLYGON, PIXEL, VOXEL = 1, 2, 3, 4, 6, 7, 8, 11
_FIXED = {
    VERTEX: ("vertex", 1),
    LINE: ("line", 2),
    5: ("triangle", 3),
    PIXEL: ("quad", 4),
    9: ("quad", 4),
    10: ("tetra", 4),
    VOXEL: ("hexahedron", 8),
    12: ("hexahedron", 8),
    13: ("wedge", 6),
    14: ("pyramid", 5),
    21: ("line3", 3),
    22: ("triangle6", 6),
    23: ("quad8", 8),
    24: ("tetra10", 10),
    25: ("hexahedron20", 20),
    26: ("wedge15", 15),
    27: ("pyramid13", 13),
    28: ("quad9", 9),
    29: ("hexahedron27", 27),
    32: ("wedge18", 18),
    34: ("triangle7", 7),
    35: ("line4", 4),
}
_OTHERS = {42: "polyhedron", 68: "VTK_LAGRANGE_CURVE", 69: "VTK_LAGRANGE_TRIANGLE", 70: "VTK_LAGRANGE_QUADRILATERAL"}
Arrays = Mapping[str, Any]


def vtk_mesh(points: Floats, ends: Ints, nodes: Ints, types: Ints, on_points: Arrays, on_cells: Arrays) -> Mesh:
    """Cell k has the ``nodes`` from ``ends[k - 1]`` to ``ends[k]``. The arrays hold one value a point, or a cell."""
    runs_backwards = (np.diff(ends, prepend=0) < 0).any()
    misses_nodes = len(ends) and ends[-1] != len(nodes)
    if len(ends) != len(types) or runs_backwards or misses_nodes:
        raise Invalid("its lists of cells and of their types do not agree")
    if len(nodes) and not 0 <= nodes.min() <= nodes.max() < len(points):
        raise Invalid("a cell has a point that is not in the file")
    cells = []
    sources = []
    ids = nodes.tolist()
    extents = pairwise([0, *ends.tolist()])
    for k, (kind, (start, end)) in enumerate(zip(types.tolist(), extents, strict=True)):
        parts = _parts(kind, tuple(ids[start:end]), k)
        cells += parts
        sources += [k] * len(parts)
        check_size(cells=len(cells))
    spread = {name: values[sources] for name, values in on_cells.items()}
    return Mesh(points, cells, groups_by_value(spread), groups_by_value(on_points))


def _parts(kind: int, ids: tuple[int, ...], number: int) -> list[Cell]:
    """The cell, or the simple cells that it is a chain of."""
    if kind in _FIXED:
        shape, size = _FIXED[kind]
        if len(ids) != size:
            raise Invalid(f"cell {number} is a {shape}, but has {len(ids)} points")
        in_turn = (ids[0], ids[1], ids[3], ids[2]) if kind == PIXEL else ids
        return [Cell(shape, in_turn)]
    if kind == POLY_VERTEX or not ids:
        return [Cell("vertex", (point,)) for point in ids]
    if kind == POLY_LINE:
        return [Cell("line", pair) for pair in pairwise(ids)]
    if kind == STRIP:  # Every other triangle is turned, so that all face one way.
        return [Cell("triangle", (ids[k + k % 2], ids[k + 1 - k % 2], ids[k + 2])) for k in range(len(ids) - 2)]
    if kind == POLYGON:
        polygon = {3: "triangle", 4: "quad"}.get(len(ids), "polygon")
        return [Cell(polygon, ids)]
    return [Cell(_OTHERS.get(kind, f"VTK type {kind}"), ids)]


def lattice(sizes: list[int]) -> tuple[Ints, Ints, Ints]:
    """The ends, nodes and types of the cells of a structured grid, in which x varies fastest."""
    ids = np.arange(int(np.prod(sizes))).reshape(sizes[::-1]).squeeze()
    corners = [ids]
    for axis in reversed(range(ids.ndim)):
        corners = [np.delete(each, drop, axis) for drop in (-1, 0) for each in corners]
    nodes = np.stack(corners, axis=-1).reshape(-1, len(corners))
    kind = (VERTEX, LINE, PIXEL, VOXEL)[ids.ndim]
    return len(corners) * np.arange(1, len(nodes) + 1), nodes.ravel(), np.full(len(nodes), kind)

"""Each shell's mean plane, local axes and shared edges. A triangle has its third corner twice."""

from typing import NamedTuple

import numpy as np

from ..._checks import listing
from ..._types import Bools, Floats, Ints
from ...errors import InputError, Note

_SLAB_SLOPE = 40.0  # degrees; steeper shells take the axes of a wall
_WARP_WARNED, _WARP_REFUSED = 15.0, 40.0  # degrees between a corner's normal and the mean plane's
_SMOOTH_FOLD = 20.0  # degrees; across a sharper fold two triangles are not one surface
_ROUND_OFF = 1e-12


class Planes(NamedTuple):
    axes: Floats  # (n, 3, 3), rows x y z
    areas: Floats
    xy: Floats  # (n, 4, 2), corners about their mean
    heights: Floats  # (n, 4), of the corners over the mean plane
    warnings: tuple[Note, ...]


def mean_planes(corners: Floats, triangle: Bools) -> Planes:
    """Project (n, 4, 3) corners on their mean planes, refusing shapes that have no valid mapping."""
    if not len(corners):
        return Planes(np.zeros((0, 3, 3)), np.zeros(0), np.zeros((0, 4, 2)), np.zeros((0, 4)), ())
    corners = corners - corners.mean(axis=1, keepdims=True)
    edges = np.roll(corners, -1, axis=1) - corners
    lengths = np.linalg.norm(edges, axis=2)
    span = lengths.max(axis=1)
    normal = np.cross(corners[:, 2] - corners[:, 0], corners[:, 3] - corners[:, 1])
    areas = np.linalg.norm(normal, axis=1) / 2
    _refuse(
        ~(areas > 1e-9 * span**2),
        "the nodes coincide, lie on one line or cross over. List distinct nodes in order round the edge.",
    )
    _refuse(
        ~triangle & (lengths.min(axis=1) < 1e-9 * span),
        "two nodes coincide. For a triangle, list three nodes.",
    )
    axes = _axes(normal / (2 * areas[:, None]))
    local = corners @ axes.transpose(0, 2, 1)
    turns = np.cross(np.roll(edges, 1, axis=1), edges)
    upright = np.einsum("nij,nj->ni", turns, axes[:, 2])
    _refuse(
        ~triangle & (upright.min(axis=1) < 1e-9 * areas),
        "the outline is crossed or concave, or has three nodes on one line. "
        "List the nodes in order round the edge, or split it into triangles.",
    )
    tilt = np.arctan2(np.linalg.norm(np.cross(turns, axes[:, None, 2]), axis=2), upright).max(axis=1)
    warp = np.where(triangle, 0, np.degrees(tilt))
    _refuse(warp > _WARP_REFUSED, "the nodes are far from one plane. Check their coordinates, or use triangles.")
    warnings: tuple[Note, ...] = ()
    if (warp > _WARP_WARNED).any():
        note = Note(
            "Shells {shells} are warped by up to {angle:.0f}°, which costs accuracy. Refine the mesh or use triangles.",
            shells=listing(np.flatnonzero(warp > _WARP_WARNED)),
            angle=float(warp.max()),
        )
        warnings = (note,)
    heights = np.where(np.abs(local[..., 2]) > _ROUND_OFF * span[:, None], local[..., 2], 0.0)
    return Planes(axes, areas, np.ascontiguousarray(local[..., :2]), heights, warnings)


def _refuse(bad: Bools, reason: str) -> None:
    if bad.any():
        raise InputError(f"In shell {listing(np.flatnonzero(bad))}, {reason}")


def _axes(normal: Floats) -> Floats:
    # Round-off in the coordinates would couple membrane and bending, and fill the sparse matrix.
    z = np.where(np.abs(normal) > _ROUND_OFF, normal, 0.0)
    slab = np.abs(z[:, 2:]) > np.cos(np.radians(_SLAB_SLOPE)) + 1e-9
    x = np.where(slab, [1.0, 0, 0] - z[:, :1] * z, np.cross([0, 0, 1.0], z))
    x /= np.linalg.norm(x, axis=1, keepdims=True)
    return np.stack([x, np.cross(z, x), z], axis=1)


def transforms(axes: Floats, heights: Floats) -> Floats:
    """(n, 2, 4, 3, 6): from a node's global DOFs to u v θz and to w θx θy of its corner on the mean plane.

    A warped corner hangs from its node by a rigid arm, which keeps rigid-body motions free of strain.
    """
    x, y, z = (axes[:, None, k] for k in range(3))
    T = np.zeros((len(axes), 2, 4, 3, 6))
    membrane, plate = T[:, 0], T[:, 1]
    membrane[:, :, 0, :3], membrane[:, :, 1, :3], membrane[:, :, 2, 3:] = x, y, z
    plate[:, :, 0, :3], plate[:, :, 1, 3:], plate[:, :, 2, 3:] = z, x, y
    if heights.any():
        membrane[:, :, 0, 3:], membrane[:, :, 1, 3:] = -heights[..., None] * y, heights[..., None] * x
    return T


def bulging_edges(nodes: Ints, normals: Floats) -> Bools:
    """(n, 4): the edges where exactly two triangles meet, smoothly. Only these bow with the drilling rotations."""
    found = np.zeros(nodes.shape, dtype=bool)
    triangle = nodes[:, 3] < 0
    if not triangle.any():
        return found
    ends = np.roll(nodes, -1, axis=1)
    ends[triangle, 2] = nodes[triangle, 0]
    shell, edge = np.nonzero(nodes >= 0)
    first, second = nodes[shell, edge], ends[shell, edge]
    keys = np.minimum(first, second) * (int(nodes.max()) + 1) + np.maximum(first, second)
    _, starts, counts = np.unique(np.sort(keys), return_index=True, return_counts=True)
    order = np.argsort(keys)
    a, b = order[starts[counts == 2]], order[starts[counts == 2] + 1]
    # Neighbours numbered the same way round run along their common edge in opposite directions.
    cosine = np.sum(normals[shell[a]] * normals[shell[b]], axis=1) * np.where(first[a] == first[b], -1, 1)
    smooth = triangle[shell[a]] & triangle[shell[b]] & (cosine > np.cos(np.radians(_SMOOTH_FOLD)) + 1e-9)
    found[shell[a], edge[a]] = found[shell[b], edge[b]] = smooth
    return found

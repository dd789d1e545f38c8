"""Where a frame ends in the plane of a shell, spread its moment over its depth.

A moment at a point turns a membrane by 1/h², so on a fine mesh a beam would be pinned to its wall. Two
stiffnesses round the node give the joint the size of the beam instead. Neither acts under uniform strain.
"""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from ..._types import Bools, Floats, Ints

# Chosen so that a refined joint turns like a rigid punch of the beam's depth d on a half-plane, 16M/(πEtd²).
_COUPLE = 30.0  # couple-stress modulus at the node, over G d²
_IN_PLANE = 0.75  # the sine of a frame's angle to a shell, up to which it makes a joint
_REACH = 0.25  # over which it fades, in depths
_DRILL, _MOST_DRILL = 5.0, 20.0  # quadrilaterals too large to resolve that get a drilling modulus of 5 G d²/area


def joint_moduli(
    corners: Ints, xyz: Floats, normals: Floats, areas: Floats, ends: Ints, axes: Floats, sizes: Floats
) -> Floats:
    """(shells, 2): extra drilling modulus over G, and couple-stress modulus over G in m².

    Frames have nodes ``ends`` (f, 2), ``axes`` (f, 3, 3) and ``sizes`` (f, 2) along their y and z.
    """
    moduli = np.zeros((len(corners), 2))
    joints = _joints(corners, xyz, normals, ends, axes, sizes)
    if len(joints.shell):
        drilling = _DRILL * joints.depth**2 / areas[joints.shell]
        np.maximum.at(moduli[:, 0], joints.shell, np.minimum(drilling, _MOST_DRILL))
        moduli[:, 1] = _couple_moduli(joints, _centres(corners, xyz), normals)
    return moduli


class _Joints(NamedTuple):
    """A row for each shell at each end of a frame that lies in its plane."""

    shell: Ints
    point: Floats
    depth: Floats  # of the frame, in that plane


def _joints(corners: Ints, xyz: Floats, normals: Floats, ends: Ints, axes: Floats, sizes: Floats) -> _Joints:
    end, shell = _shells_at(ends.ravel(), corners, len(xyz))
    frame, side = np.divmod(end, 2)
    point, far_point = xyz[ends[frame, side]], xyz[ends[frame, 1 - side]]
    normal = normals[shell]
    on_x, on_y, on_z = np.einsum("pij,pj->ip", axes[frame], normal)
    size_y, size_z = sizes[frame].T
    depth = np.hypot(on_z * size_y, on_y * size_z)

    is_far_corner = np.all(xyz[corners[shell]] == far_point[:, None], axis=2)
    is_held = _in_held_plane(frame, normal, is_far_corner.any(axis=1))
    kept = ~is_held & (np.abs(on_x) < _IN_PLANE) & (depth > 0)
    return _Joints(shell[kept], point[kept], depth[kept])


def _shells_at(nodes: Ints, corners: Ints, node_count: int) -> tuple[Ints, Ints]:
    """Pairs of a place among the ``nodes``, and a shell that has a corner there."""
    owners = np.arange(len(corners)).repeat(4)
    places = corners.ravel(), owners
    touching = sparse.csr_array((np.ones(len(owners)), places), (node_count, len(corners)))
    return touching[nodes].nonzero()


def _in_held_plane(frame: Ints, normal: Floats, is_along_edge: Bools) -> Bools:
    """A frame that runs along a shell's edge already holds on to that plane through its two nodes."""
    held = normal[is_along_edge]
    planes = np.zeros((frame.max(initial=0) + 1, 3, 3))
    np.add.at(planes, frame[is_along_edge], held[:, :, None] * held[:, None, :])
    return np.einsum("pi,pij,pj->p", normal, planes[frame], normal) > 0.5


def _centres(corners: Ints, xyz: Floats) -> Floats:
    counted = np.ones(corners.shape)
    counted[:, 3] = corners[:, 3] != corners[:, 2]  # A triangle repeats its last corner.
    sums = np.einsum("ni,nij->nj", counted, xyz[corners])
    return sums / counted.sum(axis=1, keepdims=True)


def _couple_moduli(joints: _Joints, centres: Floats, normals: Floats) -> Floats:
    """They fade with the distance from each joint, and with the angle from its plane."""
    from scipy.spatial import KDTree  # slow to import, and few models get here

    reach = _REACH * joints.depth
    found = KDTree(centres).query_ball_point(joints.point, 5 * reach)
    joint = np.arange(len(found)).repeat([len(shells) for shells in found])
    near = np.concatenate(found).astype(int)

    distance = np.linalg.norm(centres[near] - joints.point[joint], axis=1)
    fading = np.exp(-((distance / reach[joint]) ** 2))
    cosine = np.sum(normals[near] * normals[joints.shell[joint]], axis=1)
    at_joint = _COUPLE * joints.depth[joint] ** 2
    moduli = np.zeros(len(centres))
    np.maximum.at(moduli, near, at_joint * cosine**2 * fading)
    return moduli

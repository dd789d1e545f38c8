"""How far the joints reach into each member, and how far its centroid lies from the line between them."""

from collections import defaultdict
from collections.abc import Mapping
from math import hypot

import numpy as np

from ....._types import Floats
from ..objects import Member, Profile
from .mesh import Mesh

_ALONG = 0.99  # the cosine between members that continue one another
_MOST = 0.99  # of its length, which the two offsets of a member may take


def _profile_at(member: Member, mesh: Mesh, point: int) -> Profile:
    return member.segments[-1].end if point == mesh.ends(member)[1] else member.segments[0].start


def _reach(profile: Profile, axes: Floats, way: Floats) -> float:
    """From a member's axis along ``way``, to its face. At an angle, its half depth and width add as squares."""
    low_2, high_2, low_3, high_3 = profile.box
    along_2, along_3 = (axes[1:] @ way).tolist()
    return hypot(max(low_2 * along_2, high_2 * along_2), max(low_3 * along_3, high_3 * along_3))


def end_offsets(mesh: Mesh, axes: Mapping[Member, Floats], etabs: bool) -> dict[Member, tuple[float, float]]:
    """The stated ones, and the automatic ones from the members that meet at each end."""
    meeting = defaultdict(list)
    for member in axes:
        for point in mesh.ends(member) if member.segments else ():
            meeting[point].append(member)

    def automatic(member: Member, point: int, way: Floats) -> float:
        others = [other for other in meeting[point] if abs(axes[other][0] @ way) < _ALONG]
        if etabs and member.role == "column":
            beams = (_profile_at(other, mesh, point).box for other in others if other.role == "beam")
            return max((box[1] - box[0] for box in beams), default=0.0) if way[2] < 0 else 0.0
        if etabs:
            others = [other for other in others if other.role == "column" and member.role == "beam"]
        return max((_reach(_profile_at(other, mesh, point), axes[other], way) for other in others), default=0.0)

    found = {}
    for member, own in axes.items():
        i, j = mesh.ends(member)
        own_axis = own[0]
        near, far = member.offsets or (automatic(member, i, own_axis), automatic(member, j, -own_axis))
        both = near + far
        share = min(1.0, _MOST * mesh.space.distance(i, j) / both) if both else 1.0
        found[member] = near * share, far * share
    return found


def joint_offset(member: Member, axes: Floats, fraction: float) -> Floats:
    """From the line of the joints to the member's insertion point, at a fraction of its length."""
    shift = np.array([1 - fraction, fraction]) @ np.array(member.shifts)
    return shift @ axes if member.local_shifts else shift


def cardinal_offset(member: Member, profile: Profile, axes: Floats) -> Floats:
    """From the insertion point to the centroid."""
    if member.cardinal >= 10:
        return np.zeros(3)
    row, column = divmod(member.cardinal - 1, 3)
    low_2, high_2, low_3, high_3 = profile.box
    along_2 = low_2 + row * (high_2 - low_2) / 2
    along_3 = low_3 + column * (high_3 - low_3) / 2
    return -along_2 * axes[1] - along_3 * axes[2]

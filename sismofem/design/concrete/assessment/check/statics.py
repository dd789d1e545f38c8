"""From the forces at the ends of members to what they do to a joint, as rows of a sparse matrix."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np
from scipy import sparse

from ....._types import Floats
from .....elements.yielding_members import Zone
from .....fem.anatomy.joints import End
from .....fem.structure import Structure

_FORCES = 5  # N, Vy, Vz, My and Mz
MOMENTS = slice(3, None)


class MemberEnd(NamedTuple):
    member: int  # a row of the members that yield
    end: int


class OnJoint(NamedTuple):
    """At a member's face. Each is (3 global axes, the 5 forces)."""

    force: Floats
    moment: Floats


Row = Sequence[tuple[MemberEnd, Floats]]  # the factors on the forces at some ends, whose sum is one quantity


class Statics:
    def __init__(self, structure: Structure) -> None:
        self._members = members = structure.members
        self.faces = members.end_points(structure.frames, structure.anatomy.xyz)
        self._member_of = {frame: row for row, record in enumerate(members.records) for frame in record.frames}

    def find(self, end: End) -> MemberEnd | None:
        """None if that end is elastic."""
        frame = end.span.frames[-end.end]
        if frame not in self._member_of:
            return None
        member = self._member_of[frame]
        same_way = self._members.direction[member] @ end.span.axes[0] > 0
        return MemberEnd(member, end.end if same_way else 1 - end.end)

    def axes(self, end: MemberEnd) -> Floats:
        return self._members.axes[self._members.ends[end]]

    def zone(self, end: MemberEnd) -> Zone:
        return self._members.records[end.member].zones[end.end]

    def away_from_joint(self, end: MemberEnd) -> Floats:
        direction = self._members.direction[end.member]
        return -direction if end.end else direction

    def on_joint(self, end: MemberEnd) -> OnJoint:
        axes = self.axes(end)
        if self.away_from_joint(end) @ axes[0] < 0:
            axes = -axes
        force, moment = np.zeros((2, 3, _FORCES))
        force[:, :3] = axes.T
        moment[:, MOMENTS] = axes[1:].T
        return OnJoint(force, moment)

    def matrix(self, rows: Iterable[Row]) -> sparse.csr_array:
        listed = list(rows)
        matrix = sparse.lil_array((len(listed), 2 * _FORCES * len(self._members)))
        for number, row in enumerate(listed):
            for (member, end), factors in row:
                first = _FORCES * (2 * member + end)
                matrix[number, first : first + _FORCES] = factors
        return sparse.csr_array(matrix)


def applied(matrix: sparse.csr_array, forces: Floats) -> Floats:
    """(steps, rows), from forces (steps, members, 2, 5)."""
    return (matrix @ forces.reshape(len(forces), -1).T).T

"""Members as chains of frames."""

from bisect import bisect_left
from collections.abc import Container, Iterator
from itertools import pairwise
from math import dist
from operator import mul

import numpy as np

from ....._types import Floats
from ..objects import Member, Profile
from ..rows import blaming, refuse
from .axes import line_axes
from .mesh import Mesh
from .nodes import Nodes
from .offsets import cardinal_offset, joint_offset
from .tapers import PIECES, Stretch, stretches

_RELEASES = ("ux", "uz", "uy", "rx", "rz", "ry")  # for P V2 V3 T M2 M3
_TORSION = 3
_ACROSS = {1, 2, 4, 5}
_MOST_RIGID = 0.9  # of a piece


class Bar:
    """``marks`` are the fractions of its length at ``points``. ``joints`` are those that the original has too.

    Mass goes to ``lumps``: in SAP2000 to those joints, and in ETABS to the two ends of the whole member.
    """

    def __init__(self, member: Member, mesh: Mesh, axes: Floats, offsets: tuple[float, float], etabs: bool) -> None:
        self.member = member
        self.offsets = offsets
        self._space = mesh.space
        self._joint_axes = axes  # Offsets in local axes are measured on these.
        self.axes = _offset_axes(member, axes, mesh.space.tolerance)
        self.frames: list[int] = []
        self.points = list(mesh.points_of(member))
        first, last = self.points[0], self.points[-1]
        self.length = mesh.space.distance(first, last)
        self.marks = [mesh.space.distance(first, point) / self.length for point in self.points]

        parts = stretches(member, self.length, offsets)
        mesh.space.make_room(member.pieces + PIECES * (len(parts) - 1), member.line, f"member {member.label}")
        gap = mesh.space.tolerance / self.length
        for part in parts[1:]:
            self._cut(part.start, gap)
        for n in range(1, member.pieces):
            self._cut(n / member.pieces, gap)
        self.joints = list(zip(self.points, self.marks, strict=True))
        self.lumps = ([0.0, 1.0], [first, last]) if etabs else (list(self.marks), list(self.points))
        self.profiles = self._prismatic_pieces(parts)

    def _prismatic_pieces(self, parts: list[Stretch]) -> list[Profile]:
        """Cuts the parts whose section varies, and returns the section between each two points."""
        if not parts:
            return []
        for part in parts:
            span = part.end - part.start
            for n in range(1, PIECES if part.varies else 0):
                self._cut(part.start + span * n / PIECES, gap=span / PIECES / 3)
        starts = [part.start for part in parts]
        profiles = []
        for start, end in pairwise(self.marks):
            part = parts[bisect_left(starts, (start + end) / 2) - 1]
            profiles.append(part.profile(start, end))
        return profiles

    def _cut(self, mark: float, gap: float) -> None:
        place = bisect_left(self.marks, mark)
        if min(mark - self.marks[place - 1], self.marks[place] - mark) > gap:
            self.points.insert(place, self._space.add(self._space.between(self.points[0], self.points[-1], mark)))
            self.marks.insert(place, mark)

    def held_in_bending(self) -> Iterator[int]:
        """The points whose turning it resists."""
        at_i, at_j = (not {4, 5}.intersection(freed) for freed in self.member.releases)
        yield from self.points[0 if at_i else 1 : None if at_j else -1] if self.profiles else ()

    def held_in_torsion(self) -> Iterator[int]:
        """The ends that turn with it about its own axis."""
        for point, freed in zip((self.points[0], self.points[-1]), self.member.releases, strict=True):
            if self.profiles and _TORSION not in freed:
                yield point

    def stop_spinning(self, loose: Container[int]) -> None:
        """``loose`` are the points at which nothing resists its twist.

        Released in torsion at one end and loose at the other, it could spin, and the slightest kink would let its
        joints fall. It carries no torque with the release or without, so the release goes.
        """
        at_i, at_j = self.member.releases
        spins = (_TORSION in at_i and self.points[-1] in loose) or (_TORSION in at_j and self.points[0] in loose)
        if spins and len(self.points) > 2 and (_TORSION in at_i) != (_TORSION in at_j):
            at_i, at_j = (tuple(dof for dof in freed if dof != _TORSION) for freed in (at_i, at_j))
            self.member.releases = at_i, at_j

    def add_frames(self, nodes: Nodes, stiff: Container[int]) -> None:
        """``stiff`` are the points that resist turning."""
        model = nodes.model
        member = self.member
        last = len(self.profiles) - 1
        z_axis = self.axes[1].tolist()
        ends = [self._node(nodes, n) for n in range(len(self.points))]
        # A release in bending or shear lies at the face, whatever the factor, unless its joint is a truss's.
        zones = [
            float(point in stiff) if _ACROSS.intersection(freed) else min(member.rigid_zone, 1.0)
            for freed, point in zip(member.releases, (self.points[0], self.points[-1]), strict=True)
        ]
        at_i, at_j = (" ".join(_RELEASES[dof] for dof in freed) for freed in member.releases)
        for n, profile in enumerate(self.profiles):
            before = self.marks[n] * self.length
            after = (1 - self.marks[n + 1]) * self.length
            i, j = ends[n : n + 2]
            length = dist(model._data.nodes[i], model._data.nodes[j])
            face_i = self.offsets[0] - before
            face_j = self.offsets[1] - after
            faces = _within(face_i, face_j, 0.999 * length)
            rigid_i = zones[0] * self.offsets[0] - before
            rigid_j = zones[1] * self.offsets[1] - after
            rigid = _within(rigid_i, rigid_j, _MOST_RIGID * length)
            release_i = at_i if n == 0 else ""
            release_j = at_j if n == last else ""
            releases = release_i, release_j
            flexible_share = 1 - sum(rigid) / length if length else 1.0
            modifiers = _modifiers(profile, member, flexible_share)
            with blaming(member.line, f"member {member.label}"):
                frame = model.add_frame(
                    i, j, profile.section, profile.material, z_axis, releases, rigid, modifiers, faces
                )
            self.frames.append(frame)

    def _node(self, nodes: Nodes, n: int) -> int:
        if self.member.transformed and (self.member.cardinal < 10 or any(map(any, self.member.shifts))):
            profile = self.profiles[min(n, len(self.profiles) - 1)]
            shift = joint_offset(self.member, self._joint_axes, self.marks[n])
            shift += cardinal_offset(self.member, profile, self.axes)
            if np.abs(shift).max() > 1e-6:
                return nodes.arm(self.points[n], shift)
        return nodes[self.points[n]]


def _offset_axes(member: Member, axes: Floats, tolerance: float) -> Floats:
    """The local axes follow a member that its joint offsets tilt."""
    at_i, at_j = member.shifts
    if not member.transformed or at_i == at_j:
        return axes
    chord = np.subtract(member.j.xyz, member.i.xyz)
    chord += joint_offset(member, axes, 1.0) - joint_offset(member, axes, 0.0)
    if np.linalg.norm(chord) < tolerance:
        refuse(member.line, f"the joint offsets of member {member.label} leave it no length. Check them.")
    return line_axes(chord, member.angle)


def _within(near: float, far: float, most: float) -> tuple[float, float]:
    near, far = max(near, 0.0), max(far, 0.0)
    share = min(1.0, most / (near + far)) if near + far else 1.0
    return near * share, far * share


def _modifiers(profile: Profile, member: Member, flexible: float) -> dict[str, float]:
    """The originals' rigid ends still stretch and twist, so the ``flexible`` share of the length does that for them.

    Mass and weight are put on apart. A zero factor on a shear area leaves out shear strain.
    """
    A, As2, As3, J, I22, I33, _, _ = map(mul, profile.modifiers, member.modifiers)
    return {
        "A": (A or 1e-9) * flexible,
        "J": J * flexible,
        "Iy": I33,
        "Iz": I22,
        "Asz": As2 or 1e9,
        "Asy": As3 or 1e9,
        "mass": 0,
    }

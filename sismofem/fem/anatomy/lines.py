"""Joining frames into members, and dividing members into spans."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ..._types import Bools, Floats, Ints
from ...errors import Note
from ...materials.section import Section
from ..frozen import Frozen
from .declared import BRACE, COLUMN, IN_JOINT, PIER, Roles
from .floors.layout import FloorLayout
from .labels import marked
from .meetings import Meetings
from .member import Member, Span
from .plan import Plan
from .solids import reach_of_joints, section_outline
from .thresholds import HOLDING, LEAST_CLEAR, STRAIGHT, UPRIGHT
from .wiring import in_line

# Beams run this way in the building's own axes. The odd slope settles those that lie along its second axis.
_FORWARD = np.array([1.0, 0.123])


class Oriented(NamedTuple):
    """Every frame as its member sees it, so that nothing depends on which way it was drawn."""

    flipped: Bools
    axes: Floats  # x up a column or forward along a beam; z up from a beam, or forward from a column
    turn: Ints  # (frames, 2, 2): takes (y, z) from the frame's own axes to those
    nodes: Ints
    faces: Floats
    pinned: Bools  # (frames, 2 ends, about y and z)

    @classmethod
    def of(cls, structure: Frozen, roles: Roles, plan: Plan) -> Oriented:
        frames = structure.frames
        forward = np.append(_FORWARD @ plan.axes, 0.0)
        drawn_x, drawn_y, drawn_z = np.moveaxis(frames.axes, 1, 0)
        upright = np.isin(roles, (COLUMN, PIER)) | (np.abs(drawn_x[:, 2]) > UPRIGHT)

        flipped = np.where(upright, drawn_x[:, 2], drawn_x @ forward) < 0
        x = np.where(flipped[:, None], -drawn_x, drawn_x)
        on_its_side = ~upright & (np.abs(drawn_y[:, 2]) > np.abs(drawn_z[:, 2]) + 1e-9)
        z = np.where(on_its_side[:, None], drawn_y, drawn_z)
        z_is_backwards = np.where(upright, z @ forward, z[:, 2]) < 0
        z = np.where(z_is_backwards[:, None], -z, z)
        axes = np.stack([x, np.cross(z, x), z], axis=1)

        turn = np.rint(axes[:, 1:] @ frames.axes[:, 1:].mT).astype(np.intp)
        released_moments = frames.released.reshape(-1, 2, 6)[:, :, 4:]  # (frames, ends, My and Mz)
        pinned = released_moments @ np.abs(turn).mT > 0
        return cls(
            flipped=flipped,
            axes=axes,
            turn=turn,
            nodes=_in_order(flipped, frames.nodes),
            faces=_in_order(flipped, frames.faces),
            pinned=_in_order(flipped, pinned),
        )


def _in_order(flipped: Bools, by_end: np.ndarray) -> np.ndarray:
    ordered = by_end.copy()
    ordered[flipped] = by_end[flipped, ::-1]
    return ordered


class Lines:
    def __init__(
        self, structure: Frozen, layout: FloorLayout, roles: Roles, meetings: Meetings, holds: Floats, plan: Plan
    ) -> None:
        self._structure, self._layout, self._roles, self._meetings = structure, layout, roles, meetings
        self._xyz = structure.coordinates - plan.origin
        self.oriented = Oriented.of(structure, roles, plan)
        self._reach = _in_order(self.oriented.flipped, reach_of_joints(structure, roles, meetings))
        self._holds_somehow = np.trace(holds, axis1=1, axis2=2) >= HOLDING**2

    def members(self) -> list[Member]:
        layout, chains = self._layout, list(self._chains())
        members = []
        for chain, name in zip(chains, self._names(chains), strict=True):
            spans = [self.span(frames) for frames in self._prismatic(chain)]
            role = str(self._roles[chain[0]])
            length = sum(span.length for span in spans)
            member = Member(
                role=role,
                name=name,
                floor=int(max(layout.body[spans[0].nodes[0]], layout.body[spans[-1].nodes[-1]])),
                spans=spans,
                storey_length=max(layout.free_lengths[chain[0]], length) if role in (COLUMN, PIER) else length,
                idle=bool(layout.graph.wiring.idle[chain].all()),
            )
            members.append(member)
        return members

    def span(self, frames: Sequence[int]) -> Span:
        """Of frames that follow one another in order, such as a part of a member's span."""
        structure, oriented, chain = self._structure, self.oriented, list(frames)
        first, last = chain[0], chain[-1]
        nodes = np.append(oriented.nodes[chain, 0], oriented.nodes[last, 1])
        stations = np.append(0.0, structure.frames.length[chain].cumsum())
        faces = np.array([self._face(chain, 0), self._face(chain[::-1], 1)])
        solid_faces = np.maximum(faces, [self._reach[first, 0], self._reach[last, 1]])
        solid_faces *= min(1.0, (1 - LEAST_CLEAR) * stations[-1] / max(solid_faces.sum(), 1e-9))
        return Span(
            frames=tuple(chain),
            forward=tuple((~oriented.flipped[chain]).tolist()),
            nodes=nodes,
            stations=stations,
            points=self._xyz[[nodes[0], nodes[-1]]],
            axes=oriented.axes[first],
            section=structure.data.frames[first].section,
            outline=section_outline(structure, first),
            material=structure.data.frames[first].material,
            pinned=np.array([oriented.pinned[first, 0], oriented.pinned[last, 1]]),
            embedded=bool(self._meetings.embedded[first]),
            faces=faces,
            solid_faces=solid_faces,
        )

    def _face(self, chain: list[int], end: int) -> float:
        """Past any frames that lie wholly within the joint."""
        passed = 0.0
        for frame in chain:
            length, faces = self._structure.frames.length[frame], self.oriented.faces[frame]
            if faces.sum() < length - 1e-6:
                return passed + faces[end]
            passed += length
        return passed / 2

    def _chains(self) -> Iterator[list[int]]:
        """The frames of each member, in order."""
        roles, embedded = self._roles, self._meetings.embedded
        is_upright = np.isin(roles, (COLUMN, PIER))
        following = np.full(len(roles), -1)
        for role in np.unique(roles):
            passes = ~self._stops(role) & (roles == role)[:, None]
            one, other = (in_line(self._structure, passes.ravel()) // 2).T
            alike = is_upright[one] | (embedded[one] == embedded[other])
            for earlier, later in ((one, other), (other, one)):
                goes_on = alike & (self.oriented.nodes[earlier, 1] == self.oriented.nodes[later, 0])
                following[earlier[goes_on]] = later[goes_on]
        is_first = ~marked(len(roles), following[following >= 0]) & (roles != IN_JOINT)
        after = following.tolist()
        for frame in np.flatnonzero(is_first).tolist():
            chain = [frame]
            while after[chain[-1]] >= 0:
                chain.append(after[chain[-1]])
            yield chain

    def _stops(self, role: str) -> Bools:
        """(frames, 2 ends): whether a member of this role would end there."""
        meetings, ends = self._meetings, self._structure.frames.nodes
        at_floor = (self._layout.floor_of >= 0) | self._layout.ground
        if role in (COLUMN, PIER):
            return at_floor[ends]
        if role == BRACE:
            return (at_floor | meetings.supported)[ends]
        # A beam that lies in a wall is supported all along, so only a column ends it.
        return np.where(meetings.embedded[:, None], meetings.column_under[ends], meetings.supported[ends])

    def _prismatic(self, chain: list[int]) -> Iterator[list[int]]:
        start = 0
        for n in range(1, len(chain)):
            if self._starts_a_span(chain[n - 1], chain[n]):
                yield chain[start:n]
                start = n
        yield chain[start:]

    def _starts_a_span(self, earlier: int, later: int) -> bool:
        oriented, embedded = self.oriented, self._meetings.embedded
        before, after = (self._structure.data.frames[frame] for frame in (earlier, later))
        if oriented.pinned[earlier, 1].any() or oriented.pinned[later, 0].any():
            return True
        if _measures(before.section) != _measures(after.section) or before.material != after.material:
            return True
        if abs(oriented.axes[earlier, 2] @ oriented.axes[later, 2]) < STRAIGHT or embedded[earlier] != embedded[later]:
            return True
        is_free_column = self._roles[later] in (COLUMN, PIER) and not embedded[later]
        return bool(is_free_column and self._holds_somehow[oriented.nodes[later, 0]])

    def _names(self, chains: list[list[int]]) -> Iterator[str]:
        """Members that share a name are numbered. One without a name is called after its lowest-numbered frame."""
        named = self._structure.data.names.get("frame", {})
        names = [named.get(chain[len(chain) // 2]) or self._structure.name_of("frame", min(chain)) for chain in chains]
        counts, seen = Counter(names), Counter[str]()
        for name in names:
            seen[name] += 1
            yield Note("{name} ({number})", name=name, number=seen[name]) if counts[name] > 1 else name


def _measures(section: Section) -> tuple[float, ...]:
    """Those that do not change when a frame is drawn from its other end."""
    return section.A, section.Iy, section.Iz

"""What stands on the ground: each column or group of walls, with its footprint about the plan's origin."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
import shapely

from ..._checks import listing
from ..._types import Bools, Floats, Ints
from ...errors import Note
from ...materials.material import Material
from ..data import Group
from ..frozen import Frozen
from .declared import PIER, Roles
from .labels import components, marked
from .meetings import Meetings, shell_corners
from .plan import Plan, axes_at
from .solids import section_outline
from .thresholds import BARE_FOOT, BEARING, ROUND_CORNERS
from .walls.strips import Strip
from .walls.walls import Walls

_PREFIX = "foundation "
_UZ = 2


def footing_name(label: str) -> str:
    """The name of a foundation's group, which must differ from that of the wall on it."""
    return _PREFIX + label


def _label(group: str) -> str:
    label = group.removeprefix(_PREFIX)
    return Note("raft") if label == "raft" else label


class Support(NamedTuple):
    """A group of kind "foundation". Its first node is the ``point`` that moments are taken about."""

    name: str
    point: Floats  # in the model's own coordinates
    group: Group

    @property
    def on_raft(self) -> bool:
        """It lists the elements that stand on a raft, whose load is also part of the raft's."""
        return bool(self.group.frames or self.group.shells or self.group.links)


def find_supports(structure: Frozen) -> list[Support]:
    """Without such groups, each node with a support or a spring is one."""
    groups = {name: group for name, group in structure.groups.items() if group.kind == "foundation" and group.nodes}
    if not groups:
        held = np.union1d(np.flatnonzero(structure.fixed.any(axis=1)), structure.springs.nodes)
        groups = {str(node): Group("foundation", (node,)) for node in held.tolist()}
    return [Support(_label(name), structure.coordinates[group.nodes[0]], group) for name, group in groups.items()]


class Seat(NamedTuple):
    """The lower end of one frame or one shell."""

    frames: tuple[int, ...]
    shells: tuple[int, ...]
    nodes: tuple[int, ...]  # those of its own that are on the foundation
    point: Floats  # (3,)
    footprint: shapely.Geometry
    legs: list[Strip]  # the centre lines of a wall; none for a column
    material: Material


@dataclass(frozen=True, eq=False)
class Foot:
    """What must have one foundation: a column, or walls with the columns that are cast in them."""

    name: str
    supports: list[Support]
    seats: list[Seat]  # none under a bearing, a brace or a stair
    point: Floats  # (3,)
    footprint: shapely.Geometry
    angle: float  # degrees from X to its own first axis, which is the one nearer to the building's first

    @property
    def axes(self) -> Floats:
        return axes_at(self.angle)

    @property
    def level(self) -> float:
        return float(self.point[2])

    @cached_property
    def legs(self) -> list[Strip]:
        return [leg for seat in self.seats for leg in seat.legs]

    @property
    def step(self) -> float:
        """From its lowest seat to its highest, as under a wall on a slope."""
        return float(np.ptp([seat.point[2] for seat in self.seats])) if self.seats else 0.0


@dataclass(frozen=True, eq=False)
class FootFinder:
    structure: Frozen
    xyz: Floats
    plan: Plan
    meetings: Meetings
    walls: Walls
    upright_frames: Ints
    shell_roles: Roles
    raft_nodes: list[int]

    def feet(self, supports: list[Support]) -> list[Foot]:
        """Supports under one element, as along a wall, make one foot."""
        size = len(self.xyz)
        supports = self._on_the_ground(supports)
        body = self._bodies()

        # In this graph the supports follow the bodies, and each is joined to those that it holds.
        edges = []
        for number, support in enumerate(supports):
            edges += [(size + number, body[node]) for node in support.group.nodes]
        is_held = marked(size, [held for _, held in edges])[body]
        seats = [*self._frame_seats(is_held), *self._shell_seats(is_held)]
        for seat in seats:
            edges += [(body[seat.nodes[0]], body[node]) for node in seat.nodes]
        foot_of = components(size + len(supports), np.array(edges, dtype=np.intp).reshape(-1, 2))

        supports_of: dict[int, list[Support]] = defaultdict(list)
        seats_of: dict[int, list[Seat]] = defaultdict(list)
        for number, support in enumerate(supports):
            supports_of[foot_of[size + number]].append(support)
        for seat in seats:
            seats_of[foot_of[body[seat.nodes[0]]]].append(seat)
        return [self._foot(own, seats_of[foot]) for foot, own in supports_of.items()]

    def _on_the_ground(self, supports: list[Support]) -> list[Support]:
        """Those that are held up, and not by a raft."""
        size, springs = len(self.xyz), self.structure.springs
        held_up = self.structure.fixed[:, _UZ] | marked(size, springs.nodes[springs.k[:, _UZ] > 0])
        on_raft = marked(size, self.raft_nodes)
        kept = []
        for support in supports:
            nodes = list(support.group.nodes)
            if held_up[nodes].any() and not on_raft[nodes].any() and not support.on_raft:
                kept.append(support)
        return kept

    def _bodies(self) -> Ints:
        """By node: a label shared by those that move up and down together, or that a bearing joins."""
        links = self.structure.links.nodes[self.structure.links.frame < 0]
        heights = np.linalg.norm(self.xyz[links[:, 1]] - self.xyz[links[:, 0]], axis=1)
        rigid = self.meetings.body
        return components(len(rigid), rigid[links[heights < BEARING]])[rigid]

    def _frame_seats(self, is_held: Bools) -> Iterator[Seat]:
        for frame in self.upright_frames.tolist():
            ends = self.structure.frames.nodes[frame]
            node = int(ends[self.xyz[ends, 2].argmin()])
            if is_held[node]:
                pier = self.walls.pier_of_frame[frame]
                footprint = shapely.Polygon((self.xyz[node] + section_outline(self.structure, frame))[:, :2])
                lines = self.walls.piers[pier].lines if pier >= 0 else []
                yield Seat(
                    frames=(frame,),
                    shells=(),
                    nodes=(node,),
                    point=self.xyz[node],
                    footprint=footprint,
                    legs=list(_within(lines, footprint)),
                    material=self.structure.data.frames[frame].material,
                )

    def _shell_seats(self, is_held: Bools) -> Iterator[Seat]:
        shells, corners = self.structure.shells, shell_corners(self.structure)
        for shell in np.flatnonzero((self.shell_roles == PIER) & is_held[corners].any(axis=1)).tolist():
            points, nodes = self.xyz[corners[shell]], np.unique(corners[shell][is_held[corners[shell]]])
            level = self.xyz[nodes, 2].min()
            if points[:, 2].max() <= level + 1e-6:  # It hangs from the support.
                continue
            normal = shells.axes[shell, 2]
            along = points[:, :2] @ [-normal[1], normal[0]]
            leg = Strip.between(points[along.argmin(), :2], points[along.argmax(), :2], shells.thickness[shell])
            yield Seat(
                frames=(),
                shells=(shell,),
                nodes=tuple(nodes.tolist()),
                point=np.append(leg.centre, level),
                footprint=leg.shape,
                legs=[leg],
                material=self.structure.data.shells[shell].material,
            )

    def _foot(self, supports: list[Support], seats: list[Seat]) -> Foot:
        point = np.mean([support.point - self.plan.origin for support in supports], axis=0)
        if seats:
            footprint = self._footprint(seats)
        else:
            footprint = Strip(point[:2], self.plan.axes[0], BARE_FOOT, BARE_FOOT, BARE_FOOT).shape
        name = supports[0].name if len(supports) == 1 else listing((support.name for support in supports), 3)
        return Foot(name, supports, seats, point, footprint, self._angle(seats))

    def _footprint(self, seats: list[Seat]) -> shapely.Geometry:
        """The walls' own solids fill the corners that their centre lines leave."""
        if len(seats) == 1:
            return seats[0].footprint
        together = shapely.union_all(shapely.buffer([seat.footprint for seat in seats], 1e-6, join_style="mitre"))
        piers = {int(self.walls.pier_of_frame[frame]) for seat in seats for frame in seat.frames}
        piers |= {int(self.walls.pier_of_shell[shell]) for seat in seats for shell in seat.shells}
        solids = [self.walls.piers[pier].footprint for pier in piers if pier >= 0]
        thickest = max((leg.thickness for seat in seats for leg in seat.legs), default=0.0)
        corners = shapely.intersection(np.array(solids, object), together.buffer(thickest / 2, join_style="mitre"))
        return shapely.union_all([together, *corners]).simplify(1e-4)

    def _angle(self, seats: list[Seat]) -> float:
        """That which most of its walls follow, or else that of its largest column. A round one has the building's."""
        legs = [leg for seat in seats for leg in seat.legs]
        sides = np.array([leg.along * leg.length for leg in legs]).reshape(-1, 2)
        if seats and not legs:
            largest = max((seat.footprint for seat in seats), key=shapely.area)
            sides = np.diff(shapely.get_coordinates(largest), axis=0)
        if not len(sides) or (not legs and len(sides) >= ROUND_CORNERS):
            return self.plan.angle
        turns = np.degrees(np.arctan2(sides[:, 1], sides[:, 0])) - self.plan.angle
        turns = (turns + 45 - 1e-3) % 90 - 45 + 1e-3
        candidates, which = np.unique(turns.round(2), return_inverse=True)
        lengths = np.bincount(which, np.linalg.norm(sides, axis=1)).round(3)
        best = np.lexsort((np.abs(candidates), -lengths))[0]
        return self.plan.angle + float(turns[which == best].mean().round(7))


def _within(lines: list[Strip], footprint: shapely.Geometry) -> Iterator[Strip]:
    """What one of a pier's frames has of its centre lines."""
    for line in lines:
        own = shapely.LineString(line.ends).intersection(footprint)
        if own.length > line.thickness:
            points = shapely.get_coordinates(own)
            yield Strip.between(points[0], points[-1], line.thickness)

"""The model being generated, and where in the building each of its nodes and members is."""

from collections import defaultdict
from collections.abc import Iterable
from itertools import compress

import numpy as np
import shapely

from ...errors import InputError, Note, warn
from ...fem.data import Coupling, Frame
from ...fem.model.model import Model
from .. import plane
from ..grid import NEAR, TOUCH, Point, Segment
from ..own_axes import OwnAxes
from ..parts.parts import Parts
from .geometry.column_layout import Column, locate_columns
from .geometry.floors import Floor, floors_of
from .geometry.levels import Levels
from .geometry.retaining import Retaining, with_pressed_walls_meshed
from .geometry.wall_kinds import with_loose_walls_meshed
from .geometry.wall_records import Face, Spandrel


class Layout:
    def __init__(self, parts: Parts, axes: OwnAxes) -> None:
        """``parts`` are in the building's own ``axes``, as is every place here."""
        self.axes = axes
        self.grid, self.levels = parts.grid, Levels(parts)
        self.uprights: list[Column] = locate_columns(parts, self.levels)
        self.retaining = Retaining(parts, self.uprights)
        parts = with_pressed_walls_meshed(parts, self.retaining)
        self.parts = parts = with_loose_walls_meshed(parts, self.levels)
        self.floors = floors_of(parts, self.levels, self.uprights)
        self._by_level: dict[int, list[Floor]] = defaultdict(list)
        for floor in self.floors:
            self._by_level[floor.level].append(floor)
        self.model = Model(title=parts.title)
        self.model.notes = parts.notes
        self._nodes = self.model._data.nodes
        self.stacks: dict[Point, dict[float, int]] = defaultdict(dict)  # the nodes at a place, by elevation
        self.masters: dict[int, int] = {}  # for each node of a rigid body, the one that it follows
        self._followers: dict[int, list[int]] = {}
        self.columns: list[tuple[Column, list[int]]] = []  # with their frames, bottom piece first
        self.column_cuts: dict[tuple[Point, int], set[float]] = defaultdict(set)  # by place and storey: more nodes
        self.feet: dict[Point, int] = {}  # the node to support under each founded column
        self.bearings: set[tuple[Point, int]] = set()  # the places and levels of the isolators
        self.over_bearings: dict[int, int] = {}  # for a support under an isolated column, the foot of the column
        self.over_isolators: dict[Point, int] = {}  # the nodes at the foot of walls on isolators
        self.wall_faces: list[Face] = []
        self.spandrels: list[Spandrel] = []

    def find(self, point: Point, z: float) -> int | None:
        stack = self.stacks.get(point, {})
        if z in stack:
            return stack[z]
        low, high = z - TOUCH, z + TOUCH
        for at in stack:
            if low < at < high:
                return stack[at]
        return None

    def node(self, point: Point, z: float) -> int:
        node = self.find(point, z)
        if node is None:
            node = self.stacks[point][z] = len(self._nodes)
            self._nodes.append((float(point[0]), float(point[1]), float(z)))
        return node

    def add_frame_like(self, other: int, i: int, j: int) -> int:
        """Between nodes as far apart as the other's, so that it needs no checking."""
        frames = self.model._data.frames
        frames.append(Frame(i, j, *frames[other][2:]))
        return len(frames) - 1

    def name(self, part: str, number: int, note: Note) -> None:
        self.model._data.names.setdefault(part, {})[number] = note

    def floor_nodes(self, floor: Floor, points: Iterable[Point]) -> list[int]:
        return [self.node(point, floor.z(point)) for point in points]

    def nodes_in(self, floor: Floor, region: shapely.Geometry | None = None) -> dict[Point, int]:
        """The nodes of a floor, or of a region of it."""
        points, region = list(self.stacks), floor.region if region is None else region
        if region is not None:
            inside = shapely.dwithin(region, shapely.points(np.reshape(points, (-1, 2))), NEAR)
            points = list(compress(points, inside.tolist()))
        return {point: node for point in points if (node := self.find(point, floor.z(point))) is not None}

    @property
    def distinct_floors(self) -> list[Floor]:
        """The lowest floor with each plan."""
        return sorted({floor.plan: floor for floor in reversed(self.floors)}.values(), key=self.floors.index)

    def floors_of(self, level: int) -> list[Floor]:
        return self._by_level[level]

    def floors_on(self, geometry: shapely.Geometry) -> list[Floor]:
        """The floors whose slabs or beams touch a line or a point."""
        touched = shapely.dwithin([floor.built for floor in self.floors], geometry, NEAR)
        return list(compress(self.floors, touched))

    def floor_over(self, line: Segment, storey: int) -> Floor:
        """The floor that ends a storey over the middle of a line."""
        middle = plane.middle(line)
        floors, top = self.floors_of(storey), self.levels.top(storey, middle)
        return min(floors, key=lambda floor: abs(floor.surface.z(middle) - top))

    def column_near(self, point: Point, storey: int) -> Column | None:
        """The column of a storey that was given at a place, or else one whose section covers it."""
        columns = [column for column in self.uprights if column.storey == storey and column.top > column.bottom]
        exact = [c for end in ("place", "head", "foot") for c in columns if getattr(c, end) == point]
        covering = (c for c in columns if c.footprint(c.head).dwithin(shapely.Point(point), TOUCH))
        return exact[0] if exact else next(covering, None)

    def bay_corners(self, bay: Segment, storey: int) -> list[tuple[Point, float]]:
        """Both feet of a bay, then both heads: on its columns, and at the floors that span it."""
        feet, heads = [], []
        floors = self.floor_over(bay, storey - 1), self.floor_over(bay, storey)
        for point in bay:
            column = self.column_near(point, storey)
            low, high = (floor.surface.z(point) for floor in floors)
            if column is None:
                feet.append((point, low))
                heads.append((point, high))
                continue
            low = column.bottom if column.founded else low
            feet.append((column.at(low), low))
            heads.append((column.at(high), high))
        return feet + heads

    def bay_levels(self, bay: Segment, storey: int) -> tuple[float, float]:
        """The elevations of the bottom and the top of a rectangular bay."""
        a, b, c, d = (z for _, z in self.bay_corners(bay, storey))
        if max(abs(a - b), abs(c - d)) > TOUCH:
            raise InputError(
                f"The bay {self.grid.near(bay[0])}-{self.grid.near(bay[1])} of storey {storey} is not a rectangle, "
                "since its floor or its base slopes; choose a level one."
            )
        return a, c

    def master(self, node: int) -> int:
        return self.masters.get(node, node)

    def is_joined(self, node: int) -> bool:
        """Whether it is part of a rigid body."""
        return node in self.masters or node in self._followers

    def join(self, master: int, node: int) -> None:
        """Make two nodes, and any joined to them, one rigid body. A body that exists already keeps its master."""
        leads, follows = self.master(master), self.master(node)
        if leads == follows:
            return
        if (follows != node or follows in self._followers) and leads == master and leads not in self._followers:
            leads, follows = follows, leads
        self.model._data.rigid_links.append(Coupling(leads, follows, (0, 1, 2, 3, 4, 5)))
        moved = [follows, *self._followers.pop(follows, ())]
        self._followers.setdefault(leads, []).extend(moved)
        self.masters.update(dict.fromkeys(moved, leads))

    def slab_mass(self, level: int, region: shapely.Geometry) -> float:
        """The mass of a level's slabs within a region, in t."""
        zones = (zone for floor in self.floors_of(level) for own in floor.plan.sections for zone in own)
        return sum(zone.mass * (zone.shape & region).area for zone in zones)

    def warn(self, note: Note) -> None:
        """Show a doubt about the model now, and keep it for every analysis and the report."""
        if note not in self.model._data.warnings:
            self.model.add_warning(warn(note))

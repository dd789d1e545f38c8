"""One floor in plan: its beams, walls, slabs and columns, cut into a network that they all share."""

from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import compress, pairwise
from math import dist
from typing import NamedTuple

import numpy as np
import shapely

from ... import plane
from ...grid import NEAR, TOUCH, Point, Segment
from ...mesh import Mesher, inset
from ...parts.framing import Beams
from ...parts.parts import Parts
from ...parts.slabs import Slab
from ...parts.walls import Wall
from .contacts import PARALLEL, Contacts, Offset, Post, Run, beam_size, run_on, touching
from .levels import Blocks, Facet
from .slab_zones import sections_of, zones_of
from .wall_layout import solid_lines
from .wall_seats import WallsAtFloor, seats_on_walls


class Patch(NamedTuple):
    """The part of a meshed slab that a column or the end of a wall holds, and the point that it follows."""

    hub: Point
    shape: shapely.Polygon


def wall_runs(wall: Wall) -> list[Run]:
    legs = list(zip(pairwise(wall.path), wall.thickness, strict=True))
    return [
        Run(line, next(t for leg, t in legs if plane.lies_on(leg, plane.middle(line))), None, str(wall.path))
        for line in solid_lines(wall)
    ]


class Plan:
    """The top of a storey and the foot of the next, on one facet. ``marks`` are more points that it needs."""

    def __init__(self, parts: Parts, facet: Facet, blocks: Blocks, posts: list[Post], marks: list[Point]) -> None:
        level, self.blocks, self.posts, self._region = facet.level, blocks, posts, facet.region
        self.slabs: list[Slab] = facet.slabs
        self.area = shapely.union_all([slab.shape for slab in self.slabs]) if self.slabs else None
        self.walls: list[Wall] = [w for w in parts.walls if {level, level + (not facet.mezzanine)} & w.storeys]
        self.footprints = {post.point: post.footprint for post in posts if post.under}
        below = [wall for wall in self.walls if level in wall.storeys]
        heights = parts.grid.z
        self._under = [line for wall in below for line in solid_lines(wall, heights[level] - heights[level - 1])]
        walled = [run for wall in self.walls for run in wall_runs(wall)]
        self.runs = run_on([*(Run(line, beam_size(b)[0], b) for line, b in facet.beams), *walled], posts, blocks)

        contacts = Contacts(self.runs, posts, blocks, parts.mesh)
        self.offsets: list[Offset] = contacts.offsets
        self.rests: dict[Point, list[Point]] = contacts.rests
        # Where the floor rests on each column under it.
        self.seats = {point: self._seat(point, shape) for point, shape in self.footprints.items()}
        self.columns: list[Point] = list(dict.fromkeys(self.seats.values()))

        self.zones = [zone for slab in self.slabs for zone in zones_of(slab, self.footprints, self._under)]
        meshed = [slab.shape for slab in self.slabs if slab.kind == "meshed"]
        self.meshed = shapely.union_all(meshed) if meshed else None
        shapely.prepare([self.area, self.meshed])
        self.patches = [] if self.meshed is None else self._patches(walled, parts.mesh)
        outlines = [side for zone in self.zones for side in plane.segments(zone.shape)]
        self.marks = [*marks, *(end for offset in self.offsets for end in offset[:2])]
        self.edges = plane.network(
            [*(run.line for run in self.runs), *outlines], [*(p.point for p in posts), *self.marks]
        )
        walls = WallsAtFloor(under=below, over=[wall for wall in self.walls if level + 1 in wall.storeys])
        if facet.mezzanine:
            walls = WallsAtFloor(under=below, over=below)
        self.wall_seats = seats_on_walls(walls, self.runs, posts, self.offsets, parts.mesh)
        self._mesh: tuple[Mesher, list[list[Point]]] | None = None

    @cached_property
    def sections(self) -> list[list[Slab]]:
        """Of each slab, meshed or not: its parts that have one section throughout."""
        return [
            sections_of(slab, self.footprints, self._under if slab.kind == "meshed" else sorted(self.on_walls))
            for slab in self.slabs
        ]

    def _seat(self, point: Point, footprint: shapely.Polygon) -> Point:
        if self.rests[point]:
            return min(self.rests[point], key=lambda seat: dist(seat, point))
        if (
            self.area is None
            or not self.area.dwithin(footprint, TOUCH)
            or self.area.dwithin(shapely.Point(point), NEAR)
        ):
            return point
        edge = plane.corners(shapely.shortest_line(self.area, shapely.Point(point)))[0]
        if self.blocks.part(point, edge):
            return point
        self.offsets.append(Offset(point, edge))
        return edge

    def _patches(self, walled: list[Run], size: float) -> list[Patch]:
        """Where the columns and the ends of walls hold a meshed slab."""
        footprints = [post.footprint for post in self.posts]
        posts = list(compress(self.posts, shapely.dwithin(self.meshed, footprints, TOUCH)))
        of_columns = [Patch(post.point, post.footprint) for post in posts]
        solid = list(dict.fromkeys(of_columns + self._free_wall_ends(walled, posts)))
        shapes = [patch.shape for patch in solid]
        depths = self._slab_depths(shapes)
        smaller = inset(np.array(shapes, object), self.meshed, depths, size)
        return [Patch(patch.hub, shape) for patch, shape in zip(solid, smaller, strict=True)]

    def _free_wall_ends(self, walled: list[Run], posts: list[Post]) -> list[Patch]:
        """Those in the meshed slab that are in no column."""
        ends = list(_wall_ends(walled))
        hubs = [shapely.Point(end.hub) for end in ends]
        columns_at = touching(hubs, [post.footprint for post in posts])
        return [
            end
            for end, columns in zip(ends, columns_at, strict=True)
            if not columns and shapely.dwithin(self.meshed, end.shape, TOUCH)
        ]

    def _slab_depths(self, shapes: list[shapely.Geometry]) -> np.ndarray:
        """Of the thickest zone that each one touches."""
        thickness = [zone.thickness or 0 for zone in self.zones]
        depths = []
        for zones in touching(shapes, [zone.shape for zone in self.zones]):
            depths.append(max((thickness[zone] for zone in zones), default=0))
        return np.array(depths)

    def finish(
        self, mesher: Mesher | None, shared: shapely.Geometry, stations: Iterable[Point], grid: list[Point]
    ) -> None:
        """Cut the edges at the points of the mesh. Those on ``shared`` lines have theirs already, the ``stations``."""
        if mesher is not None:
            middles = plane.middles(self.edges)
            own = shapely.dwithin(self.meshed, middles, NEAR) & ~shapely.dwithin(shared, middles, NEAR)
            stations = [*stations, *mesher.divide([edge for edge, kept in zip(self.edges, own, strict=True) if kept])]
            self._mesh = mesher, [[*(patch.hub for patch in self.patches), *self.marks], grid]
        if stations:
            self.edges = plane.cut(self.edges, stations)
        self.points = sorted({end for edge in self.edges for end in edge})
        self._coordinates = np.reshape(self.points, (-1, 2))
        self._on: dict[Segment, list[Point]] = {}
        # Beams left to the grid stop at a wall under them, as the columns do.
        self.on_walls = {edge for edge in self.pieces(self._under) if self._holds(edge)}
        self.beams: dict[Segment, Beams] = {}
        self.lines: dict[Segment, Segment] = {}  # for each edge with a beam, that beam's whole line
        for line, _, beam, _ in self.runs:
            for edge in self.pieces([line]) if beam else ():
                if beam and not (beam.clipped and edge in self.on_walls):
                    self.beams[edge], self.lines[edge] = beam, line

    def _holds(self, edge: Segment) -> bool:
        return self._region is None or bool(self._region.dwithin(shapely.LineString(edge).centroid, NEAR))

    def on(self, line: Segment) -> list[Point]:
        """The points of the network on a line, in order along it."""
        if line not in self._on:
            self._on[line] = [self.points[n] for n in plane.along(line, self._coordinates)[0].tolist()]
        return self._on[line]

    def pieces(self, lines: Iterable[Segment]) -> list[Segment]:
        """The edges that make up these lines."""
        return [(min(a, b), max(a, b)) for line in lines for a, b in pairwise(self.on(line))]

    @cached_property
    def cells(self) -> list[tuple[Slab, shapely.Polygon]]:
        """Each slab cut up: into the bays between its beams, or the cells of its mesh."""
        cells = [(z, face) for z in self.zones if z.kind != "meshed" for face in plane.faces(self.edges, z.shape)]
        if self._mesh is not None:
            mesher, wanted = self._mesh
            inside = shapely.dwithin(self.meshed, plane.middles(self.edges), NEAR)
            faces, centres = mesher.cells(
                [edge for edge, kept in zip(self.edges, inside, strict=True) if kept], wanted, self.meshed
            )
            for zone in (zone for zone in self.zones if zone.kind == "meshed"):
                cells += [(zone, face) for face in faces[shapely.contains_xy(zone.shape, *centres.T)]]
        return cells

    @cached_property
    def held(self) -> dict[Point, Point]:
        """For each point of the mesh within a patch, its hub."""
        if self._mesh is None or not self.patches:
            return {}
        faces = [face for zone, face in self.cells if zone.kind == "meshed"]
        points = np.unique(shapely.get_coordinates(faces).view(complex)).view(float).reshape(-1, 2)
        shapes = [patch.shape for patch in self.patches]
        patch, point = shapely.STRtree(shapely.points(points)).query(shapes, "dwithin", self._mesh[0].snapping)
        found = [(at, self.patches[n].hub) for n, at in zip(patch.tolist(), plane.snapped(points[point]), strict=True)]
        nearest_last = sorted(found, key=lambda pair: -dist(*pair))
        return {point: hub for point, hub in nearest_last if not self.blocks.part(point, hub)}


def _wall_ends(runs: list[Run]) -> Iterator[Patch]:
    """A square of the wall's thickness at each free end and each corner."""
    for run in runs:
        for end, other in (run.line, run.line[::-1]):
            meeting = [each.line for each in runs if plane.lies_on(each.line, end)]
            ways = [(end, far) for line in meeting for far in line if dist(far, end) > NEAR]
            straight = [(a, b) for a in ways for b in ways if abs(plane.sine(a, b)) < PARALLEL]
            if any(plane.nearest(a, b[1]) < 0 for a, b in straight):
                continue  # A wall runs on through this point.
            start = 0 if len(straight) == len(ways) ** 2 else -run.width / 2
            along = (plane.point_at((end, other), at) for at in (start, min(start + run.width, dist(end, other))))
            yield Patch(end, Run((next(along), next(along)), run.width).solid)

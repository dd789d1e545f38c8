"""Every place where a slab can punch, drawn from the solids of its columns, walls, drop panels and beams."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
import shapely

from ....._types import Bools, Floats, Ints
from .....codes.en1992 import punching
from .....errors import Note
from .....fem.anatomy.declared import STAIRS
from .....fem.anatomy.labels import components, least
from .....fem.anatomy.slabs.slab import Slab
from .....fem.anatomy.slabs.supports import Column, Wall
from .perimeter import Surroundings, surroundings_of
from .wall_ends import corner_groups, tip_of

_LARGEST_DROP = 5.0  # m
DEEP_BEAM = 1.5  # times the slab's depth
_WIDE_BEAM = 0.9  # of the column's side
_TOUCHING = 0.05  # m
_SHORTEST = 0.05  # m: a perimeter that holes and edges cut down to this leaves the slab to one-way shear
_POSITIONS = (Note("Inner"), Note("Edge"), Note("Corner"))


class Shape(NamedTuple):
    """The figures of one control perimeter, or arrays of those of several."""

    d: Any
    u1: Any
    u0: Any
    growth: float  # of a perimeter's length with its distance
    closed: float  # the length round the face itself; a perimeter near it is never longer than a ring round that
    least_beta: float
    moment_factors: tuple[float, float]  # β − 1 for a metre of eccentricity along each of the control's axes
    power: float  # 2 where those two terms combine as in (6.43), and 1 where they add


class Control(NamedTuple):
    """The shells hand it their forces at ``nodes``, each of which counts by its weight."""

    name: str
    position: Note
    build: int
    face: shapely.Geometry
    shape: Shape
    nodes: Ints
    weights: Floats
    point: Floats  # that moments are taken about
    axes: Floats  # (2, 2)
    around: Surroundings | None = None  # None at a wall
    flat: bool = False  # It is a column under a slab, and no beam meets it.
    checks_face: bool = True
    checks_perimeter: bool = True

    @property
    def is_compact(self) -> bool:
        """Whether shear flows round it evenly enough for punching to stand for one-way shear too."""
        return self.around is None or not self.checks_face or self.around.sides.max() <= max(4 * self.shape.d, 0.8)


class _Loaded(NamedTuple):
    """A column, columns that share a perimeter, or a short wall."""

    name: str
    face: shapely.Polygon
    axes: Floats
    nodes: Ints
    under: bool


class Controls:
    """``depths`` are the effective ones, by build. What stands among ribs is left to the shear of those ribs."""

    def __init__(self, slab: Slab, depths: tuple[float, ...]) -> None:
        self._slab = slab
        self._depths = [round(d, 6) for d in depths]
        self._solid = [n for n, build in enumerate(slab.builds) if build.bends and build.ribs is None]
        self._by_weight = np.argsort([build.volume for build in slab.builds], kind="stable")
        self._lightest_at = self._lightest_builds()

        supports = slab.supports
        ends = np.reshape([beam.ends for beam in supports.beams], (-1, 2, 2))
        self._beam_lines = shapely.linestrings(ends)
        held = [node for each in supports.columns + supports.walls for node in each.nodes.tolist()]
        self._held = np.array(held, dtype=np.intp)

    def _lightest_builds(self) -> Ints:
        """By node of the slab: the lightest that touches it, as its place in the order of weight."""
        slab = self._slab
        rank_of_build = np.argsort(self._by_weight)
        rank_of_corner = rank_of_build[slab.build].repeat(4)
        node_of_corner = np.searchsorted(slab.nodes, slab.corner_nodes).ravel()
        return least(len(slab.nodes), node_of_corner, rank_of_corner).astype(np.intp)

    def __iter__(self) -> Iterator[Control]:
        if not self._solid:
            return
        found = [control for loaded in self._columns() for control in self._round(loaded)]
        found += [control for wall in self._slab.supports.walls for control in self._of_wall(wall)]
        yield from (control for control in found if min(control.shape.u1, control.shape.u0) > _SHORTEST)

    def _build_at(self, nodes: Ints) -> int:
        """The lightest that touches them."""
        ranks = self._lightest_at[np.searchsorted(self._slab.nodes, nodes)]
        return int(self._by_weight[ranks.min()])

    def _columns(self) -> Iterator[_Loaded]:
        """Columns on one side of the slab punch as one if their perimeters overlap."""
        columns = self._slab.supports.columns
        faces = np.array([column.face for column in columns], object)
        under = np.array([column.under for column in columns], bool)
        overlapping = 2 * punching.BASIC_DISTANCE * min(self._depths[number] for number in self._solid)
        pairs = shapely.STRtree(faces).query(faces, "dwithin", overlapping).T
        labels = components(len(columns), pairs[under[pairs[:, 0]] == under[pairs[:, 1]]])
        groups: dict[int, list[Column]] = {}
        for label, column in zip(labels.tolist(), columns, strict=True):
            groups.setdefault(label, []).append(column)
        for group in groups.values():
            yield from self._together(group)

    def _together(self, group: list[Column]) -> Iterator[_Loaded]:
        """Each keeps its own perimeter too, unless the one that they share is surely the shorter way out."""
        names = [self._slab.structure.name_of("frame", column.frame) for column in group]
        each = [_Loaded(name, c.face, c.axes, c.nodes, c.under) for name, c in zip(names, group, strict=True)]
        if len(group) == 1:
            yield from each
            return
        hull = shapely.union_all([column.face for column in group]).convex_hull
        nodes = np.concatenate([column.nodes for column in group])
        yield _Loaded(" + ".join(dict.fromkeys(names)), hull, _long_axes(hull), nodes, group[0].under)
        if hull.length > sum(column.face.length for column in group):
            yield from each

    def _round(self, loaded: _Loaded) -> Iterator[Control]:
        """One perimeter, or two at a drop panel."""
        slab, build = self._slab, self._build_at(loaded.nodes)
        if build not in self._solid:
            return
        if slab.kind == STAIRS and shapely.dwithin(self._beam_lines, loaded.face, _TOUCHING).any():
            return  # A flight rests on that beam along its width, and only grazes the column.
        thinner = [n for n in self._solid if slab.builds[n].thickness < slab.builds[build].thickness]
        drop = min(shapely.get_parts(slab.zones[build]), key=loaded.face.distance) if thinner else None
        beside = [n for n in thinner if slab.zones[n].dwithin(drop, 0.01)]
        if drop is None or not beside:
            yield self._control(loaded, loaded.face, build)
            return
        thin = min(beside, key=lambda number: slab.builds[number].thickness)
        too_small = slab.zones[thin].dwithin(loaded.face, punching.BASIC_DISTANCE * self._depths[build])
        if np.ptp(shapely.get_coordinates(drop), axis=0).max() > _LARGEST_DROP:
            yield self._control(loaded, loaded.face, thin if too_small else build)
            return
        yield self._control(loaded, loaded.face, build)._replace(checks_perimeter=not too_small)
        outer = self._control(loaded, (drop | loaded.face).convex_hull, thin)
        position = Note("{kind}, round the drop", kind=outer.position)
        yield outer._replace(position=position, checks_face=False, flat=False)

    def _control(self, loaded: _Loaded, face: shapely.Polygon, build: int) -> Control:
        d = self._depths[build]
        around = surroundings_of(face, self._slab.outline, loaded.axes, d)
        beams = np.flatnonzero(shapely.dwithin(self._beam_lines, loaded.face, _TOUCHING))
        by_beams = self._carried_by_beams(loaded, build, beams)
        first, second = (around.eccentricity_factors * ~by_beams).tolist()
        shape = Shape(
            d=d,
            u1=around.basic.length,
            u0=around.at_face,
            growth=around.growth,
            closed=face.length,
            least_beta=1.0 if by_beams.all() else around.basic.length / max(around.reduced, 1e-9),
            moment_factors=(first, second),
            power=2 if around.is_whole else 1,
        )
        position = _POSITIONS[len(around.edges)]
        name = Note("Punching at {column}", column=loaded.name)
        nodes, weights = self._with_beams(loaded.nodes, np.ones(len(loaded.nodes)), beams, face, d)
        return Control(
            name=name if loaded.under else Note("{name}, foot", name=name),
            position=Note("{kind}, by a hole", kind=position) if around.holes else position,
            build=build,
            face=face,
            shape=shape,
            nodes=nodes,
            weights=weights,
            point=face.centroid.coords[0] + around.ring.centroid @ loaded.axes,
            axes=loaded.axes,
            around=around,
            flat=loaded.under and not len(beams),
        )

    def _carried_by_beams(self, loaded: _Loaded, build: int, beams: Ints) -> Bools:
        """By the column's axis: whether a beam along it is deep, or covers its face.

        The slab is then that beam's flange, and hands its moment over by bending instead of by uneven shear.
        """
        thickness = self._slab.builds[build].thickness
        carried = np.zeros(2, bool)
        for beam in (self._slab.supports.beams[n] for n in beams):
            run = np.abs(loaded.axes @ (beam.ends[1] - beam.ends[0]))
            axis = int(run.argmax())
            side = np.ptp(shapely.get_coordinates(loaded.face) @ loaded.axes[1 - axis])
            is_deep = beam.depth >= DEEP_BEAM * thickness - 1e-6
            is_wide = beam.depth >= thickness - 1e-6 and beam.width >= _WIDE_BEAM * side - 1e-6
            carried[axis] |= (is_deep or is_wide) and run[1 - axis] < run[axis] / 2
        return carried

    def _with_beams(
        self, nodes: Ints, weights: Floats, beams: Ints, face: shapely.Geometry, d: float
    ) -> tuple[Ints, Floats]:
        """What a beam carries across the perimeter is its own. What it trades with the slab inside is the slab's."""
        if not len(beams):
            return nodes, weights
        on_beams = np.setdiff1d(np.concatenate([self._slab.supports.beams[n].nodes for n in beams]), self._held)
        distances = shapely.distance(shapely.points(self._slab.places(on_beams)), face)
        shares = _within(distances, punching.BASIC_DISTANCE * d)
        return np.concatenate([nodes, on_beams[shares > 0]]), np.concatenate([weights, shares[shares > 0]])

    def _of_wall(self, wall: Wall) -> Iterator[Control]:
        slab = self._slab
        thinnest = min(self._depths[number] for number in self._solid)
        groups = corner_groups(wall.footprint, wall.thickness, thinnest)
        name = Note("{place}, storey {storey}", place=wall.name, storey=slab.storey) if slab.floor >= 0 else wall.name
        if len(groups) == 1:
            hull = wall.footprint.convex_hull
            for control in self._round(_Loaded(name, hull, _long_axes(hull), wall.nodes, under=True)):
                yield control._replace(flat=False)
            return
        points = shapely.points(slab.places(wall.nodes))
        for group in groups:
            corners = shapely.multipoints(group).convex_hull
            distances = shapely.distance(points, corners)
            distances -= distances.min()
            build = self._build_at(wall.nodes[distances < 1e-3])
            d = self._depths[build]
            tip = tip_of(wall.footprint, corners, slab.outline, d) if build in self._solid else None
            if tip is None:
                continue
            shares = _within(distances, punching.SIDE_REACH * d)
            beams = np.flatnonzero(shapely.dwithin(self._beam_lines, tip.face, _TOUCHING))
            nodes, weights = self._with_beams(wall.nodes[shares > 0], shares[shares > 0], beams, tip.face, d)
            u0 = max(tip.perimeter - tip.fan * punching.BASIC_DISTANCE * d, wall.thickness)
            beta = punching.BETA_AT_WALL_END if tip.is_end else punching.BETA_AT_WALL_CORNER
            x, y = slab.in_plan(group.mean(axis=0)).tolist()
            place = Note("{label} at ({x:.1f}; {y:.1f})", label=name, x=x, y=y)
            yield Control(
                name=Note("Punching at {column}", column=place),
                position=Note("End of a wall") if tip.is_end else Note("Corner of a wall"),
                build=build,
                face=tip.face,
                shape=Shape(d, tip.perimeter, u0, tip.fan, closed=u0, least_beta=beta, moment_factors=(0, 0), power=1),
                nodes=nodes,
                weights=weights,
                point=group.mean(axis=0),
                axes=np.eye(2),
            )


def _within(distances: Floats, reach: float) -> Floats:
    """How much a node counts as within a ``reach``. It fades, so that the sum of their forces converges."""
    return np.clip(1.5 - distances / reach, 0, 1)


def _long_axes(shape: shapely.Polygon) -> Floats:
    side = np.diff(shapely.get_coordinates(shape.oriented_envelope)[:2], axis=0)[0]
    x, y = side / np.linalg.norm(side)
    return np.array([[x, y], [-y, x]])

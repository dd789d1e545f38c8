"""How much more each rigid floor would move if it had its real stiffness (EN 1998-1 4.3.1(4)).

The model is pushed along each of the building's axes. What the rigid floor then carries from node to node is put on a
membrane of its real outline, holes and thickness, on springs that stand for its columns and walls. That gives the
shape in which each floor deforms. How far each does so is then found with the whole model, by the Rayleigh-Ritz method.
"""

from collections import defaultdict
from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

import numpy as np
import shapely

from ..._types import Bools, Floats, Ints
from ...codes.en1998_1.linear_analysis import MOST_FLOOR_DEFORMATION, RIGID_FLOORS
from ...codes.verdict.check import Rule, StoreyCheck
from ...errors import Note
from ...fem.anatomy.labels import components, marked
from ...fem.anatomy.outlines import deck_shape
from ...solvers.linear.system import System
from ..action.floor_forces import lateral_pattern
from ..action.lateral import solve_floor_loads
from ..storey_checks.checks import floors_of
from .membrane import Membrane, cantilever_flexibility

DEFORMATION = Rule(Note("Displacement that a rigid floor hides, over that found"), RIGID_FLOORS)

# Between stiff walls, any floor adds a tenth to a displacement that is next to nothing. So one that deforms no more
# than an oscillator of this period, in s, under the same acceleration is rigid.
_RIGID_PERIOD = 0.15
_COMPACT_AREA, _COMPACT_SIDES = 0.75, 1.5  # So is one that fills this share of a rectangle with this ratio of sides.
_USUAL_THICKNESS = 0.15  # m, where the model gives none
_ALONG_A_WALL = np.linspace(0.1, 0.9, 5)

Slabs = tuple[tuple[shapely.Geometry, float], ...]  # shapes along the building's own axes, and their thicknesses


class _Push(NamedTuple):
    """Arrays of two are by node, along the building's own axes."""

    displacements: Floats
    loads: Floats
    resistance: Floats  # of the elements
    accelerations: Floats  # by floor: its own, or that of the whole building if that is more


class _Shape(NamedTuple):
    """The way in which one floor deforms under one push."""

    floor: int
    nodes: Ints
    motion: Floats  # (nodes, 3): along the building's own axes, and about Z
    stiffness: float  # of the slab alone against it
    load: float  # the work that the forces on the slab do on it


class RigidFloors:
    def __init__(self, system: System) -> None:
        self._system, self._structure = system, system.structure
        self._anatomy, self._each = system.structure.anatomy, system.structure.floors.each
        self._axes = self._anatomy.plan.axes
        self._plan = self._anatomy.xyz[:, :2] @ self._axes.T
        self._membranes: dict[Slabs, Membrane] = {}

    def checks(self) -> Iterator[StoreyCheck]:
        """Only of the floors that deform noticeably."""
        shapes: dict[int, list[_Shape]] = defaultdict(list)
        for nodes in self._rigid_bodies():
            floor = int(self._anatomy.layout.floor_of[nodes].max())
            if floor < 0 or self._anatomy.basements.held[floor]:
                continue
            slabs = self._slabs(floor, nodes)
            if slabs and not self._is_surely_rigid(floor, slabs):
                for axis, shape in self._shapes(floor, nodes, slabs):
                    shapes[axis].append(shape)
        for axis, of_floors in shapes.items():
            yield from self._check(axis, of_floors)

    def _check(self, axis: int, shapes: list[_Shape]) -> Iterator[StoreyCheck]:
        push, added = self._pushes[axis], self._added_displacements(shapes)[:, :2] @ self._axes[axis]
        for shape in shapes:
            extra = added[shape.nodes].max()
            moved = np.abs(push.displacements[shape.nodes, axis]).max()
            noticeable = push.accelerations[shape.floor] * (_RIGID_PERIOD / (2 * np.pi)) ** 2
            if moved > 0 and extra > noticeable:
                name = self._each.names[shape.floor]
                yield StoreyCheck.of(DEFORMATION, name, "XY"[axis], extra / moved, MOST_FLOOR_DEFORMATION)

    def _added_displacements(self, shapes: list[_Shape]) -> Floats:
        """(nodes, 6), when the model may take these shapes too."""
        structure = self._structure
        K, T = structure.K, structure.constraints.T
        imposed = np.column_stack([self._on_all_dofs(shape) for shape in shapes])
        unbalanced = T.T @ (K @ imposed)
        relief = T @ self._system.factor.solve(unbalanced)
        motions = imposed - relief  # with everything else free to follow

        of_structure = motions.T @ (K @ motions)
        of_slabs = np.diag([shape.stiffness for shape in shapes])
        loads = [shape.load for shape in shapes]
        amplitudes, *_ = np.linalg.lstsq(of_structure + of_slabs, loads)
        added = motions @ amplitudes
        return added[: structure.fixed.size].reshape(-1, 6)

    def _on_all_dofs(self, shape: _Shape) -> Floats:
        along_x, along_y = (shape.motion[:, :2] @ self._axes).T
        first_dofs = 6 * shape.nodes
        u = np.zeros(self._structure.size)
        u[first_dofs] = along_x
        u[first_dofs + 1] = along_y
        u[first_dofs + 5] = shape.motion[:, 2]
        return u

    def _rigid_bodies(self) -> list[Ints]:
        """The nodes of each. Diaphragms that share a node, or a rigid joint, are one."""
        diaphragms, body = self._structure.data.diaphragms, self._anatomy.meetings.body
        pairs = np.array([(nodes[0], node) for nodes in diaphragms for node in nodes], np.intp).reshape(-1, 2)
        tied = np.unique(pairs)
        labels = components(len(body), body[pairs])[body[tied]]
        return [tied[labels == label] for label in np.unique(labels)]

    def _slabs(self, floor: int, nodes: Ints) -> Slabs:
        """Those that the diaphragm's nodes are on."""
        outline, origin = self._anatomy.outlines[floor], self._anatomy.origin
        if outline.decks:
            slabs = [(deck_shape(deck, origin), deck.thickness or _USUAL_THICKNESS) for deck in outline.decks]
        else:
            is_known = outline.stated or outline.shape.geom_type == "Polygon"
            slabs = [(outline.shape if is_known else outline.shape.convex_hull, _USUAL_THICKNESS)]
        slabs = [(shapely.transform(shape, lambda points: points @ self._axes.T), depth) for shape, depth in slabs]
        hull = shapely.multipoints(self._plan[nodes]).convex_hull
        return tuple((shape, depth) for shape, depth in slabs if shape.area > 0 and shape.intersects(hull))

    def _is_surely_rigid(self, floor: int, slabs: Slabs) -> bool:
        """A plain floor that is compact, or that would pass with all that it carries at the tip of one half."""
        (shape, thickness), *others = slabs
        narrow, long = np.sort(np.ptp(shapely.get_coordinates(shape), axis=0))
        if others or shape.area < _COMPACT_AREA * narrow * long or self._anatomy.lobes.counts[floor] > 1:
            return False
        if long <= _COMPACT_SIDES * narrow + 1e-6:
            return True
        flexibility = cantilever_flexibility(long / 2, shape.area / long, thickness)
        nodes = self._each.nodes[floor]
        for axis, push in self._pushes.items():
            carried = np.abs(push.loads - push.resistance)[nodes].sum()
            if carried * flexibility > MOST_FLOOR_DEFORMATION * np.abs(push.displacements[nodes, axis]).max():
                return False
        return True

    @cached_property
    def _pushes(self) -> dict[int, _Push]:
        """By axis, where mass is free to move."""
        structure, each = self._structure, self._each
        pattern = lateral_pattern(structure)
        own = pattern / np.maximum(each.masses, 1e-300)
        mean = 1 / np.maximum(np.bincount(each.building, each.masses * (pattern > 0)), 1e-300)[each.building]

        def in_plan(values: Floats) -> Floats:
            return values[: structure.fixed.size].reshape(-1, 6)[:, :2] @ self._axes.T

        pushes = {}
        for axis in np.flatnonzero(self._axes**2 @ self._system.inertia.free[:2] > 0).tolist():
            loads = np.outer(pattern, [*self._axes[axis], 0])
            states = solve_floor_loads(self._system, loads, "").states
            (u,), (applied,) = states.u, states.loads
            pushes[axis] = _Push(in_plan(u), in_plan(applied), in_plan(structure.K @ u), np.maximum(own, mean))
        return pushes

    def _shapes(self, floor: int, tied: Ints, slabs: Slabs) -> Iterator[tuple[int, _Shape]]:
        """By axis."""
        if slabs not in self._membranes:
            self._membranes[slabs] = Membrane(slabs)
        membrane = self._membranes[slabs]
        nodes, places = self._contacts(floor, tied)
        if not len(nodes) or not membrane.areas.any():
            return
        points = membrane.nearest(places.reshape(-1, 2)).reshape(len(nodes), -1)

        def on_points(values: Floats) -> Floats:
            shared = np.repeat(values / points.shape[1], points.shape[1])
            return np.bincount(points.ravel(), shared, len(membrane.points)).astype(float)

        springs, forces, moved = np.zeros((len(membrane.points), 2)), [], {}
        for axis, push in self._pushes.items():
            moved[axis] = np.abs(push.displacements[nodes, axis]).max()
            if moved[axis] > 0:
                springs[:, axis] = on_points(np.abs(push.resistance[nodes, axis])) / moved[axis]
            carried = (push.loads - push.resistance)[nodes]
            forces.append(membrane.balanced(np.column_stack([on_points(values) for values in carried.T])))
        if not springs.any():
            return
        deformations = membrane.displacements(np.array(forces), springs)
        x, y = np.moveaxis(self._plan[nodes, None] - membrane.points[points], 2, 0)
        for axis, deformation, on_slab in zip(self._pushes, deformations, forces, strict=True):
            turns = membrane.rotations(deformation)[points]
            u, v = np.moveaxis(deformation[points], 2, 0)
            motion = np.stack([u - turns * y, v + turns * x, turns], axis=-1).mean(axis=1)
            work = float(np.sum(on_slab * deformation))
            yield axis, _Shape(floor, nodes, motion, membrane.stiffness_against(deformation), work)

    def _contacts(self, floor: int, tied: Ints) -> tuple[Ints, Floats]:
        """The nodes where members meet the diaphragm, and (nodes, points, 2) where each acts on it."""
        body = self._anatomy.meetings.body
        is_tied = marked(len(body), body[tied])[body]
        nodes = np.flatnonzero(is_tied & self._has_member & (self._anatomy.layout.floor_of == floor))
        return nodes, self._places[nodes]

    @cached_property
    def _has_member(self) -> Bools:
        structure = self._structure
        nodes = np.concatenate([each.nodes.ravel() for each in (structure.frames, structure.shells, structure.links)])
        return marked(len(self._plan), nodes[nodes >= 0])

    @cached_property
    def _places(self) -> Floats:
        """(nodes, points, 2). A wall that is modelled as a frame acts all along its length."""
        places = np.repeat(self._plan[:, None], len(_ALONG_A_WALL), axis=1)
        for pier in self._anatomy.walls.piers:
            start, end = max(pier.lines, key=lambda line: line.length).ends @ self._axes.T
            places[self._structure.frames.nodes[pier.frames]] = start + np.outer(_ALONG_A_WALL, end - start)
        return places


def rigid_floor_notes(checks: list[StoreyCheck]) -> Iterator[Note]:
    if failed := [check for check in checks if check.failed]:
        yield Note(
            "Floor {storeys} is too narrow or too open to be a rigid diaphragm: it would move about {share:.0%} more "
            'than the model shows (EN 1998-1 4.3.1(4)). Model it with shells, as slab("meshed") does, or part it '
            "with a joint.",
            storeys=floors_of(failed),
            share=max(check.demand for check in failed),
        )

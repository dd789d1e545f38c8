"""What carries the loads of one floor: its beams, walls and columns, or its shells. Floors that are alike share it."""

from collections import defaultdict
from collections.abc import Iterator
from functools import cached_property
from math import dist
from typing import NamedTuple

import numpy as np
import shapely

from ...._types import Floats
from ....errors import InputError, Note
from ....fem.data import Load
from ....units import g
from ...grid import NEAR, Point, Segment
from ...load_path.cutting import AreaLoad, LineLoad
from ...load_path.inertia import Placed, place_mass
from ...load_path.mesh import MeshPath, MeshShares
from ...load_path.overlay import united, without
from ...load_path.path import LoadPath, Shares
from ...plane import as_lines, middles
from ..geometry.floors import Floor
from ..layout import Layout
from .member_loads import put_on_members

_LONGEST = 4.0  # m; a longer cantilever of slab is probably a missing beam or column
_STRANDED = 0.5  # m²
_MISPLACED = 0.02  # of the floor's size


class Burden(NamedTuple):
    """One case's loads on a floor."""

    areas: tuple[AreaLoad, ...]
    lines: tuple[LineLoad, ...]
    stairs: tuple[AreaLoad, ...]  # which count over a well too
    own_weight: bool


class Part(NamedTuple):
    """A connected piece of floor that is not meshed, with its supports."""

    shape: shapely.Geometry
    edges: list[Segment]
    path: LoadPath
    rigid: bool
    placed: dict[bytes, Placed]  # the masses found so far, for the floors that are alike


class Borne(NamedTuple):
    parts: list[tuple[Part, Shares]]
    mesh: MeshShares


class Bearers:
    def __init__(
        self, layout: Layout, floor: Floor, paths: dict[object, LoadPath], meshes: dict[bytes, MeshPath]
    ) -> None:
        """``paths`` and ``meshes`` are those found so far, which floors with other columns may still share."""
        self._layout, self._floor, self._paths, plan = layout, floor, paths, floor.plan
        self._bare = [slab for slab in plan.slabs if slab.kind != "meshed"]
        self._members = sorted({*plan.beams, *plan.on_walls})
        cells = [shape for _, shape in floor.shells]
        key = shapely.get_coordinates(cells).tobytes()
        self._mesh = meshes[key] = meshes.get(key) or MeshPath(cells)
        self._known: dict[Burden, Borne] = {}
        self._wells: dict[shapely.Geometry, Part] = {}

    @cached_property
    def _edges(self) -> list[Segment]:
        """The edge of a meshed slab carries what is beside it."""
        plan = self._floor.plan
        if plan.meshed is None:
            return self._members
        on_rim = shapely.dwithin(plan.meshed.boundary, middles(plan.edges), NEAR)
        return sorted({*self._members, *(plan.edges[n] for n in np.flatnonzero(on_rim))})

    def _part(
        self, shapes: list[tuple[shapely.Geometry, float | None]], beside: shapely.Geometry | None = None
    ) -> Part:
        plan, shape = self._floor.plan, united([shape for shape, _ in shapes])
        whole = shape if beside is None else united([shape, beside])
        edges = [self._edges[n] for n in np.flatnonzero(shapely.dwithin(whole, as_lines(self._edges), NEAR))]
        key = tuple(shapes), tuple(edges), tuple(plan.columns), beside
        path = self._paths[key] = self._paths.get(key) or LoadPath(shapes, edges, plan.columns, beside)
        if not path.supported:
            raise InputError(
                f"The floor at {self._place(shape)} on storey {self._floor.level} rests on no beam, wall or column; "
                "add one, or correct its outline."
            )
        if not path.whole:
            raise InputError(
                f"The floor at {self._place(shape)} on storey {self._floor.level} could not be shared among its "
                "supports; look for members that all but coincide, or mesh the slab."
            )
        kinds = {slab.kind for slab in plan.slabs if slab.shape.dwithin(whole, NEAR)}
        return Part(whole, edges, path, kinds == {"rigid"} and self._floor.surface.level, {})

    @cached_property
    def _parts(self) -> list[Part]:
        parts = []
        for piece in united([slab.shape for slab in self._bare]).geoms:
            shapes = [(shape, slab.span) for slab in self._bare for shape in shapely.get_parts(slab.shape)]
            parts.append(self._part([pair for pair in shapes if piece.contains(pair[0].point_on_surface())]))
            self._doubt(parts[-1].path)
        return parts

    @cached_property
    def _beams_alone(self) -> Part:
        return Part(shapely.Polygon(), self._members, LoadPath([], self._members, []), False, {})

    def _place(self, shape: shapely.Geometry) -> str:
        inside = shape.point_on_surface()
        return self._layout.grid.near((round(inside.x, 1), round(inside.y, 1)))

    def _doubt(self, path: LoadPath) -> None:
        layout, storey, (length, tip) = self._layout, self._floor.level, path.longest_cantilever
        if length > _LONGEST + NEAR:
            note = Note(
                "The slab of storey {storey} cantilevers {length:.1f} m to {place}, and twists what carries it. "
                "Unless that is meant, add a beam or a column there, or change its span.",
                storey=storey,
                length=length,
                place=layout.grid.near(tip),
            )
            layout.warn(note)
        if path.stranded.area > _STRANDED:
            note = Note(
                "The slab of storey {storey} has no beam to span to at {place}, so {area:.1f} m² of it span two ways. "
                "Add beams across its span, or change the span.",
                storey=storey,
                place=self._place(max(path.stranded.geoms, key=lambda part: part.area)),
                area=path.stranded.area,
            )
            layout.warn(note)

    def _weights(self) -> Iterator[AreaLoad]:
        """Meshed slabs weigh through their shells."""
        plan = self._floor.plan
        for slab in self._bare:
            for zone in plan.sections[plan.slabs.index(slab)]:
                if zone.mass:
                    yield zone.shape, g * zone.mass * self._floor.surface.stretch

    def _over_wells(self, stairs: tuple[AreaLoad, ...]) -> Iterator[tuple[Part, Shares]]:
        slabs = [slab.shape for slab in self._floor.plan.slabs]
        void = without(united([area for area, _ in stairs]), slabs)
        if not void.is_empty:
            if void not in self._wells:
                filled = shapely.polygons(shapely.get_exterior_ring(shapely.get_parts(united(slabs))))
                self._wells[void] = self._part([(void, None)], united([*filled, void.buffer(0.3, join_style="mitre")]))
            yield self._wells[void], self._wells[void].path.carry(stairs)

    def share(self, burden: Burden) -> Borne:
        if burden not in self._known:
            areas, lines = [*burden.areas, *burden.stairs], list(burden.lines)
            weights = list(self._weights()) if burden.own_weight else []
            borne = list(self._over_wells(burden.stairs))
            for part in (*self._parts, self._beams_alone) if areas or lines or weights else ():
                borne.append((part, part.path.carry(areas + weights, lines)))
                lines = borne[-1][1].missed
            self._known[burden] = Borne(borne, self._mesh.carry(areas, lines))
        return self._known[burden]


def put_on_floor(layout: Layout, floor: Floor, case: str, borne: Borne) -> None:
    model, at_nodes = layout.model, defaultdict[int, float](float)
    for part, shares in borne.parts:
        lumped = put_on_members(layout, floor, case, part.edges, shares)
        if not part.shape.is_empty and shares.moments[0] > 0:
            _place_mass(layout, floor, case, part, lumped, shares.moments)
    if len(pressed := np.flatnonzero(borne.mesh.pressures)):
        intensities = np.zeros((len(pressed), 3))
        intensities[:, 2] = -borne.mesh.pressures[pressed] / floor.surface.stretch
        model.add_area_loads(case, [floor.shells[number][0] for number in pressed.tolist()], intensities)
    for number, corner in np.argwhere(borne.mesh.corners).tolist():
        at_nodes[model._data.shells[floor.shells[number][0]].nodes[corner]] += borne.mesh.corners[number, corner]
    for node, force in at_nodes.items():
        model.add_node_load(case, node, fz=-force)


def _place_mass(layout: Layout, floor: Floor, case: str, part: Part, lumped: dict[int, float], moments: Floats) -> None:
    model, nodes = layout.model, [node for node, weight in lumped.items() if weight > 0]
    xy, weights = np.array([model._data.nodes[node][:2] for node in nodes]), np.array([lumped[node] for node in nodes])
    key = xy.tobytes() + weights.tobytes() + moments.tobytes()
    if key not in part.placed:
        part.placed[key] = place_mass(xy, weights, moments, part.shape if part.rigid else None)
    placed = part.placed[key]
    for node, change in zip(nodes, (placed.weights - weights).tolist(), strict=True):
        if abs(change) > 1e-12 * moments[0]:
            model._data.load_masses.append(Load(case, node, (change, 0.0)))
    if placed.inner is not None:
        x, y, weight, polar = placed.inner
        point: Point = x, y
        nearest = min(nodes, key=lambda node: dist(model._data.nodes[node][:2], point))
        inner = model.add_node(x, y, floor.surface.z(point))
        layout.join(nearest, inner)
        model._add_load_mass(case, inner, weight, polar)
    if placed.miss > _MISPLACED * part.shape.area**0.5 and layout.parts.mass.get(case):
        note = Note(
            'The mass of case "{case}" on storey {storey} is {miss:.2f} m from its place, since the floor has no '
            'joints there. Make the slab "rigid" or "meshed", or frame its cantilevers.',
            case=case,
            storey=floor.level,
            miss=placed.miss,
        )
        layout.warn(note)

"""Where stairs meet floors, the ground, walls and columns."""

from itertools import pairwise
from math import dist

import numpy as np
import shapely

from ....errors import InputError, Note
from ....fem.data import Group
from ...grid import TOUCH, Point
from ..geometry.stair_marks import REACH
from ..layout import Layout
from .stair_layout import GAP, Climb


def hold_end(layout: Layout, climb: Climb, side: int, points: list[Point]) -> list[int]:
    """The nodes across the foot (``side`` 0) or the head (1): the floor's own, or linked to its nearest."""
    model, floor, z = layout.model, climb.floors[side], climb.elevations[-side]
    if floor is None:
        return _found(layout, climb, points)
    plan = floor.plan
    meshed = shapely.get_coordinates([shape for _, shape in floor.shells]).tolist()
    places = list({*(end for edge in (*plan.beams, *plan.on_walls) for end in edge), *map(tuple, meshed)})
    xy, nodes, held = np.reshape(places, (-1, 2)), [], 0
    for point in points:
        gaps = np.hypot(*(xy - point).T)
        on_mesh = plan.meshed is not None and plan.meshed.dwithin(shapely.Point(point), REACH)
        if not on_mesh and gaps.min(initial=np.inf) > 1.2 * REACH:
            nodes.append(model.add_node(*point, z))
            continue
        (nearest,), held = (
            layout.floor_nodes(floor, [min(places[n] for n in np.flatnonzero(gaps == gaps.min()))]),
            held + 1,
        )
        if dist(model._data.nodes[nearest], (*point, z)) < TOUCH:
            nodes.append(nearest)
        else:
            nodes.append(model.add_node(*point, z))
            layout.join(nearest, nodes[-1])
    if held < 2:
        raise InputError(
            f"The stairs or ramp of storey {climb.storey} meet the floor at {layout.grid.near(points[0])}, where no "
            'beam or wall carries them; add a beam there, make the slab "meshed", or give structural=False.'
        )
    return nodes


def _found(layout: Layout, climb: Climb, points: list[Point]) -> list[int]:
    """On one footing, which is then fixed or put on springs like a column's."""
    model, parts, place = layout.model, layout.parts, layout.grid.near(climb.stair.flights[0][0])
    nodes = [model.add_node(*point, climb.elevations[0]) for point in points]
    centre = climb.stair.flights[0][0]
    middle = nodes[points.index(centre)] if centre in points else model.add_node(*centre, climb.elevations[0])
    footing = layout.feet.setdefault(centre, middle)
    for node in (middle, *nodes):
        layout.join(footing, node)
    if parts.isolators:
        note = Note(
            "The stairs or ramp at {place} stand on the ground, and brace a building that has isolators. "
            "If they slide there, give structural=False on that storey.",
            place=place,
        )
        layout.warn(note)
    return nodes


def hold_landing(layout: Layout, climb: Climb, shape: shapely.Polygon, z: float, nodes: dict[Point, int]) -> None:
    """Each of its nodes follows one wall or column at most, so that it does not bind them to each other."""
    free = dict(nodes)
    for column in layout.uprights:
        is_plumb = column.foot == column.head
        passes = column.bottom + TOUCH < z < column.top - TOUCH
        if free and is_plumb and passes and shape.dwithin(column.footprint(column.foot), GAP):
            nearest = min(free, key=lambda point: dist(point, column.foot))
            on_column = layout.node(column.foot, z)
            on_landing = free.pop(nearest)
            if _meets_a_face(shape, column.footprint(column.foot)):
                layout.join(on_column, on_landing)
            else:  # A corner pushes the column sideways, but is too small to carry a landing.
                layout.model.add_rigid_link(layout.master(on_column), on_landing, "ux uy")
    for wall in layout.parts.walls:
        if climb.storey in wall.storeys:
            for leg, thickness in zip(pairwise(wall.path), wall.thickness, strict=True):
                _build_into(layout, wall.name, shapely.LineString(leg), thickness, z, free)


def _build_into(
    layout: Layout, wall: str, axis: shapely.LineString, thickness: float, z: float, free: dict[Point, int]
) -> None:
    """Join to a leg of a wall the ``free`` nodes of a landing that touch it, which are then free no longer."""
    reach = thickness / 2 + GAP
    built_in = [point for point in free if axis.dwithin(shapely.Point(point), reach)]
    if not built_in or not (near := _wall_nodes(layout, wall, axis, z)):
        return
    xyz = layout.model._data.nodes
    for point in built_in:
        nearest = min(near, key=lambda node: dist(xyz[node], (*point, z)))
        layout.join(nearest, free.pop(point))


def _meets_a_face(landing: shapely.Polygon, column: shapely.Polygon) -> bool:
    """Whether it reaches over a quarter of the column's corners: two of a rectangle's."""
    corners = shapely.points(shapely.get_coordinates(column)[1:])
    return bool(shapely.dwithin(landing, corners, GAP).mean() > 0.25)


def _wall_nodes(layout: Layout, name: str, axis: shapely.LineString, z: float) -> list[int]:
    """Those of a leg of a wall that are near an elevation. There are none in an opening."""
    data = layout.model._data
    group, reach = data.groups.get(name, Group()), max(REACH, layout.parts.mesh / 2) + TOUCH
    rings = [*(data.frames[n][:2] for n in group.frames), *(data.shells[n].nodes for n in group.shells)]
    nodes = sorted({node for ring in rings for node in ring if abs(data.nodes[node][2] - z) < reach})
    return [node for node in nodes if axis.dwithin(shapely.Point(data.nodes[node][:2]), GAP)]

"""Walls in elevation: where each storey of each stretch begins and ends, whichever way it is then modelled."""

from collections.abc import Callable, Iterator
from math import dist

import shapely

from ....errors import InputError
from ... import plane
from ...grid import DIGITS, NEAR, TOUCH, Point, Segment
from ...parts.levels import Surface
from ...parts.walls import Wall
from ..geometry.wall_layout import Stretch, at, stretches
from ..geometry.wall_records import Face, Pair, Panel
from ..layout import Layout
from ..staircases.stair_layout import landing_levels


def faces_of(layout: Layout) -> list[Face]:
    faces: list[Face] = []
    for wall in layout.parts.walls:
        cut, count = stretches(wall), len(faces)
        meeting = [[floor.surface for floor in layout.floors_on(shapely.LineString(each.line))] for each in cut]
        for storey in sorted(wall.storeys):
            for stretch, surfaces in zip(cut, meeting, strict=True):
                if panels := list(_panels(layout, wall, storey, stretch.line, surfaces)):
                    faces.append(_face(layout, wall, storey, stretch, panels))
        if len(faces) == count and wall.base is not None and wall.base > layout.grid.z[layout.grid.numbers[-1]] - NEAR:
            raise InputError(f"wall {wall.name!r}: its base, z = {wall.base:g}, is not below its top; lower it.")
    _isolate(layout, faces)
    return faces


def touching(faces: list[Face]) -> list[list[Face]]:
    """The faces in sets that touch in plan, on any storeys. A set shares its rows of nodes."""
    lines = shapely.linestrings([face.stretch.line for face in faces])
    sets = shapely.get_parts(shapely.union_all(shapely.buffer(list(set(lines)), 10 * NEAR)))
    return [
        [face for face, inside in zip(faces, shapely.intersects(each, lines), strict=True) if inside] for each in sets
    ]


def level_marks(faces: list[Face]) -> list[float]:
    """The elevations at which these faces begin, end or meet a floor, where that is level."""
    pairs = (pair for face in faces for p in face.panels for pair in (p.bottom, p.top, *p.floors))
    return sorted({a for a, b in pairs if abs(a - b) < NEAR})


def mean_level(panels: list[Panel], side: str) -> float:
    """The mean elevation of their "bottom" or "top"."""
    moment = sum(sum(getattr(panel, side)) / 2 * dist(*panel.line) for panel in panels)
    return round(moment / sum(dist(*panel.line) for panel in panels), DIGITS)


def _face(layout: Layout, wall: Wall, storey: int, stretch: Stretch, panels: list[Panel]) -> Face:
    def elevations(start: float, end: float, sill: float, head: float) -> Pair:
        middle = at(wall, (start + end) / 2)
        # A deep foundation does not take the doors down with it.
        floor = layout.grid.z[storey - 1] if storey - 1 == layout.grid.base else layout.levels.top(storey - 1, middle)
        base = _base(layout, wall, middle)
        floor = floor if base is None else max(floor, base)
        return round(floor + sill, DIGITS), round(floor + head, DIGITS)

    beside = [elevations(*opening) for opening in stretch.beside]
    clear = None
    if beside and not stretch.openings:
        sills, heads = zip(*beside, strict=True)
        # Openings that hardly face each other leave no short pier between them.
        facing = min(heads) - max(sills) > 0.5 * min(head - sill for sill, head in beside)
        clear = (max(sills), min(heads)) if facing else (min(sills), max(heads))
    holes = [elevations(*opening) for opening in stretch.openings]
    share, height = 1.0, mean_level(panels, "top") - mean_level(panels, "bottom") - sum(b - a for a, b in holes)
    if layout.parts.net_weight and wall.material.density and height > TOUCH:
        solid = shapely.LineString(stretch.line).buffer(stretch.thickness / 2, cap_style="flat")
        share = max(1 - layout.slab_mass(storey, solid) / (wall.material.density * solid.area * height), 0.0)
    landings = landing_levels(layout, storey, stretch.line, stretch.thickness)
    return Face(wall, storey, stretch, panels, holes, clear, share, landings)


def _base(layout: Layout, wall: Wall, point: Point) -> float | None:
    return layout.levels.base(point) if wall.base is None else wall.base


def _panels(layout: Layout, wall: Wall, storey: int, line: Segment, meeting: list[Surface]) -> Iterator[Panel]:
    """``meeting`` are the planes of the floors that touch the line."""
    floors = *layout.floors_of(storey - 1), *layout.floors_of(storey)
    points = set(line)
    for plan in {floor.plan for floor in floors}:
        points.update(plan.on(line))
    is_lowest = storey == layout.grid.numbers[0]
    reaches_down = is_lowest
    if storey == min(wall.storeys) and not is_lowest:
        reaches_down = wall.base is not None or _hangs(layout, storey, line)

    for edge in plane.split([line], sorted(points)):
        bottom = _along(layout, edge, storey - 1)
        top = _along(layout, edge, storey)
        founded = is_lowest
        if (base := _own_base(layout, wall, edge)) is not None:
            if _mean(top) - _mean(base) < TOUCH:
                continue  # It is all under the ground.
            if reaches_down or _mean(base) - _mean(bottom) > -TOUCH:
                foot = base if reaches_down else _at_each_end(max, base, bottom)
                bottom = _at_each_end(min, foot, top)
                founded = True
        on_raft = founded and is_on_raft(layout, plane.middle(edge), _mean(bottom))
        yield Panel(edge, bottom, top, _floors_between(edge, bottom, top, meeting), founded, on_raft)


def _mean(elevations: Pair) -> float:
    return sum(elevations) / 2


def _at_each_end(choose: Callable[[float, float], float], one: Pair, other: Pair) -> Pair:
    return choose(one[0], other[0]), choose(one[1], other[1])


def _own_base(layout: Layout, wall: Wall, edge: Segment) -> Pair | None:
    """The elevations of the wall's base or of the ground, where either was given."""
    if wall.base is not None:
        z = round(wall.base, DIGITS)
        return z, z
    if layout.parts.levels and layout.levels.base(plane.middle(edge)) is not None:
        return _along(layout, edge, layout.grid.base)
    return None


def _floors_between(edge: Segment, bottom: Pair, top: Pair, meeting: list[Surface]) -> tuple[Pair, ...]:
    low = _mean(bottom) + TOUCH
    high = _mean(top) - TOUCH
    found = set()
    for surface in meeting:
        is_sloping = surface.along_x or surface.along_y
        if is_sloping or low < surface.height < high:
            elevations = surface.z(edge[0]), surface.z(edge[1])
            if low < _mean(elevations) < high:
                found.add(elevations)
    return tuple(sorted(found))


def _along(layout: Layout, line: Segment, level: int) -> Pair:
    """The elevations of a level at both ends of a line, on the plane that it has over the middle."""
    floors = layout.floors_of(level)
    surface = (floors[0] if len(floors) == 1 else layout.floor_over(line, level)).surface
    return surface.z(line[0]), surface.z(line[1])


def _hangs(layout: Layout, storey: int, line: Segment) -> bool:
    """Whether nothing is under a line at the foot of a storey, so that a wall there goes down to the base level."""
    under = [shapely.LineString(wall.path) for wall in layout.parts.walls if storey - 1 in wall.storeys]
    under += [shapely.Point(column.head) for column in layout.uprights if column.storey == storey - 1]
    for plan in (floor.plan for floor in layout.floors_of(storey - 1)):
        under += [plan.meshed, *map(shapely.LineString, plan.beams)]
    return not shapely.dwithin(under, shapely.LineString(line), NEAR).any()


def _isolate(layout: Layout, faces: list[Face]) -> None:
    """Walls that touch share a base, so one isolator under them parts them all from the ground."""
    bearings = [part for part in layout.parts.isolators if part.level == layout.grid.base]
    founded = [face for face in faces if any(panel.founded for panel in face.panels)]
    places = shapely.MultiPoint([point for part in bearings for point in part.points or ()])
    for together in touching(founded) if bearings and founded else ():
        near = (places.dwithin(shapely.LineString(f.stretch.line), f.stretch.thickness / 2) for f in together)
        if any(part.points is None for part in bearings) or any(near):
            for face in together:
                face.isolated, face.panels = True, [panel._replace(on_raft=False) for panel in face.panels]


def wall_node(layout: Layout, face: Face, panel: Panel, end: int, z: float) -> int:
    """At one end of a panel. The foot of a wall on isolators has nodes apart from those of the ground."""
    point = panel.line[end]
    if not (face.isolated and panel.founded and abs(z - panel.bottom[end]) < TOUCH):
        return layout.node(point, z)
    if point not in layout.over_isolators:
        layout.over_isolators[point] = layout.model.add_node(*point, z)
    return layout.over_isolators[point]


def is_on_raft(layout: Layout, point: Point, z: float) -> bool:
    """Whether a foot at this point and elevation stands on a raft."""
    covered = any(raft.shape.dwithin(shapely.Point(point), NEAR) for raft in layout.parts.rafts)
    return covered and abs(layout.levels.top(layout.grid.base, point) - z) < TOUCH

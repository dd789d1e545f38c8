"""Each storey of each stair: the floors that it joins, and the elevations of its landings."""

from collections.abc import Iterator
from math import dist, hypot
from typing import NamedTuple

import shapely

from ....errors import InputError
from ...grid import DIGITS, TOUCH, Point, Segment
from ...parts.stairs import Stair
from ..geometry.floors import Floor
from ..geometry.stair_marks import REACH
from ..layout import Layout

GAP = 0.05  # m; a landing this near to a wall or a column is built into it


class Climb(NamedTuple):
    stair: Stair
    storey: int
    floors: tuple[Floor | None, Floor | None]  # at its foot and its head; None for the ground
    elevations: list[float]  # at the foot of each flight, and the head of the last

    @property
    def stretch(self) -> float:
        """A flight's true area over its area in plan."""
        return hypot(1, (self.elevations[-1] - self.elevations[0]) / sum(dist(*line) for line in self.stair.flights))


def climbs(layout: Layout) -> Iterator[Climb]:
    for stair in layout.parts.stairs:
        for storey in sorted(stair.storeys):
            given = stair.elevations or (None, None)
            below, low = _end(layout, storey - 1, stair.flights[0][0], given[0], True)
            above, high = _end(layout, storey, stair.flights[-1][1], given[1], False)
            if high < low + TOUCH:
                raise InputError(
                    f"The stairs from {layout.grid.near(stair.flights[0][0])} on storey {storey} do not rise; "
                    "give z=, or limit storeys=."
                )
            yield Climb(stair, storey, (below, above), [round(low + s * (high - low), DIGITS) for s in stair.climbed])


def _end(layout: Layout, level: int, point: Point, z: float | None, foot: bool) -> tuple[Floor | None, float]:
    """The floor at an end of the stairs, and its elevation there."""
    if z is None:
        floors = [floor for floor in layout.floors_of(level) if not floor.mezzanine]
    else:
        floors = [floor for floor in layout.floors if abs(floor.surface.z(point) - z) < REACH / 2]
    gaps = {floor: floor.built.distance(shapely.Point(point)) for floor in floors if floor.built is not None}
    if gaps and min(gaps.values()) <= REACH:
        floor = min(gaps, key=gaps.__getitem__)
        return floor, floor.surface.z(point)
    ground = layout.levels.top(layout.grid.base, point)
    wanted = layout.levels.top(level, point) if z is None else z
    if foot and wanted < ground + TOUCH:
        return None, ground if z is None else z
    raise InputError(
        f"The stairs or ramp of storey {level + foot} {'start' if foot else 'end'} at {layout.grid.near(point)}, "
        f"z = {wanted:g}, where there is no floor; correct the flights, or limit storeys=."
    )


def landing_levels(layout: Layout, storey: int, line: Segment, thickness: float) -> list[float]:
    """The elevations of the landings that are built into a storey of a wall."""
    if not any(stair.structural and storey in stair.storeys for stair in layout.parts.stairs):
        return []
    axis = shapely.LineString(line)
    own = (climb for climb in climbs(layout) if climb.storey == storey and climb.stair.structural)
    pairs = (pair for climb in own for pair in zip(climb.stair.landings, climb.elevations[1:], strict=False))
    return [z for shape, z in pairs if shape.dwithin(axis, thickness / 2 + GAP)]

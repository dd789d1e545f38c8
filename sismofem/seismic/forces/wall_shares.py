"""The shear that the walls take."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from functools import cache

import numpy as np

from ..._types import Floats
from ...errors import InputError
from ...fem.anatomy.declared import named_walls
from ...fem.anatomy.labels import least, marked
from ...fem.anatomy.plan import axes_at
from ...fem.results.cuts import group_nodes, horizontal_cut
from ...fem.results.response import Quantity, Response
from ...fem.structure import Structure


def wall_cuts(structure: Structure) -> Iterator[tuple[str, int, Quantity]]:
    """(name, storey, resultant at its foot) of every named wall."""
    for name in named_walls(structure.data):
        for storey, foot in enumerate(_feet(structure, name)):
            with suppress(InputError):  # The wall does not start a piece at this level.
                yield name, storey, horizontal_cut(structure, foot, name, None, "above")


def _feet(structure: Structure, wall: str) -> Floats:
    """By level. A wall on a slope, or in a tower with storeys of its own, starts above or below the level's foot."""
    floors = structure.floors
    columns = floors.each.columns
    z = structure.coordinates[:, 2]
    on_wall = marked(len(z), group_nodes(structure, structure.groups[wall]))
    is_own = on_wall[columns.head] & on_wall[columns.foot]
    levels = floors.each.level[columns.floor]
    of_wall = least(len(floors), levels[is_own], z[columns.foot[is_own]])

    is_one_storey = floors.spans.max(axis=1, initial=0) == 1
    of_levels = floors.elevations - floors.heights
    return np.where(is_one_storey & np.isfinite(of_wall), of_wall, of_levels)


def wall_shears(spectrum: Mapping[str, Response]) -> dict[str, Floats]:
    structure = next(iter(spectrum.values())).structure
    shears: dict[str, Floats] = {}
    for name, storey, cut in wall_cuts(structure):
        once = cache(cut)  # The directions share their modes.
        own = shears.setdefault(name, np.zeros((len(structure.floors), 2)))
        for direction, result in spectrum.items():
            own[storey, "xy".index(direction)] = _shear(result, once, "xy".index(direction))
    return shears


def _shear(result: Response, cut: Quantity, axis: int) -> float:
    direction = axes_at(result.angle)[axis]
    return float(result.evaluate(lambda states: cut(states)[:, :2] @ direction))

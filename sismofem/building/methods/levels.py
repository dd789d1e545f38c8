"""The methods of ``Building`` for floors and foundations that are not on the levels of its storeys."""

from collections.abc import Iterable, Mapping, Sequence
from numbers import Real
from typing import Any

import numpy as np
import shapely

from ..._checks import choice, finite, positive, vector
from ...errors import InputError
from .. import plane
from ..generation.geometry.levels import surface_at, world
from ..grid import NEAR, TOUCH, Grid, Which
from ..parts.levels import PartLevel, Surface
from ..state import BuildingState

Elevation = float | Mapping[Any, float]


class PartLevels(BuildingState):
    def floor_level(self, z: Elevation | Sequence[Elevation], storeys: Which = None, area: Any = None) -> None:
        """Put floors, or a part of them, at their own elevations, as in a split level or a slope.

        The slabs, beams and loads there move with the floor, and columns and walls reach it. It replaces earlier levels
        in its area.

        Args:
            z: One elevation for each of ``storeys``, from the lowest. Each is a number in m, or a slope through two or
                more places, as in {"A1": 9, "C1": 10.5}.
            storeys: One storey's number, or several. None means all.
            area: The area that moves, with any overhang. None means the whole floor.
        """
        grid = self._parts.grid
        levels = sorted(grid.storeys(storeys))
        listed: list[Any] = list(z) if isinstance(z, Iterable) and not isinstance(z, Mapping | str) else [z]
        if len(listed) != len(levels):
            raise InputError(
                f"floor_level: z has {len(listed)} elevations for {len(levels)} storeys; give one for each of storeys=."
            )
        region, surfaces = _region(grid, area), [_surface("floor_level", grid, each) for each in listed]
        self._edit().levels.extend(PartLevel(n, region, surface) for n, surface in zip(levels, surfaces, strict=True))

    def pitched_roof(self, ridge: Any, rise: float, storey: int | None = None, area: Any = None) -> None:
        """Raise a floor along a ridge, to make a pitched roof.

        It falls to its former level at the sides. A ridge on one side gives a single slope.

        Args:
            ridge: One straight line, such as "B1-B3".
            rise: The height of the ridge over the floor, in m.
            storey: The storey whose floor is raised. None means the top one.
            area: The area of the roof, with any overhang. None means the whole grid.
        """
        grid, rise = self._parts.grid, positive("pitched_roof: rise", rise)
        level = grid.numbers[-1] if storey is None else int(choice("storey", storey, grid.numbers))
        (line, *others), region = grid.path(ridge), _region(grid, area)
        if others:
            raise InputError(f'pitched_roof: the ridge {ridge!r} has several legs; give one line, as in "B1-B3".')
        covered = shapely.MultiPoint(grid.crossings).envelope if region is None else region
        inside = plane.corners(covered.point_on_surface())[0]
        eaves = surface_at(self._parts, level, inside)
        if not eaves.level:
            raise InputError(f"pitched_roof: the floor of storey {level} slopes there already; give another area.")
        along, start = np.array(plane.direction(line)), np.array(line[0])
        whole = world(grid) if region is None else region
        far, slopes = whole.length, []
        for side in (np.array([-along[1], along[0]]), np.array([along[1], -along[0]])):
            run = ((shapely.get_coordinates(covered) - start) @ side).max()
            if run > NEAR:
                half = shapely.Polygon(start + far * np.array([-along, along, along + side, side - along]))
                fall = rise / run * side
                slopes.append((whole & half, Surface(float(eaves.height + rise + fall @ start), *(-fall).tolist())))
        self._edit().levels.extend(PartLevel(level, part if slopes[1:] else region, plane_) for part, plane_ in slopes)

    def mezzanine(self, z: float, storey: int, area: Any) -> None:
        """Add a floor within a storey, with the same slab, beams and loads as that storey's floor.

        Args:
            z: Its elevation, in m.
            storey: The number of the storey.
            area: The area that it covers.
        """
        grid = self._parts.grid
        level, surface = int(choice("storey", storey, grid.numbers)), Surface.flat(finite("mezzanine: z", z))
        self._edit().levels.append(PartLevel(level, grid.region(area), surface, mezzanine=True))

    def base_level(self, z: Elevation, area: Any = None) -> None:
        """Set the level of the foundations, flat or sloping.

        Columns and walls are cut or lengthened to it. It replaces earlier base levels in its area, edges included.

        Args:
            z: The elevation in m, or a slope through two or more places, as in {"A1": -1.5, "D1": 1.5}.
            area: The area whose columns and walls are founded there. None means all of them.
        """
        grid = self._parts.grid
        self._edit().levels.append(PartLevel(grid.base, _region(grid, area), _surface("base_level", grid, z)))


def _region(grid: Grid, area: Any) -> shapely.Polygon | None:
    return None if area is None else grid.region(area)


def _surface(owner: str, grid: Grid, z: Elevation) -> Surface:
    """Through places on one line, the plane is level across that line."""
    if isinstance(z, Real) or not isinstance(z, Mapping):
        return Surface.flat(finite(f"{owner}: z", z))
    heights = vector(f"{owner}: z", list(z.values()))
    points = np.array([grid.point(place) for place in z])
    centre = points.mean(axis=0)
    mean = heights.mean()
    offsets = points - centre
    slope, *_ = np.linalg.lstsq(offsets, heights - mean, rcond=1e-6)
    slope[np.abs(slope) < 1e-10] = 0
    misfit = mean + offsets @ slope - heights
    if np.abs(misfit).max() > TOUCH:
        raise InputError(f"{owner}: the elevations {dict(z)} are not on one plane; give each slope its own area.")
    if not slope.any():
        return Surface.flat(float(mean))
    at_origin = float(mean - centre @ slope)
    return Surface(at_origin, *slope.tolist())

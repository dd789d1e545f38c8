"""What a foundation is asked to be, before it has a size."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import shapely

from ...._types import Floats
from ....codes.en1992.footings import LEAST_BAR
from ....fem.anatomy.feet import Foot
from ...concrete.plates import Bars, ladder, on_sale, rounded_up
from ..check.seats import starter_length
from ..loads import MOMENTS, N
from ..site import Site, axes_of, encloses, footprint_of
from ..solids import Solid, bounds_of, turned

OVERHANGS = np.concatenate([np.arange(0.15, 1.5, 0.05), np.arange(1.5, 5.05, 0.1)]).round(2)
THINNEST = 0.5  # m
_COVER = 0.05  # m
_FIRST_GUESS = Bars(0.025, 0.2)  # sets the effective depth until the bars are chosen
_SPARE = 1.05  # on the loads, each time that a foundation has proved too small
_BEND = 0.6  # of the depth


@dataclass(frozen=True)
class Draft:
    feet: tuple[Foot, ...]
    outline: shapely.Geometry | None = None  # the least that it covers, if it is a raft
    least_depth: float = THINNEST
    spare: int = 0  # how many times it has proved too small for the soil

    @property
    def level(self) -> float:
        return min(foot.level for foot in self.feet)

    @cached_property
    def is_strip(self) -> bool:
        return encloses(self.feet)

    @property
    def margin(self) -> float:
        return _SPARE**self.spare

    def fields(self, site: Site, depth: float = 0.0) -> dict[str, Any]:
        """Those that every solid has, but for its shape."""
        grade = site.grade(self.feet)
        cover = max(_COVER, float(grade.cover_for(max(grade.bars))))
        starter = site.thickest_starter(self.feet)
        anchorage = site.starter_factor(self.feet) * starter_length(grade, starter)
        for_starters = anchorage + cover + 1.5 * _FIRST_GUESS.diameter
        depth = float(rounded_up(max(depth, self.least_depth, for_starters)))
        return {
            "feet": self.feet,
            "axes": axes_of(self.feet),
            "level": self.level,
            "depth": depth,
            "grade": grade,
            "cover": cover,
            "bottom": (_FIRST_GUESS, _FIRST_GUESS),
            "bend": round(_BEND * depth, 2),
        }

    def rows_about(self, site: Site, point: Floats) -> Floats:
        """Of all its loads, about a point of its top and along its axes."""
        on_top = np.append(point, self.level)
        axes = axes_of(self.feet)
        loads = [site.loads.of_foot(foot) for foot in self.feet]
        return np.sum([load.about(on_top, axes) for load in loads], axis=0)

    def centre_of_load(self, site: Site) -> Floats:
        """In plan: under the gravity loads, within the middle half of the members, or their middle if that is near."""
        axes = axes_of(self.feet)
        members = turned(footprint_of(self.feet), axes)
        middle = shapely.get_coordinates(members.envelope.centroid)[0] @ axes
        with_earthquake = site.situations.seismic.argmax()
        gravity = self.rows_about(site, middle) @ site.loads.signed[:, with_earthquake]
        if gravity[N] <= 1:
            return middle

        low, high = bounds_of(members)
        furthest = (high - low) / 4
        shift = np.clip(gravity[MOMENTS] / gravity[N], -furthest, furthest)
        is_worth_it = np.abs(shift) > 0.1
        return middle + (shift.round(2) * is_worth_it) @ axes


def meshes_on_sale(solid: Solid) -> tuple[Bars, ...]:
    return ladder(on_sale(solid.grade, LEAST_BAR, 0.032))


def clear_of(shape: shapely.Geometry, obstacles: shapely.Geometry, feet: tuple[Foot, ...]) -> shapely.Geometry:
    """What is left of it, if that is under a member. The footprints stay covered, even where they clash."""
    if not shape.intersects(obstacles):
        return shape
    footprint = footprint_of(feet)
    parts = shapely.get_parts((shape - obstacles) | footprint)
    return shapely.union_all(parts[shapely.intersects(parts, footprint)]).simplify(1e-4)

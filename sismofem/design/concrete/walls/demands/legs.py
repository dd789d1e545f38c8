"""A pier as it is designed: its solid, with any columns in its ends, and its part in the earthquake."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ....._types import Floats
from .....codes.en1992.walls import WALL_RATIO
from .....codes.en1998_1 import walls as ec8
from .....codes.ncse02_rules.walls import STRONG_SITE
from .....fem.anatomy.thresholds import WALL_NEAR
from .....fem.anatomy.walls.end_columns import EndColumn, cut_back
from .....fem.anatomy.walls.pier import ON_FLOOR, Pier, Standing
from .....fem.anatomy.walls.strips import Strip, centroid, principal_axes
from ....basis.job import Job
from ....basis.settings import Settings

_PARAPET = 2.0  # m: a lower wall that stands on a floor and carries none is only a load on it


@dataclass(frozen=True, eq=False)
class Leg:
    pier: Pier
    standing: Standing
    grade: Settings
    webs: list[Strip]
    columns: list[EndColumn]
    is_joined: bool  # to other legs
    between_joints: float  # the longest straight stretch of the section that it is part of
    is_ductile: bool
    is_critical: bool  # in the region of its wall's plastic hinge
    confined_share: float  # of the confinement that the hinge needs
    has_ncse_rules: bool
    in_box: bool  # It is in a basement that has walls of its own.

    @cached_property
    def strips(self) -> list[Strip]:
        return self.webs + [column.strip for column in self.columns]

    @cached_property
    def area(self) -> float:
        return sum(strip.area for strip in self.strips)

    @cached_property
    def centroid(self) -> Floats:
        return centroid(self.strips)

    @cached_property
    def axes(self) -> Floats:
        """Rows y and z in plan."""
        return principal_axes(self.webs)

    @property
    def is_high(self) -> bool:
        return self.is_ductile and self.grade.ductility == "DCH"

    @property
    def is_column(self) -> bool:
        """A lone pier that is too short to be a wall."""
        web, *others = self.strips
        return not (self.is_joined or others) and web.length < (WALL_RATIO - 1e-9) * web.thickness

    @property
    def is_slender(self) -> bool:
        return self.standing.height > (ec8.SLENDER + 1e-9) * self.pier.length

    @property
    def is_in_slender_wall(self) -> bool:
        return self.standing.height > (ec8.SLENDER + 1e-9) * self.standing.root.length

    @property
    def buckling_length(self) -> float:
        """Where its storey is braced. One that stands free is a cantilever, EN 1992-1-1 figure 5.7."""
        stands_free = not (self.standing.holds_floor or self.is_joined)
        return self.standing.free_height * (2 if stands_free else 1)

    def acts_as_column(self, strip: int) -> bool:
        return self.is_column or strip >= len(self.webs)

    def column_at(self, strip: int, side: int) -> Strip | None:
        """The column that an end of a web stops against."""
        found = (column.strip for column in self.columns if column.end == side and strip < len(self.webs))
        return next(found, None)

    def thickened(self, thickness: float) -> Leg:
        """With no part thinner than that."""
        webs = [web._replace(thickness=max(web.thickness, thickness)) for web in self.webs]
        columns = []
        for column in self.columns:
            strip = column.strip._replace(thickness=max(column.strip.thickness, thickness))
            columns.append(column._replace(strip=strip))
        return replace(self, webs=webs, columns=columns)


def find_legs(job: Job, sections: Sequence[Sequence[Pier]], taken_frames: set[int]) -> list[list[Leg]]:
    """By section. A column that another part has designed is left to it."""
    walls = job.anatomy.walls
    has_box = any(walls.standings[standing.root].buried for standing in walls.standings.values())
    columns = {}
    for pier, own in walls.end_columns.items():
        columns[pier] = [column for column in own if taken_frames.isdisjoint(column.member.frames)]
    return [[_leg(job, pier, section, columns, has_box) for pier in section] for section in sections]


def _leg(job: Job, pier: Pier, section: Sequence[Pier], columns: dict[Pier, list[EndColumn]], has_box: bool) -> Leg:
    standings = job.anatomy.walls.standings
    standing, own_columns = standings[pier], columns.get(pier, [])
    grades = [job.grade(pier.material), *(job.grade(column.member.material) for column in own_columns)]
    every_column = [column.strip for each in section for column in columns.get(each, [])]
    if any(frame in job.given for frame in pier.frames):
        webs = pier.lines  # A given cage fills the section as the model has it.
    else:
        webs = [cut_back(strip, every_column) for strip in pier.strips]
    corners = np.vstack([strip.corners for each in section for strip in each.strips])
    is_parapet = standing.stands_on == ON_FLOOR and not standing.holds_floor and standing.height <= _PARAPET
    leg = Leg(
        pier=pier,
        standing=standing,
        grade=min(grades, key=lambda grade: grade.fck),
        webs=webs,
        columns=own_columns,
        is_joined=len(section) > 1,
        between_joints=max(float(np.ptp(corners @ web.along)) for web in webs),
        is_ductile=job.settings.ductile and not standings[standing.root].buried and not is_parapet,
        is_critical=False,
        confined_share=0.0,
        has_ncse_rules=job.ncse_acceleration >= STRONG_SITE,
        in_box=standing.buried and has_box,
    )
    if not leg.is_ductile:
        return leg
    beyond = _beyond_the_hinge(job, pier, standing)
    # With no box to hold it at the ground, a wall may as well hinge at the foot of its basement.
    if leg.is_column or beyond < 0 or (standing.buried and not has_box):
        return replace(leg, is_critical=True, confined_share=1.0)
    is_next_storey = leg.is_high and not standing.buried and beyond < standing.free_height
    return replace(leg, confined_share=ec8.SHARE_OVER_THE_HINGE * is_next_storey)


def _beyond_the_hinge(job: Job, pier: Pier, standing: Standing) -> float:
    """How far a pier lies outside the critical region, which also reaches down into a basement."""
    root = standing.root
    storeys = int((~job.structure.floors.basement).sum())
    reach = ec8.critical_height(root.length, standing.height, root.height, storeys)
    distance = max(pier.bottom - root.bottom, root.bottom - pier.top)
    return distance - reach + WALL_NEAR

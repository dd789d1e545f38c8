"""Columns as their design sees them: sizes, lengths, forces, and what the beams ask of them."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from ....._types import Bools, Floats, Ints
from .....codes.en1992.beams import lever_arm
from .....codes.en1998_1 import ductile_columns
from .....codes.ncse02_rules import frames as ncse
from .....fem.anatomy.member import Member
from .....fem.structure import Structure
from ....basis.job import Job
from ..members.grades import Grades
from ..members.joints import Joints
from ..members.restraint import Restraint, column_lengths, free_heads, sway_directions
from ..members.shapes import Shape
from ..members.spans import Spans
from ..members.web import Web, flattest_struts
from .beams import NOMINAL_INSET, is_high, rounded_up, taken
from .hierarchy import Hierarchy, hierarchy_at
from .infills import Infills, infills_at, raise_for_missing_infills
from .lost_supports import planted_columns
from .stations import ENDS, N, StationForces, Stations, T
from .storeys import Storeys

_INTERVALS = 8
_ALL_JOINT = 0.11  # The anatomy leaves a tenth of a span clear, however large its joints.


@dataclass(frozen=True, eq=False)
class Columns:
    """A row for each span. An axis of two, after any for the ends, is for bending about y and about z."""

    job: Job
    grades: Grades
    loading: StationForces
    b: Floats
    h: Floats
    round: Bools
    upright: Bools  # and so not a brace
    stack: Ints  # shared by the spans of one member that have one section, and so one cage
    divided: Bools  # Its member has other spans.
    faces: Floats  # (n, 2 ends): the distances to the faces of its joints
    free: Floats  # (n, 2)
    clear: Floats  # (n, 2)
    effective: Floats  # (n, 2)
    restraint: Restraint
    theta: Floats  # of its storey
    base: Bools  # A hinge is meant to form at its foot.
    low: Bools  # in the two lowest storeys above the ground, or under them
    swaying: Bools  # Its shear follows from hinges at its ends.
    released: Bools  # (n, 2 ends, 2): it has no moment there
    planted: Bools  # It carries a floor, and stands on a beam or a slab.
    second_path: Bools  # The loss of what it stands on is among the combinations.
    head_depth: Floats  # of the joint in which its bars end; zero where they go on, or where there is none
    infills: Infills
    hierarchy: Hierarchy

    def __len__(self) -> int:
        return len(self.b)

    def take(self, rows: Ints, **changes: Any) -> Columns:
        return replace(self, **taken(self, rows) | changes)

    @cached_property
    def shapes(self) -> list[Shape]:
        return [Shape(*sizes) for sizes in zip(self.b.tolist(), self.h.tolist(), self.round.tolist(), strict=True)]

    @property
    def area(self) -> Floats:
        """(n, 1)."""
        return (self.b * self.h * np.where(self.round, np.pi / 4, 1))[:, None]

    @property
    def least_side(self) -> Floats:
        """(n, 1)."""
        return np.minimum(self.b, self.h)[:, None]

    @property
    def height(self) -> Floats:
        """Between its faces."""
        return self.faces[:, 1] - self.faces[:, 0]

    @cached_property
    def whole_height(self) -> Floats:
        """Of all the spans that have its cage."""
        return np.bincount(self.stack, self.height)[self.stack].astype(float)

    @cached_property
    def axial_range(self) -> Floats:
        return seismic_axial_range(self.loading, self.job.forces.seismic)

    @cached_property
    def nu(self) -> Floats:
        """(n, 1): the largest νd."""
        compression = np.maximum(-self.axial_range[0].min(axis=1, keepdims=True), 0)
        return compression / (self.area * self.grades.fcd(True))

    @cached_property
    def compression(self) -> Floats:
        """(n, 1): the most, in any combination."""
        return np.maximum(-self.loading.low(N).min(axis=(0, 2)), 0)[:, None]

    @property
    def ductile(self) -> Bools:
        """(n, 1)."""
        return self.upright[:, None] & self.job.settings.ductile

    @property
    def hinging(self) -> Bools:
        """No strong-column rule keeps hinges from one of its ends."""
        is_fixed = ~self.released.all(axis=2)
        is_unprotected = (self.hierarchy.needed == 0).any(axis=2)
        return (is_unprotected & is_fixed).any(axis=1)

    @cached_property
    def critical_length(self) -> Floats:
        """lcr of EN 1998-1. It is the whole height of a short column, and of one that infills endanger."""
        side = np.maximum(self.b, self.h)
        length = ductile_columns.critical_length(side, self.clear.max(axis=1), is_high(self.job), self.base | self.low)
        is_whole = ductile_columns.is_short(side, self.clear.min(axis=1)) | self.infills.critical
        return np.where(is_whole, self.height, length)

    @cached_property
    def end_zone(self) -> Floats:
        """From each face. A column that something holds between its floors has close stirrups all the way."""
        length = np.maximum(self.b, self.h)
        if self.job.ncse_acceleration >= ncse.MODERATE:
            length = ncse.END_ZONE_DEPTHS * length
        if self.job.settings.ductile:
            length = np.maximum(length, self.critical_length)
        return np.where(self.divided, self.height / 2, np.minimum(rounded_up(length), self.height / 2))

    @cached_property
    def in_end_zones(self) -> Bools:
        """(n, 2 zones): the ends, and also the middle if they meet."""
        meet = 2 * self.end_zone >= self.height - 1e-6
        return np.column_stack([np.ones(len(self), dtype=bool), meet])

    def web(self, inset: Any) -> Web:
        """For arrays (n, 1)."""
        return column_web(self.b[:, None], self.h[:, None], self.round[:, None], inset)

    @cached_property
    def nominal_web(self) -> Web:
        return self.web(self.grades.cover + NOMINAL_INSET)

    @cached_property
    def twisted(self) -> Bools:
        """(n, 1)."""
        torque = self.loading.size(T).max(axis=(0, 2))
        return self.nominal_web.is_twisted(torque[:, None], self.grades.fctd())

    @property
    def flattest(self) -> Floats:
        return flattest_struts(self.twisted, self.job.profile.most_cot_theta)


def column_web(b: Any, h: Any, is_round: Any, inset: Any) -> Web:
    return Web(b, h, is_round, inset, arm_y=_arm(b, inset, is_round), arm_z=_arm(h, inset, is_round))


def _arm(size: Floats, inset: Any, is_round: Bools) -> Floats:
    """At most the distance between the outer bars. In a circle, d reaches the centroid of half of the ring."""
    of_circle = lever_arm(size / 2 + 2 / np.pi * (size / 2 - inset))
    of_rectangle = np.minimum(lever_arm(size - inset), size - 2 * inset)
    return np.where(is_round, of_circle, of_rectangle)


def seismic_axial_range(loading: StationForces, seismic: Bools) -> Floats:
    """(2, n, 2 ends): the least N in an earthquake, which is the most compression, and the greatest."""
    low = loading.low(N)[seismic].min(axis=0)
    high = loading.high(N)[seismic].max(axis=0)
    return np.array([low[:, ENDS], high[:, ENDS]])


def column_stations(spans: Spans) -> Stations:
    """The ends of every piece, and places between where a load acts across the column."""
    loaded = _loaded_across(spans.job.structure)
    places = []
    for span in spans.spans:
        count = 0 if loaded.isdisjoint(span.frames) else _INTERVALS + 1
        places.append(np.arange(count) * span.length / _INTERVALS)
    return Stations(spans, places)


def _loaded_across(structure: Structure) -> set[int]:
    """The frames with a force across them, or a moment."""
    loads = structure.loads.members
    along = structure.frames.axes[loads.frame, 0]
    across = np.zeros(len(along))
    for values in (loads.first, loads.last):
        forces, moments = np.hsplit(values, 2)
        across += np.abs(np.cross(forces, along)).sum(axis=1)
        across += np.abs(moments).sum(axis=1)
    return set(loads.frame[across > 1e-6].tolist())


def columns_of(
    joints: Joints,
    loading: StationForces,
    hogging: Floats,
    sagging: Floats,
    owner: Ints,
    with_second_path: Collection[Member],
) -> Columns:
    """``hogging`` and ``sagging`` are the resistances at the ends of the beams, and ``owner`` each row's member."""
    spans = joints.columns
    job, meetings = spans.job, spans.meetings
    foot, head = spans.ends.T
    storeys = Storeys(spans)
    sway = sway_directions(spans)[:, 0]
    wall_share = storeys.wall_share(sway)
    lengths = column_lengths(joints, braced=(wall_share > ductile_columns.WALLS_FROM) & storeys.stiff[:, None])

    is_frame = wall_share <= ductile_columns.FRAMES_UP_TO
    infills = infills_at(spans, sway, is_frame & ~storeys.retained[:, 1:] & spans.upright[:, None])
    loading = raise_for_missing_infills(loading, infills.eta, job.forces.seismic)

    released = spans.pinned.copy()
    released[:, 1] |= free_heads(spans)[:, None]
    is_fixed_foot = ~spans.pinned[:, 0].all(axis=1) & spans.upright
    leaves_basement = storeys.retained[:, 0] & ~storeys.basement[:, 1]
    bars_end = spans.upright & ~meetings.column_over[head] & ~meetings.on_wall[head]
    # Between two beams whose depths overlap, a column is all joint, and has no room for hinges.
    within_joints = lengths.clear.min(axis=1) < _ALL_JOINT * spans.length
    cage_kinds = np.column_stack([owner, spans.b, spans.h, spans.round, spans.grades.index])
    return Columns(
        job=job,
        grades=spans.grades,
        loading=loading,
        b=spans.b,
        h=spans.h,
        round=spans.round,
        upright=spans.upright,
        stack=np.unique(cage_kinds, axis=0, return_inverse=True)[1].ravel(),
        divided=np.bincount(owner)[owner] > 1,
        faces=np.column_stack([spans.solid_faces[:, 0], spans.length - spans.solid_faces[:, 1]]),
        free=lengths.free,
        clear=lengths.clear,
        effective=lengths.restraint.effective(),
        restraint=lengths.restraint,
        theta=storeys.theta,
        base=(~meetings.column_under[foot] | leaves_basement) & is_fixed_foot,
        low=storeys.low,
        swaying=spans.upright & ~spans.embedded & ~within_joints,
        released=released,
        planted=planted_columns(spans),
        second_path=np.array([member in with_second_path for member in spans.members]),
        head_depth=joints.depths[:, 1] * bars_end,
        infills=infills,
        hierarchy=hierarchy_at(joints, storeys, loading, hogging, sagging),
    )

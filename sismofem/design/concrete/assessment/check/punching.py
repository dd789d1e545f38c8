"""Punching of flat and waffle slabs (EN 1992-1-1, 6.4), under the shear and the moment that each column hands over."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import shapely

from ....._arrays import ints
from ....._types import Floats
from .....codes import ec8_3_clauses as clauses
from .....codes.en1992 import punching
from .....codes.verdict.check import Rule
from .....errors import Note
from .....fem.anatomy.anatomy import Anatomy
from .....fem.anatomy.declared import COLUMN, SLAB
from .....fem.anatomy.joints import End
from .....fem.anatomy.slabs.slab import Build, Slab
from .....fem.anatomy.slabs.supports import Column
from .....units import MPa
from ...slabs.demands.perimeter import Surroundings
from .capacities import Capacities
from .figures import Figures
from .statics import MemberEnd, Row, Statics, applied

BAR = 0.016  # m: the top bars are taken to be this thick, and to have the cover of the column's hoops
_LARGEST_HEAD = 5.0  # m: a wider solid or thicker part is the slab itself

_DEMAND = "βV = max(β_least * V, V + (abs(k_1 * M_1) ** p + abs(k_2 * M_2) ** p) ** (1 / p))"
PUNCHING = Rule(
    name=Note("punching"),
    clause=clauses.PUNCHING,
    unit="kN",
    strength=True,
    demand=_DEMAND,
    capacity="k = min(1 + sqrt(0.2 / d), 2); "
    "vRd_c = max(0.18 / γc * k * (100 * min(ρl, 0.02) * fc) ** (1 / 3), 0.035 * k ** 1.5 * sqrt(fc)); "
    "vRd_max = 0.4 * 0.6 * (1 - fc / 250) * fc / γc; VR = 1000 * min(vRd_c * u1, vRd_max * u0) * d",
)


class Perimeter(NamedTuple):
    name: Note
    column: MemberEnd  # the head of the one below
    d: float
    u1: float  # of concrete, so that among ribs it is their width alone
    u0: float
    least_beta: float
    moment_factors: Floats  # β − 1 for a metre of eccentricity along each axis of the column
    power: float  # 2 where the two moments combine as in (6.43), and 1 where they add
    shear: Row
    moments: tuple[Row, Row]  # about its centroid, for an eccentricity along each axis


def flat_heads(anatomy: Anatomy) -> list[End]:
    """The heads of the columns that carry a floor without any beam or wall."""
    meetings = anatomy.meetings
    heads = [End(member, member.spans[-1], 1) for member in anatomy.members_in(COLUMN)]
    is_framed = (meetings.beams > 0) | meetings.on_wall
    return [head for head in heads if not is_framed[_node_of(head)]]


def _node_of(head: End) -> int:
    return int(head.span.nodes[-1])


class Punching:
    """The slab has the concrete of the column below, no links, and top bars of ``steel_ratio`` each way."""

    def __init__(self, capacities: Capacities, statics: Statics, steel_ratio: float) -> None:
        perimeters = list(_perimeters(capacities, statics))
        self.names = [each.name for each in perimeters]
        self.columns = [each.column for each in perimeters]
        self._shear = statics.matrix(each.shear for each in perimeters)
        self._moments = [statics.matrix(each.moments[axis] for each in perimeters) for axis in range(2)]
        self._moment_factors = np.reshape([each.moment_factors for each in perimeters], (-1, 2)).T
        self._least_beta = np.array([each.least_beta for each in perimeters])
        self._power = np.array([each.power for each in perimeters])

        d = np.array([each.d for each in perimeters])
        u1 = np.array([each.u1 for each in perimeters])
        u0 = np.array([each.u0 for each in perimeters])
        member, end = ints(self.columns, 2).T
        fc = capacities.of_ends.fc[member, end]
        gamma_c = capacities.of_ends.gamma_c[member, end]

        on_perimeter = punching.punching_strength(d, steel_ratio, fc, gamma_c) * u1 * d
        at_face = punching.crushing_strength(fc, fc / gamma_c) * u0 * d
        self._capacity = np.minimum(on_perimeter, at_face)
        self._terms = {
            "d": d,
            "u1": u1,
            "u0": u0,
            "fc": fc / MPa,
            "γc": gamma_c,
            "ρl": np.array(steel_ratio),
        }

    def figures(self, forces: Floats) -> Figures:
        shear = np.abs(applied(self._shear, forces))
        moments = [applied(matrix, forces) for matrix in self._moments]
        first, second = (np.abs(factor * moment) for factor, moment in zip(self._moment_factors, moments, strict=True))
        from_moments = (first**self._power + second**self._power) ** (1 / self._power)
        effective = np.maximum(self._least_beta * shear, shear + from_moments)
        demands = {"shear": effective, "V": shear, "M_1": moments[0], "M_2": moments[1]}
        capacity = np.broadcast_to(self._capacity, effective.shape)
        return Figures(effective / capacity, demands, {"capacity": capacity})

    def rules(self) -> dict[Rule, np.ndarray]:
        return {PUNCHING: np.ones(len(self.names), dtype=bool)}

    def working(self, figures: Figures) -> dict[str, Floats]:
        factors = {"k_1": self._moment_factors[0], "k_2": self._moment_factors[1]}
        return self._terms | figures.demands | factors | {"β_least": self._least_beta, "p": self._power}


class _Section(NamedTuple):
    """Where a slab may punch: round a ``face``, through the part of the slab that has this ``build``."""

    face: shapely.Polygon
    build: Build
    round_head: bool


def _perimeters(capacities: Capacities, statics: Statics) -> Iterator[Perimeter]:
    anatomy = capacities.structure.anatomy
    meeting = _columns_meeting(anatomy, statics)
    if not meeting:
        return
    floors = [slab for slab in anatomy.slabs.each if slab.kind == SLAB]
    for slab in floors:
        for column in slab.supports.columns:
            ends = meeting.get(anatomy.meetings.joint[column.nodes[0]])
            if ends and column.under:
                for section in _sections(slab, column):
                    yield _perimeter(capacities, statics, slab, column, section, ends)


def _columns_meeting(anatomy: Anatomy, statics: Statics) -> dict[int, list[MemberEnd]]:
    """By the label of each joint with no beam or wall: the head of the column below, and the feet of any above."""
    joint = anatomy.meetings.joint
    meeting = {joint[_node_of(head)]: [below] for head in flat_heads(anatomy) if (below := statics.find(head))}
    for member in anatomy.members_in(COLUMN):
        foot, _ = member.ends
        above = statics.find(End(member, member.spans[0], 0))
        if above and joint[foot] in meeting:
            meeting[joint[foot]].append(above)
    return meeting


def _sections(slab: Slab, column: Column) -> Iterator[_Section]:
    """Round the column, and round its solid head or drop panel if it has one."""
    bending = [number for number, build in enumerate(slab.builds) if build.bends]
    touching = [number for number in bending if slab.zones[number].dwithin(column.face, 0.01)]
    if not touching:
        return
    own = min(touching, key=lambda number: slab.builds[number].volume)
    at_column = slab.builds[own]
    yield _Section(column.face, at_column, round_head=False)

    patches = shapely.get_parts(slab.zones[own])
    head = min(patches, key=column.face.distance)
    beside = [slab.builds[number] for number in bending if slab.zones[number].dwithin(head, 0.01)]
    lightest = min(beside, key=lambda build: build.volume)
    if lightest.volume < at_column.volume:
        head_sides = np.ptp(shapely.get_coordinates(head), axis=0)
        if head_sides.max() <= _LARGEST_HEAD:
            outline = (head | column.face).convex_hull
            yield _Section(outline, lightest, round_head=True)


def _perimeter(
    capacities: Capacities, statics: Statics, slab: Slab, column: Column, section: _Section, ends: list[MemberEnd]
) -> Perimeter:
    structure, below, ribs = capacities.structure, ends[0], section.build.ribs
    d = section.build.thickness - structure.members.records[below.member].detailing.cover - BAR
    centre = np.array(section.face.centroid.coords[0])
    face, outline = shapely.transform([section.face, slab.outline], lambda xy: ((xy - centre) @ column.axes.T).round(4))
    around = Surroundings(face, shapely.make_valid(outline), d)
    u1, u0 = around.basic.length, around.at_face
    if ribs:  # Only those that leave the face can carry its shear.
        leaving = (face.buffer(0.01, join_style="mitre").exterior & around.slab).length
        u1 = u0 = leaving * ribs.width / ribs.spacing * ribs.ways / 2

    centroid = (centre + around.ring.centroid @ column.axes) @ slab.axes[:2] + slab.level * slab.axes[2]
    normal = slab.axes[2]
    shear, moments = [], []
    for end in ends:
        force, moment = statics.on_joint(end)
        arm = statics.faces[end] - centroid
        shear.append((end, normal @ force))
        moments.append((end, moment + np.cross(arm, force, axis=0)))
    first, second = (
        [(end, np.cross(along, normal) @ moment) for end, moment in moments] for along in column.axes @ slab.axes[:2]
    )
    name = structure.describe_member(below.member)
    return Perimeter(
        name=Note("slab round the head of {column}", column=name)
        if section.round_head
        else Note("slab over {column}", column=name),
        column=below,
        d=d,
        u1=max(u1, 1e-6),
        u0=max(u0, 1e-6),
        least_beta=around.basic.length / max(around.reduced, 1e-9),
        moment_factors=around.eccentricity_factors,
        power=2.0 if around.is_whole else 1.0,
        shear=shear,
        moments=(first, second),
    )

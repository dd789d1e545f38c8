"""The room that floors need to sway: between blocks, and to the property line (EN 1998-1 4.4.2.7, NCSE-02 4.2.5)."""

from collections.abc import Iterator
from functools import cached_property
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
import shapely

from ..._checks import vector
from ..._types import Floats
from ...codes.en1998_1 import storey_limits as en1998
from ...codes.ncse02_rules import linear_analysis as ncse02
from ...codes.verdict.check import Rule, StoreyCheck
from ...errors import InputError, Note
from ...fem.anatomy.labels import largest
from ...fem.anatomy.plan import axes_at
from ...fem.results.response import Response
from ...fem.results.states import States
from .checks import floors_of
from .neighbours import Gap, Neighbours, gap_between

BETWEEN_BLOCKS, TO_PROPERTY_LINE = Note("Separation between blocks (m)"), Note("Separation, property line (m)")
_NEAR = 1.0  # m: a wider gap is only listed if half of it is needed.
_PLAN_DOFS = [0, 1, 5]


def property_line_of(points: Any) -> Floats:
    if isinstance(points, str) or not np.iterable(points) or len(listed := list(points)) < 2:
        raise InputError("property_line needs two or more points, as in [(-1, 0), (-1, 20)].")
    return np.array([vector("A point of property_line", point, 2) for point in listed])


class _Sway(NamedTuple):
    """A floor's motion across a gap, relative to the floor ``base``, or to the ground if that is -1."""

    floor: int
    normal: Floats
    base: int = -1


def _towards(normals: Floats, arms: Floats) -> Floats:
    """(points, 3): the motion along each normal, at the end of an arm, for a unit ux, uy and rz at its start."""
    return np.column_stack([normals, arms[:, 0] * normals[:, 1] - arms[:, 1] * normals[:, 0]])


class Separation:
    """``seismic`` has the design displacements, with all directions combined."""

    def __init__(self, seismic: Response, ncse: bool) -> None:
        self._seismic, self._ncse = seismic, ncse
        self._each, self._anatomy = seismic.structure.floors.each, seismic.structure.anatomy
        self._rims = [self._anatomy.footprints.rim(floor) for floor in range(len(self._each))]
        self._neighbours = Neighbours(seismic.structure)
        self.clause = ncse02.SEPARATION if ncse else en1998.SEPARATION
        self.pairs = self._neighbours.facing()

    def _largest(self, sways: list[_Sway]) -> Floats:
        """Of any point of the floor."""
        if not sways:
            return np.zeros(0)
        structure = self._seismic.structure
        rims = [self._rims[sway.floor] for sway in sways]
        counts = [len(rim.nodes) for rim in rims]

        # By point of a rim.
        sway_of = np.repeat(np.arange(len(sways)), counts)
        nodes = np.concatenate([rim.nodes for rim in rims])
        arms = np.vstack([rim.arms for rim in rims])
        normals = np.repeat([sway.normal for sway in sways], counts, axis=0)
        bases = np.repeat([sway.base for sway in sways], counts)
        points = structure.coordinates[nodes, :2] + arms
        of_node = _towards(normals, arms)
        of_base = _towards(normals, points - self._each.centres[bases])
        of_base[bases < 0] = 0.0

        def across(states: States) -> Floats:
            in_plan = states.displacements_of(nodes)[..., _PLAN_DOFS]
            own = np.sum(in_plan * of_node, axis=2)
            if not of_base.any():
                return own
            return own - np.sum(self._floor_motions(states)[:, bases] * of_base, axis=2)

        peaks = np.abs(self._seismic.evaluate(across))
        return largest(len(sways), sway_of, peaks)

    def _floor_motions(self, states: States) -> Floats:
        """(states, floors, 3): the rigid motion in plan that fits each best."""
        displacements = states.displacements.reshape(len(states), -1)
        fits = self._each.motion[:, : displacements.shape[1]]
        return np.reshape(displacements @ fits.T, (len(states), -1, 3))

    def _setbacks(self, sways: list[_Sway]) -> Floats:
        displacements = self._largest(sways)
        return ncse02.setback(displacements) if self._ncse else displacements

    @cached_property
    def setbacks(self) -> Floats:
        """(floors, 2): the distance that each needs from a property line, along the directions of the analysis."""
        sways = [_Sway(floor, axis) for floor in range(len(self._each)) for axis in axes_at(self._seismic.angle)]
        return self._setbacks(sways).reshape(-1, 2)

    def to_property_line(self, line: Floats) -> Iterator[StoreyCheck]:
        """For each free floor, the stretch of the line that it, or a member of its storey, comes nearest to."""
        floors = np.flatnonzero(~self._anatomy.basements.held).tolist()
        corners = line - self._anatomy.origin[:2]
        stretches = [shapely.LineString(ends) for ends in pairwise(corners)]
        gaps_of_floors = []
        sways = []
        for floor in floors:
            solid = self._anatomy.footprints.solids[floor]
            gaps = [gap_between(solid, stretch) for stretch in stretches]
            gaps_of_floors.append(gaps)
            sways += [_Sway(floor, gap.normal) for gap in gaps]
        setbacks = self._setbacks(sways).reshape(len(floors), len(stretches))
        for floor, gaps, needed in zip(floors, gaps_of_floors, setbacks, strict=True):
            widths = np.maximum([gap.width for gap in gaps], 1e-9)
            worst = np.argmax(needed / widths)
            yield self._check(TO_PROPERTY_LINE, self._each.names[floor], gaps[worst], needed[worst])

    def between_blocks(self) -> tuple[list[StoreyCheck], list[Note]]:
        """With a doubt where the gap is enough only if the columns stay behind the edges of the floors."""
        neighbours, names = self._neighbours, self._each.names
        gaps = [(pair, gap) for pair in self.pairs for gap in neighbours.gaps(*pair)]
        sways = [_Sway(floor, gap.normal, neighbours.common_base(*pair)) for pair, gap in gaps for floor in pair]
        checks, tight = [], []
        for ((a, b), gap), (first, second) in zip(gaps, self._largest(sways).reshape(-1, 2), strict=True):
            if self._ncse:
                needed = ncse02.gap_between_blocks(first, second)
            else:
                needed = en1998.gap_between_blocks(first, second, neighbours.are_level(a, b))
            if gap.width > max(_NEAR, 2 * needed):
                continue
            check = self._check(BETWEEN_BLOCKS, Note("{a} | {b}", a=names[a], b=names[b]), gap, needed)
            checks.append(check)
            if check.passed and neighbours.clear_width(a, b, gap) < needed:
                tight.append(check)
        note = Note(
            "The gap at storey {storeys} is enough between the floors' edges, but not between the faces of the "
            "columns. Keep {needed:.3f} m clear.",
            storeys=floors_of(tight[-1:]),
            needed=max((check.demand for check in tight), default=0.0),
        )
        return checks, [note] if tight else []

    def _check(self, name: Note, where: str, gap: Gap, needed: float) -> StoreyCheck:
        parts = np.abs(axes_at(self._seismic.angle) @ gap.normal)
        direction = "".join(axis for axis, part in zip("XY", parts, strict=True) if part > 0.1)
        return StoreyCheck.of(Rule(name, self.clause), where, direction, needed, gap.width)

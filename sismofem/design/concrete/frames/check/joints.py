"""The joints of beams and columns in class DCH, EN 1998-1 5.5.2.3 and 5.5.3.3."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from ....._types import Bools, Floats, Ints
from .....codes.en1992.cover import clear_gap
from .....codes.en1992.member_rules import OF_COLUMNS
from .....codes.en1992.shear import strut_efficiency
from .....codes.en1998_1 import frame_joints
from .....codes.verdict.check import ROUND_OFF
from .....codes.verdict.ledger import Ledger, labels
from .....errors import Note
from .....fem.anatomy.labels import largest, matches
from .....fem.anatomy.thresholds import HOLDING
from ....basis.settings import bar_area
from ..bars.records import JointBars
from ..demands.columns import Columns
from ..demands.stations import SHEARS
from ..members.joints import Joints
from .beam_strength import AT_ENDS, CagedBeams
from .column_strength import CagedColumns
from .limits import CAPACITY, Limit, Recorder, cm2, mm

_ALONG = labels([Note("along z"), Note("along y")])
_NO_BEAM = 0.1  # m: the size taken for a face that has none, and so no shear


def _under_hinges(joints: Joints, beams: CagedBeams) -> Ints:
    """The columns at whose head a beam can yield, unless a wall is there."""
    columns = joints.columns
    with_hinges = joints.of_beams[beams.beams.hinges.ravel()]
    heads = joints.of_columns[1::2]
    on_wall = columns.meetings.on_wall[columns.ends[:, 1]]
    return np.flatnonzero(np.isin(heads, with_hinges) & ~on_wall)


def _yielding_steel(caged: CagedBeams) -> tuple[Floats, Floats]:
    """(beams, 2 ends): at the top, with the slab's, and at the bottom."""
    ends = caged.figures.take(AT_ENDS)
    top = ends.top + caged.diagonals_on_a_face + caged.beams.slab[:, None]
    bottom = ends.bottom + caged.diagonals_on_a_face
    return caged.beams.hinges * top, caged.beams.hinges * bottom


def _column_depths(columns: Columns) -> Floats:
    """(columns, 2): along z and y. A circle counts as the square of its area."""
    squaring = np.where(columns.round, np.sqrt(np.pi) / 2, 1)
    return np.column_stack([columns.h, columns.b]) * squaring[:, None]


class FrameJoints:
    """The joint at the head of each column ``under``. Arrays are (joints, 2): along that column's z and y."""

    def __init__(self, joints: Joints, beams: CagedBeams, caged: CagedColumns) -> None:
        under = _under_hinges(joints, beams)
        self.under = under
        self.grades = caged.columns.grades.take(under)
        self.cage = caged.figures.take((under[:, None], 0))
        self._joint = joints.columns.joints[under, 1:].repeat(2, axis=1)
        self._direction = joints.columns.axes[under][:, [2, 1]]

        self.interior, bw, self.depth = self._beams_at_faces(joints)
        top, bottom = _yielding_steel(beams)
        self.beam_steel = joints.beam_sum(self._joint, self._direction, top, bottom)
        bottom_steel = joints.beam_sum(self._joint, self._direction, bottom)
        self._anchored_steel = np.where(self.interior, self.beam_steel, bottom_steel)

        hc = _column_depths(caged.columns)[under]
        self.bj = frame_joints.effective_width(bc=hc[:, ::-1], bw=bw, hc=hc)
        self.hjc = hc - 2 * self.cage.inset
        insets = beams.figures.inset[AT_ENDS].ravel()
        inset_by_joint = largest(joints.size, joints.of_beams, insets, empty=0)
        self.hjw = np.maximum(self.depth - 2 * inset_by_joint[self._joint], _NO_BEAM / 2)

        self._most_nu, self._least_nu, self._column_shear = self._from_column_above(joints, caged)
        self.shear = frame_joints.joint_shear(self.beam_steel, self.grades.fyd(True), self._column_shear)

    def _beams_at_faces(self, joints: Joints) -> tuple[Bools, Floats, Floats]:
        """Whether there are beams on both sides, and the largest width and depth among them."""
        face, end = matches(joints.of_beams, self._joint.ravel())
        directions = self._direction.reshape(-1, 3)
        cos = np.sum(joints.outward[end] * directions[face], axis=1)
        faces_it = np.abs(cos) > HOLDING
        beam = end // 2

        def largest_of(values: Any, empty: float) -> Floats:
            found = largest(len(directions), face[faces_it], values[faces_it], empty=empty)
            return found.reshape(-1, 2)

        has_one_ahead = largest_of(cos, empty=0) > 0
        has_one_behind = largest_of(-cos, empty=0) > 0
        width = largest_of(joints.beams.b[beam], empty=_NO_BEAM)
        depth = largest_of(joints.beams.h[beam], empty=_NO_BEAM)
        return has_one_ahead & has_one_behind, width, depth

    def _from_column_above(self, joints: Joints, caged: CagedColumns) -> Iterator[Floats]:
        """(joints, 1): its largest and its least νd, and the seismic shear by which it relieves the joint."""
        columns = caged.columns
        joint, above = matches(joints.of_columns[::2], self._joint[:, 0])
        squash = (columns.area * columns.grades.fcd(True))[:, 0]
        most_nu, least_nu = np.maximum(-columns.axial_range[:, :, 0], 0) / squash
        peaks = columns.loading.spread[columns.job.forces.seismic][:, :, 0, SHEARS].max(axis=0)
        shear = peaks.min(axis=1) / columns.infills.eta.max(axis=1)
        for values in (most_nu, least_nu, shear):
            yield largest(len(self.under), joint, values[above], empty=0)[:, None]

    @property
    def hoops_needed(self) -> Floats:
        """Ash."""
        grades, nu = self.grades, self._least_nu
        strengths = grades.fctd(True), grades.fcd(True), grades.fyd(True)
        uncracked = frame_joints.hoops_against_cracking(self.shear, self.bj, self.hjc, self.hjw, nu, *strengths)
        cracked = frame_joints.hoops_after_cracking(self._anchored_steel, nu)
        return np.maximum(np.minimum(uncracked, cracked), 0)

    @property
    def bars_on_sides(self) -> Floats:
        """On each face that runs along the direction. A circle has a quarter of its bars there, and two corners."""
        counts = np.hstack([self.cage.along_z, self.cage.along_y])
        return np.where(self.cage.side_pitch == 0, np.floor(counts / 4) + 1, counts)

    def strut(self) -> Limit:
        fck, fcd, nu = self.grades.fck, self.grades.fcd(True), self._most_nu
        resistance = frame_joints.strut_resistance(self.bj, self.hjc, nu, fck, fcd, self.interior)
        terms = {"As": self.beam_steel, "fyd": self.grades.fyd(True), "VC": self._column_shear, "νd": nu, "fcd": fcd}
        terms |= {"k": frame_joints.exterior_share(self.interior), "η": strut_efficiency(fck)}
        terms |= {"bj": self.bj, "hjc": self.hjc}
        return Limit(frame_joints.JOINT_SHEAR, self.shear, resistance, self.beam_steel > ROUND_OFF, terms)

    def hoops(self, hoop: Any, spacing: Any, ties: Any) -> Limit:
        grades = self.grades
        legs = np.hstack([self.cage.legs_z, self.cage.legs_y]) + ties
        terms = {"Vjhd": self.shear, "bj": self.bj, "hjc": self.hjc, "hjw": self.hjw, "νd": self._least_nu}
        terms |= {"fctd": grades.fctd(True), "fcd": grades.fcd(True), "fyd": grades.fyd(True)}
        terms |= {"As": self._anchored_steel, "legs": legs, "Asw": bar_area(hoop), "s": spacing}
        placed = legs * bar_area(hoop) / spacing * self.hjw
        return Limit(frame_joints.JOINT_HOOPS, self.hoops_needed, placed, self.beam_steel > ROUND_OFF, terms)

    def vertical_bars(self, extra: Any, diameter: Any) -> Limit:
        needed = frame_joints.vertical_steel(self.hoops_needed, self.hjc, self.hjw)
        between_corners = (self.bars_on_sides - 2) * bar_area(self.cage.thinnest)
        placed = 2 * (between_corners + extra * bar_area(diameter))
        terms = cm2(Ash=self.hoops_needed) | {"hjc": self.hjc, "hjw": self.hjw}
        return Limit(frame_joints.JOINT_BARS, needed, placed, self.beam_steel > ROUND_OFF, terms)

    def room_for_bars(self, extra: Any, diameter: Any) -> Limit:
        """Each extra bar lies midway between two of the column's."""
        gap = np.maximum((self.cage.gap - diameter) / 2, 1e-4)
        thicker = np.maximum(diameter, self.cage.gap_bar)
        return Limit(OF_COLUMNS.gaps, (clear_gap(thicker) / gap).round(7), 1.0, extra > 0, mm(Ø=thicker, gap=gap))


def check_joints(ledger: Ledger, joints: FrameJoints, bars: JointBars) -> None:
    recorder = Recorder(ledger, np.arange(len(joints.under)))
    anchored_ties = np.minimum(bars.ties, bars.extra)
    recorder.each(joints.strut(), CAPACITY, _ALONG)
    recorder.each(joints.hoops(bars.hoop, bars.spacing, anchored_ties), CAPACITY, _ALONG)
    recorder.each(joints.vertical_bars(bars.extra, bars.diameter), CAPACITY, _ALONG)
    recorder.each(joints.room_for_bars(bars.extra, bars.diameter))

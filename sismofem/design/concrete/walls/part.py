"""The walls and the coupling beams of a design: demands, then bars, then checks."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from ...._table import Table
from ...._types import Floats
from ....codes.en1992 import details
from ....codes.en1992 import walls as ec2
from ....codes.en1998_1 import walls as ec8
from ....codes.ncse02_rules import walls as ncse
from ....codes.verdict.ledger import Checked, Ledger
from ....errors import Note
from ....fem.anatomy.walls.pier import CouplingBeam, Unshaped
from ....materials.detailing import Detailing
from ....seismic.forces.wall_forces import doubts_about
from ...basis.job import Job
from ...basis.part import Drawing, Omission, Part, taken
from .bars import BeamCage
from .check.anchorage import check_beam_ends
from .check.context import Context, Hinge
from .check.coupling import check_coupling_beam, cracking_out_of_plane
from .check.section import CheckedLeg, check_section
from .check.strong_piers import needs_strong_column
from .check.tally import Tally, enter
from .choose.coupling import choose_coupling_beam
from .choose.remedies import LEAVE_IT_OUT, coupling_remedy, wall_remedy
from .choose.section import choose_section
from .demands.coupling import Lintel, lintels_of
from .demands.envelopes import demands_of
from .demands.legs import Leg, find_legs
from .given import given_beam_cage, given_cages, given_detailing
from .output import detailings, drawings, quantities, schedules, working

# The checker applies each of these wherever it binds, so one without a check binds no wall of the building.
_WHERE_THEY_BIND = (
    *(ec2.SHEAR_ACROSS, ec2.TIES, ec2.AS_SLABS, ec2.TRANSVERSE_BARS, ec2.AS_COLUMNS, ec2.DEEP_BEAMS, ec2.MEMBRANES),
    *(ec8.THICKNESS, ec8.LARGE_WALLS, ec8.SUPPORT, ec8.ENVELOPES, ec8.RESISTANCE, ec8.BOUNDARIES, ec8.AS_COLUMNS),
    *(ec8.SPLICES, ec8.WEB_CRUSHING, ec8.WEB_TENSION, ec8.SLIDING, ec8.WEB_BARS, ec8.BASEMENTS, ncse.WALLS),
)
_AS_COLUMNS = Note("Model these piers as columns, which are made stronger than their beams, or lengthen them.")
_NO_PIER = Note("One of its ends is in no wall or column. Model it as a beam.")
_AS_BEAMS = Note("They are designed in the plane of their wall only. Model them as beams, or thicken the wall.")


def design_walls(job: Job, done: Sequence[Part]) -> list[Part]:
    walls, frames, shells = job.anatomy.walls, taken(done, "frames"), taken(done, "shells")

    def is_free(own_frames: Iterable[int], own_shells: Iterable[int]) -> bool:
        return frames.isdisjoint(own_frames) and shells.isdisjoint(own_shells)

    sections = []
    for section in walls.sections:
        if piers := [pier for pier in section if pier.material.is_concrete and is_free(pier.frames, pier.shells)]:
            sections.append(piers)
    beams = [beam for beam in walls.coupling_beams if beam.material.is_concrete]
    beams = [beam for beam in beams if is_free(beam.piece.frames, beam.piece.shells)]
    unshaped = [each for each in walls.unshaped if _has_concrete(job, each) and is_free(each.frames, each.shells)]

    parts: list[Part] = []
    if sections or unshaped:
        parts.append(WallPart(job, find_legs(job, sections, frames)))
        parts[0].omissions += [Omission(*each) for each in unshaped]
    return parts + ([CouplingPart(job, beams)] if beams else [])


def _has_concrete(job: Job, unshaped: Unshaped) -> bool:
    data = job.structure.data
    in_frames = any(data.frames[frame].material.is_concrete for frame in unshaped.frames)
    return in_frames or any(data.shells[shell].material.is_concrete for shell in unshaped.shells)


class _Enrolled(NamedTuple):
    """A member of the ledger: a pier, or a column in its end."""

    section: list[CheckedLeg]
    checked: CheckedLeg
    column: int | None


class WallPart(Part):
    """``overstrength`` holds MRd/MEd at the hinge, by combination, for each frame and shell of a ductile wall."""

    def __init__(self, job: Job, sections: list[list[Leg]]) -> None:
        super().__init__(Note("Walls"), Ledger(profile=job.profile))
        self.overstrength: dict[str, dict[int, Floats]] = {"frames": {}, "shells": {}}
        self.sections: list[list[CheckedLeg]] = []
        self._job, self._enrolled = job, list[_Enrolled]()
        if not sections:
            return
        self._context = Context(job, demands_of(job, sections))
        tallies: list[tuple[int, Tally]] = []
        # A wall is designed from its hinge up, and then down into its basement.
        for legs in sorted(sections, key=lambda legs: (legs[0].standing.buried, round(legs[0].pier.bottom, 2))):
            tallies += self._design(legs)
        enter(self.ledger, tallies)
        for checked in self.legs:
            self.items += quantities.leg_items(job, checked)
            self._keep_overstrength(checked.leg)
        self._account_for_clauses()
        self._remark()
        self.warnings += doubts_about(job.anatomy.walls.pieces)

    @property
    def legs(self) -> list[CheckedLeg]:
        return [checked for section in self.sections for checked in section]

    def _design(self, legs: list[Leg]) -> list[tuple[int, Tally]]:
        context = self._context
        given = {leg: given_cages(self._job, leg) for leg in legs}
        section = check_section(context, choose_section(context, given))
        self.sections.append(section)

        advice = None
        if any(checked.failures for checked in section):
            advice = LEAVE_IT_OUT if any(map(any, given.values())) else wall_remedy(context, section)
        tallies = []
        for checked in section:
            context.hinges[checked.leg.pier] = Hinge(checked.whole.overstrength, context.demands[checked.leg].moments)
            for member, tally in zip(self._enrol(section, checked), checked.tallies, strict=True):
                tallies.append((member, tally))
                if advice is not None and tally.failures:
                    self.ledger.advice[member] = advice
        return tallies

    def _enrol(self, section: list[CheckedLeg], checked: CheckedLeg) -> list[int]:
        pier = checked.leg.pier
        members = [Checked(pier.name, pier.storey, tuple(pier.frames), tuple(pier.shells))]
        members += [Checked(column.member.name, pier.storey, column.member.frames) for column in checked.leg.columns]
        self._enrolled += [_Enrolled(section, checked, n) for n in (None, *range(len(checked.leg.columns)))]
        return [self.ledger.enrol(member) for member in members]

    def _keep_overstrength(self, leg: Leg) -> None:
        if leg.is_ductile and (hinge := self._context.hinges.get(leg.standing.root)) is not None:
            frames = [*leg.pier.frames, *(frame for column in leg.columns for frame in column.member.frames)]
            self.overstrength["frames"] |= dict.fromkeys(frames, hinge.overstrength)
            self.overstrength["shells"] |= dict.fromkeys(leg.pier.shells, hinge.overstrength)

    def _account_for_clauses(self) -> None:
        legs = [checked.leg for checked in self.legs]
        self.ledger.asked(*_WHERE_THEY_BIND, ec2.SEATS, ec2.SECOND_PATH)
        self.ledger.followed(ec2.TILT)
        if any(leg.is_ductile for leg in legs):
            self.ledger.followed(ec8.ENVELOPES)
        if any(leg.is_ductile and leg.in_box for leg in legs):
            self.ledger.followed(ec8.BASEMENTS)
        for member, (_, checked, column) in enumerate(self._enrolled):
            for clause, reason in checked.left_open if column is None else ():
                self.ledger.leave_open(clause, member, reason)
            self.ledger.leave_open(
                ec8.STRONG_PIERS, member, _AS_COLUMNS, needs_strong_column(self._context, checked.leg)
            )

    def _remark(self) -> None:
        legs = [checked.leg for checked in self.legs]
        self.assumptions.append(
            Note("Each leg of a wall resists its own forces, with struts at 45° over 0.8 of its length.")
        )
        if self._job.settings.ductile:
            self.assumptions.append(
                Note("A wall hinges at its foot, on the basement, and on any wall at least 1.5 times as long.")
            )
        for leg in legs:
            pier, base = leg.pier, leg.standing.parent
            if base is not None and base.length > 2 * pier.length and leg.standing.root is pier:
                note = Note(
                    "{name} stands on a much longer wall: carry its end bars down through that storey.", name=pier.name
                )
                self.assumptions.append(note)

    def schedules(self) -> Iterable[Table]:
        tables = (schedules.wall_schedule, schedules.zone_schedule, schedules.anchorage_schedule)
        return list(filter(len, (table(self.legs) for table in tables)))

    def drawings(self, member: int | None = None) -> Iterable[Drawing]:
        return drawings.wall_drawings(self.sections if member is None else [self._enrolled[member].section])

    def working(self, member: int) -> Iterable[Table]:
        checked = self._enrolled[member].checked
        return working.wall_working(self._job, checked, self._context.demands[checked.leg])

    def upright_bars(self, member: int) -> list[float]:
        cages = self._enrolled[member].checked.cages
        return [diameter for cage in cages for diameter in cage.bars[:, 2].tolist()]

    def detailing(self, member: int, frame: int, at: float) -> Detailing | None:
        _, checked, column = self._enrolled[member]
        if frame in self._job.given:
            return self._job.given[frame]
        if column is None:
            return detailings.pier_detailing(self._job, checked, frame)
        return detailings.column_detailing(self._job, checked, len(checked.leg.webs) + column, frame)


class CouplingPart(Part):
    def __init__(self, job: Job, beams: Sequence[CouplingBeam]) -> None:
        super().__init__(Note("Coupling beams"), Ledger(profile=job.profile))
        self._job, self.beams = job, []
        tallies = []
        for lintel in lintels_of(job, beams):
            given = given_beam_cage(job, lintel)
            cage = given or choose_coupling_beam(job, lintel)
            tally = check_coupling_beam(job, lintel, cage)

            piece = lintel.beam.piece
            frames, shells = tuple(piece.frames.tolist()), tuple(piece.shells.tolist())
            member = self.ledger.enrol(Checked(lintel.beam.name, piece.storey, frames, shells))
            if tally.failures:
                self.ledger.advice[member] = LEAVE_IT_OUT if given else coupling_remedy(job, lintel, tally.failures)
            self._check_anchorage(member, tally, lintel, cage)
            is_twisted = cracking_out_of_plane(lintel, cage) > 1
            self.ledger.leave_open(ec2.BEAM_TORSION, member, _AS_BEAMS, is_twisted)
            tallies.append((member, tally))
            self.beams.append((lintel, cage))
            self.items.append(quantities.beam_item(job, lintel, cage))
        enter(self.ledger, tallies)
        self.ledger.asked(ec8.COUPLING_BEAMS, ec8.COUPLING_HINGES)

    def _check_anchorage(self, member: int, tally: Tally, lintel: Lintel, cage: BeamCage) -> None:
        self.ledger.leave_open(details.LINTEL_ANCHORAGE, member, _NO_PIER, when=not lintel.pier_length)
        if lintel.pier_length:
            check_beam_ends(tally, lintel, cage)
        if tally.failures:
            self.ledger.advice.setdefault(
                member, Note("Lengthen the pier beside it, so that its bars can be anchored.")
            )

    def schedules(self) -> Iterable[Table]:
        return [schedules.beam_schedule(self.beams)]

    def drawings(self, member: int | None = None) -> Iterable[Drawing]:
        return drawings.beam_drawings(self.beams if member is None else [self.beams[member]])

    def working(self, member: int) -> Iterable[Table]:
        return working.beam_working(self._job, *self.beams[member])

    def detailing(self, member: int, frame: int, at: float) -> Detailing | None:
        (lintel, cage), structure = self.beams[member], self._job.structure
        piece = lintel.beam.piece
        point = np.array([1 - at, at]) @ structure.coordinates[structure.frames.nodes[frame]]
        along = float((point - piece.ends[0]) @ piece.axes[0]) / lintel.span
        return given_detailing(self._job, lintel) or detailings.beam_detailing(lintel, cage, min(max(along, 0), 1))

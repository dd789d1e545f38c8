"""The foundations of a design: under all that stands on the ground, and the soil under the rafts of the model."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cached_property

import numpy as np

from ..._checks import instance
from ..._table import Column, Table
from ...codes.en1997.foundations import PILES
from ...codes.verdict.check import Rule
from ...codes.verdict.ledger import Checked, Ledger
from ...errors import Note
from ...fem.anatomy.slabs.slab import FOUNDATIONS, Slab
from ..basis.job import Job
from ..basis.layout import Layout
from ..basis.part import Omission, Part
from .check import rules
from .check.inequality import enter
from .check.modelled import check_modelled, pressures_under
from .check.scheme import new_ledger
from .choose.caps import MOST_IN_LINE
from .choose.drafts import OVERHANGS
from .choose.rafts import overhang_lacking
from .choose.scheme import choose_scheme
from .demands.modelled import ModelledRafts
from .demands.scheme import SchemeForces
from .ground import Ground
from .loads import Situations
from .output.plan import plan_of, plan_of_added_bars
from .output.quantities import items_of
from .output.schedules import loads_on, schedules
from .site import USUAL_STARTER, Site, encloses
from .solids import ONE_LEVEL, Cap, Pad, Raft, Scheme


def design_foundations(job: Job, done: Sequence[Part], rafts: ModelledRafts | None = None) -> list[Part]:
    ground = None if job.foundations is None else instance("design: foundations", job.foundations, Ground)
    site = None if ground is None else Site(job, ground, done)
    rafts = rafts or ModelledRafts(job)
    parts: list[Part] = [RaftSoil(rafts, site)] if rafts.rafts else []
    if site is not None and (job.anatomy.feet or not parts):
        parts.append(FoundationPart(site))
    elif job.anatomy.feet:
        parts.append(Part(FOUNDATIONS))
        reason = Note("Give foundations=Ground(bearing=...), or Ground(piles=Piling(...)).")
        parts[-1].omissions.append(Omission(FOUNDATIONS, reason, blocks=False))
    return parts


class FoundationPart(Part):
    """The members of its ledger are the solids of its ``scheme``, then its beams."""

    def __init__(self, site: Site) -> None:
        super().__init__(FOUNDATIONS, new_ledger(site))
        self.site, self.scheme, self.covers = site, Scheme([], []), ("foundations",)
        feet = site.feet if site.job.anatomy.feet else []
        for foot in [foot for foot in feet if site.ground.piles and encloses([foot])]:
            reason = Note("Walls that enclose so large an area need a capping beam on piles, which is not designed.")
            self.omissions.append(Omission(Note("Foundation {name}", name=foot.name), reason))
            feet = [other for other in feet if other is not foot]
        if not feet:
            return
        self.scheme, self.ledger = choose_scheme(site, feet)
        self.items = list(items_of(site, self.scheme))
        for member, check in self.ledger.worst(failed=True):
            self.ledger.advice.setdefault(member, self._advice(member, check.applied))
        if any(foot not in site.starters for foot in feet):
            reason = Note(
                "Where a member's bars are not known, its foundation anchors Ø{mm:g}.", mm=1e3 * USUAL_STARTER
            )
            self.omissions.append(Omission(Note("Anchorage of starter bars"), reason, blocks=False))
        self.assumptions.append(
            Note(
                "Footings and caps are rigid. Settlement, and the bending of piles by the soil itself, are not checked."
            )
        )
        if any(not isinstance(solid, Pad | Cap) for solid in self.scheme.solids):
            self.assumptions.append(
                Note("Walls spread their load along a strip or a raft. The analysis keeps the supports of the model.")
            )

    def _advice(self, member: int, rule: Rule) -> Note:
        solids, beams = self.scheme
        if rule in (rules.CLASH, rules.STEP):
            return Note(
                "There is no room for it: move its members away from what is in the way, or change their level."
            )
        if member >= len(solids) + len(beams):
            return Note("Add keys, give the soil beside a basement with earth_pressure, or use piles.")
        if member >= len(solids):
            return Note("Use a wider beam or a ground slab, or give the footing a key.")
        solid = solids[member]
        if rule is rules.FLOTATION and self.site.water_pressure(solid.level + ONE_LEVEL) > 0:
            return _AGAINST_FLOTATION
        if rule is rules.PARTIAL_AREA:
            return Note("Enlarge the column, or use stronger concrete.")
        if isinstance(solid, Cap):
            return Note("No group of up to {most} such piles will do: use wider or longer ones.", most=MOST_IN_LINE**2)
        if isinstance(solid, Raft):
            return Note("No raft will do: use piles, or lessen the overturning with a wider base or a larger μ or q.")
        return Note("No footing that overhangs up to {most:g} m will do, nor a raft: use piles.", most=OVERHANGS[-1])

    @cached_property
    def forces(self) -> SchemeForces:
        return SchemeForces(self.site, self.scheme)

    def schedules(self) -> Iterable[Table]:
        return schedules(self.site, self.scheme, *self.scheme)

    def working(self, member: int) -> Iterable[Table]:
        solids, beams = self.scheme
        if member >= len(solids):
            return schedules(self.site, self.scheme, [], beams[member - len(solids) :][:1])
        straps = [beam for beam in beams if beam.is_strap and member in beam.ends]
        loads = loads_on(self.forces.loaded[member], self.ledger.members[member].name)
        return [loads, *schedules(self.site, self.scheme, [solids[member]], straps)]

    def layouts(self) -> Iterable[Layout]:
        rafts = [solid for solid in self.scheme.solids if isinstance(solid, Raft) and solid.extras]
        added = [plan_of_added_bars(rafts)] if rafts else []
        return [*added, plan_of(self.site, self.scheme)] if self.scheme.solids else []


_AGAINST_FLOTATION = Note("The water lifts it: add weight, or anchor it with piles.")


class RaftSoil(Part):
    """With no allowable pressure, the pressures are only listed."""

    def __init__(self, modelled: ModelledRafts, site: Site | None) -> None:
        super().__init__(Note("Soil under rafts"), Ledger() if site is None else new_ledger(site))
        self._modelled = modelled
        is_checked = site is not None and site.ground.bearing is not None
        self.covers = ("foundations",) if is_checked else ()
        if not is_checked:
            reason = Note("Its pressure is listed; give foundations=Ground(bearing=...) to check it.")
            self.omissions.append(Omission(self.title, reason, blocks=site is not None))
        for raft in modelled.rafts:
            member = self.ledger.enrol(Checked(Note("Soil under {raft}", raft=raft.name), raft.storey))
            if site is not None and is_checked:
                enter(self.ledger, site, {member: check_modelled(site, modelled, raft)})
            if raft.bedding.piled.any():
                self._leave_piles(member, raft, site)
        for member, check in self.ledger.worst(failed=True):
            assert site is not None
            self.ledger.advice.setdefault(member, self._advice(site, modelled.rafts[member], check.applied))
        if (modelled.overturns & Situations(modelled.job.analysis).ultimate).any():
            reason = Note("No state was found in which the raft stands without pulling on the soil. Widen it.")
            self.omissions.append(Omission(self.title, reason))

    def _advice(self, site: Site, raft: Slab, rule: Rule) -> Note:
        if rule is rules.FLOTATION:
            return _AGAINST_FLOTATION
        if rule is rules.CLASH:
            return Note("Draw the raft within the property line.")
        if not raft.bedding.piled.any() and (overhang := overhang_lacking(site, self._modelled, raft)):
            return Note("Widen the raft by about {overhang:g} m on every side, and analyse again.", overhang=overhang)
        return Note("Widen the raft past the walls, or thicken it. Piles under it need a separate design.")

    def _leave_piles(self, member: int, raft: Slab, site: Site | None) -> None:
        reason = Note("It also stands on piles or fixed supports, which are not designed, and nor is their punching.")
        self.omissions.append(Omission(Note("Piles under {raft}", raft=raft.name), reason, blocks=False))
        if site is not None:
            self.ledger.leave_open(PILES, member, reason)

    def schedules(self) -> Iterable[Table]:
        situations, rows = Situations(self._modelled.job.analysis), []
        for raft in self._modelled.rafts:
            mean, most, least, lifted = pressures_under(self._modelled, raft)
            for own, label in ((situations.service, Note("Service")), (situations.seismic, Note("Earthquake"))):
                rows.append(
                    [raft.name, label, mean[own].max(), most[own].max(), np.min(least[own]), 100 * lifted[own].max()]
                )
        pressures = [Column(name, "kPa", ".0f") for name in ("Mean", "Maximum", "Minimum")]
        columns = [Column("Raft"), Column("Situation"), *pressures, Column("Lifted", "%", ".0f")]
        note = Note("The earthquake is multiplied by {factor:g} for overstrength.", factor=self._modelled.overstrength)
        return [Table("Pressure under rafts", columns, rows, [note])]

    def working(self, member: int) -> Iterable[Table]:
        return self.schedules()

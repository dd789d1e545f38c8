"""The ledger of a whole scheme. Its members are the solids, then the beams, then the sets that slide as one."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from ...._checks import listing
from ....codes.cte import foundations as cte
from ....codes.en1992 import footings as en1992
from ....codes.en1997 import foundations as en1997
from ....codes.en1998_1 import foundations as en1998_1
from ....codes.en1998_5 import foundations as en1998_5
from ....codes.ncse02_rules import foundations as ncse02
from ....codes.verdict.ledger import Checked, Ledger
from ....errors import Note
from ....fem.anatomy.slabs.slab import FOUNDATIONS
from ..demands.caps import cap_forces, pile_forces_of
from ..demands.rafts import raft_forces
from ..demands.scheme import SchemeForces, joined, sliding_sets
from ..demands.sections import pad_forces
from ..site import Site
from ..solids import ONE_LEVEL, Cap, Pad, Raft, Scheme, Solid, StripFooting
from . import footings
from .beams import check_beam
from .caps import check_cap, check_piles
from .inequality import Inequality, enter
from .room import room_for_beam, room_for_solid
from .soil import peak_pressure, sliding

# Each of these is checked, or left open, wherever it applies.
CLAUSES = (
    *(en1992.COVER, en1992.SHEAR, en1992.PUNCHING, en1992.CRUSHING, en1992.STRUTS_AND_TIES, en1992.PARTIAL_AREA),
    *(en1992.STARTERS, en1992.LEAST_STEEL, en1992.CAPS, en1992.FOOTINGS, en1992.ANCHORAGE, en1992.BEAMS),
    *(en1992.ON_ROCK, en1992.BORED_PILES, en1992.TORSION),
    *(
        en1997.FLOTATION,
        en1997.BEARING,
        en1997.SLIDING,
        en1997.ECCENTRICITY,
        en1997.RIGIDITY,
        en1997.PILES,
        en1997.ROOM,
    ),
    *(en1998_1.BEAMS, en1998_1.JOINTS, en1998_1.PILES, en1998_5.SLIDING, en1998_5.TIES, en1998_5.PILES),
    *(cte.OVERTURNING, cte.SLIDING, ncse02.ONE_SYSTEM, ncse02.TIES, ncse02.PILES),
)


def new_ledger(site: Site) -> Ledger:
    ledger = Ledger(profile=site.job.profile)
    ledger.asked(*CLAUSES)
    if site.job.settings.ductile:
        ledger.followed(en1998_1.OVERSTRENGTH, en1998_1.ELASTIC)
    return ledger


def _on_soil(forces: SchemeForces, position: int) -> Iterator[Inequality]:
    site, loaded, solid = forces.site, forces.loaded[position], forces.scheme.solids[position]
    if not isinstance(solid, Cap):
        yield from footings.whole_base(loaded)
    if isinstance(solid, StripFooting):
        yield from footings.each_metre(site, solid, forces.of_strip(position)[0])
    if isinstance(solid, Raft):
        yield peak_pressure(site, raft_forces(site, solid).pressure)


def _in_concrete(forces: SchemeForces, position: int) -> Iterator[Inequality]:
    site, loaded, solid = forces.site, forces.loaded[position], forces.scheme.solids[position]
    if isinstance(solid, Pad):
        yield from footings.check_pad(loaded, solid, pad_forces(loaded))
    elif isinstance(solid, StripFooting):
        yield from footings.check_strip(loaded, solid, *forces.of_strip(position))
    elif isinstance(solid, Raft):
        yield from footings.check_raft(loaded, solid, raft_forces(site, solid))
    elif isinstance(solid, Cap) and site.ground.piles:
        piles = pile_forces_of(loaded, solid, site.ground.piles)
        yield from check_piles(site, solid, site.ground.piles, piles)
        yield from check_cap(loaded, solid, piles, cap_forces(loaded, solid, piles))


class SolidChecks(NamedTuple):
    solid: Solid
    on_soil: list[Inequality]
    in_concrete: list[Inequality]


def check_solid(forces: SchemeForces, position: int) -> SolidChecks:
    """One whose loads owe nothing to the beams is checked only once, in however many schemes it stands."""
    solid, checked = forces.scheme.solids[position], forces.site.checked
    stands_alone = forces.stands_alone(position)
    if stands_alone and solid.feet in checked and checked[solid.feet].solid is solid:
        return checked[solid.feet]
    found = SolidChecks(solid, list(_on_soil(forces, position)), list(_in_concrete(forces, position)))
    if stands_alone:
        checked[solid.feet] = found
    return found


def check_scheme(site: Site, scheme: Scheme) -> Ledger:
    ledger, forces = new_ledger(site), SchemeForces(site, scheme)
    by_member: dict[int, Iterable[Inequality]] = {}
    for position, solid in enumerate(scheme.solids):
        member = ledger.enrol(Checked(scheme.name_of(solid), FOUNDATIONS))
        checks = check_solid(forces, position)
        by_member[member] = [*checks.on_soil, *checks.in_concrete, *room_for_solid(site, scheme, solid)]
        _leave_open(ledger, member, forces)

    for beam in scheme.beams:
        member = ledger.enrol(Checked(scheme.name_of_beam(beam), FOUNDATIONS))
        by_member[member] = [*check_beam(site, beam, forces.of_beam(beam)), room_for_beam(site, scheme, beam)]

    sets = sliding_sets(scheme) if site.ground.piles is None else []
    for together in sets:
        first = scheme.solids[together[0]].name
        name = Note("Footings tied to {name}", name=first) if len(sets) > 1 else Note("All the footings")
        member = ledger.enrol(Checked(name, FOUNDATIONS))
        by_member[member] = sliding(site, forces.sliding(together))

    enter(ledger, site, by_member)
    _leave_ties_open(ledger, site, scheme)
    return ledger


def _leave_open(ledger: Ledger, member: int, forces: SchemeForces) -> None:
    site, loaded, solid = forces.site, forces.loaded[member], forces.scheme.solids[member]
    if isinstance(solid, Raft):
        reason = Note("No state was found in which the raft stands without pulling on the soil. Widen it.")
        overturns = raft_forces(site, solid).overturns & site.situations.ultimate
        ledger.leave_open(en1992.FOOTINGS, member, reason, overturns.any())
    else:
        reason = Note("The water table is over the lowest floor, which is not designed for its pressure. Use a raft.")
        ledger.leave_open(en1997.FLOTATION, member, reason, site.water_pressure(solid.level) > 0)
    is_stepped_raft = isinstance(solid, Raft) and solid.steps
    reason = Note("Its members stand at different levels. Found them at one level in the model.")
    ledger.leave_open(en1997.ROOM, member, reason, solid.plinths.max() >= ONE_LEVEL or is_stepped_raft)
    is_on_rock = isinstance(solid, Pad) and loaded.resultant.most[0].max() / solid.area > en1992.ROCK_PRESSURE
    ledger.leave_open(en1992.ON_ROCK, member, Note("Add bars against splitting, or widen the footing."), is_on_rock)
    is_mixed = isinstance(solid, Cap) and bool(site.job.anatomy.slabs.rafts) and site.job.ncse_acceleration > 0
    ledger.leave_open(ncse02.ONE_SYSTEM, member, Note("Part of the building stands on a raft."), is_mixed)


def _leave_ties_open(ledger: Ledger, site: Site, scheme: Scheme) -> None:
    sets, acceleration = joined(scheme, scheme.beams), site.job.ncse_acceleration
    if len(sets) > 1 and not 0 < acceleration < ncse02.TIED_FROM:
        names = listing((scheme.solids[own[0]].name for own in sets), 4)
        reason = Note("Those of {names} are too far apart, or at different levels, for a tie beam.", names=names)
        ledger.leave_open(ncse02.TIES if acceleration else en1998_5.TIES, np.array([own[0] for own in sets]), reason)

"""All the checks of one storey of a wall, from its bars. Chosen bars and given bars are alike here."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from .....codes.clause import Clause
from .....codes.en1992 import walls as ec2
from .....codes.en1998_1 import walls as ec8
from .....errors import Note
from .....fem.anatomy.walls.pier import ON_COLUMNS, ON_FLOOR
from ..bars import Cage
from ..demands.buckling import floor_of
from ..demands.legs import Leg
from . import anchorage, bending, boundary, detailing, patches, shear, spans
from .bending import Bent, Outline, Whole
from .boundary import Hinging
from .context import Context
from .shear import WebShear
from .tally import Outcome, Tally


@dataclass(frozen=True, eq=False)
class CheckedLeg:
    leg: Leg
    cages: list[Cage]  # by strip
    tallies: list[Tally]  # of the pier, and then of each column in its ends
    bent: Bent
    shears: list[WebShear]
    whole: Whole
    hinging: Hinging | None  # None where it need not be confined
    left_open: list[tuple[Clause, Note]]

    @property
    def failures(self) -> list[Outcome]:
        return [outcome for tally in self.tallies for outcome in tally.failures]


def check_section(context: Context, cages: Mapping[Leg, Sequence[Cage]]) -> list[CheckedLeg]:
    """``cages`` has those of every leg of the section."""
    job, legs = context.job, list(cages)
    outline, every_cage = Outline(legs), [cage for own in cages.values() for cage in own]
    whole = Whole.of(job, outline, context.demands[legs[0]], every_cage)
    hinging = boundary.hinging(context, legs, outline, every_cage, whole)
    shared = bending.check_joined(job, whole).outcomes if len(legs) > 1 else []
    checked = [_check_leg(context, leg, list(own), outline, whole, hinging) for leg, own in cages.items()]
    for each in checked:
        each.tallies[0].outcomes += shared
    return checked


def _check_leg(
    context: Context, leg: Leg, cages: list[Cage], section: Outline, whole: Whole, hinging: Hinging | None
) -> CheckedLeg:
    job, demands = context.job, context.demands[leg]
    of_pier, *of_columns = tallies = [Tally(job.forces.names) for _ in range(1 + len(leg.columns))]
    state = bending.bent(job, leg, demands, Outline([leg]) if leg.is_joined else section, cages)
    bending.check_bending(of_pier, job, demands, state)
    bending.check_compression(of_pier, job, leg, whole)
    for tally in of_columns:
        tally.outcomes += of_pier.outcomes

    shears = shear.web_shears(context, leg, whole.overstrength, state.engine)
    for number, (cage, tally) in enumerate(zip(cages, [of_pier] * len(leg.webs) + of_columns, strict=True)):
        where = Note("Leg {number}", number=number + 1) if len(leg.webs) > 1 else ""
        if number < len(leg.webs):
            shear.check_shear(tally, shears[number], cage, shear.steel_through_joint(leg, cages, number), where)
        if leg.acts_as_column(number):
            patches.check_column_across(tally, job, leg, demands, number, cages)
        detailing.check_strip(tally, leg, number, demands, cage, where)
        anchorage.check_wall_ends(tally, job, leg, number, cage, where)
        boundary.check_boundaries(tally, leg, number, cage, hinging, section.strips)

    detailing.check_joint(of_pier, job, leg, demands, sum(cage.area for cage in cages))
    spans.check_spans(of_pier, job, leg, demands, cages[0])
    if demands.patches is not None:
        patches.check_patches(of_pier, patches.Plate(job, leg, demands.patches), cages[0])
    is_covered = demands.patches is not None and demands.patches.covering > 0
    if not is_covered and len(leg.strips) == 1 and not leg.is_column:
        patches.check_web_across(of_pier, job, leg, demands, cages[0])
    return CheckedLeg(
        leg=leg,
        cages=cages,
        tallies=tallies,
        bent=state,
        shears=shears,
        whole=whole,
        hinging=hinging if leg.confined_share else None,
        left_open=list(_unchecked(context, leg, cages, shears)),
    )


def _unchecked(context: Context, leg: Leg, cages: list[Cage], shears: list[WebShear]) -> Iterator[tuple[Clause, Note]]:
    job = context.job
    if job.needs_second_order[floor_of(job, leg.pier)] and not leg.is_column:
        yield ec2.TILT, Note("The sway of its storey adds over 10 % to the forces on this wall. Use p_delta=True.")
    if context.demands[leg].seats.are_unchecked:
        yield ec2.SEATS, Note("A large force bears on a leg of this wall, which is one frame with several. Mesh it.")
    if len(leg.webs) > 1 and leg.standing.stands_on in (ON_COLUMNS, ON_FLOOR):
        yield (
            ec2.TIES,
            Note("This wall spans, and is one frame with several legs. Mesh it."),
        )
    if leg.standing.stands_on == ON_FLOOR and leg.standing.holds_floor:
        yield (
            ec2.SECOND_PATH,
            Note("Show that the floors above survive the loss of what they stand on, or take them down to the ground."),
        )
    for state, cage in zip(shears, cages, strict=False):
        if state.inclined_share and state.peak.any() and not cage.inclined.number:
            yield ec8.SLIDING, Note("A squat wall in DCH needs inclined bars, which a given cage cannot describe.")

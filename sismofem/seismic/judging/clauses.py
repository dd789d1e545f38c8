"""Every clause of a code analysis, asked of the finished analysis."""

from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

import numpy as np

from ...codes import en1990
from ...codes.en1997.earth_pressure import AT_REST
from ...codes.en1998_1 import linear_analysis as en1998
from ...codes.en1998_1 import regularity, steel_systems, storey_limits, structural_systems
from ...codes.en1998_5.earth_pressure import RIGID_WALLS
from ...codes.ncse02 import NCSE02
from ...codes.ncse02_rules import linear_analysis as ncse02
from ...codes.verdict.check import Rule, StoreyCheck
from ...codes.verdict.verdict import GAPS
from ...errors import Note, as_note
from ...fem.structure import Structure
from ..action.earthquake import Action, Earthquake
from ..advice.mass import mass_notes
from ..advice.stiffness import is_mostly_uncracked, stiffness_notes
from ..advice.vertical import vertical_notes
from ..combining.combinations import Actions, Kind
from ..storey_checks.checks import DRIFT, THETA, floors_of
from ..storey_checks.separation import BETWEEN_BLOCKS, TO_PROPERTY_LINE
from ..systems.limit import DuctilityLimit
from ..systems.other_materials import OtherLimit
from .record import Record

FACTOR = Note("μ or q that the structural system allows")
_NO_WIDTH = 1e-3  # m


class Scope(NamedTuple):
    """What the analysis was asked to include."""

    earthquake: Earthquake
    kinds: Mapping[str, Kind]
    vertical: bool


def judge_method(record: Record, structure: Structure, scope: Scope, actions: Mapping[str, Action]) -> None:
    """The clauses on the action, the masses and the method."""
    site = scope.earthquake.site
    code = ncse02 if isinstance(site, NCSE02) else en1998
    record.followed(code.SPECTRUM, code.MODES, code.DIRECTIONS, code.DISPLACEMENTS, *en1990.COMBINATIONS)
    record.followed(regularity.IN_PLAN, regularity.IN_ELEVATION, regularity.ABRUPT_CHANGES)
    record.asked(*code.OTHER_METHODS, code.VERTICAL, code.ECCENTRICITY, storey_limits.DAMAGE)
    if code is ncse02:
        record.followed(ncse02.REGULARITY, ncse02.SECOND_ORDER)
        record.asked(ncse02.SEPARATION, ncse02.SOIL)
    else:
        record.followed(en1998.PRIMARY_MEMBERS, en1998.METHOD)
        record.asked(storey_limits.SECOND_ORDER, storey_limits.SEPARATION, en1998.UNEVEN_INFILLS)
    on_retaining_walls = AT_REST, ncse02.RETAINING_WALLS if code is ncse02 else RIGID_WALLS
    record.asked(*on_retaining_walls)
    if structure.data.retained:
        record.followed(*on_retaining_walls)

    record.follow_unless(code.MODAL_RULE, [note for action in actions.values() for note in action.plain.close_modes()])
    too_light, too_heavy = mass_notes(structure, scope.kinds, site)
    record.follow_unless(code.MASS, too_light)
    record.notes += too_heavy
    if scope.vertical:
        record.followed(code.VERTICAL)
    elif due := list(vertical_notes(structure, site)):
        record.follow_unless(code.VERTICAL, due)

    if scope.earthquake.torsion is not None:
        record.followed(code.ECCENTRICITY)
    elif len(actions) == 2 and structure.anatomy.extents.widths(np.eye(2)).max() > _NO_WIDTH:
        reason = Note('Accidental torsion was left out of the analysis; use torsion="torques".')
        record.follow_unless(code.ECCENTRICITY, [reason], warned=False)
    for name, action in actions.items():
        _judge_factors(record, name.upper(), action)


def _judge_factors(record: Record, direction: str, action: Action) -> None:
    """The clauses that are met by raising the action."""
    if action.soil_reduction is not None:
        record.followed(ncse02.SOIL)
    if action.soil_factor > 1:
        note = Note(
            "The soil cuts the action in {direction} by {share:.0%}, and NCSE-02 3.4 allows 30 %, so the design "
            "earthquake is multiplied by {factor:.2f}.",
            direction=direction,
            share=action.soil_reduction,
            factor=action.soil_factor,
        )
        record.notes.append(note)
    if action.uneven_infills:
        record.followed(en1998.UNEVEN_INFILLS)
        note = Note(
            "The infills along {direction} are uneven in plan, so the accidental eccentricity is doubled "
            "(EN 1998-1 4.3.6.3.1).",
            direction=direction,
        )
        record.notes.append(note)


def judge_ductility(record: Record, limit: DuctilityLimit) -> None:
    """Against the best class. The design checks its own."""
    record.asked(limit.clause, structural_systems.STRUCTURAL_TYPE, structural_systems.ABOVE_ISOLATORS)
    if limit.systems and not limit.ncse:
        record.followed(structural_systems.STRUCTURAL_TYPE)
    if limit.systems or limit.isolated:
        rule = Rule(FACTOR, structural_systems.ABOVE_ISOLATORS if limit.isolated else limit.clause)
        record.enter([StoreyCheck.of(rule, Note("The building"), "", limit.factor, limit.largest("DCH"))], listed=False)
    record.notes += limit.notes()


def judge_other_materials(record: Record, limit: DuctilityLimit, others: Iterable[OtherLimit]) -> None:
    """Against the best class, since no design here shows which one a steel building has."""
    clause = limit.clause if limit.ncse else steel_systems.OTHER_MATERIALS
    record.asked(clause)
    for direction, kind, most in others:
        check = StoreyCheck.of(Rule(FACTOR, clause), Note("The building"), direction, limit.factor, most)
        if kind is None and check.failed:
            reason = Note(
                "Its columns and walls are neither concrete nor steel, so no μ or q over {most:g} can be confirmed. "
                "Lower it, or state the kind of their material.",
                most=most,
            )
            record.leave_wholly_open(clause, reason)
            continue
        record.enter([check], listed=False)
        if check.failed:
            note = Note(
                "The forces were divided by {factor:g}, but {kind} earns at most {most:.3g} ({clause}).",
                factor=limit.factor,
                kind=kind,
                most=most,
                clause=str(clause),
            )
            record.notes.append(note)


def judge_gravity(record: Record, structure: Structure, loading: Actions, is_short: bool, p_delta: bool) -> None:
    """θ takes the weight of the mass where the loads are short of it, but a design, and P-delta, take the loads."""
    doubts = list(structure.anatomy.gravity.doubts())
    if not loading.permanent:
        record.notes.append(Note("There is no permanent load case, so the envelopes hold no gravity forces."))
    if is_short:
        note = Note("The gravity loads are well under the weight of the mass, so that weight is taken as P in θ.")
        record.notes.append(note)
        doubts = doubts or [Note("Some storeys carry much less load than their mass weighs; add the missing loads.")]
    record.follow_unless(en1998.GRAVITY, doubts, warned=False)
    if p_delta:
        record.follow_unless(GAPS, map(as_note, doubts), warned=False)


def judge_stiffness(record: Record, structure: Structure, ncse: bool) -> None:
    """Uncracked concrete errs on the safe side for forces. It is open where cracking could fail a check."""
    notes = list(stiffness_notes(structure))
    record.notes += notes
    if ncse:
        return
    checks = record.shown if notes and is_mostly_uncracked(structure) else []
    binding = (THETA.name, BETWEEN_BLOCKS, TO_PROPERTY_LINE)
    record.follow_unless(en1998.CRACKING, _if_cracked(check for check in checks if check.name in binding), warned=False)
    if reasons := list(_if_cracked(check for check in checks if check.name == DRIFT.name)):
        record.follow_unless(DRIFT.clause, reasons, warned=False)


def _if_cracked(checks: Iterable[StoreyCheck]) -> Iterator[Note]:
    doubtful = [check for check in checks if en1998.CRACKED_SHARE < check.utilisation <= 1]
    if doubtful:
        yield Note(
            "With cracked stiffness, storey {storeys} may fail in {check}; set modifiers= or stiffness=.",
            storeys=floors_of(doubtful),
            check=doubtful[0].name,
        )


def judge_model(record: Record, structure: Structure, doubts: Iterable[Note]) -> None:
    """What the model lacks, and the ``doubts`` about its actions."""
    record.follow_unless(GAPS, map(as_note, structure.anatomy.doubts()), warned=False)
    record.follow_unless(GAPS, doubts)

"""The whole code procedure in one call."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from .._checks import between, choice, count, instance, listing
from .._notes.cautions import parts_of
from .._process import collector_paused, spare_blas
from .._progress import progress
from .._types import Floats
from ..codes.ec8 import EC8
from ..codes.en1998_1.linear_analysis import RIGID_FLOORS
from ..codes.en1998_1.storey_limits import BRITTLE_DRIFT, DAMAGE_REDUCTION
from ..codes.en1998_1.structural_systems import StructuralSystem
from ..codes.modal_rules import RULES
from ..codes.ncse02 import NCSE02
from ..codes.scope import SELF_CHECKS
from ..codes.spectrum import ordinates, reduction_factor
from ..codes.verdict.check import Rule, StoreyCheck
from ..errors import InputError, Note, as_note, warn, warning_once
from ..fem.plausibility import is_building, period_notes, unit_notes
from ..fem.results.audit import Audit
from ..fem.structure import Structure, freeze
from ..solvers.linear.system import System
from .action.earthquake import TORSION, Earthquake, Spectrum, ductility_of
from .action.floor_forces import floor_rigidity
from .combining.combinations import Actions, Kind, combinations_of
from .coverage import coverage
from .diaphragms.rigid_floors import RigidFloors, rigid_floor_notes
from .features import profile_for
from .judging.clauses import (
    Scope,
    judge_ductility,
    judge_gravity,
    judge_method,
    judge_model,
    judge_other_materials,
    judge_stiffness,
)
from .judging.record import Record
from .output.assumptions import assumptions
from .output.given import Given, wind_tables
from .procedure import Procedure, Shaken
from .result import SeismicAnalysis
from .static_loads.static_cases import wind_loads
from .static_loads.wind import Wind
from .storey_checks.checks import Limits, floor_checks, theta_notes, worse_directions
from .storey_checks.regularity import Regularity
from .storey_checks.separation import Separation, property_line_of
from .storey_checks.worst_direction import same_axes
from .systems.classification import classify
from .systems.limit import DuctilityLimit
from .systems.other_materials import other_limits


@warning_once()
@progress("Analysing")
@spare_blas()
@collector_paused()
def seismic_analysis(
    building: Any,
    site: Spectrum,
    *,
    torsion: str | None = "torques",
    rule: str = "cqc",
    directions: str = "100/30",
    vertical: bool = False,
    p_delta: bool = False,
    actions: Mapping[str, Kind] | None = None,
    wind: Wind | Mapping[str, Any] | None = None,
    drift_limit: float = BRITTLE_DRIFT,
    nu: float = DAMAGE_REDUCTION,
    ductility: float | None = None,
    most_modes: int = 150,
    property_line: Iterable[tuple[float, float]] | None = None,
    profile: str | None = None,
    angle: float | None = None,
) -> SeismicAnalysis:
    """Run a code's seismic analysis: the modes, the forces, the storey checks and the load combinations.

    Args:
        building: A ``Building``, a ``Model``, or anything that has a model.
        site: An ``NCSE02`` or ``EC8`` site, a ``TableSpectrum``, or any function from a period in s to m/s².
        torsion: How accidental torsion is added: "torques" on the storeys, "masses" that are shifted, or NCSE-02's
            factor "gamma". None leaves it out.
        rule: How the modes combine: "cqc", "srss", "abs", or "ncse02" for that code's groups of close modes.
        directions: How the directions combine: "100/30" or "srss".
        vertical: Whether the vertical earthquake acts too.
        p_delta: Whether second-order effects are included.
        actions: The kind of each load case, as {case: kind}. "G" is permanent and "Q" is residential unless you say
            otherwise. The kinds are "permanent", "residential", "office", "assembly", "shop", "storage", "traffic",
            "roof", "snow", "high snow" (above 1000 m), "wind", "ignore", or (ψ0, ψ1, ψ2). A case with no kind is left
            out, and prevents a pass.
        wind: A ``Wind``, or the force in kN on each storey above ground, as in {"x": [20, 25]}. It acts in both senses.
            None means no wind.
        drift_limit: The largest ν·drift, as a fraction of the height. EN 1998-1 has 0.005 for brittle infills, 0.0075
            for ductile ones, and 0.010 for isolated ones.
        nu: The factor ν on the drift in that check.
        ductility: The μ or q by which a spectrum of your own was divided, or 1 if it is elastic. Leave it as None for a
            code's site, which has its own.
        most_modes: The most modes that are found for each building of the model.
        property_line: The points (x, y), in m, of a boundary that the floors must not sway across, nor the foundations
            cross. To close it round a plot, repeat its first point. None leaves that unchecked.
        profile: The national choices, "Spain" or "EN". None means Spain's on an NCSE-02 site, and the recommended ones
            elsewhere.
        angle: The turn of the directions "x" and "y" from X and Y, in degrees. None means the building's own axes.

    Returns:
        A ``SeismicAnalysis``.
    """
    choice("kind of torsion", torsion, TORSION)
    drift_limit = between("drift_limit, a fraction of the height,", drift_limit, 1e-4, 0.04)
    limits = Limits(drift_limit, between("nu", nu, 0.1, 1), p_delta)
    factor, structure, ncse = _ductility(site, ductility), freeze(building), isinstance(site, NCSE02)
    rule, most_modes = choice("rule", rule, RULES), count("most_modes", most_modes)
    national = profile_for(site, profile)
    boundary = None if property_line is None else property_line_of(property_line)
    if not len(structure.floors):
        raise InputError("The model has no storeys; declare them with add_storey, or use sf.response_spectrum.")
    kinds = _kinds(structure, actions or {})
    system = System(structure)
    axes = _axes(system, site, vertical)
    angle = _angle(system, angle)
    winds = wind_loads(structure, wind or {}, angle)
    loading = Actions(kinds | dict.fromkeys(winds, "wind"))
    if p_delta and not loading.quasi_permanent:
        raise InputError('p_delta needs gravity loads; add a case "G", or name a "permanent" one in actions.')

    earthquake = Earthquake(site, rule, factor, torsion, most_modes, angle)
    procedure = Procedure(system, earthquake, axes, loading, winds, directions, vertical, p_delta)
    shaken = procedure.shaken(angle)
    shaking, audit = shaken.shaking, procedure.audit
    rigidity = floor_rigidity(system, angle)
    regularity = Regularity(structure, rigidity, ncse)
    isolated = structure.anatomy.has_isolators
    limit = DuctilityLimit(factor, classify(shaking.spectrum, regularity), ncse, isolated, _own_systems(procedure))
    separation = Separation(shaking.seismic, ncse)

    record = Record()
    judge_model(record, structure, _unknown_cases(structure, kinds))
    _check_storeys(record, procedure, shaken, limits)
    _check_gaps(record, separation, boundary)
    _check_rigid_floors(record, system)
    _check_solution(record, procedure, audit)
    judge_gravity(record, structure, loading, procedure.storey_loads.is_short, p_delta)
    judge_ductility(record, limit)
    judge_other_materials(record, limit, other_limits(shaking.spectrum, regularity, ncse))
    judge_method(record, structure, Scope(earthquake, kinds, vertical), shaken.actions)
    judge_stiffness(record, structure, ncse)
    record.notes += regularity.notes()
    findings = list(record.findings())

    cases = {situation: solved.cases for situation, solved in procedure.cases.items()}
    analysis = SeismicAnalysis(
        structure=structure,
        site=site,
        modes=procedure.listed_modes,
        spectrum=shaking.spectrum,
        earthquake=shaking.design,
        seismic=shaking.seismic,
        combinations=combinations_of(loading, cases, shaking.leading),
        floors=shaken.floors,
        setbacks=separation.setbacks,
        checks=record.shown,
        regularity=regularity.checks,
        coverage=list(coverage(findings, bool(separation.pairs), boundary is not None, isolated, p_delta)),
        audit=audit,
        assumptions=assumptions(earthquake, procedure.search.modes, directions, limits, national),
        ductility=factor,
        _limits=limits,
        _rigidity=rigidity,
        profile=national,
        _findings=findings,
        ductility_limit=limit,
        _given=Given(kinds, loading, wind_tables(structure, wind or {}, angle), vertical),
    )
    said = parts_of(shaking.seismic.warnings)
    notes = parts_of([*audit.warnings, *_implausible(analysis), *record.notes])
    analysis.property_line = boundary
    analysis.warnings = (*said, *(warn(note) for note in notes if note not in said))
    return analysis


def _own_systems(procedure: Procedure) -> tuple[StructuralSystem, ...]:
    """Seen from a poor angle, walls one way and frames the other would look like a dual system."""
    system, earthquake = procedure.system, procedure.earthquake
    own_angle = _angle(system, None)
    if same_axes(own_angle, earthquake.angle):
        return ()
    turned = replace(earthquake, angle=own_angle)
    spectrum = {"xy"[axis]: turned.plain(procedure.search.modes, axis) for axis in procedure.axes}
    regularity = Regularity(system.structure, floor_rigidity(system, own_angle), isinstance(earthquake.site, NCSE02))
    return tuple(classify(spectrum, regularity).values())


def _check_storeys(record: Record, procedure: Procedure, shaken: Shaken, limits: Limits) -> None:
    """Drift and θ, along the axes of the analysis and in any direction that is worse."""
    system, earthquake = procedure.system, procedure.earthquake
    each, ncse = system.structure.floors.each, isinstance(earthquake.site, NCSE02)
    checks = floor_checks(shaken.floors, each.isolated, limits, ncse)
    if len(procedure.axes) == 2:
        others = procedure.shaken_other_ways(shaken, own_angle=_angle(system, None))
        turned = {other.shaking.angle: floor_checks(other.floors, each.isolated, limits, ncse) for other in others}
        checks += worse_directions(checks, turned)
    record.enter(checks)
    record.notes += theta_notes(checks, limits.p_delta)


def _check_gaps(record: Record, separation: Separation, boundary: Floats | None) -> None:
    checks, doubts = separation.between_blocks()
    record.enter(checks)
    if doubts:
        record.follow_unless(separation.clause, doubts)
    if boundary is not None:
        record.enter(separation.to_property_line(boundary))


def _check_rigid_floors(record: Record, system: System) -> None:
    record.asked(RIGID_FLOORS)
    if system.structure.data.diaphragms:
        checks = list(RigidFloors(system).checks())
        record.followed(RIGID_FLOORS)
        record.enter(checks, listed=False)
        record.notes += rigid_floor_notes(checks)


def _check_solution(record: Record, procedure: Procedure, audit: Audit) -> None:
    record.enter(procedure.search.failures)
    if procedure.sway is not None:
        record.enter(procedure.sway.failures)
        record.notes += procedure.sway.warnings
    record.followed(SELF_CHECKS)
    for failed in (check for check in audit.checks if not check.passed):
        rule = Rule(as_note(failed.name), SELF_CHECKS)
        record.enter([StoreyCheck("", "", failed.residual, failed.limit, SELF_CHECKS.title, rule)])


def _implausible(analysis: SeismicAnalysis) -> Iterator[Note]:
    """A building's system has looked at its units already."""
    structure, period = analysis.structure, max(analysis.periods.values())
    said = {note.template for note in parts_of(analysis.seismic.warnings)}
    doubts = period_notes(structure, period) if is_building(structure) else unit_notes(structure, period)
    return (note for note in doubts if note.template not in said)


def _axes(system: System, site: Spectrum, vertical: bool) -> list[int]:
    """The horizontal axes along which mass is free to move."""
    free = system.inertia.free
    axes = np.flatnonzero(free[:2]).tolist()
    if not axes or (vertical and not free[2]):
        raise InputError("No mass is free to move in the directions of the earthquake; check the DOFs of the masses.")
    if vertical and not isinstance(site, NCSE02 | EC8):
        raise InputError("vertical=True needs an NCSE02 or EC8 site, which has a vertical spectrum.")
    return axes


def _angle(system: System, given: float | None) -> float:
    """The one given, or else that of the building's own axes. A plane model can only be shaken in its plane."""
    is_plane = not system.inertia.free[:2].all()
    if given is None:
        return 0.0 if is_plane else system.structure.anatomy.plan.angle
    if between("angle, in degrees,", given, -360, 360) and is_plane:
        raise InputError("The mass of this model moves along one axis only; leave out angle.")
    return float(given)


def _ductility(site: Spectrum, given: float | None) -> float:
    ordinates(site, np.zeros(1))
    if not isinstance(site, NCSE02 | EC8):
        if given is None:
            raise InputError("Say what this spectrum was divided by, as ductility=; give 1 if it is elastic.")
        return reduction_factor("ductility", given, 8)
    if given is not None:
        raise InputError("This site already has its μ or q; leave out ductility.")
    return ductility_of(site)


def _kinds(structure: Structure, given: Mapping[str, Kind]) -> dict[str, Kind]:
    kinds: dict[str, Kind] = dict(structure.anatomy.action_kinds)
    for case, kind in instance('actions, as in {"Q": "office"},', given, Mapping).items():
        kinds[choice("load case in actions:", case, structure.cases)] = kind
    return kinds


def _unknown_cases(structure: Structure, kinds: Mapping[str, Kind]) -> Iterator[Note]:
    if unknown := [case for case in structure.cases if case not in kinds]:
        yield Note("Load case {cases} is in no combination; give its kind in actions=.", cases=listing(unknown))

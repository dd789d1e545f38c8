"""The ductility class of a design: whether it earns the μ or q of its analysis, and has the materials for it."""

from collections.abc import Iterator

import numpy as np

from ..codes.ec8 import EC8
from ..codes.en1992 import materials as grades
from ..codes.en1998_1 import ductility_classes as classes
from ..codes.en1998_1 import structural_systems as systems
from ..codes.verdict.check import Rule
from ..codes.verdict.ledger import Checked, Ledger
from ..errors import Note
from ..materials.material import Material
from ..seismic.result import SeismicAnalysis
from ..units import MPa, g
from .basis.job import Job
from .basis.part import Part

FACTOR = Rule(Note("μ or q that the ductility class allows"), systems.BEHAVIOUR_FACTOR)
CONCRETE = Rule(Note("Least strength of the concrete"), classes.LOWEST_GRADE, "MPa", 1 / MPa)
WEAKEST_STEEL = Rule(Note("Least strength of the bars"), grades.STEEL_GRADE, "MPa", 1 / MPa)
STEEL = Rule(Note("Steel of class C (1 yes, 0 no)"), classes.MATERIALS_DCH)
LOW_SEISMICITY = Rule(Note("Seismicity over that which counts as low"), classes.LOW_DUCTILITY, advisory=True)
ONE_STOREY = Rule(
    Note("νd of a frame of one storey that is no inverted pendulum"),
    systems.STRUCTURAL_TYPE,
    demand="νd = NEd / (Ac * fcd)",
)


def class_for(analysis: SeismicAnalysis) -> str:
    """The lowest that earns the analysis's factor in this building."""
    return analysis.ductility_limit.ductility_class


def design_basis(job: Job) -> Part:
    """The checks that belong to the whole building."""
    ledger = Ledger(profile=job.profile)
    part = Part(Note("Basis of the design"), ledger)
    whole = ledger.enrol(Checked(Note("The building"), ""))
    _check_factor(job, part, whole)
    _check_materials(job, ledger, whole)
    _check_ranges(job, ledger, whole)
    _check_one_storey(job, ledger, whole)
    if isinstance(site := job.analysis.site, EC8) and not job.settings.ductile:
        ledger.add(LOW_SEISMICITY, whole, classes.seismicity(site.ag, site.shape[0]), 1.0)
    ledger.asked(classes.LOW_DUCTILITY)
    part.warnings += _low_ductility_notes(job)
    return part


def _check_factor(job: Job, part: Part, whole: int) -> None:
    limit, name = job.analysis.ductility_limit, job.settings.ductility
    part.ledger.add(FACTOR._replace(clause=limit.clause), whole, job.q, limit.largest(name))
    if limit.is_earned_by(name):
        return
    if limit.is_earned_by("DCH"):
        note = Note(
            "The forces were divided by {q:g}, which class {name} does not earn. Design for {needed}, or analyse "
            "with {most:g} or less.",
            q=job.q,
            name=name,
            needed=limit.ductility_class,
            most=round(limit.largest(name), 3),
        )
    else:
        note = Note(
            "The forces were divided by {q:g}, which no class earns in this building. Analyse with {most:g} or less.",
            q=job.q,
            most=round(limit.largest("DCH"), 3),
        )
    part.ledger.advice[whole] = note
    part.warnings.append(note)


def _concretes(job: Job) -> list[Material]:
    data = job.structure.data
    materials = [frame.material for frame in data.frames] + [shell.material for shell in data.shells]
    materials += [deck.material for deck in data.decks if deck.material and deck.thickness]
    return [material for material in dict.fromkeys(materials) if material.is_concrete]


def _check_materials(job: Job, ledger: Ledger, whole: int) -> None:
    """Of every grade."""
    settings, name = job.settings, job.settings.ductility
    strengths = np.unique([job.grade(material).fck for material in _concretes(job)] or [settings.fck])
    ledger.asked(classes.LOWEST_GRADE)
    is_spanish = classes.LOWEST_SPANISH_GRADE.applies_to(job.profile.features)
    of_profile = classes.LOWEST_SPANISH_GRADE if is_spanish else classes.LOWEST_GRADE
    ledger.add(CONCRETE._replace(clause=of_profile), whole, job.profile.least_fck, strengths)
    if settings.ductile:
        of_class = classes.MATERIALS_DCH if name == "DCH" else classes.MATERIALS_DCM
        ledger.add(CONCRETE._replace(clause=of_class), whole, classes.LEAST_FCK[name], strengths)
    if name == "DCH":
        ledger.add(STEEL, whole, 1, settings.steel_class == "C")


def _check_ranges(job: Job, ledger: Ledger, whole: int) -> None:
    """A material may state a grade that the rules do not cover, as those of older buildings and other countries do."""
    concretes = _concretes(job)
    weakest = min((job.grade(material).fyk for material in concretes), default=job.settings.fyk)
    ledger.add(WEAKEST_STEEL, whole, grades.FYK_RANGE[0], weakest)
    for name, clause in (("fck", grades.HIGH_STRENGTH), ("fyk", grades.STEEL_GRADE)):
        stated = [getattr(each, name) or 0 for each in concretes if getattr(job.overrides, name) is None]
        most = (grades.FCK_RANGE if name == "fck" else grades.FYK_RANGE)[1]
        reason = Note(
            "A material has {name} above {most:g} MPa, and was designed at that. Give {name}= for a lower grade.",
            name=name,
            most=most / MPa,
        )
        ledger.leave_open(clause, whole, reason, when=max(stated, default=0) > most)


def _check_one_storey(job: Job, ledger: Ledger, whole: int) -> None:
    """Heavily loaded columns make a frame of one storey an inverted pendulum, which earns less."""
    limit, structure = job.analysis.ductility_limit, job.structure
    as_pendulum = systems.StructuralSystem(inverted_pendulum=True).largest_q(job.settings.ductility)
    if limit.ncse or job.q <= as_pendulum:
        return
    buildings = [number for (number, _), each in limit.systems.items() if each.one_storey and not each.relies_on_walls]
    framing, floors = job.anatomy.framing, structure.floors.each
    is_own = np.isin(floors.building, buildings) & ~floors.basement
    columns = framing.columns[is_own[framing.floors]].tolist()
    columns = [column for column in columns if structure.data.frames[column].material.is_concrete]
    if not columns:
        return
    signed, peak = job.forces.evaluate(lambda states: states.end_forces[:, columns][..., 0])
    compression = (peak - signed)[job.forces.seismic].max(axis=(0, 2))
    frames = [structure.data.frames[column] for column in columns]
    area = np.array([frame.section.A for frame in frames])
    fcd = np.array([job.grade(frame.material).fcd(seismic=True) for frame in frames])
    ratios = compression / (area * fcd)
    worst = int(ratios.argmax())
    terms = {"NEd": compression[worst], "Ac": area[worst], "fcd": fcd[worst]}
    where = structure.name_of("frame", columns[worst])
    ledger.add(ONE_STOREY, whole, ratios[worst], systems.ONE_STOREY_AXIAL_RATIO, where=where, terms=terms)
    if ratios[worst] > systems.ONE_STOREY_AXIAL_RATIO:
        advice = Note("Enlarge the columns, or analyse with the q of an inverted pendulum, {q:g}.", q=as_pendulum)
        ledger.advice.setdefault(whole, advice)


def _low_ductility_notes(job: Job) -> Iterator[Note]:
    site, limit = job.analysis.site, job.analysis.ductility_limit
    if job.settings.ductile or not limit.is_earned_by("DCL"):
        return
    if job.q > systems.LOW_DUCTILITY_Q:
        yield Note("μ = {q:g} relies on some yielding, but class DCL has no capacity design; prefer DCM.", q=job.q)
    could_be_ductile = limit.largest("DCM") > systems.LOW_DUCTILITY_Q
    if isinstance(site, EC8) and could_be_ductile and classes.seismicity(site.ag, site.shape[0]) > 1 + 1e-9:
        yield Note(
            "EN 1998-1 5.3.1 recommends class DCL only for low seismicity, and ag·S is {acceleration:.2f} g; "
            'prefer ductility="DCM".',
            acceleration=site.ag * site.shape[0] / g,
        )

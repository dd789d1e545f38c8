"""The chapters on materials, on actions and on the method."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from ... import __version__
from ...errors import Note
from ...fem.structure import Structure
from ...solvers.history.damping import Rayleigh
from .blocks import Chapter
from .inputs import loads, survey
from .inputs.earthquake import describe_earthquake
from .inputs.materials import grade_table, material_table, safety_table
from .subject import Subject

if TYPE_CHECKING:
    from ...design.concrete.assessment.result import Assessment
    from ...design.retrofit.result import RetrofitDesign


def describe_materials(out: Chapter, subject: Subject) -> None:
    structure, design = subject.structure, subject.design
    out.tables(material_table(structure, with_grades=design is None))
    if design is not None:
        out.tables(grade_table(design), safety_table(design))
        out.heading(Note("Bars that were given"))
        out.tables(*survey.cage_tables(structure, subject.places, survey.given_cages(structure, design._job.given)))

    out.heading(Note("Survey of the structure"))
    if subject.assessment is not None:
        out.paragraph(*survey.knowledge(subject.assessment))
    cages = survey.surveyed_cages(structure)
    out.tables(survey.strength_table(cages), *survey.cage_tables(structure, subject.places, cages))


def describe_actions(out: Chapter, subject: Subject) -> None:
    structure, analysis = subject.structure, subject.analysis
    out.heading(Note("Permanent and imposed loads"))
    out.tables(loads.case_table(subject), *loads.floor_load_tables(structure, subject.places))
    out.tables(*loads.weight_tables(structure))
    out.tables(loads.element_load_table(structure.data), most=12)

    out.heading(Note("Wind"))
    if analysis is not None:
        out.tables(*analysis._given.wind)
        if not analysis._given.actions.winds:
            out.paragraph(Note("No wind is applied."))

    out.heading(Note("Earth and water"))
    out.tables(loads.earth_table(structure.data))

    out.heading(Note("Masses"))
    out.paragraph(*loads.mass_notes(structure))
    out.tables(loads.mass_table(structure))
    if structure.data.description is None:
        out.tables(loads.node_mass_table(structure.data), most=12)

    out.heading(Note("Earthquake"))
    describe_earthquake(out, subject)

    out.heading(Note("Combinations"))
    if analysis is not None:
        out.tables(loads.factor_table(analysis))
        out.items(loads.combination_rules(analysis))
    elif gravity := _gravity(subject):
        out.paragraph(Note("The earthquake acts on the structure under {loads}.", loads=loads.formula(gravity)))


def _gravity(subject: Subject) -> dict[str, float]:
    if subject.retrofit is not None:
        return subject.retrofit.gravity
    return {} if subject.assessment is None else subject.assessment._gravity


def describe_method(out: Chapter, subject: Subject) -> None:
    structure, analysis, design = subject.structure, subject.analysis, subject.design
    out.heading(Note("Model"))
    out.paragraph(*_model(structure))
    out.items(structure.data.notes)

    out.heading(Note("Analysis"))
    if subject.modes is not None:
        out.paragraph(*_linear(subject))
    if analysis is not None:
        out.items(analysis.assumptions)
    if subject.retrofit is not None:
        out.paragraph(*_sizing(subject.retrofit))
    elif subject.assessment is not None:
        out.paragraph(*_nonlinear(subject.assessment))

    if design is not None:
        out.heading(Note("Design"))
        out.paragraph(_DESIGN)
        out.items(design.assumptions)
    if subject.assessment is not None:
        out.heading(Note("Checks of the members"))
        out.items(subject.assessment.assumptions)


_DESIGN = Note(
    "Bars are chosen for the ultimate combinations. They are then checked, apart from that choice, against the forces "
    "of the analysis and the detailing rules."
)


def _model(structure: Structure) -> Iterator[Note]:
    data = structure.data
    yield Note("The structure is analysed by finite elements in space, with sismofem {version}.", version=__version__)
    if (description := data.description) is not None:
        if data.shells:
            yield Note("Shells are about {size:g} m wide.", size=description.mesh)
        if description.rigid_joints:
            yield Note("Of the length within each joint, {share:.0%} is rigid.", share=description.rigid_joints)
        else:
            yield Note("Beams and columns are flexible up to their axes.")
        if description.net_weight:
            yield Note("Where members overlap, their concrete is weighed once.")
        else:
            yield Note("Where members overlap, each has its whole weight.")
    if data.diaphragms:
        yield Note("Diaphragms are rigid in their plane.")
    yield Note("Mass is lumped at the nodes.") if data.mass == "lumped" else Note("Mass matrices are consistent.")
    if data.members:
        yield Note(
            "Concrete members have their cracked stiffness, and zones that yield, lose strength and fail as their "
            "bars and stirrups allow."
        )


def _linear(subject: Subject) -> Iterator[Note]:
    assert subject.modes is not None
    structure = subject.modes.structure
    yield Note("Modes are those of a linear elastic model.")
    if subject.analysis is not None:
        yield Note("The seismic forces come from a modal response spectrum analysis.")
    if structure.links.nonlinear.any():
        yield Note("Nonlinear links enter with the stiffness listed for linear analyses.")
    if structure.membrane_forces is not None:
        yield Note("The stiffness includes the second-order effect of axial forces.")


def _nonlinear(assessment: Assessment) -> Iterator[Note]:
    given = assessment._given
    if given.records:
        yield Note("The building is shaken by each record in a nonlinear history, at rising intensities.")
        yield _damping(given.damping)
        return
    yield Note(
        "The building is pushed both ways along each of its axes, with uniform and with modal forces. The N2 method "
        "gives the displacement that each limit state demands."
    )
    yield Note("The accidental eccentricity is {share:.1%} of the size of each floor.", share=given.eccentricity or 0.0)


def _sizing(retrofit: RetrofitDesign) -> Iterator[Note]:
    yield Note(
        "Yielding braces are sized by nonlinear histories of the whole model, under gravity and with P-delta, until no "
        "column or wall drifts by more than {target:.2%}. The design is then tried on records that it was not sized "
        "for. The braces are fitted to the standing building, and carry none of its weight.",
        target=retrofit.target,
    )
    if (given := retrofit._given) is not None:
        yield Note("Each bay has two crossed braces.") if given.crossed else Note("Each bay has one diagonal brace.")
        yield Note(
            "The devices have a ductility of {ductility:g} at the target. Types allowed: {types}.",
            ductility=given.ductility,
            types=given.types,
        )
        if not isinstance(given.damping, Rayleigh):
            yield _damping(given.damping)
    yield _damping(retrofit.damping)


def _damping(damping: float | Rayleigh | None) -> Note:
    if isinstance(damping, Rayleigh):
        return Note("Rayleigh damping: {a:.4g}·M + {b:.4g}·K.", a=damping.mass, b=damping.stiffness)
    if isinstance(damping, int | float):
        return Note("The viscous damping is {ratio:.1%} of critical.", ratio=damping)
    return Note("The damping was given mode by mode.")

"""The chapter of results. It has the figures that govern, and the annexes have the rest."""

from __future__ import annotations

from collections import defaultdict
from typing import TYPE_CHECKING

from ..._checks import joined
from ..._table import Column, Table
from ...design.check_tables import check_table
from ...errors import Note
from ...seismic.output import result_tables
from ...seismic.output.summary import key_figures
from ...seismic.result import SeismicAnalysis
from ...seismic.storey_checks import checks as storey_checks
from ...solvers.linear.modes import Modes
from ..charts.analysis import storey_profiles
from ..scenes.viewer import viewer_data
from . import drawings
from .blocks import Chapter, table_of, without
from .subject import Subject

if TYPE_CHECKING:
    from ...design.concrete.assessment.result import Assessment
    from ...design.result import Design
    from ...design.retrofit.result import RetrofitDesign

_MODES_SHOWN = 12
_MEMBERS_SHOWN = 10
_RULES_SHOWN = 4  # of each part of a design


def describe_results(out: Chapter, subject: Subject) -> None:
    if subject.modes is not None:
        _modes(out, subject.modes)
    if subject.analysis is not None:
        _analysis(out, subject.analysis)
    if subject.design is not None:
        _design(out, subject, subject.design)
    if subject.retrofit is not None:
        _retrofit(out, subject, subject.retrofit)
    if subject.assessment is not None:
        _assessment(out, subject.assessment)


def _modes(out: Chapter, modes: Modes) -> None:
    out.heading(Note("Modes"))
    out.tables(*modes.tables(), most=_MODES_SHOWN + 1)
    out.add("viewer", data=viewer_data(modes, out.words))


def _analysis(out: Chapter, analysis: SeismicAnalysis) -> None:
    out.heading(Note("Storey results"))
    out.tables(key_figures(analysis.modes, analysis.earthquake, analysis.floors))
    out.chart(storey_profiles, analysis)
    for direction, rows in analysis.storeys.items():
        shear = analysis.base_shear[direction]
        out.tables(result_tables.level_table(analysis.structure, direction, rows, shear, analysis.angle))

    out.tables(result_tables.setback_table(analysis.structure, analysis.setbacks, analysis.angle))

    out.heading(Note("Checks of the whole building"))
    checks, regularity = (storey_checks.governing(each) for each in (analysis.checks, analysis.regularity))
    checks.sort(key=lambda check: check.passed)
    note = Note("Each check that is not met, and the worst of each kind.")
    out.tables(storey_checks.check_table(Note("Checks"), Column("Met"), checks, [note]))
    out.tables(
        storey_checks.check_table(Note("Regularity"), Column("Regular"), storey_checks.worst_of_each(regularity))
    )


def _design(out: Chapter, subject: Subject, design: Design) -> None:
    out.heading(Note("Design of the members"))
    out.tables(design._overview())
    drawings.first_of(out, subject, "utilisation")
    for part in design._parts[1:]:
        of_strength = [check for _, check in part.ledger.worst() if check.applied.strength]
        hardest = sorted(of_strength, key=lambda check: -check.utilisation)[:_RULES_SHOWN]
        title = Note("{part}: the checks of strength that govern", part=part.title)
        out.tables(without(check_table(title, hardest), "Source", "Combination"))

    out.heading(Note("Foundations"))
    drawings.first_of(out, subject, "foundations")

    out.heading(Note("Quantities"))
    out.tables(*design.quantities._summary())


def _retrofit(out: Chapter, subject: Subject, retrofit: RetrofitDesign) -> None:
    from ..charts.assessment import retrofit_drifts  # slow to import

    out.heading(Note("Drifts"))
    out.chart(retrofit_drifts, retrofit)
    out.tables(retrofit.drift_table(), *retrofit.confirmation_tables())

    out.heading(Note("Devices"))
    drawings.first_of(out, subject, "dampers")
    out.tables(retrofit.type_table(), _placing_table(retrofit))

    out.heading(Note("Members to strengthen"))
    out.tables(*retrofit.failing_tables(), most=2 * _MEMBERS_SHOWN)


def _placing_table(retrofit: RetrofitDesign) -> Table:
    """The bays of a storey that have the same devices share a row."""
    bays: dict[tuple, list[str]] = defaultdict(list)
    for device in retrofit.devices:
        bays[device.storey, round(device.length, 2), device.stiffness, device.strength].append(device.bay)
    rows = [
        {
            Column("Storey"): storey,
            Column("Bays"): joined(dict.fromkeys(names)),
            Column("Length", "m", ".2f"): length,
            Column("Axial stiffness", "kN/m", ".0f"): stiffness,
            Column("Yield force", "kN", ".1f"): strength,
            Column("Devices"): len(names),
        }
        for (storey, length, stiffness, strength), names in bays.items()
    ]
    notes = []
    for link in retrofit.links[:1]:
        share = getattr(retrofit.structure.data.links[link].law, "hardening", 0.0)
        notes.append(
            Note("Each device is bilinear, and keeps {share:.1%} of its stiffness once it yields.", share=share)
        )
    return table_of(Note("Where the devices go"), rows, *notes)


def _assessment(out: Chapter, assessment: Assessment) -> None:
    from ..charts.assessment import damage, n2_curves  # slow to import

    out.heading(Note("Limit states"))
    outcome = assessment.outcome_table()
    notes = [note for note in outcome.notes if note not in assessment._demand_notes]  # Those are with the action.
    out.tables(Table(outcome.title, outcome.columns, outcome.rows, notes))
    if assessment.pushes:
        out.chart(n2_curves, assessment)

    out.heading(Note("Damage"))
    for state in assessment.limit_states.values():
        out.chart(damage, assessment, state)

    out.heading(Note("Members"))
    out.tables(*assessment.member_tables(_MEMBERS_SHOWN), *assessment.connection_tables(_MEMBERS_SHOWN))
